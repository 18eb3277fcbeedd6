"""What all aligners share: scores, the form of an answer, and the size of a table."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from algorithms.guards import require_size

GAP = "-"
CELLS = 10**7
"""The most cells of a table that is kept whole."""
STEPS = 10**9
"""The most cells that a method in linear space visits."""

Matrix = Mapping[str, Mapping[str, float]]
Table = list[list[float]]
Column = tuple[str, str]
PairScore = Callable[[str, str], float]


class Alignment(NamedTuple):
    score: float
    row_a: str
    row_b: str


def pair_score(match: float, mismatch: float, matrix: Matrix | None) -> PairScore:
    """The score of a symbol of a over a symbol of b."""
    if matrix:
        return lambda x, y: matrix[x][y]
    return lambda x, y: match if x == y else mismatch


def alignment(score: float, columns: Iterable[Column]) -> Alignment:
    columns = list(columns)
    return Alignment(score, "".join(x for x, _ in columns), "".join(y for _, y in columns))


def require_cells(a: str, b: str, method: str, limit: int = CELLS) -> None:
    require_size(len(a) * len(b), limit, method, "cells")
