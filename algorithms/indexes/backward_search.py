"""Backward search: read the pattern from its end, keeping the BWT rows that start with it so far.

A step takes the rows of the range that end in the next symbol, and maps them last to first. Finding
those rows by scanning costs up to n a step. A table of counts makes it O(1), for n sigma space.

>>> LastToFirstSearch("panamabananas").rows("ana"), CountArraySearch("panamabananas").rows("ban")
(range(3, 6), range(7, 8))
"""

from abc import ABC, abstractmethod
from array import array
from itertools import accumulate

from algorithms.guards import require_pattern, require_size
from algorithms.indexes.bwt import first_rows, last_to_first_rows
from algorithms.indexes.sais import suffix_array

END = -1
COUNTS_LIMIT = 10**8


class BackwardSearch(ABC):
    """The column holds code points, and `END` for the end mark."""

    def __init__(self, text: str) -> None:
        self.order = array("i", [len(text), *suffix_array(text)])
        self.column = array("i", (ord(text[start - 1]) if start else END for start in self.order))
        self.first_row = first_rows(self.column)

    @abstractmethod
    def step(self, rows: range, symbol: int) -> range:
        """From the rows that start with w to those that start with symbol + w."""

    def rows(self, pattern: str) -> range:
        require_pattern(pattern)
        rows = range(len(self.column))
        for symbol in map(ord, reversed(pattern)):
            if symbol not in self.first_row:
                return range(0)
            rows = self.step(rows, symbol)
        return rows

    def locate(self, pattern: str) -> list[int]:
        return [self.order[row] for row in self.rows(pattern)]

    def count(self, pattern: str) -> int:
        return len(self.rows(pattern))


class LastToFirstSearch(BackwardSearch):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.last_to_first = last_to_first_rows(self.column)

    def step(self, rows: range, symbol: int) -> range:
        top = next((row for row in rows if self.column[row] == symbol), None)
        if top is None:
            return range(0)
        bottom = next(row for row in reversed(rows) if self.column[row] == symbol)
        return range(self.last_to_first[top], self.last_to_first[bottom] + 1)


class CountArraySearch(BackwardSearch):
    def __init__(self, text: str) -> None:
        require_size(len(text) * len(set(text)), COUNTS_LIMIT, "the count array", "entries")
        super().__init__(text)
        self.counts = {
            symbol: array("i", accumulate((code == symbol for code in self.column), initial=0))
            for symbol in self.first_row
        }
        """For each symbol and row, its copies in the column above that row."""

    def step(self, rows: range, symbol: int) -> range:
        first, above = self.first_row[symbol], self.counts[symbol]
        return range(first + above[rows.start], first + above[rows.stop])
