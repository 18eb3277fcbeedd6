"""The suffix array by Manber and Myers' prefix doubling.

With the suffixes ranked by their first k symbols, a pair of ranks orders them by their first 2k.
The order by the second rank is already known, so a round is one stable bucket pass. The number of
rounds is the logarithm of the longest repeat: O(n log n) at worst, on A^n.

>>> suffix_array("banana")
[5, 3, 1, 0, 4, 2]
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise


def dense_ranks(text: Sequence[str]) -> list[int]:
    """Each symbol as its rank among the distinct symbols, from 0."""
    rank = {symbol: i for i, symbol in enumerate(sorted(set(text)))}
    return [rank[symbol] for symbol in text]


def _bucket_sorted(starts: Iterable[int], rank: list[int]) -> list[int]:
    buckets: list[list[int]] = [[] for _ in range(max(rank) + 1)]
    for start in starts:
        buckets[rank[start]].append(start)
    return [start for bucket in buckets for start in bucket]


def _doubled_ranks(order: list[int], rank: list[int], k: int) -> list[int]:
    pairs = list(zip(rank, rank[k:] + [-1] * k))
    doubled = [0] * len(rank)
    for before, start in pairwise(order):
        doubled[start] = doubled[before] + (pairs[start] != pairs[before])
    return doubled


def suffix_array(text: str) -> list[int]:
    if not text:
        return []
    n, rank, k = len(text), dense_ranks(text), 1
    order = _bucket_sorted(range(n), rank)
    while rank[order[-1]] < n - 1:  # some suffixes still tie
        by_second_half = [*range(n - k, n), *(start - k for start in order if start >= k)]
        order = _bucket_sorted(by_second_half, rank)
        rank, k = _doubled_ranks(order, rank, k), 2 * k
    return order
