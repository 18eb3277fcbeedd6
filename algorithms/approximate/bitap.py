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


def states(text: str, pattern: str, k: int) -> Iterator[list[int]]:
    """The vectors for 0 to k edits: before the text, and after each of its symbols."""
    masks, m = symbol_masks(pattern), len(pattern)
    k = min(k, m)  # m edits always suffice
    require_size(len(text) * (k + 1) * (1 + m // 1000), STEPS, "Bitap", "steps")
    ones = (2 << m) - 1
    vectors = [(2 << d) - 1 for d in range(k + 1)]
    yield vectors
    for symbol in text:
        before, mask = vectors, masks.get(symbol, 0)
        vectors = [(before[0] & mask) << 1 | 1]
        for d in range(1, k + 1):
            matched, substituted = (before[d] & mask) << 1, before[d - 1] << 1
            text_skipped, pattern_skipped = before[d - 1], vectors[d - 1] << 1
            vectors.append((matched | substituted | text_skipped | pattern_skipped) & ones)
        yield vectors


def search(text: str, pattern: str, k: int) -> Iterator[tuple[int, int]]:
    m = len(pattern)
    for end, vectors in enumerate(states(text, pattern, k)):
        if vectors[-1] >> m:
            yield end, next(d for d, vector in enumerate(vectors) if vector >> m)
