"""Edit distance by Ukkonen's band doubling: O((n + m) d) for a distance of d.

A path with at most k edits stays within k of the main diagonal. So fill only that band, and double
k until the result is at most k. Best case O(n + m), for equal strings; worst O(nm).

>>> distance("Monkey", "Honey")
2
"""

from algorithms.alignment.scoring import STEPS
from algorithms.guards import require_size


def banded(a: str, b: str, k: int) -> int:
    """The distance if it is at most k, and else something larger than k."""
    require_size(len(a) * min(len(b), 2 * k + 1), STEPS, "band doubling", "cells in a band")
    row = list(range(len(b) + 1))  # a cell that the band has not reached holds j, more than k
    for i, x in enumerate(a, start=1):
        first = max(1, i - k)
        diagonal, row[first - 1] = row[first - 1], i
        for j in range(first, min(len(b), i + k) + 1):
            diagonal, row[j] = row[j], min(diagonal + (x != b[j - 1]), row[j] + 1, row[j - 1] + 1)
    return row[-1]


def distance(a: str, b: str, cutoff: int | None = None) -> int:
    """Above a cutoff, it gives cutoff + 1. The band grows no wider than that."""
    most = len(a) + len(b) if cutoff is None else cutoff
    if abs(len(a) - len(b)) > most:
        return most + 1
    k = min(max(1, abs(len(a) - len(b))), most)
    while (found := banded(a, b, k)) > k and k < most:
        k = min(2 * k, most)
    return min(found, most + 1)
