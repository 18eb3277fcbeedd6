"""Brute force for many patterns: search for each in turn. Between n and nm comparisons a pattern.

>>> list(search("AAA", ["A", "AA"]))
[(0, 0), (1, 0), (2, 0), (0, 1), (1, 1)]
"""

from collections.abc import Iterator, Sequence

from algorithms.exact.brute_force import BruteForce


def search(text: str, patterns: Sequence[str]) -> Iterator[tuple[int, int]]:
    for i, pattern in enumerate(patterns):
        for start in BruteForce(pattern).search(text):
            yield start, i
