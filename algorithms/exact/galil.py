"""Boyer-Moore with Galil's rule: after a match, do not compare the overlap again.

A shift by the period puts a prefix of the pattern on text that it is known to match. Stopping
there makes the search O(n + m) in every case, A^m in A^n included. The best case is still n/m.

>>> list(search("AAAAAA", "AAAA"))
[0, 1, 2]
"""

from collections.abc import Iterator

from algorithms.exact.boyer_moore import BoyerMoore


class Galil(BoyerMoore):
    """The same tables, and another search."""

    def search(self, text: str) -> Iterator[int]:
        pattern, n, m = self.pattern, len(text), len(self.pattern)
        start = known = 0  # pattern[:known] is known to match at start
        while start <= n - m:
            j = m - 1
            while j >= known and (symbol := text[start + j]) == pattern[j]:
                j -= 1
            if j < known:
                yield start
                start += self.period
                known = m - self.period
            else:
                start += max(self.good_suffix[j], j - self.last.get(symbol, -1))
                known = 0


def search(text: str, pattern: str) -> Iterator[int]:
    yield from Galil(pattern).search(text)
