"""The search for failures: the small areas in a fixed order, then `large` as far as time allows."""

from collections import defaultdict, deque
from collections.abc import Generator, Iterator, Sequence

from conformance.checking.climb import Climb
from conformance.checking.coverage import Coverage, Cut
from conformance.checking.deadline import Deadline
from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt
from conformance.checking.slowness import Pace
from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.trial import UNKNOWN, Source, Trial
from conformance.targets.outcome import Status

SECONDS = 7.5
"""For a check at the default effort. Every stretch of its work has a share of this."""
_SMALL_SHARE = 2 / 3
_PROGRAM_SHARE = 0.85  # for one that starts anew for each input
_LEAST_FOR_LARGE = 1.0
_QUICK_CALL = 0.03


def allowance(effort: float) -> float:
    """Seconds for a check. Low efforts keep more than their share, for what no effort scales."""
    return SECONDS * max(effort, 0.5)


class Search:
    def __init__(self, examiner: Examiner, plan: Plan, deadline: Deadline) -> None:
        self.examiner, self.plan, self._deadline = examiner, plan, deadline
        self.coverage: dict[Area, Coverage] = defaultdict(Coverage)
        self.shortfalls: list[float] = []
        """A heuristic's distance from the optimum, for each answer."""
        self.printed = False
        self.ended: set[Area] = set()
        """Areas of which the caller has seen enough."""
        self.faulty: set[Area] = set()
        """Traits on which the target fails. An input with one says nothing about its others."""
        self.hangs = False
        """Whether it hangs in `core`, and so may anywhere. Each input then gets a brief try."""
        self._effort = examiner.settings.effort
        self._pace = Pace(examiner)
        self._climbs = {
            series.kind: Climb(series, plan.large_sizes(series), place)
            for place, series in enumerate(plan.problem.series, 1)
        }
        # Only the target's time counts here. Ours depends on what an earlier check left cached,
        # and equal code must get equally far.
        share = _PROGRAM_SHARE if examiner.session.target.runs_anew else _SMALL_SHARE
        seconds = share * examiner.settings.patience * allowance(self._effort)
        self._small = Deadline(examiner.target_clock, seconds)

    def wants(self, trial: Trial) -> bool:
        return (
            trial.area not in self.ended
            and trial.traits.isdisjoint(self.faulty)
            and self.examiner.admits(trial)
        )

    def excuse(self, seconds: float) -> None:
        """The target's time that went into one area's failure is not taken from the others."""
        self._small.postpone(seconds)

    def failures(self, first: Sequence[Trial] = ()) -> Iterator[Attempt]:
        """Every failed attempt, as it happens. `first` goes before the plan."""
        for trial in filter(self.wants, first):
            yield from self._try(trial, trial.area)
        for trial in filter(self.wants, self.plan.small):
            if self._small.passed:
                self.coverage[trial.area].cut(trial.length, Cut.TIME)
            else:
                yield from self._try(trial, trial.area)
        share = min(1.0, self._effort)
        least = _LEAST_FOR_LARGE * max(share, 0.4) * min(1, self.examiner.settings.patience)
        deadline = self._deadline.share(share, at_least=least)
        if Area.LARGE in self.examiner.left_out:  # some that wait for its turn are not large
            yield from self._drain(deque(self.plan.large), deadline)
        else:
            yield from self._large(deadline, least)

    def _attempt(self, trial: Trial, area: Area, limit: float | None) -> Attempt | Cut:
        if not self.hangs:
            return self._pace.attempt(trial, limit) or Cut.TIME
        attempt = self.examiner.attempt(trial, self.examiner.settings.timeout / 20)
        if not attempt.outcome.exhausted:
            return attempt
        self.ended.add(area)  # so brief a try is no ground for `timeout`, and a full one is dear
        self.coverage[area].cut(0, Cut.HANG)
        return Cut.HANG

    def _try(
        self, trial: Trial, area: Area, limit: float | None = None
    ) -> Generator[Attempt, None, Attempt | None]:
        """Yield the attempt if it fails. Return it, unless the input was too much."""
        examiner, coverage, problem = self.examiner, self.coverage[area], trial.problem
        began = examiner.target_clock()
        attempt = self._attempt(trial, area, limit)
        if isinstance(attempt, Cut) or attempt.outcome.status is Status.TOO_LARGE:
            coverage.cut(trial.length, attempt if isinstance(attempt, Cut) else Cut.SIZE)
            return None
        if attempt.outcome.refused:
            if attempt.outcome.status is Status.DECLINED:
                coverage.declined[attempt.reason] += 1
            return attempt
        coverage.sources[trial.source] += 1
        if trial.source is Source.SERIES:  # the small sizes too foretell the cost of the next
            self._climbs[trial.kind].calls.append(attempt.outcome.seconds)
        self.printed |= bool(attempt.outcome.output)
        if attempt.failed:
            if attempt.outcome.exhausted:
                self.excuse(examiner.target_clock() - began)
            yield attempt
        elif trial.expected is not UNKNOWN:
            coverage.lengths.add(trial.length)
            if examiner.heuristic and problem.shortfall:
                got = problem.read(attempt.outcome.answer)
                self.shortfalls.append(problem.shortfall(trial.case, got, trial.expected))
        return attempt

    def _large(self, deadline: Deadline, least: float) -> Iterator[Attempt]:
        plan, coverage = self.plan, self.coverage[Area.LARGE]
        waiting = deque(plan.large)
        climbs = self._climbs.values()
        limit = max(self.examiner.settings.timeout, 2 * min(self._effort, 10))
        yield from self._drain(waiting, deadline.share(1 / 3))
        deadline = deadline.share(1, at_least=least * 2 / 3)  # one slow input may have taken it all
        while Area.LARGE not in self.ended and (
            ready := [
                climb
                for climb in climbs
                if climb.sizes and climb.next_call < limit / 2 and climb.next_step < deadline.left
            ]
        ):
            yield from self._step(min(ready, key=lambda climb: climb.urgency), limit, waiting)
        yield from self._drain(waiting, deadline)
        for trial in filter(self.wants, waiting):
            coverage.cut(trial.length, Cut.TIME)
        for climb in climbs:
            if climb.sizes and Area.LARGE not in self.ended:
                coverage.cut(climb.length + 1, Cut.TIME)

    def _drain(self, waiting: deque[Trial], deadline: Deadline) -> Iterator[Attempt]:
        while waiting and not deadline.passed:
            if self.wants(trial := waiting.popleft()):
                yield from self._try(trial, Area.LARGE)

    def _step(self, climb: Climb, limit: float, waiting: deque[Trial]) -> Iterator[Attempt]:
        """The next size, and the inputs related to it, which wait if they would be slow."""
        began, size = self.examiner.clock(), climb.sizes.pop(0)
        trial = self.plan.rung(climb.series, size)
        if trial is None or not self.wants(trial):
            return
        making = self.examiner.clock() - began
        attempt = yield from self._try(trial, Area.LARGE, limit)
        if attempt and attempt.outcome.exhausted:  # shrinking may yet file it under another area
            self.coverage[Area.LARGE].cut(trial.length, Cut.HANG)
        if attempt is None or attempt.outcome.exhausted:
            climb.sizes.clear()
            return
        climb.length = trial.length
        seconds = attempt.outcome.seconds
        climb.steps.append(making + seconds if attempt.failed else self.examiner.clock() - began)
        if attempt.passed:
            answer = UNKNOWN if self.examiner.heuristic else attempt.outcome.answer
            for related in filter(self.wants, self.plan.related(climb.series, size, answer)):
                if seconds < _QUICK_CALL:
                    yield from self._try(related, Area.LARGE, limit)
                else:
                    waiting.append(related)
