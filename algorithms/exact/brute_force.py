"""Brute force: try the pattern at every start.

Best case n - m + 1 comparisons. Worst case (n - m + 1)m, for XXXXY in a text of Xs.

>>> list(search("mississippi", "issi"))
[1, 4]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def occurs_at(text: str, pattern: str, start: int) -> bool:
    """Whether the pattern is at `start`, compared from the left up to the first mismatch."""
    j = 0
    while j < len(pattern) and text[start + j] == pattern[j]:
        j += 1
    return j == len(pattern)


class BruteForce:
    """It learns nothing from the pattern. The other matchers gain by what they learn."""

    def __init__(self, pattern: str) -> None:
        require_pattern(pattern)
        self.pattern = pattern

    def search(self, text: str) -> Iterator[int]:
        for start in range(len(text) - len(self.pattern) + 1):
            if occurs_at(text, self.pattern, start):
                yield start


def search(text: str, pattern: str) -> Iterator[int]:
    yield from BruteForce(pattern).search(text)
