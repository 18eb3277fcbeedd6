"""The table of a global, semiglobal or local alignment, filled row by row in O(nm).

The three differ only in where an alignment may start at no cost: in the corner, anywhere in the
first row or column, or in any cell.

>>> table("CA", "GCA", match=1, mismatch=-1, gap=-2)
[[0, -2, -4, -6], [-2, -1, -1, -3], [-4, -3, -2, 0]]
>>> table("CA", "GCA", match=1, mismatch=-1, gap=-2, free=["a-start"])
[[0, 0, 0, 0], [-2, -1, 1, -1], [-4, -3, -1, 2]]
>>> table("CA", "GCA", match=1, mismatch=-1, gap=-2, local=True)
[[0, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 2]]
"""

from collections.abc import Collection

from algorithms.alignment import needleman_wunsch, semiglobal, smith_waterman
from algorithms.alignment.scoring import Matrix, Table, pair_score


def table(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    matrix: Matrix | None = None,
    free: Collection[str] = (),
    local: bool = False,
) -> Table:
    if local:
        return smith_waterman.table(a, b, pair_score(match, mismatch, matrix), gap)
    if free:
        return semiglobal.table(a, b, pair_score(match, mismatch, matrix), gap, free)
    return needleman_wunsch.table(a, b, match, mismatch, gap, matrix)
