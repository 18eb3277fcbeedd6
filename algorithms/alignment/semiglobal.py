"""Semiglobal alignment: global, but gaps at the chosen ends cost nothing. O(nm).

Free gaps at the start of row a make the first row 0, and at the start of row b the first column.
Free gaps at the end of row a let the alignment stop anywhere in the last row, and at the end of row
b anywhere in the last column.

>>> align("CAT", "GGCATGG", 1, -1, -2, free=["a-start", "a-end"])
Alignment(score=3, row_a='--CAT--', row_b='GGCATGG')
"""

from collections.abc import Collection

from algorithms.alignment.needleman_wunsch import best_steps, first_row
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

ENDS = ("a-start", "a-end", "b-start", "b-end")


def require_ends(free: Collection[str]) -> None:
    if unknown := set(free) - set(ENDS):
        raise ValueError(f"{min(unknown)!r} is none of {', '.join(ENDS)}")


def last_cells(n: int, m: int, free: Collection[str]) -> list[tuple[int, int]]:
    """The cells from which the corner is reached at no cost."""
    require_ends(free)
    in_last_row = [(n, j) for j in range(m) if "a-end" in free]
    return [(n, m), *in_last_row, *((i, m) for i in range(n) if "b-end" in free)]


def overhang(a: str, b: str) -> list[Column]:
    """The columns of what is left of a or of b, against gaps."""
    return [*((x, GAP) for x in a), *((GAP, y) for y in b)]


def table(a: str, b: str, pair: PairScore, gap: float, free: Collection[str]) -> Table:
    """Free starts set the first row and column. Free ends change no cell."""
    require_ends(free)
    require_cells(a, b, "semiglobal alignment")
    scores = [first_row(b, 0 if "a-start" in free else gap)]
    for x in a:
        above = scores[-1]
        row = [0 if "b-start" in free else above[0] + gap]
        for j, y in enumerate(b):
            row.append(max(above[j] + pair(x, y), above[j + 1] + gap, row[j] + gap))
        scores.append(row)
    return scores


def align(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    free: Collection[str],
    matrix: Matrix | None = None,
) -> Alignment:
    pair = pair_score(match, mismatch, matrix)
    scores = table(a, b, pair, gap, free)
    best, i, j = max((scores[i][j], i, j) for i, j in last_cells(len(a), len(b), free))
    tail, columns = overhang(a[i:], b[j:]), []
    while i and j:
        i, j, column = next(best_steps(scores, a, b, i, j, pair, gap))
        columns.append(column)
    return alignment(best, [*overhang(a[:i], b[:j]), *reversed(columns), *tail])
