"""Gotoh: affine gaps, where a gap of length k scores gap_open + k * gap. O(nm) in every case.

Beside the best score of each cell, keep the best that ends in a step down and the best that ends in
a step right. Such a step extends its own kind of gap, or opens one after anything, so an insertion
may touch a deletion.

>>> align_global("ACCCCG", "AG", match=1, mismatch=-1, gap=-1, gap_open=-3)
Alignment(score=-5, row_a='ACCCCG', row_b='A----G')
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import inf

from algorithms.alignment.scoring import (
    CELLS,
    GAP,
    Alignment,
    Column,
    Matrix,
    PairScore,
    Table,
    alignment,
    pair_score,
    require_cells,
)
from algorithms.alignment.semiglobal import last_cells, overhang


@dataclass
class _Tables:
    a: str
    b: str
    pair: PairScore
    gap: float
    gap_open: float

    def fill(self, free: Collection[str], floor: float) -> None:
        """No cell falls below `floor`, which is 0 for local alignment."""
        require_cells(self.a, self.b, "Gotoh's algorithm", CELLS // 2)
        gap, opened, m = self.gap, self.gap_open + self.gap, len(self.b)

        def edge(length: int, end: str) -> float:
            return 0 if length == 0 or end in free else max(floor, self.gap_open + length * gap)

        self.best: Table = [[edge(j, "a-start") for j in range(m + 1)]]
        self.down: Table = [[-inf] * (m + 1)]
        self.right: Table = [[-inf] * (m + 1)]
        for i, x in enumerate(self.a, start=1):
            best_above, down_above = self.best[-1], self.down[-1]
            best, down, right = [edge(i, "b-start")], [-inf], [-inf]
            for j, y in enumerate(self.b):
                down.append(max(down_above[j + 1] + gap, best_above[j + 1] + opened))
                right.append(max(right[j] + gap, best[j] + opened))
                best.append(max(best_above[j] + self.pair(x, y), down[-1], right[-1], floor))
            self.best.append(best)
            self.down.append(down)
            self.right.append(right)

    def trace(self, i: int, j: int, floor: float) -> tuple[int, int, list[Column]]:
        """Walk back to an edge or to the floor. Give where it stopped, and the columns."""
        columns: list[Column] = []
        while i and j and self.best[i][j] > floor:
            if self.best[i][j] == self.down[i][j]:
                while self.down[i][j] == self.down[i - 1][j] + self.gap:
                    columns.append((self.a[i - 1], GAP))
                    i -= 1
                columns.append((self.a[i - 1], GAP))
                i -= 1
            elif self.best[i][j] == self.right[i][j]:
                while self.right[i][j] == self.right[i][j - 1] + self.gap:
                    columns.append((GAP, self.b[j - 1]))
                    j -= 1
                columns.append((GAP, self.b[j - 1]))
                j -= 1
            else:
                i, j = i - 1, j - 1
                columns.append((self.a[i], self.b[j]))
        return i, j, columns[::-1]


def align_semiglobal(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    free: Collection[str],
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Alignment:
    tables = _Tables(a, b, pair_score(match, mismatch, matrix), gap, gap_open)
    tables.fill(free, floor=-inf)
    score, i, j = max((tables.best[i][j], i, j) for i, j in last_cells(len(a), len(b), free))
    first_i, first_j, columns = tables.trace(i, j, floor=-inf)
    return alignment(score, overhang(a[:first_i], b[:first_j]) + columns + overhang(a[i:], b[j:]))


def align_global(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Alignment:
    return align_semiglobal(a, b, match, mismatch, gap, (), gap_open, matrix)


def align_local(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Alignment:
    tables = _Tables(a, b, pair_score(match, mismatch, matrix), gap, gap_open)
    tables.fill((), floor=0)
    score, i = max((max(row), i) for i, row in enumerate(tables.best))
    return alignment(score, tables.trace(i, tables.best[i].index(score), floor=0)[2])
