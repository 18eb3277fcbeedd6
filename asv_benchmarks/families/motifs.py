"""Families for motif finding. Most finders are exponential in l or in t, so those grow slowly."""

from collections.abc import Callable
from random import Random
from typing import Any

from asv_benchmarks.family import Family, Growth
from asv_benchmarks.texts import random_text

_Case = dict[str, Any]
_GROWTHS = (
    Growth("l = 4", lambda size: (max(4, size), 4), top=2048),
    Growth("l = log n", lambda size: (max(4, size), max(2, size.bit_length() - 1)), top=256),
)


def planted(t: int, n: int, length: int, d: int, seed: int = 0) -> tuple[str, list[str]]:
    """A motif, and t random sequences that each hold a copy with exactly d substitutions."""
    rng = Random(f"motif {seed}")
    motif = "".join(rng.choices("ACGT", k=length))
    sequences = []
    for i in range(t):
        site = list(motif)
        for column in rng.sample(range(length), d):
            site[column] = rng.choice("ACGT".replace(motif[column], ""))
        text, start = random_text(n, seed=(seed, i)), rng.randint(0, n - length)
        sequences.append(text[:start] + "".join(site) + text[start + length :])
    return motif, sequences


def _planted(n: int, length: int) -> _Case:
    return {"sequences": planted(3, n, length, 1)[1], "length": length}


def _unrelated(n: int, length: int) -> _Case:
    return {"sequences": [base * n for base in "ACG"], "length": length}


def _for_every_problem(name: str, why: str, make: Callable[[int, int], _Case]) -> list[Family]:
    def with_d(n: int, length: int) -> _Case:
        return {**make(n, length), "d": 1}

    return [
        Family(name, ("median-string", "motif-search"), why, make, _GROWTHS, size=16),
        Family(name, ("planted-motif",), why, with_d, _GROWTHS, size=64),
    ]


FAMILIES = [
    *_for_every_problem(
        "planted", "Three random sequences, each with a changed copy of one word.", _planted
    ),
    *_for_every_problem(
        "unrelated", "A^n, C^n and G^n: all choices tie, so bounds prune late.", _unrelated
    ),
    Family(
        "pair",
        ("motif-search",),
        "Two sequences, so that a search through all starts reaches some length.",
        lambda n, m: {"sequences": planted(2, n, m, 1)[1], "length": m},
        _GROWTHS[:1],
        size=32,
    ),
    Family(
        "many",
        ("median-string", "motif-search"),
        "Ever more short sequences, so that the choices of starts grow exponentially.",
        lambda t, m: {"sequences": planted(t, m + 1, m, 1)[1], "length": m},
        (Growth("t, with l = 3", lambda size: (max(2, size // 4), 3), top=2048),),
        size=32,
    ),
]
