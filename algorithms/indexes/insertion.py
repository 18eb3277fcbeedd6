"""The suffix array by naive insertion: put each suffix in its place among those before it.

Binary search finds the place, but a comparison reads up to n symbols and an insertion moves up to
n entries: O(n^2) moves on most texts, and O(n^2 log n) symbols on A^n.

>>> suffix_array("banana")
[5, 3, 1, 0, 4, 2]
"""

from bisect import insort

from algorithms.guards import require_size

LIMIT = 20_000


def suffix_array(text: str) -> list[int]:
    require_size(len(text), LIMIT, "naive insertion")
    starts: list[int] = []
    for start in range(len(text)):
        insort(starts, start, key=lambda other: text[other:])
    return starts
