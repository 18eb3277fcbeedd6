"""Bitap (Wu and Manber): Shift-And with one bit vector for each number of edits. O(nk m / w).

Bit i of vector d is set if pattern[:i] ends here with at most d edits. A prefix gets there by a
match from the same vector, or by one edit from the vector below.

>>> list(search("survey", "surgery", 3))
[(5, 3), (6, 2)]
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS
from algorithms.exact.shift_and import symbol_masks
from algorithms.guards import require_size


class Bitap:
    def __init__(self, pattern: str, k: int) -> None:
        self.masks, self.m = symbol_masks(pattern), len(pattern)
        self.k = min(k, self.m)  # m edits always suffice

    def states(self, text: str) -> Iterator[list[int]]:
        """The vectors for 0 to k edits: before the text, and after each of its symbols."""
        require_size(len(text) * (self.k + 1) * (1 + self.m // 1000), STEPS, "Bitap", "steps")
        ones = (2 << self.m) - 1
        vectors = [(2 << d) - 1 for d in range(self.k + 1)]
        yield vectors
        for symbol in text:
            before, mask = vectors, self.masks.get(symbol, 0)
            vectors = [(before[0] & mask) << 1 | 1]
            for d in range(1, self.k + 1):
                matched, substituted = (before[d] & mask) << 1, before[d - 1] << 1
                text_skipped, pattern_skipped = before[d - 1], vectors[d - 1] << 1
                vectors.append((matched | substituted | text_skipped | pattern_skipped) & ones)
            yield vectors

    def search(self, text: str) -> Iterator[tuple[int, int]]:
        for end, vectors in enumerate(self.states(text)):
            if vectors[-1] >> self.m:
                yield end, next(d for d, vector in enumerate(vectors) if vector >> self.m)


def search(text: str, pattern: str, k: int) -> Iterator[tuple[int, int]]:
    yield from Bitap(pattern, k).search(text)
