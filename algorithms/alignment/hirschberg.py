"""Hirschberg: the best global alignment in O(n + m) space, and still O(nm) time.

A last row needs only the row before it. One pass forwards over the first half of a and one
backwards over the second show where the best path crosses the middle. Each side is then solved in
the same way, so the work is 2nm cells, and the recursion log n deep.

>>> align("AAAU", "AGU", match=1, mismatch=-1, gap=-2).score
-1
"""

from algorithms.alignment import needleman_wunsch
from algorithms.alignment.needleman_wunsch import first_row, next_row
from algorithms.alignment.scoring import (
    STEPS,
    Alignment,
    Matrix,
    PairScore,
    pair_score,
    require_cells,
)


def last_row(a: str, b: str, pair: PairScore, gap: float) -> list[float]:
    row = first_row(b, gap)
    for x in a:
        row = next_row(row, x, b, pair, gap)
    return row


def crossing(top: str, bottom: str, b: str, pair: PairScore, gap: float) -> int:
    """How much of b a best alignment of top + bottom has used when it finishes top."""
    forwards = last_row(top, b, pair, gap)
    backwards = last_row(bottom[::-1], b[::-1], pair, gap)[::-1]
    return max(range(len(b) + 1), key=lambda j: forwards[j] + backwards[j])


def align(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    require_cells(a, b, "Hirschberg's algorithm", STEPS)
    if len(a) <= 1:
        return needleman_wunsch.align(a, b, match, mismatch, gap, matrix)
    top, bottom = a[: len(a) // 2], a[len(a) // 2 :]
    j = crossing(top, bottom, b, pair_score(match, mismatch, matrix), gap)
    left = align(top, b[:j], match, mismatch, gap, matrix)
    right = align(bottom, b[j:], match, mismatch, gap, matrix)
    return Alignment(left.score + right.score, left.row_a + right.row_a, left.row_b + right.row_b)
