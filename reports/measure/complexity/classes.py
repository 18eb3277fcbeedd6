"""With no bound given: the tightest of the usual classes that the curves allow."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from math import log

from conformance.errors import UsageError
from reports.measure.complexity.bounds import Bound, parse_bound
from reports.measure.complexity.curves import Curve
from reports.measure.complexity.trend import Trend, trend

_CLASSES = (
    *("1", "log n", "m", "n", "n + m", "n + occ", "n + m + occ", "n + m log m", "n + m log n"),
    *("n log m", "n log n", "(n + m) log n", "(n + m) log n + occ", "n log^2 n", "(n + m) * d"),
    *(
        "n + m + m * occ",
        "n + m^2",
        "n * k",
        "n * m",
        "n * m * k",
        "n * m log n",
        "n^2",
        "n^2 log n",
    ),
    *("n * m^2", "n^2 * m", "n * m * (n + m)", "n^3", "n^2 * m^2", "n^4"),
)


def candidates(variables: Collection[str], more: Sequence[str]) -> list[Bound]:
    bounds = []
    for text in dict.fromkeys([*_CLASSES, *more]):
        with suppress(UsageError):  # a variable that this problem lacks
            bounds.append(parse_bound(text, variables))
    return bounds


def _growth(bound: Bound, curves: Sequence[Curve]) -> float:
    ends = [(curve.points[-4:][0], curve.points[-1]) for curve in curves if curve.points]
    values = [[sum(bound.values(point["sizes"])) for point in pair] for pair in ends]
    return round(sum(log(last / first) for first, last in values))


def tightest(bounds: list[Bound], curves: Sequence[Curve]) -> tuple[Bound | None, list[Bound]]:
    """The class that fits, and tighter ones that the curves neither confirm nor rule out."""
    undecided: list[Bound] = []
    for bound in sorted(bounds, key=lambda each: _growth(each, curves)):
        trends = {trend(curve.points, bound, curve.meter, fitting=True) for curve in curves}
        if not trends & {Trend.EXCEEDS, Trend.RISING}:
            terms = set(bound.text.split(" + "))  # a needless term can make a sum grow more slowly
            parts = [each for each in bounds if set(each.text.split(" + ")) < terms]
            return tightest(parts, curves)[0] or bound, undecided
        if Trend.EXCEEDS not in trends:
            undecided.append(bound)
    return None, undecided
