"""Where the time goes when no target was named: who runs at all, and how often."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from math import inf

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
_FOR_FIRST_RUNS = 3 / 2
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


def _against(forecaster: Forecaster, timeout: float, time_left: float) -> Estimate | None:
    """The estimate that speaks against a run, if one does.

    If there is time for a slow target, larger rungs first show whether its run would be in vain.
    """
    estimate = _confirmed(forecaster, timeout)
    if estimate and estimate.seconds <= time_left and not _is_hopeless(estimate, timeout):
        forecaster.climb(timeout, lambda closer: _is_hopeless(closer, timeout))
        estimate = _slow_estimate(forecaster, timeout)
    if not estimate and (mild := forecaster.estimate):  # too little to call it too slow
        estimate = replace(mild, seconds=mild.least)
    return estimate if estimate and estimate.seconds > min(timeout, time_left) else None


def _rivalling(entrants: Sequence[Entrant]) -> float:
    """The longest time that is near the leader's, by the first runs so far."""
    firsts = (each.first_seconds for each in entrants if is_trusted(each.target))
    return _CONTENDING * min(firsts, default=inf)


def admitted(entrants: Sequence[Entrant], budget: Budget) -> Iterator[Entrant]:
    """Each entrant when its first run is due. One that is spared the run comes stopped.

    Those with no estimate run at once. The others follow, the quickest first, while there is time.
    There is always time for one that may rival the leader, and finish well within the timeout.
    """
    timeout, ladder_of = budget.seconds, cache(Ladder)
    waiting = []
    for entrant in entrants:
        entrant.try_size_limit()
        forecaster = Forecaster(ladder_of(entrant.job), entrant.rehearse, timeout * _FOR_A_FORECAST)
        if not entrant.stopped:
            _slow_estimate(forecaster, timeout)
        if estimate := forecaster.estimate:
            waiting.append((estimate.seconds, entrant, forecaster))
        else:
            yield entrant
    for _, entrant, forecaster in sorted(waiting, key=lambda each: each[0]):
        time_left = timeout * _FOR_FIRST_RUNS - sum(each.used for each in entrants)
        assured = min(timeout * _WELL_WITHIN, _rivalling(entrants) if budget.rationed else inf)
        if estimate := _against(forecaster, timeout, max(time_left, assured)):
            entrant.rule_out(estimate)
        yield entrant


def ration(entrants: Sequence[Entrant], budget: Budget) -> None:
    """After the first runs. Repeats tell close rivals apart, so the leaders get most of them."""
    running, near = [each for each in entrants if not each.stopped], _rivalling(entrants)
    leaders = [each for each in running if each.first_seconds <= near]
    for entrant in running:
        share = 1 / len(leaders) if entrant in leaders else 0
        entrant.allow(budget.seconds * max(share, _FOR_A_STRAGGLER))
