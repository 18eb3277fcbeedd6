"""Smith-Waterman: the best alignment of a substring of a with a substring of b, in O(nm).

It is Needleman-Wunsch with a fourth choice in each cell: to start afresh, at 0. The alignment ends
in the best cell, and starts at the first 0 on the way back.

>>> align("AAAAACUCUCUCU", "GCGCGCGCAAAAA", match=1, mismatch=-1, gap=-1)
Alignment(score=5, row_a='AAAAA', row_b='AAAAA')
"""

from algorithms.alignment.needleman_wunsch import best_steps
from algorithms.alignment.scoring import (
    Alignment,
    Matrix,
    PairScore,
    Table,
    alignment,
    pair_score,
    require_cells,
)


def table(a: str, b: str, pair: PairScore, gap: float) -> Table:
    """For each i and j, the best score of a suffix of a[:i] with a suffix of b[:j]."""
    require_cells(a, b, "Smith-Waterman")
    scores: Table = [[0] * (len(b) + 1)]
    for x in a:
        above, row = scores[-1], scores[0][:1]
        for j, y in enumerate(b):
            row.append(max(0, above[j] + pair(x, y), above[j + 1] + gap, row[j] + gap))
        scores.append(row)
    return scores


def align(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    pair = pair_score(match, mismatch, matrix)
    scores = table(a, b, pair, gap)
    best, i = max((max(row), i) for i, row in enumerate(scores))
    j, columns = scores[i].index(best), []
    while scores[i][j] > 0:
        i, j, column = next(best_steps(scores, a, b, i, j, pair, gap))
        columns.append(column)
    return alignment(best, reversed(columns))
