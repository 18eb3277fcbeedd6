"""Judging one curve of costs against a bound.

A cost within a sum of terms is at most a constant times the term that grows fastest, and the other
terms only make that ratio fall. So the constants need not be known: the bound is broken where the
ratio to the fastest term keeps rising as the size doubles.
"""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import accumulate, pairwise, takewhile
from math import log
from operator import mul
from statistics import fmean
from typing import Any

from reports.measure.complexity.bounds import Bound
from reports.measure.complexity.terms import ARITHMETIC


class Trend(StrEnum):
    """From the gravest on."""

    EXCEEDS = "exceeds"
    RISING = "rising"
    """Larger sizes are needed to tell."""
    WITHIN = "within"
    SHORT = "short"
    """There are too few sizes."""


class Meter(StrEnum):
    STEPS = "steps"
    SYMBOLS = "symbols"
    INSTRUCTIONS = "instructions"
    TIME = "time"
    MEMORY = "memory"
    RESIDENT = "resident"


COUNTS = (Meter.STEPS, Meter.SYMBOLS, Meter.INSTRUCTIONS)
"""The meters that give the same reading on every run."""

Point = dict[str, Any]
"""The `cost`, the `sizes` of the input, and perhaps a `floor`, an `unfilled` variable, and the
`numbers` and `digits` of an answer that is printed."""

# Readings below these are noise or fixed overhead.
_FLOORS = {Meter.TIME: 2e-4}
_PADDING = {
    Meter.STEPS: 50,
    Meter.SYMBOLS: 50,
    Meter.INSTRUCTIONS: 2000,
    Meter.MEMORY: 4096,
    Meter.RESIDENT: 4 * 2**20,
}
_GAINS = {Meter.INSTRUCTIONS: 0.01}
"""Beside the hundreds that allocating a node takes, a level more of a tree is little."""
_DIGIT = 60
"""The instructions that it may take to print one."""
_STEEPEST = 1e30
"""A term that grows more from one size to the next is taken to grow so much. No cost comes near."""


def usable(points: Sequence[Point], meter: Meter) -> list[Point]:
    """Those after the last that is too quick to measure. An earlier spike is loading, not work."""

    def is_signal(point: Point) -> bool:
        return bool(point["cost"] >= point.get("floor", _FLOORS.get(meter, 0)))

    return list(takewhile(is_signal, reversed(points)))[::-1]


def _growth(before: Decimal, after: Decimal) -> float:
    return max(1 / _STEEPEST, min(_STEEPEST, float(ARITHMETIC.divide(after, before))))


def leading_term(points: Sequence[Point], bound: Bound, meter: Meter) -> list[Decimal]:
    """The values of the term that grows most. Memory also holds the answer, and RSS the input."""
    rows = [bound.magnitudes(point["sizes"]) for point in points]
    if meter in (Meter.MEMORY, Meter.RESIDENT):
        rows = [[*row, Decimal(max(64, point["answer"]))] for row, point in zip(rows, points)]
    if meter is Meter.RESIDENT:
        rows = [[*row, Decimal(max(1, point["input"]))] for row, point in zip(rows, points)]
    terms = [list(values) for values in zip(*rows)]
    return max(terms, key=lambda values: _growth(values[-4:][0], values[-1]))


def _missing_digits(point: Point, last: Point) -> float:
    """A number has log n digits, which no bound counts. So all are charged as wide as the last."""
    if not (point.get("numbers") and last.get("numbers")):
        return 0.0
    return float(max(0, point["numbers"] * last["digits"] / last["numbers"] - point["digits"]))


def ratios(points: Sequence[Point], bound: Bound, meter: Meter) -> list[float]:
    """Of cost to bound, with the bound scaled to 1 at the first point."""
    steps = (_growth(*pair) for pair in pairwise(leading_term(points, bound, meter)))
    term = accumulate(steps, mul, initial=1.0)
    costs = (point["cost"] + _DIGIT * _missing_digits(point, points[-1]) for point in points)
    return [(cost + _PADDING.get(meter, 0)) / value for cost, value in zip(costs, term)]


