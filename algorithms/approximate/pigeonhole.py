"""Pigeonhole search: cut the pattern into k + 1 seeds, of which k mismatches leave one whole.

Aho-Corasick finds the exact hits of all seeds in one pass. Each hit says where the pattern would
start, and only those windows are compared. Best case O(n + m), where seeds are long enough to be
rare. Worst case O(nm), for A^m in A^n, where every window is a candidate.

>>> seeds("GATTACA", 2)
{0: 'GA', 2: 'TT', 4: 'ACA'}
>>> sorted(search("GATTACAGATCA", "GATT", 1))
[0, 7]
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from algorithms.approximate.hamming import is_within
from algorithms.guards import require_pattern
from algorithms.multi import aho_corasick


def seeds(pattern: str, k: int) -> dict[int, str]:
    """k + 1 pieces of nearly equal length, by their offsets in the pattern."""
    cuts = [i * len(pattern) // (k + 1) for i in range(k + 2)]
    return {start: pattern[start:end] for start, end in pairwise(cuts)}


def candidates(text: str, pattern: str, k: int) -> Iterable[int]:
    """The starts of the windows that hold a seed in its place, each once."""
    windows = range(len(text) - len(pattern) + 1)
    if len(pattern) <= k:  # too short to cut, and every window is a hit
        return windows
    offsets, pieces = zip(*seeds(pattern, k).items())
    starts = (hit - offsets[i] for hit, i in aho_corasick.search(text, pieces))
    return {start for start in starts if start in windows}


def search(text: str, pattern: str, k: int) -> Iterator[int]:
    require_pattern(pattern)
    for start in candidates(text, pattern, k):
        if is_within(text, pattern, k, start):
            yield start
