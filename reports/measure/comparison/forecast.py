"""What a target's times on smaller jobs say of its time on the whole one."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import log

from reports.measure.comparison.job import Job
from reports.measure.comparison.ladder import Ladder, Rung
from reports.measure.comparison.standing import Estimate

_CLEAR_SECONDS = 0.02
"""A shorter time is too noisy to multiply."""
_GROWING = 0.7
"""Below this exponent, a time is largely a fixed cost."""
_STEEPEST = 3.0
_LEAST_STEP = 1.4
_LARGEST_SHARES = ((1, 1), (3 / 4, 1 / 16), (1 / 2, 1 / 32), (0, 1 / 64))
"""For a job that seems to take more than this part of the limit, the largest rung to time."""

Stopwatch = Callable[[Job, float], float | None]
"""From a job and a limit to its seconds, or the limit if that is less. None if it fails."""


@dataclass(frozen=True)
class _Point:
    rung: Rung
    seconds: float


def _exponent(low: _Point, high: _Point) -> float:
    growth = log(high.seconds / low.seconds) / log(high.rung.share / low.rung.share)
    return min(growth, _STEEPEST)


class Forecaster:
    """`allowance` is the seconds that it may spend, or half of those if a verdict is near."""

    def __init__(self, ladder: Ladder, stopwatch: Stopwatch, allowance: float) -> None:
        self._ladder, self._stopwatch, self._allowance = ladder, stopwatch, allowance
        self._points: list[_Point] = []
        self._level = -1
        self._spent = 0.0
        self._is_confirmed = False

    def _growth(self, steps: int) -> float:
        """The least exponent of the last steps, so that neither one noisy time nor a cost that
        sets in at some size is taken for a trend."""
        return min(_exponent(*pair) for pair in pairwise(self._points[-steps - 1 :]))

    @property
    def estimate(self) -> Estimate | None:
        """None unless the last three times grow steadily."""
        if len(self._points) < 3 or self._points[-1].seconds < _CLEAR_SECONDS:
            return None
        if (exponent := self._growth(2)) < _GROWING:
            return None
        before, last = self._points[-2], self._points[-1].rung
        seconds = before.seconds * (last.share / before.rung.share) ** exponent
        slope = (seconds - before.seconds) / (last.share - before.rung.share)
        least = min(seconds + slope * (1 - last.share), seconds / last.share)
        beyond_linear = last.length ** -max(self._growth(3) - 1, 0)
        return Estimate(least * beyond_linear, least, last.job.size)

    def climb(self, limit: float, is_enough: Callable[[Estimate], bool]) -> None:
        """Time larger rungs until the estimate is enough, or the job seems to fit in the limit."""
        while not (self.estimate and is_enough(self.estimate)):
            level = self._level + self._stride()
            if level >= len(self._ladder):
                return
            rung = self._ladder.rung(level, len(self._points) % 2 == 1)
            if rung and self._points and rung.share < _LEAST_STEP * self._points[-1].rung.share:
                rung = None
            if rung and not self._is_worth(rung, limit):
                return
            self._level, self._is_confirmed = level, False
            if rung:
                self._time(rung)

    def confirm(self) -> bool:
        """Time the last rung again, as the machine may have been slow. False if that is done."""
        if self._is_confirmed:
            return False
        self._is_confirmed, last = True, self._points.pop()
        self._time(last.rung)
        if self._points and last.seconds < self._points[-1].seconds:
            self._points[-1] = last
        return True

    def _time(self, rung: Rung) -> None:
        """A failure says nothing of the whole job, so it ends the forecast."""
        seconds = self._stopwatch(rung.job, self._allowance)
        if seconds is None:
            self._points, self._level = [], len(self._ladder)
        else:
            self._points.append(_Point(rung, max(seconds, 1e-6)))
            self._spent += seconds

    def _stride(self) -> int:
        """Rungs are left out while they tell little."""
        if not self._points or self._points[-1].rung.share > 1 / 128:
            return 1
        is_flat = len(self._points) > 1 and _exponent(*self._points[-2:]) < _GROWING / 2
        return 2 if is_flat or self._points[-1].seconds < _CLEAR_SECONDS / 5 else 1

    def _is_worth(self, rung: Rung, limit: float) -> bool:
        """The nearer the job seems to the limit, the larger a part of it is worth a trial."""
        if len(self._points) < 3:
            return self._spent < self._allowance
        last = self._points[-1]
        exponent = max(self._growth(2), 1)
        cost = last.seconds * (rung.share / last.rung.share) ** exponent
        whole = last.seconds / last.rung.share**exponent
        largest = next(share for part, share in _LARGEST_SHARES if whole > limit * part)
        # Where growth has only now outrun a fixed cost, one more rung may spare a whole timeout.
        is_decisive = not self.estimate and self._growth(1) >= _GROWING
        allowance = self._allowance * (2 if is_decisive else 1)
        return rung.share <= largest and self._spent + cost <= allowance
