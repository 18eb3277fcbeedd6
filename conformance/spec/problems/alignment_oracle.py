"""The right answers for alignment: by enumeration for short inputs, and by a table beyond.

The enumeration follows the definition and shares no recurrence with anything. The tests hold the
tables here against it.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from math import floor, inf, log10
from typing import Any

from conformance.spec.problem import TooCostlyError

Column = tuple[str, str]
"""A gap is the empty string."""
ENUMERATED = 5
"""The most symbols in a and b together for which every alignment is listed."""


@dataclass(frozen=True)
class Scheme:
    match: float
    mismatch: float
    gap: float
    free: Collection[str] = ()
    gap_open: float = 0
    matrix: Mapping[str, Mapping[str, float]] | None = None

    def pair(self, x: str, y: str) -> float:
        return self.matrix[x][y] if self.matrix else self.match if x == y else self.mismatch

    @property
    def numbers(self) -> list[float]:
        rows = (self.matrix or {}).values()
        return [
            self.match,
            self.mismatch,
            self.gap,
            self.gap_open,
            *(s for r in rows for s in r.values()),
        ]

    @cached_property
    def _decimals(self) -> int:
        return 9 - min(0, floor(log10(max(map(abs, self.numbers)) or 1)))

    def rounded(self, total: float) -> float:
        """A total without the noise of binary fractions, however small the scores are."""
        return int(total) if total % 1 == 0 else round(float(total), self._decimals)

    def score(self, columns: list[Column]) -> float:
        """The definition: each pair scores, and so does each gap that is not at a free end."""
        total = sum(self.pair(x, y) for x, y in columns if x and y)
        for side, row in zip("ab", zip(*columns)):
            runs = [(bool(symbol), len(list(run))) for symbol, run in groupby(row, key=bool)]
            for i, (is_symbols, length) in enumerate(runs):
                at_start = i == 0 and f"{side}-start" in self.free
                at_end = i == len(runs) - 1 and f"{side}-end" in self.free
                if not (is_symbols or at_start or at_end):
                    total += self.gap_open + length * self.gap
        return total


def alignments(a: str, b: str) -> Iterator[list[Column]]:
    """Every way to write a over b in columns, none of two gaps."""
    if not a and not b:
        yield []
    for x, y in {(a[:1], b[:1]), (a[:1], ""), ("", b[:1])} - {("", "")}:
        for rest in alignments(a[len(x) :], b[len(y) :]):
            yield [(x, y), *rest]


def _substrings(word: str) -> set[str]:
    return {word[i:j] for j in range(len(word) + 1) for i in range(j + 1)}


def enumerated_best(a: str, b: str, scheme: Scheme, local: bool = False) -> float:
    pairs = [(x, y) for x in _substrings(a) for y in _substrings(b)] if local else [(a, b)]
    return max(scheme.score(columns) for x, y in pairs for columns in alignments(x, y))


def _rows(a: str, b: str, scheme: Scheme, local: bool) -> Iterator[list[float]]:
    """A call of `max` takes several times as long as a comparison."""
    gap, opened, least = scheme.gap, scheme.gap_open + scheme.gap, 0 if local else -inf
    row = [_edge(scheme, j, "a-start", local) for j in range(len(b) + 1)]
    down = [-inf] * len(b)
    pairs = {x: [scheme.pair(x, y) for y in b] for x in set(a)}
    yield row
    for i, x in enumerate(a, start=1):
        cell, right, above_row = _edge(scheme, i, "b-start", local), -inf, row
        row, downs, down = [cell], down, []
        for diagonal, above, pair, below in zip(above_row, above_row[1:], pairs[x], downs):
            below = below + gap if below + gap >= above + opened else above + opened
            right = right + gap if right + gap >= cell + opened else cell + opened
            cell = diagonal + pair if diagonal + pair >= below else below
            cell = cell if cell >= right else right
            row.append(cell := cell if cell >= least else least)
            down.append(below)
        yield row


def _edge(scheme: Scheme, length: int, end: str, local: bool) -> float:
    return 0 if local or not length or end in scheme.free else scheme.gap_open + length * scheme.gap


def _wide_rows(a: str, b: str, scheme: Scheme, local: bool) -> Iterator[Any]:
    """The same rows by numpy. A gap to the right starts at the best earlier cell of its row."""
    import numpy

    row = numpy.array([_edge(scheme, j, "a-start", local) for j in range(len(b) + 1)], float)
    slope, down = scheme.gap * numpy.arange(len(b) + 1), numpy.full(len(b), -inf)
    letters, positions = numpy.unique([*map(ord, b)], return_inverse=True)
    pairs = {x: numpy.array([scheme.pair(x, chr(y)) for y in letters])[positions] for x in set(a)}
    yield row
    for i, x in enumerate(a, start=1):
        down = numpy.maximum(down, row[1:] + scheme.gap_open) + scheme.gap
        inner = numpy.maximum(numpy.maximum(row[:-1] + pairs[x], down), 0 if local else -inf)
        row = numpy.concatenate(([_edge(scheme, i, "b-start", local)], inner))
        row = numpy.maximum(row, numpy.maximum.accumulate(row - slope) + slope + scheme.gap_open)
        yield row


def table_rows(a: str, b: str, scheme: Scheme, local: bool = False) -> Iterator[Any]:
    fits_a_float = max(map(abs, scheme.numbers)) * 2 * (len(a) + len(b)) < 2**53
    if len(a) * len(b) > 2000 and len(b) > 30 and fits_a_float:
        if len(a) * (len(b) + 1500) > 2 * 10**7:
            raise TooCostlyError
        return _wide_rows(a, b, scheme, local)
    if len(a) * (len(b) + 3) > 6 * 10**5:
        raise TooCostlyError
    return _rows(a, b, scheme, local)


def tabled_best(a: str, b: str, scheme: Scheme, local: bool = False) -> float:
    best = -inf
    for row in table_rows(a, b, scheme, local):
        if local:
            best = max(best, max(row) if isinstance(row, list) else row.max())
        elif "b-end" in scheme.free:
            best = max(best, row[-1])
    best = max(best, max(row) if "a-end" in scheme.free else row[-1])
    return scheme.rounded(best)


def best_score(a: str, b: str, scheme: Scheme, local: bool = False) -> float:
    if len(a) + len(b) <= ENUMERATED - local:
        return scheme.rounded(enumerated_best(a, b, scheme, local))
    return tabled_best(a, b, scheme, local)


def _exact(scheme: Scheme) -> Any:
    scores = scheme.match, scheme.mismatch, scheme.gap
    return [score if isinstance(score, int) else Fraction(str(score)) for score in scores]


def enumerated_count(a: str, b: str, scheme: Scheme) -> int:
    scores = list(map(Scheme(*_exact(scheme)).score, alignments(a, b)))
    return scores.count(max(scores))


def tabled_count(a: str, b: str, scheme: Scheme) -> int:
    if len(a) * len(b) > 10**5:
        raise TooCostlyError
    exact = _exact(scheme)
    scale = exact[0].denominator * exact[1].denominator * exact[2].denominator
    match, mismatch, gap = (int(score * scale) for score in exact)
    row = [(j * gap, 1) for j in range(len(b) + 1)]
    for x in a:
        above, row = row, [(row[0][0] + gap, 1)]
        for y, diagonal, up in zip(b, above, above[1:]):
            left, paired = row[-1], diagonal[0] + (match if x == y else mismatch)
            best = max(paired, up[0] + gap, left[0] + gap)
            ways = diagonal[1] * (paired == best) + up[1] * (up[0] + gap == best)
            row.append((best, ways + left[1] * (left[0] + gap == best)))
    return row[-1][1]
