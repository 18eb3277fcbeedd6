"""A check to be done, and many of them spread over the cores."""

import os
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from conformance.checking.check import check, replay
from conformance.checking.hints import with_fit_hint
from conformance.checking.judge import FAILING, Verdict
from conformance.checking.known import Entry
from conformance.checking.results import Result
from conformance.checking.settings import Settings
from conformance.errors import LoadError
from conformance.grading.jobs import laid_out, prepare_process
from conformance.grading.pool import as_finished, in_order
from conformance.grading.submissions import files_in, path_in, with_path
from conformance.grading.travelling import PackedProblem
from conformance.spec.areas import Area
from conformance.spec.problem import Case, Problem
from conformance.spec.problems import problem_named
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Fitted, Resolver
from conformance.targets.naming import foreign_file, is_registered_name
from conformance.targets.target import Target, executable, resolve

Finished = Generator[tuple[int, Result], None, None]
"""Results as they come, each with the index of its request."""


@dataclass(frozen=True)
class Request:
    """One check to be done."""

    problem: str
    """Empty if the fit is to find it."""
    target: str
    settings: Settings
    python: str | None = None
    known: tuple[Entry, ...] | None = None
    """Known failures, among them the target's. None stands for those in our own list."""
    remember: bool = False
    cases: tuple[Case, ...] = ()
    """If there are any, only these inputs are checked."""
    folder: str = ""
    """Where the target's files are, if it has any."""
    pins: Pins = Pins()  # noqa: RUF009
    ready: Target | LoadError | None = None
    """What came of fitting the target, if that is done."""

    @property
    def resolver(self) -> Resolver:
        pins = replace(self.pins, alphabet=self.settings.alphabet)
        return Resolver(self.python, pins, memory=self.settings.memory)

    def _fitted(self, stand_in: str = "") -> list[Fitted]:
        problem = problem_named(self.problem) if self.problem else None
        if isinstance(self.ready, LoadError):
            raise self.ready
        if self.ready and problem:
            return [(problem, self.ready)]
        file = stand_in or self.target
        if self.folder and is_registered_name(file) and (error := foreign_file(file)):
            raise error
        found = self.resolver.resolve(problem, stand_in or self.target, self.target)
        if stand_in and not self.folder:  # a function from the API: its file is one of ours
            return [(own, replace(target, home=Path.cwd())) for own, target in found]
        return found

    def entries(self) -> list["Request"]:
        """One for each entry that fits."""
        try:
            found = self._fitted()
        except LoadError as error:
            return [replace(self, ready=error)]
        return [
            replace(self, problem=self.problem or p.name, target=each.name, ready=each)
            for p, each in found
        ]

    def run(self, stand_in: str = "") -> Result:
        """`stand_in` names a copy of the target. A target that does not load gets a result too,
        and one with several entries gets that of the worst."""
        prepare_process()
        try:
            return _worst([self._checked(*each) for each in self._fitted(stand_in)], self.target)
        except LoadError as error:
            return self.unchecked(str(error))

    def _checked(self, problem: Problem, target: Target) -> Result:
        if self.cases:
            return replay(problem, target, self.settings, self.cases)
        known = self.known and tuple(  # what is listed for a file holds for each of its entries
            replace(each, target=target.name) if each.is_for(problem.name, self.target) else each
            for each in self.known
        )
        result = check(problem, target, self.settings, known, self.remember)
        return with_fit_hint(result, problem, target, self.resolver)

    def packed(self) -> Callable[[], Result]:
        return _Parcel(self).run

    def unchecked(self, why: str) -> Result:
        origin = "user"
        if is_registered_name(self.target) and not self.folder:
            origin = resolve(problem_named(self.problem), self.target).origin
        name = self.problem and problem_named(self.problem).name
        return Result(name, self.target, origin, "error", notes=[why], checked=False)


class _Parcel:
    """A request with its files."""

    def __init__(self, request: Request) -> None:
        self.request = replace(request, remember=False, ready=None)
        self.path = path_in(request.target)
        self.problem = PackedProblem(request.problem)
        self.files = files_in(request.folder) if request.folder else {}
        self.main = request.folder and os.path.relpath(
            os.path.expanduser(self.path), request.folder
        )

    def run(self) -> Result:
        """On a worker: unpack the files, and check the copy under the original's name."""
        with self.problem.unpacked() as problem:
            result = self._run(replace(self.request, problem=problem))
        return result.with_failures(
            lambda f: replace(f, replay=f.replay.replace(problem, self.request.problem, 1))
        )

    def _run(self, request: Request) -> Result:
        if request.python:
            executable(request.python)  # that it is missing here is no fault of the submission
        if not request.folder:
            return request.run()
        with laid_out(Path(request.folder).name, self.files) as folder:
            result = request.run(with_path(request.target, self.path, str(folder / self.main)))

        def at_home(text: str) -> str:
            return text.replace(str(folder), request.folder)

        result = result.with_failures(lambda f: replace(f, traceback=at_home(f.traceback)))
        return replace(result, notes=list(map(at_home, result.notes)))


def _worst(results: Sequence[Result], name: str) -> Result:
    """Of a file's entries, one that fails in `core`, or elsewhere, or else the least checked."""

    def soundness(result: Result) -> tuple[bool, bool, int]:
        passed = sum(verdict == Verdict.PASS for verdict in result.areas.values())
        return not result.failed, result.areas.get(Area.CORE) not in FAILING, passed

    if not results[1:]:
        return results[0]
    worst = min(results, key=soundness)
    verdicts = ", ".join(f"{each.fit and each.fit['entry']} {each.verdict}" for each in results)
    fit = worst.fit and worst.fit | {"notes": [f"its entries: {verdicts}", *worst.fit["notes"]]}
    return replace(worst, target=name, fit=fit)


def by_entry(requests: Sequence[Request], processes: int | None = None) -> list[list[Request]]:
    """Each request, as one for every entry that fits."""
    if len(requests) <= 1:
        return [each.entries() for each in requests]
    return list(in_order(as_finished(Request.entries, requests, processes)))
