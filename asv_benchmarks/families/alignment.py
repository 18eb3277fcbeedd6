"""Families for alignment and approximate matching."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import comb
from typing import Any

from asv_benchmarks.family import BOTH, EQUAL, N_ALONE, Family, Growth
from asv_benchmarks.texts import LAMBDA_LENGTH, lambda_genome, random_text

Pair = Callable[[int, int], tuple[str, str]]
_SCORES = {"match": 1, "mismatch": -1, "gap": -2}
_M_ALONE = Growth("n = 8", lambda size: (8, size))


def _mutated(word: str) -> str:
    """One edit in every 20 symbols: a substitution, a deletion and an insertion by turns."""
    edits = (lambda piece: "N" + piece[1:], lambda piece: piece[1:], lambda piece: "N" + piece)
    return "".join(edits[i // 20 % 3](word[i : i + 20]) for i in range(0, len(word), 20))


def _case(pair: Pair, more: dict[str, Any], n: int, m: int) -> dict[str, Any]:
    return dict(zip("ab", pair(n, m))) | more


def _families(name: str, why: str, pair: Pair, *growths: Growth) -> Iterator[Family]:
    for problems, more in (
        (("edit-distance",), {}),
        (("global-alignment", "local-alignment", "alignment-count", "alignment-matrix"), _SCORES),
        (("semiglobal-alignment",), {**_SCORES, "free": ["b-start", "b-end"]}),
    ):
        yield Family(name, problems, why, partial(_case, pair, more), growths, size=48)


FAMILIES = [
    *_families(
        "random-4",
        "Unrelated DNA: the distance is large, so no band or shortcut helps.",
        lambda n, m: (random_text(n), random_text(m, seed=1)),
        EQUAL,
        N_ALONE,
        _M_ALONE,
    ),
    *_families(
        "lambda",
        "A stretch of lambda and a copy with 5% edits: the best path stays near the diagonal.",
        lambda n, m: (lambda_genome()[:n], _mutated(lambda_genome()[:m])),
        replace(EQUAL, top=LAMBDA_LENGTH),
    ),
    Family(
        "few-edits",
        ("edit-distance",),
        "Two edits, one at each end, however long the strings: a band should cost O(nd).",
        lambda n, m: {"a": "N" + random_text(n), "b": random_text(n) + "N"},
        (EQUAL,),
        size=64,
        answer=lambda n, m: 2,
    ),
    Family(
        "all-a",
        ("alignment-count",),
        "A^2n against A^n has C(2n, n) optima, so the counts outgrow every machine word.",
        lambda n, m: {"a": "A" * 2 * n, "b": "A" * n, **_SCORES},
        (EQUAL,),
        size=32,
        answer=lambda n, m: comb(2 * n, n),
    ),
    Family(
        "all-a",
        ("approximate-match",),
        "Every end in A^n is within k of A^m, so no cell can be skipped.",
        lambda n, m: {"text": "A" * n, "pattern": "A" * m, "k": min(3, m - 1)},
        (BOTH, N_ALONE),
        size=128,
    ),
    Family(
        "lambda",
        ("approximate-match",),
        "A stretch of lambda with 5% edits, sought in lambda, with k growing as m does.",
        lambda n, m: {
            "text": lambda_genome()[:n],
            "pattern": _mutated(lambda_genome()[:n][-m:]),
            "k": 1 + m // 16,
        },
        (replace(BOTH, top=LAMBDA_LENGTH), replace(N_ALONE, top=LAMBDA_LENGTH)),
        size=128,
    ),
]
