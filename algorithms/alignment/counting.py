"""All optimal global alignments: their exact number in O(nm) additions, and a lazy list of them.

They are the paths back through the table along best steps. There can be exponentially many: A^2n
against A^n has C(2n, n).

>>> count("AAAU", "AGU", match=1, mismatch=-1, gap=-2)
3
>>> [row_b for _, row_b in optimal_alignments("AAAU", "AGU", 1, -1, -2)]
['AG-U', 'A-GU', '-AGU']
"""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from algorithms.alignment.needleman_wunsch import best_steps, table
from algorithms.alignment.scoring import CELLS, Column, alignment, pair_score, require_cells


def whole_numbers(*scores: float) -> list[int]:
    """The scores as written in decimal, scaled to whole numbers, so that rounding spoils no tie."""
    exact = [Fraction(str(score)) for score in scores]
    scale = lcm(*(score.denominator for score in exact))
    return [int(score * scale) for score in exact]


def count(a: str, b: str, match: float, mismatch: float, gap: float) -> int:
    require_cells(a, b, "counting alignments", CELLS // 5)
    match, mismatch, gap = whole_numbers(match, mismatch, gap)
    scores, pair = table(a, b, match, mismatch, gap), pair_score(match, mismatch, None)
    paths = [[0] * (len(b) + 1) for _ in scores]  # from each cell to the last
    paths[-1][-1] = 1
    for i in reversed(range(len(a) + 1)):
        for j in reversed(range(len(b) + 1)):
            if paths[i][j]:
                for from_i, from_j, _ in best_steps(scores, a, b, i, j, pair, gap):
                    paths[from_i][from_j] += paths[i][j]
    return paths[0][0]


def optimal_alignments(
    a: str, b: str, match: float, mismatch: float, gap: float
) -> Iterator[tuple[str, str]]:
    """The rows of each, one at a time."""
    match, mismatch, gap = whole_numbers(match, mismatch, gap)
    scores, pair = table(a, b, match, mismatch, gap), pair_score(match, mismatch, None)
    unfinished: list[tuple[int, int, tuple[Column, ...]]] = [(len(a), len(b), ())]
    while unfinished:
        i, j, columns = unfinished.pop()
        if i == j == 0:
            yield alignment(0, columns)[1:]
        for from_i, from_j, column in best_steps(scores, a, b, i, j, pair, gap):
            unfinished.append((from_i, from_j, (column, *columns)))
