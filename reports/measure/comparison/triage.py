"""Where the time goes when no target was named: who runs at all, and how often."""

from collections.abc import Iterator, Sequence
from functools import cache

from reports.measure.comparison.entrant import Entrant
from reports.measure.comparison.forecast import Forecaster
from reports.measure.comparison.job import Budget
from reports.measure.comparison.ladder import Ladder
from reports.measure.comparison.standing import Estimate
from reports.measure.trust import is_trusted

# These are multiples of the timeout.
_WELL_WITHIN = 1 / 2
_FAR_OUT = 4
_FOR_A_FORECAST = 1 / 3
_FOR_FIRST_RUNS = 2
_FOR_A_STRAGGLER = 1 / 40

_CONTENDING = 3
"""Times the leader's time."""


def _slow_estimate(forecaster: Forecaster, timeout: float) -> Estimate | None:
    """One by which the target cannot finish well within the timeout, however its time grows."""
    limit = timeout * _WELL_WITHIN
    forecaster.climb(limit, lambda estimate: estimate.least > limit)
    estimate = forecaster.estimate
    return estimate if estimate and estimate.least > limit else None


def _is_hopeless(estimate: Estimate, timeout: float) -> bool:
    """Whether it is too far out for noise to be the cause."""
    return estimate.least > timeout or estimate.seconds > timeout * _FAR_OUT


def _confirmed(forecaster: Forecaster, timeout: float) -> Estimate | None:
    while estimate := _slow_estimate(forecaster, timeout):
        if _is_hopeless(estimate, timeout) or not forecaster.confirm():
            return estimate
    return None


def _too_slow(forecaster: Forecaster, timeout: float, time_left: float) -> Estimate | None:
    """If there is time to run it, larger rungs first show whether that would be in vain."""
    estimate = _confirmed(forecaster, timeout)
    if estimate and estimate.seconds <= time_left and not _is_hopeless(estimate, timeout):
        forecaster.climb(timeout, lambda closer: _is_hopeless(closer, timeout))
        estimate = _slow_estimate(forecaster, timeout)
    return estimate if estimate and estimate.seconds > min(timeout, time_left) else None


def admitted(entrants: Sequence[Entrant], budget: Budget) -> Iterator[Entrant]:
    """Each entrant when its first run is due. One that is too slow comes stopped.

    All run that may finish well within the timeout. Those that may just finish follow, the
    quickest first, while there is time.
    """
    timeout, ladder_of = budget.seconds, cache(Ladder)
    waiting = []
    for entrant in entrants:
        entrant.try_size_limit()
        forecaster = Forecaster(ladder_of(entrant.job), entrant.rehearse, timeout * _FOR_A_FORECAST)
        if not entrant.stopped and (estimate := _slow_estimate(forecaster, timeout)):
            waiting.append((estimate.seconds, entrant, forecaster))
        else:
            yield entrant
    for _, entrant, forecaster in sorted(waiting, key=lambda each: each[0]):
        time_left = timeout * _FOR_FIRST_RUNS - sum(each.used for each in entrants)
        if estimate := _too_slow(forecaster, timeout, time_left):
            entrant.rule_out(estimate)
        yield entrant


def ration(entrants: Sequence[Entrant], budget: Budget) -> None:
    """After the first runs. Repeats tell close rivals apart, so the leaders get most of them."""
    firsts = {entrant: entrant.first_seconds for entrant in entrants if not entrant.stopped}
    best = min((s for entrant, s in firsts.items() if is_trusted(entrant.target)), default=None)
    leaders = [e for e, seconds in firsts.items() if best is None or seconds <= _CONTENDING * best]
    for entrant in firsts:
        share = 1 / len(leaders) if entrant in leaders else 0
        entrant.allow(budget.seconds * max(share, _FOR_A_STRAGGLER))
