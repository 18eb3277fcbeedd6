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
from algorithms.multi.aho_corasick import Automaton


def seeds(pattern: str, k: int) -> dict[int, str]:
    """k + 1 pieces of nearly equal length, by their offsets in the pattern."""
    cuts = [i * len(pattern) // (k + 1) for i in range(k + 2)]
    return {start: pattern[start:end] for start, end in pairwise(cuts)}


class Pigeonhole:
    def __init__(self, pattern: str, k: int) -> None:
        require_pattern(pattern)
        self.pattern, self.k = pattern, k
        if len(pattern) > k:
            self.offsets, pieces = zip(*seeds(pattern, k).items())
            self.automaton = Automaton(pieces)

    def candidates(self, text: str) -> Iterable[int]:
        """The starts of the windows that hold a seed in its place, each once."""
        windows = range(len(text) - len(self.pattern) + 1)
        if len(self.pattern) <= self.k:  # too short to cut, and every window is a hit
            return windows
        starts = (hit - self.offsets[i] for hit, i in self.automaton.search(text))
        return {start for start in starts if start in windows}

    def search(self, text: str) -> Iterator[int]:
        for start in self.candidates(text):
            if is_within(text, self.pattern, self.k, start):
                yield start


def candidates(text: str, pattern: str, k: int) -> Iterable[int]:
    return Pigeonhole(pattern, k).candidates(text)


def search(text: str, pattern: str, k: int) -> Iterator[int]:
    yield from Pigeonhole(pattern, k).search(text)
