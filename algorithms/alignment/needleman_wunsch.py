"""Needleman-Wunsch: the best global alignment, in O(nm) time and space in every case.

An alignment's last column is two symbols, or one against a gap. So the best score for two prefixes
is the best of three neighbouring cells. Walking back along the choices spells the alignment.

>>> align("AAAU", "AGU", match=1, mismatch=-1, gap=-2)
Alignment(score=-1, row_a='AAAU', row_b='-AGU')
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import (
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


def next_row(above: list[float], x: str, b: str, pair: PairScore, gap: float) -> list[float]:
    """The row for one more symbol, x, of a."""
    row = [above[0] + gap]
    for j, y in enumerate(b):
        row.append(max(above[j] + pair(x, y), above[j + 1] + gap, row[j] + gap))
    return row


def first_row(b: str, gap: float) -> list[float]:
    row: list[float] = [0]
    for _ in b:
        row.append(row[-1] + gap)
    return row


def table(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Table:
    require_cells(a, b, "Needleman-Wunsch")
    pair, rows = pair_score(match, mismatch, matrix), [first_row(b, gap)]
    for x in a:
        rows.append(next_row(rows[-1], x, b, pair, gap))
    return rows


def best_steps(
    scores: Table, a: str, b: str, i: int, j: int, pair: PairScore, gap: float
) -> Iterator[tuple[int, int, Column]]:
    """Each cell that gives cell (i, j) its score, with the column between the two."""
    if i and j and scores[i][j] == scores[i - 1][j - 1] + pair(a[i - 1], b[j - 1]):
        yield i - 1, j - 1, (a[i - 1], b[j - 1])
    if i and scores[i][j] == scores[i - 1][j] + gap:
        yield i - 1, j, (a[i - 1], GAP)
    if j and scores[i][j] == scores[i][j - 1] + gap:
        yield i, j - 1, (GAP, b[j - 1])


def align(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    scores, pair = table(a, b, match, mismatch, gap, matrix), pair_score(match, mismatch, matrix)
    i, j, columns = len(a), len(b), []
    while i or j:
        i, j, column = next(best_steps(scores, a, b, i, j, pair, gap))
        columns.append(column)
    return alignment(scores[-1][-1], reversed(columns))
