"""A check to be done, and many of them spread over the cores."""

import gc
import sys
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from conformance.checking.check import check, replay
from conformance.checking.known import Entry
from conformance.checking.results import Result
from conformance.checking.settings import Settings
from conformance.errors import LoadError
from conformance.grading.pool import as_finished
from conformance.spec.problem import Case
from conformance.spec.problems import problem_named
from conformance.targets.target import resolve

Finished = Generator[tuple[int, Result], None, None]
"""Results as they come, each with the index of its request."""


@dataclass(frozen=True)
class Request:
    """One check to be done."""

    problem: str
    target: str
    settings: Settings
    python: str | None = None
    known: tuple[Entry, ...] | None = None
    """The target's known failures. None stands for those in our own list."""
    remember: bool = False
    cases: tuple[Case, ...] = ()
    """If there are any, only these inputs are checked."""
    folder: str = ""
    """Where the target's files are, if it has any."""

    def run(self, stand_in: str = "") -> Result:
        """`stand_in` names a copy of the target. A target that does not load gets a result too."""
        sys.set_int_max_str_digits(200_000)  # alignment counts are exact
        gc.set_threshold(50_000)  # or collecting takes a third of the time on long lists of pairs
        problem = problem_named(self.problem)
        try:
            target = resolve(problem, stand_in or self.target, self.python)
            target = replace(target, name=self.target)
            if stand_in and not self.folder:  # a function from the API: its file is one of ours
                target = replace(target, home=Path.cwd())
            if self.cases:
                return replay(problem, target, self.settings, self.cases)
            return check(problem, target, self.settings, self.known, self.remember)
        except LoadError as error:
            return self.unchecked(str(error))

    def unchecked(self, why: str) -> Result:
        origin = "user"
        if ":" not in self.target:
            origin = resolve(problem_named(self.problem), self.target).origin
        return Result(self.problem, self.target, origin, "error", notes=[why], checked=False)


def run_here(requests: Sequence[Request], processes: int | None = None) -> Finished:
    """A checking process that is killed costs its own request."""
    if len(requests) == 1:
        yield 0, requests[0].run()
    else:
        yield from as_finished(Request.run, requests, processes, _lost)


def _lost(request: Request) -> Result:
    return request.unchecked("the process that was checking it died")
