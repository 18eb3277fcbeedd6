"""Matching with at most k mismatches, by comparing the pattern with every window.

A window is given up at its mismatch number k + 1. Best case (k + 1)n comparisons, and about that on
random text. Worst case (n - m + 1)m, for A^m in A^n.

>>> list(search("GATTACAGATCA", "GATT", 1))
[0, 7]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def is_within(text: str, pattern: str, k: int, start: int) -> bool:
    """Whether the window at `start` has at most k mismatches."""
    mismatches = 0
    for j, symbol in enumerate(pattern):
        if text[start + j] != symbol:
            mismatches += 1
            if mismatches > k:
                return False
    return True


def search(text: str, pattern: str, k: int) -> Iterator[int]:
    require_pattern(pattern)
    for start in range(len(text) - len(pattern) + 1):
        if is_within(text, pattern, k, start):
            yield start
