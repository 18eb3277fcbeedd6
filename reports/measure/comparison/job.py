"""A job: the cases that a target is to solve, and which targets can take it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from asv_benchmarks import stopwatch
from conformance.checking.examiner import Examiner
from conformance.spec.areas import Area, Traits, traits_of
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Probe, Session
from conformance.targets.target import Target
from reports.measure.fitted import respelled


@dataclass(frozen=True)
class Budget:
    seconds: float = 10.0
    """A run that takes longer is cut off, and a target whose runs together do gets no more."""
    runs: int = 7
    threads: int = 1
    memory: int = 4096
    """Megabytes."""
    triage: bool = False
    """Whether a target that smaller jobs show to be too slow is spared the run."""
    rationed: bool = False
    """Whether, under triage, a target far behind the leader may get fewer than `runs`, or none."""


@dataclass(frozen=True, eq=False)
class Job:
    problem: Problem
    cases: Sequence[Case]

    @cached_property
    def size(self) -> int:
        return sum(map(self.problem.size, self.cases))

    @cached_property
    def traits(self) -> Traits:
        """Each distinct text is looked at once, however many cases share it. But whether scores
        are wide depends on the whole case, so one with scores is looked at whole."""
        if Kind.NUMBER in self.problem.kinds.values():
            return frozenset().union(*(traits_of(self.problem, case) for case in self.cases))
        found: set[Area] = set()
        seen: set[int] = set()
        for case in self.cases:
            new = {name: value for name, value in case.items() if id(value) not in seen}
            seen.update(id(v) for name, v in new.items() if self.problem.kinds[name] in _WORDS)
            found |= traits_of(self.problem, new)
        return frozenset(found)

    @property
    def overhead(self) -> float:
        """Seconds to allow for carrying the inputs and answers, beyond the target's own."""
        return self.size * 1e-6 + len(self.cases) * 1e-4

    def posed_to(self, target: Target) -> "Job":
        """The same job, in the problem as it stands for a target."""
        if (posed := target.domain.narrowed(self.problem)) is self.problem:
            return self
        return Job(posed, [respelled(posed, case) for case in self.cases])

    def objection(self, examiner: Examiner) -> str | None:
        """Why a target is ruled out, if it is. One that is installed is started to find out."""
        entry = examiner.session.target.implementation
        if entry and not entry.installed:
            return f"it needs {', '.join(entry.requires)}, which is not installed"
        if outside := next(filter(None, map(self.problem.outside, self.cases)), None):
            return outside
        return examiner.objection(self.traits) if examiner.left_out else None

    def hand_to(self, session: Session) -> Outcome:
        """Have our worker keep the cases, for the other probes of `stopwatch`."""
        pool = {id(value): value for case in self.cases for value in case.values()}
        places = {key: i for i, key in enumerate(pool)}
        cases = [{name: places[id(value)] for name, value in case.items()} for case in self.cases]
        packed = {"pool": list(pool.values()), "cases": cases}
        return session.ask(packed, 5 + self.overhead, probe("hold"))

    def solve(self, session: Session, limit: float) -> Outcome:
        """A list of one answer a case, or the first failure."""
        if not session.target.is_program:
            held = self.hand_to(session)
            if not held.answered:
                return held
            return session.ask({}, limit + self.overhead, probe("answers"))
        answers, seconds = [], 0.0
        for case in self.cases:
            outcome = session.ask(case, max(limit - seconds, 0.01))
            if not outcome.answered:
                return outcome
            answers.append(outcome.answer)
            seconds += outcome.seconds
        return Outcome(Status.ANSWER, answers, seconds=seconds)


_WORDS = (Kind.STRING, Kind.STRINGS)


def probe(function: str, **options: Any) -> Probe:
    return Probe(stopwatch.__file__, function, options)
