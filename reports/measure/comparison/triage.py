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
_FOR_A_FORECAST = 1 / 3
_FOR_FIRST_RUNS = 2
_FOR_A_STRAGGLER = 1 / 40

_CONTENDING = 3
"""Times the leader's time."""


def admitted(entrants: Sequence[Entrant], budget: Budget) -> Iterator[Entrant]:
    """Each entrant when its first run is due. One that is too slow comes stopped.

    All run that may finish well within the timeout. Those that may just finish follow, the
    quickest first, while there is time.
    """
    timeout, ladder_of = budget.seconds, cache(Ladder)
    well_within = timeout * _WELL_WITHIN

    def is_slow(estimate: Estimate) -> bool:
        return estimate.least > well_within

    def is_hopeless(estimate: Estimate) -> bool:
        return estimate.least > timeout or (is_slow(estimate) and estimate.seconds > 2 * timeout)

    def slow_estimate(forecaster: Forecaster) -> Estimate | None:
        forecaster.climb(well_within, is_slow)
        estimate = forecaster.estimate
        return estimate if estimate and is_slow(estimate) else None

    def time_left() -> float:
        return timeout * _FOR_FIRST_RUNS - sum(entrant.used for entrant in entrants)

    waiting = []
    for entrant in entrants:
        entrant.try_size_limit()
        forecaster = Forecaster(ladder_of(entrant.job), entrant.rehearse, timeout * _FOR_A_FORECAST)
        if estimate := slow_estimate(forecaster):
            waiting.append((estimate, entrant, forecaster))
        else:
            yield entrant
    for first, entrant, forecaster in sorted(waiting, key=lambda each: each[0].seconds):
        if first.least < 2 * timeout:
            forecaster.repeat()
        if (estimate := slow_estimate(forecaster)) and estimate.seconds <= time_left():
            forecaster.climb(timeout, is_hopeless)
            estimate = slow_estimate(forecaster)
        if estimate and estimate.seconds > min(timeout, time_left()):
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
