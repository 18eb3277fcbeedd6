"""The LCP array: how long a prefix each suffix shares with the one before it in sorted order.

Comparing each pair afresh costs n^2 / 2 on A^n. Kasai's algorithm takes the suffixes in text order
instead: dropping a first symbol loses at most one of the shared length, so it costs O(n).

>>> lcp_array("banana") == by_comparing("banana") == [0, 1, 3, 0, 0, 2]
True
"""

from collections.abc import Sequence
from itertools import pairwise

from algorithms.guards import require_size
from algorithms.indexes import doubling, sais

LIMIT = 5000


def shared_length(text: Sequence[object], i: int, j: int, known: int = 0) -> int:
    """The length of the common prefix of two suffixes, of which `known` symbols are given."""
    longest = len(text) - max(i, j)
    while known < longest and text[i + known] == text[j + known]:
        known += 1
    return known


def by_comparing(text: str) -> list[int]:
    require_size(len(text), LIMIT, "comparing neighbouring suffixes")
    pairs = pairwise([len(text), *doubling.suffix_array(text)])
    return [shared_length(text, before, start) for before, start in pairs]


def kasai(text: Sequence[object], order: list[int]) -> list[int]:
    row_of = [0] * len(order)
    for row, start in enumerate(order):
        row_of[start] = row
    lcp, shared = [0] * len(order), 0
    for start, row in enumerate(row_of):
        if row > 0:
            shared = lcp[row] = shared_length(text, start, order[row - 1], max(0, shared - 1))
    return lcp


def lcp_array(text: str) -> list[int]:
    return kasai(text, sais.suffix_array(text))
