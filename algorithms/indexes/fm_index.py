"""The FM-index: backward search that keeps only samples of its two large tables.

Counts are kept at every `checkpoint_step`-th row, and completed by scanning the column from there.
Suffix array entries are kept for every `sample_step`-th text position, and others are reached by
stepping backwards through the text. With both steps fixed, locating takes O(m + occ). Larger steps
trade query time for memory.

>>> index = FMIndex("panamabananas", checkpoint_step=5, sample_step=5)
>>> sorted(index.locate("ana")), index.samples
([1, 7, 9], {1: 5, 11: 10, 12: 0})
"""

from array import array
from collections import Counter

from algorithms.guards import require_size
from algorithms.indexes.backward_search import COUNTS_LIMIT, BackwardSearch


class FMIndex(BackwardSearch):
    def __init__(self, text: str, checkpoint_step: int = 32, sample_step: int = 32) -> None:
        if checkpoint_step < 1 or sample_step < 1:
            raise ValueError("the checkpoint and sample steps must be at least 1")
        entries = len(text) * len(set(text)) // checkpoint_step
        require_size(entries, COUNTS_LIMIT, "the FM-index", "checkpoint entries")
        super().__init__(text)
        self.samples = {row: at for row, at in enumerate(self.order) if at % sample_step == 0}
        del self.order
        self.checkpoint_step = checkpoint_step
        self.checkpoints = {symbol: array("i") for symbol in self.first_row}
        seen: Counter[int] = Counter()
        for row in range(0, len(self.column) + 1, checkpoint_step):
            for symbol, counts in self.checkpoints.items():
                counts.append(seen[symbol])
            seen.update(self.column[row : row + checkpoint_step])

    def _mapped(self, symbol: int, row: int) -> int:
        """The symbol's first row, plus its copies in the column above `row`."""
        checkpoint, beyond = divmod(row, self.checkpoint_step)
        above = self.checkpoints[symbol][checkpoint] + self.column[row - beyond : row].count(symbol)
        return self.first_row[symbol] + above

    def step(self, rows: range, symbol: int) -> range:
        return range(self._mapped(symbol, rows.start), self._mapped(symbol, rows.stop))

    def _position(self, row: int) -> int:
        steps = 0
        while row not in self.samples:
            row = self._mapped(self.column[row], row)
            steps += 1
        return self.samples[row] + steps

    def locate(self, pattern: str) -> list[int]:
        return [self._position(row) for row in self.rows(pattern)]
