"""Families for read mapping."""

from typing import Any

from asv_benchmarks.family import Family, Growth
from asv_benchmarks.texts import LAMBDA_LENGTH, lambda_genome

_GROWTHS = (
    Growth("reads of 32", lambda size: (max(64, size), 32), top=LAMBDA_LENGTH),
    Growth("reads of n/4", lambda size: (max(64, size), max(16, size // 4)), top=4096),
    Growth("n = 4096", lambda size: (4096, max(16, size // 4)), top=4096),
)


def _from_lambda(n: int, m: int) -> dict[str, Any]:
    genome = lambda_genome()[:n]
    pieces = [genome[i * (n - m) // 3 :][:m] for i in range(4)]
    reads = [
        piece[: m // 4] + "A" + piece[m // 4 : m // 2] + piece[m // 2 + 1 :] for piece in pieces
    ]
    return {"genome": genome, "reads": reads, "k": 2}


FAMILIES = [
    Family(
        "lambda",
        ("read-mapping",),
        "Reads of phage lambda with an insertion and a deletion: the index is most of the cost.",
        _from_lambda,
        _GROWTHS,
    ),
    Family(
        "all-a",
        ("read-mapping",),
        "A^m CCC in A^n with k = 2: seeds hit everywhere, and every extension fails at its end.",
        lambda n, m: {"genome": "A" * n, "reads": ["A" * (m - 3) + "CCC"], "k": 2},
        _GROWTHS,
        size=256,
        answer=lambda n, m: [None],
    ),
]
