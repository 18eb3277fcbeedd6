"""Horspool: Boyer-Moore with one rule, on the text symbol under the pattern's end.

Best case n/m comparisons. Worst case (n - m + 1)m, for YXXXX in a text of Xs.

>>> shift_table("ABCAB")
{'A': 1, 'B': 3, 'C': 2}
>>> list(search("ABCABCAB", "ABCAB"))
[0, 3]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def shift_table(pattern: str) -> dict[str, int]:
    """How far each symbol's last copy is from the end. The end itself does not count."""
    require_pattern(pattern)
    m = len(pattern)
    return {pattern[j]: m - 1 - j for j in range(m - 1)}


class Horspool:
    def __init__(self, pattern: str) -> None:
        self.pattern, self.shift = pattern, shift_table(pattern)

    def search(self, text: str) -> Iterator[int]:
        pattern, n, m = self.pattern, len(text), len(self.pattern)
        start = 0
        while start <= n - m:
            j = m - 1
            while j >= 0 and text[start + j] == pattern[j]:
                j -= 1
            if j < 0:
                yield start
            start += self.shift.get(text[start + m - 1], m)


def search(text: str, pattern: str) -> Iterator[int]:
    yield from Horspool(pattern).search(text)