def _has_room(points: Sequence[Point], bound: Bound, meter: Meter) -> bool:
    """Whether the leading term holds the variable that the input has yet to fill."""
    if not (name := points[-1].get("unfilled")):
        return False
    doubled = [
        point | {"sizes": point["sizes"] | {name: 2 * point["sizes"][name]}} for point in points
    ]
    return leading_term(doubled, bound, meter) != leading_term(points, bound, meter)


def trend(points: Sequence[Point], bound: Bound, meter: Meter, fitting: bool = False) -> Trend:
    """With n fixed, a term in m that stays below n breaks no bound of n. `fitting` asks for it."""
    found = (_trend(points, each, meter, fitting) for each in (bound, bound.looser) if each)
    return min(found, key=list(Trend).index)


def _trend(points: Sequence[Point], bound: Bound, meter: Meter, fitting: bool) -> Trend:
    points = usable(points, meter)[-5:]
    if len(points) < 3:
        return Trend.SHORT
    ratio = ratios(points, bound, meter)
    growth = [after / before for before, after in pairwise(ratio)]
    strides = [after["size"] / before["size"] for before, after in pairwise(points)]
    if max(strides[-2:]) < 2:  # sizes creep only while the cost explodes
        exploding = all(g >= stride**3 for g, stride in zip(growth[-2:], strides[-2:]))
        return Trend.EXCEEDS if exploding else Trend.SHORT
    if meter not in COUNTS:  # caches and resizing make one large step, but not three
        if len(growth) >= 3 and min(growth[-2:]) >= 1.45 and ratio[-1] >= 3 * ratio[-4]:
            return Trend.EXCEEDS
        still_rising = growth[-1] > 1.25 and ratio[-1] > 1.4 * ratio[-3]
        # A disturbed reading makes the next step look flat, so a steep rise is read again first.
        was_steep = ratio[-1] > 1.8 * ratio[-3] or ratio[-1] > 4 * ratio[-4:][0]
        in_doubt = meter is Meter.TIME and not points[-1].get("read_again")
        return Trend.RISING if still_rising or (was_steep and in_doubt) else Trend.WITHIN
    if len(points) < 5:  # a steep cost allows few sizes, and then only a wide margin counts
        return Trend.EXCEEDS if len(points) == 4 and min(growth) >= 1.7 else Trend.SHORT
    if min(growth[-3:]) >= 1.3:
        return Trend.EXCEEDS
    if points[0]["sizes"]["n"] == points[-1]["sizes"]["n"] and not fitting:
        return Trend.WITHIN
    if _has_room(points, bound, meter):
        return Trend.WITHIN
    steps = [(after - before) / ratio[-1] for before, after in pairwise(ratio)]
    # A log factor adds the same at each doubling, and a power more. A ratio that only converges
    # adds half as much each time.
    gain = _GAINS.get(meter, 0.02)
    if min(steps) > 0 and min(steps[1:]) >= gain and fmean(steps[2:]) >= 0.8 * fmean(steps[:2]):
        return Trend.EXCEEDS
    # What is forgiven for digits waxes and wanes, so a steady gain can seem to slow down.
    keeps_on = steps[-1] >= 0.8 * steps[-2] or fmean(steps[2:]) >= 0.6 * fmean(steps[:2]) > 0
    if meter is Meter.INSTRUCTIONS and min(steps[-2:]) >= gain and keeps_on:
        return Trend.RISING
    speeding_up = steps[-1] > 0.01 and steps[-1] > 1.5 * steps[-2] > 0
    return Trend.RISING if speeding_up or min(steps[-2:]) > 0.05 else Trend.WITHIN


def exponent(points: Sequence[Point], meter: Meter) -> tuple[float, float]:
    """The power of the size that the last doublings show, and half the spread between them."""
    last = [point for point in usable(points, meter) if point["cost"] > 0][-4:]
    slopes = [
        log(after["cost"] / before["cost"]) / log(after["size"] / before["size"])
        for before, after in pairwise(last)
    ] or [0.0]
    return fmean(slopes), (max(slopes) - min(slopes)) / 2
