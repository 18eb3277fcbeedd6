"""Families for the Z array, the longest repeat and palindrome, and the edges of trees."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from asv_benchmarks.family import ONLY_N, Family
from asv_benchmarks.texts import ALPHABETS, fibonacci_word, random_text

_TEXTS: dict[str, tuple[str, Callable[[int], str]]] = {
    "all-a": (
        "Every substring of A^n is a prefix, a repeat and a palindrome, so comparing afresh at "
        "each position costs n².",
        lambda n: "A" * n,
    ),
    "abab": (
        "(AB)^n repeats and mirrors as A^n does, with no run of one symbol to skip.",
        lambda n: ("AB" * n)[:n],
    ),
    "fibonacci": ("Fibonacci words repeat and mirror at every scale.", fibonacci_word),
    "random-4": ("Random DNA has the most distinct substrings.", random_text),
}


def _on_text(name: str, why: str, text: Callable[[int], str]) -> Iterator[Family]:
    problems = ("z-array", "longest-repeat", "longest-palindrome")
    yield Family(name, problems, why, lambda n, m: {"text": text(n)}, (ONLY_N,), size=256)
    growth = ONLY_N if name == "all-a" else replace(ONLY_N, top=4096)  # the answer is quadratic
    yield Family(
        name, ("suffix-tree-edges",), why, lambda n, m: {"text": text(n) + "$"}, (growth,), 128
    )


FAMILIES = [
    *(family for name, (why, text) in _TEXTS.items() for family in _on_text(name, why, text)),
    Family(
        "random-4",
        ("trie-edges",),
        "Many short patterns over four symbols: a bushy trie, with an edge for most symbols.",
        lambda n, m: {"patterns": [random_text(16, seed=i) for i in range(max(2, m // 16))]},
        (ONLY_N,),
        size=256,
    ),
    Family(
        "shared-start",
        ("trie-edges",),
        "Two long patterns that part at their ends: a deep trie, whose prefixes total m² symbols.",
        lambda n, m: {"patterns": [random_text(m // 2) + end for end in "AC"]},
        (ONLY_N,),
        size=256,
    ),
    Family(
        "random-26",
        ("bad-character-table",),
        "Many symbols, each of which comes again and again.",
        lambda n, m: {"pattern": random_text(m, ALPHABETS[26]), "alphabet": ALPHABETS[26]},
        (ONLY_N,),
    ),
    Family(
        "yxxxx",
        ("bad-character-table",),
        "A search from the right reads the whole pattern for every symbol but one.",
        lambda n, m: {"pattern": "Y" + "X" * (m - 1), "alphabet": ALPHABETS[26]},
        (ONLY_N,),
    ),
]
