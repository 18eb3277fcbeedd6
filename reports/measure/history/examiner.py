"""The examiner of a target as it was at one commit."""

from dataclasses import replace
from functools import cached_property
from typing import Self

from asv_benchmarks import phases
from asv_benchmarks.workloads import TEXT_INDEX, Workload, judged_as
from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt, judge
from conformance.checking.settings import Settings
from conformance.errors import LoadError
from conformance.spec.areas import Area
from conformance.spec.problem import Answer
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.counting import CountingSession, UncountableError, mapped_files
from conformance.targets.outcome import Outcome
from conformance.targets.scratch import Scratch
from conformance.targets.session import Probe
from reports.measure.fitted import is_other_language, trial_in, warm
from reports.measure.history.version import Version

LIMIT = 5.0
"""Seconds for one call. The tracked sizes take milliseconds."""
_FITTED_CALLS, _FITTED_SECONDS = 3, 0.005
_WARM_SECONDS = 0.1
_LONG_CALL, _MOST_INSTRUCTIONS = 2e7, 8e8
"""Valgrind runs some hundred million a second."""


class VersionExaminer(Examiner):
    def __init__(self, version: Version, base: Self | None = None) -> None:
        target = version.target
        # A fitted target may read and write files beside it, as may another at the same time.
        home = target.fit and target.home
        self._scratch = Scratch(home, version.folder) if home else None
        self._counter = session = CountingSession(
            judged_as(version.problem),
            target,
            environment=version.environment,
            folder=self._scratch.folder if self._scratch else version.folder,
        )
        without = frozenset(area for area in Area if area in version.without)
        super().__init__(
            session, Settings(without=without, timeout=LIMIT, heuristic=version.heuristic)
        )
        self.version = version
        self._earlier: dict[tuple[object, ...], Answer] = base._earlier if base else {}
        """The first valid answers. They stand in for the oracle, where an input is beyond it."""
        self._trials: dict[tuple[str, int], Trial] = {}
        self._warmed: set[Trial] = set()
        self._counted: dict[str, list[int]] = {}
        self.failures: dict[str, Attempt] = {}
        """By workload."""
        self.uncountable = ""
        """Why its instructions cannot be counted, once that is known."""

    def load(self) -> None:
        """Start it, or raise a `LoadError`."""
        session = self.session
        try:
            session.start()
        except LoadError as error:
            raise type(error)(self.version.checkout.explain(str(error))) from None
        if self.version.problem == TEXT_INDEX and not session.greeting.get("index"):
            raise LoadError(f"{session.target.name} is no text index: a class with `locate`")

    def close(self) -> None:
        self.session.finish()
        if self._scratch:
            self._scratch.remove()

    @property
    def has_counts(self) -> bool:
        """Whether our Python meters can watch it."""
        return not self.session.target.is_program

    @cached_property
    def is_native(self) -> bool:
        """Whether it is no Python, or has loaded compiled code of the commit. Ask after a call."""
        if is_other_language(self.session.target):
            return True
        files = mapped_files(self.session.start().pid) if self.version.origin == "user" else ()
        return any(self.version.checkout.commit.hash in file for file in files)

    def instructions(self, workload: Workload, scale: int = 1) -> int | None:
        """A call that was long the last time needs no warm-up, which would double its price."""
        if sum(map(sum, self._counted.values())) > _MOST_INSTRUCTIONS:
            self.uncountable = "it is too slow under Valgrind to count every family"
        if self.uncountable:
            return None
        warm = self._counted.get(workload.name, [0])[-1] < _LONG_CALL
        try:
            case = self.trial(workload, scale).case
            count: int | None = self._counter.count(case, LIMIT, workload.phase, warm).reading
        except UncountableError as error:
            self.uncountable, count = str(error), None
        self._counted.setdefault(workload.name, []).append(count or 0)
        return count

    def trial(self, workload: Workload, scale: int = 1) -> Trial:
        """In the target's domain."""
        if (key := (workload.name, scale)) not in self._trials:
            trial = workload.trial(scale)
            is_whole = self.problem is trial.problem
            self._trials[key] = (
                trial if is_whole else trial_in(self.problem, trial.case, trial.planted)
            )
        return self._trials[key]

    def restart(self) -> None:
        super().restart()
        self._warmed.clear()

    def call(
        self, workload: Workload, meter: str, scale: int = 1, limit: float | None = None
    ) -> Outcome:
        trial = self.trial(workload, scale)
        if not self.has_counts:
            return self._timed(trial, limit, _FITTED_CALLS if meter == "seconds" else 1)
        probe = Probe(phases.__file__, "measure", {"phase": workload.phase, "meter": meter})
        return self.ask(trial, limit, probe)

    def _timed(self, trial: Trial, limit: float | None, calls: int) -> Outcome:
        """By the runner's clock: the least of a few calls, if they are short, after a warm-up."""
        if calls > 1 and trial not in self._warmed:
            self._warmed.add(trial)
            warm(self.session, trial.case, limit or LIMIT, _WARM_SECONDS)
        times = []
        while (outcome := self.ask(trial, limit)).answered:
            times.append(outcome.seconds)
            if len(times) == calls or sum(times) > _FITTED_SECONDS:
                return replace(outcome, reading=min(times))
        return outcome

    def judged(self, workload: Workload, outcome: Outcome, scale: int = 1) -> Attempt:
        trial, domain = self.trial(workload, scale), self.session.target.domain
        attempt = judge(trial, outcome, self.heuristic)
        if attempt.passed and not self.heuristic and trial.expected is UNKNOWN:
            key = workload.name, scale, frozenset(domain.fixed), domain.weaker
            earlier = self._earlier.setdefault(key, outcome.answer)
            if (again := judge(replace(trial, planted=earlier), outcome)).failed:
                return replace(again, reason=f"it differs from the earlier answer: {again.reason}")
        return replace(attempt, reason=self.version.checkout.tidy(attempt.reason))
