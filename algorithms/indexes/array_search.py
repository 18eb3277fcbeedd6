"""Searching a suffix array. The suffixes that start with a pattern fill one range of its rows.

Letter by letter and by two binary searches, finding the range takes O(m log n). With the LCP array
no pattern symbol is matched twice, and it takes O(m + log n).

>>> [index("mississippi").rows("is") for index in (LetterByLetter, TwoSearches, WithLcp)]
[range(2, 4), range(2, 4), range(2, 4)]
"""

from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left, bisect_right

from algorithms.guards import require_pattern
from algorithms.indexes.lcp import kasai
from algorithms.indexes.sais import suffix_array


class SuffixArray(ABC):
    def __init__(self, text: str) -> None:
        self.text, self.order = text, array("i", suffix_array(text))

    @abstractmethod
    def rows(self, pattern: str) -> range: ...

    def locate(self, pattern: str) -> list[int]:
        return [self.order[row] for row in self.rows(pattern)]

    def count(self, pattern: str) -> int:
        return len(self.rows(pattern))


class LetterByLetter(SuffixArray):
    def rows(self, pattern: str) -> range:
        require_pattern(pattern)
        rows = range(len(self.order))
        for depth, symbol in enumerate(pattern):
            rows = self._narrowed(rows, depth, symbol)
        return rows

    def _narrowed(self, rows: range, depth: int, symbol: str) -> range:
        def letter(row: int) -> str:
            position = self.order[row] + depth
            return self.text[position : position + 1]

        return rows[bisect_left(rows, symbol, key=letter) : bisect_right(rows, symbol, key=letter)]


class TwoSearches(SuffixArray):
    def rows(self, pattern: str) -> range:
        require_pattern(pattern)

        def prefix(start: int) -> str:
            return self.text[start : start + len(pattern)]

        first = bisect_left(self.order, pattern, key=prefix)
        return range(first, bisect_right(self.order, pattern, lo=first, key=prefix))


class WithLcp(SuffixArray):
    """For each row that a binary search can probe, keep what it shares with the search's ends."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        n = len(text)
        self._with_low, self._with_high = array("i", [0]) * n, array("i", [0]) * n
        self._fill([*kasai(text, list(self.order)), 0], -1, n)

    def _fill(self, lcp: list[int], low: int, high: int) -> int:
        """What rows `low` and `high` share. The recursion is log n deep."""
        if high - low == 1:
            return lcp[high]
        middle = (low + high) // 2
        self._with_low[middle] = self._fill(lcp, low, middle)
        self._with_high[middle] = self._fill(lcp, middle, high)
        return min(self._with_low[middle], self._with_high[middle])

    def _compare(self, pattern: str, row: int, matched: int, after: bool) -> tuple[int, bool]:
        """How much of the pattern a row has, and whether the boundary lies below that row."""
        text, start = self.text, self.order[row]
        longest = min(len(pattern), len(text) - start)
        while matched < longest and text[start + matched] == pattern[matched]:
            matched += 1
        if matched == len(pattern):
            return matched, after
        return matched, matched == longest or text[start + matched] < pattern[matched]

    def _boundary(self, pattern: str, after: bool) -> int:
        """The first row that has the pattern, or with `after` the first beyond those."""
        low, high = -1, len(self.order)
        at_low = at_high = 0  # how much of the pattern those two rows have
        while high - low > 1:
            middle = (low + high) // 2
            from_low = at_low >= at_high  # reason from the end that has more
            best = max(at_low, at_high)
            shared = (self._with_low if from_low else self._with_high)[middle]
            if shared == best:
                matched, is_low = self._compare(pattern, middle, best, after)
            else:  # sharing more puts the middle on that end's side, and less on the other
                matched, is_low = min(shared, best), (shared > best) == from_low
            if is_low:
                low, at_low = middle, matched
            else:
                high, at_high = middle, matched
        return high

    def rows(self, pattern: str) -> range:
        require_pattern(pattern)
        return range(self._boundary(pattern, after=False), self._boundary(pattern, after=True))
