"""Families for the longest common subsequence."""

from dataclasses import replace
from random import Random

from asv_benchmarks.family import EQUAL, N_ALONE, Family
from asv_benchmarks.texts import random_text

_LCS = ("longest-common-subsequence",)
_IDEOGRAPHS = range(0x4E00, 0x9FA6)


def _shuffled(n: int, seed: int) -> str:
    return "".join(map(chr, Random(seed).sample(_IDEOGRAPHS[:n], n)))


FAMILIES = [
    Family(
        "random-4",
        _LCS,
        "Unrelated DNA: a quarter of all pairs match, and no band or shortcut helps.",
        lambda n, m: {"a": random_text(n), "b": random_text(m, seed=1)},
        (EQUAL, N_ALONE),
        size=48,
    ),
    Family(
        "all-a",
        _LCS,
        "BA^nC against CA^mB: nearly every pair matches, and no common end can be cut off.",
        lambda n, m: {"a": f"B{'A' * n}C", "b": f"C{'A' * m}B"},
        (EQUAL,),
        size=48,
        answer=lambda n, m: "A" * min(n, m),
    ),
    Family(
        "permutations",
        _LCS,
        "The same distinct symbols in two orders, like the lines of two files: only n pairs "
        "match, and the table still has n² cells.",
        lambda n, m: {"a": _shuffled(n, 0), "b": _shuffled(n, 1)},
        (replace(EQUAL, top=2**14),),
        size=48,
    ),
]
