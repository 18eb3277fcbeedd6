"""Scores as whole numbers, in the narrowest lanes that hold every total of an alignment."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf, lcm
from typing import Any

import numpy as np

from algorithms.alignment.scoring import Matrix
from algorithms.compiled.buffers import Array

TALLEST = 4096
"""The most rows of a strip, which bounds how far a gap is carried in a local alignment."""
_PADDING = 64  # rows that fill up a vector, and the steps between two comparisons
_LANES = {np.int16: 2**16, np.int32: 2**32, np.int64: 2**62}


class TooWideError(ArithmeticError):
    """The totals fit no lane."""


@dataclass(frozen=True)
class Scheme:
    pairs: Array
    """A matrix by the codes of b and then a, or else mismatch and match in a single row."""
    is_matrix: bool
    gap: int
    gap_open: int
    unit: int
    """What a score of 1 has become."""
    lane: Any
    zero: int
    """How a lane writes a total of 0, so that the totals use all of its range."""
    floor: int
    """No cell is lower: `zero` for a local alignment, and else below every total."""
    ceiling: int = 2**62
    """A total that comes to this may be wrong."""

    def in_bytes(self) -> "Scheme":
        """For a local alignment that scores under 127, as those of unrelated sequences do.

        Sums of bytes saturate, so no penalty is too great.
        """
        pairs = np.maximum(np.minimum(self.pairs, 127), -128)
        gap, gap_open = max(self.gap, -128), max(self.gap_open, -128)
        return Scheme(pairs, self.is_matrix, gap, gap_open, self.unit, np.int8, -128, -128, -1)

    def transposed(self) -> "Scheme":
        """For b over a."""
        return replace(self, pairs=self.pairs.T.copy()) if self.is_matrix else self

    def score(self, total: int) -> float:
        return total - self.zero if self.unit == 1 else (total - self.zero) / self.unit


def _unit(scores: set[float], span: float) -> int:
    """What makes the scores whole, as written in decimal. Where totals would not fit then, the
    scores are rounded, at the precision that a sum of floats has."""
    unit = lcm(*(Fraction(str(score)).denominator for score in scores if score % 1))
    if unit == 1 or unit < 2**61 / span:
        return unit
    if span > 2**40:
        raise TooWideError
    return int(2**61 / span)


def scheme_for(
    symbols: list[str],
    lengths: tuple[int, int],
    local: bool,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float,
    matrix: Matrix | None,
) -> Scheme:
    if not (gap <= 0 and gap_open <= 0):
        raise ValueError("scores are maximised, so gap and gap_open must be 0 or less")
    table = [mismatch, match]
    if matrix:
        rows = [matrix[x] for x in symbols]
        table = [row[y] for y in symbols for row in rows]
    distinct = {0, *table}
    most_pairs = max(1, min(lengths))
    highest = max(distinct) * most_pairs
    if local:  # a penalty above the highest total is never paid, however great it is
        gap, gap_open = max(gap, -highest // 1 - 1), max(gap_open, -highest // 1 - 1)
    useless = 3 * (gap + gap_open) // 1 - 1  # two gaps do better than a pair with this score
    kept = {score: max(score, useless) for score in distinct}
    carried = min(max(lengths), TALLEST) if local else sum(lengths)

    def lowest(gap: float, gap_open: float, worst_pair: float) -> float:
        return 3 * gap_open + (carried + _PADDING) * gap + worst_pair - 1

    span = highest - lowest(gap, gap_open, min(kept.values()))
    if not span < inf:
        raise TooWideError
    unit = _unit({gap, gap_open, *kept.values()}, span)

    def whole(score: float) -> int:
        return round(Fraction(str(score)) * unit) if score % 1 else int(score) * unit

    scaled = {score: whole(value) for score, value in kept.items()}
    low = int(lowest(whole(gap), whole(gap_open), min(scaled.values())))
    high = max(scaled.values()) * most_pairs
    for lane, size in _LANES.items():
        if high - low < size:
            zero = -size // 2 - low
            pairs = np.fromiter(map(scaled.__getitem__, table), np.int64, len(table))
            pairs = pairs.reshape((len(symbols),) * 2 if matrix else (1, 2))
            floor = zero if local else -size // 2
            return Scheme(pairs, bool(matrix), whole(gap), whole(gap_open), unit, lane, zero, floor)
    raise TooWideError
