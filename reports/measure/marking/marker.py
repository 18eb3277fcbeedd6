"""The job of marking one student's work on one part."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath

from conformance.checking.judge import FAILING, Verdict
from conformance.errors import LoadError, MisfitError, NoToolError
from conformance.grading.assignment import BOUND, Part
from conformance.grading.jobs import Files, laid_out, prepare_process
from conformance.grading.travelling import PackedProblem
from conformance.spec.areas import Area
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from conformance.targets.scratch import standing_in
from conformance.targets.target import Target
from reports.measure.marking.areas import area_mark, checked
from reports.measure.marking.bound import bound_mark
from reports.measure.marking.marks import Mark, Marked, Standing, all_alike, total

NOT_TRIED = "not tried"


@dataclass(frozen=True)
class Marking:
    part: Part
    files: Mapping[str, Path]
    """All that the code may need, by the names under which it is laid out."""
    graded: tuple[str, ...]
    python: str | None
    target: str

    def contents(self) -> Files:
        return {name: (path.read_bytes(), False) for name, path in self.files.items()}

    def run(self) -> Marked:
        return self.packed()()

    def packed(self) -> Callable[[], Marked]:
        try:
            return partial(_marked, self, self.contents(), PackedProblem(self.part.problem))
        except OSError as error:
            return partial(self.unchecked, f"cannot read {error.filename}: {error.strerror}")

    def unchecked(self, why: str) -> Marked:
        mark = Mark("", 0, Standing.REVIEW, NOT_TRIED, why, hidden=bool(self.part.hidden))
        return Marked(all_alike(self.part.points, mark), self.graded, checked=False)


def _marked(job: Marking, files: Files, packed: PackedProblem) -> Marked:
    """No submission may end the run for the others, not even by a fault of ours."""
    prepare_process()
    try:
        with (
            packed.unpacked() as problem,
            laid_out("submission", files) as folder,
            standing_in(folder),
        ):
            marked = _Marker(problem_named(problem), job.part, folder, job.python).marked(
                job.graded
            )
    except LoadError as error:  # a tool is missing, or it stopped loading among hidden inputs
        return job.unchecked(str(error))
    except Exception as error:
        return job.unchecked(f"stringcheck failed on it: {type(error).__name__}: {error}")

    def at_home(text: str) -> str:
        return text.replace(f"{folder}/", "").replace(str(folder), ".")

    marks = (
        replace(m, reason=at_home(m.reason), details={k: at_home(v) for k, v in m.details.items()})
        for m in marked.marks
    )
    return replace(marked, marks=tuple(marks), notes=tuple(map(at_home, marked.notes)))


class _Marker:
    def __init__(self, problem: Problem, part: Part, folder: Path, python: str | None) -> None:
        self._problem, self._part, self._folder = problem, part, folder
        self._resolver = Resolver(python, part.pins, memory=part.settings.memory)

    def marked(self, files: Sequence[str]) -> Marked:
        found: list[_Entry] = []
        errors = []
        for file in files:
            try:
                found += self._entries(file)
            except NoToolError:
                raise
            except LoadError as error:
                errors.append(error)
        if not found:
            return Marked(self._unloaded(errors[0]), tuple(files))
        try:  # every check that may be shown comes before any that meets a hidden input
            shown = [entry.shown_marks() for entry in found]
        except LoadError as error:
            return Marked(self._unloaded(error), tuple(files))
        marks = [entry.with_hidden(own) for entry, own in zip(found, shown)]
        notes = (note for entry in found for note in entry.notes)
        graded = dict.fromkeys(entry.file for entry in found)
        return Marked(_agreed(found, marks), tuple(graded), tuple(notes))

    def _entries(self, file: str) -> list["_Entry"]:
        name = ":".join(filter(None, [file, self._part.entry]))

        def targets(purpose: Purpose) -> list[Target]:
            resolver = replace(self._resolver, purpose=purpose)
            found = resolver.resolve(self._problem, f"{self._folder}/{name}", name)
            return [target for _, target in found]

        return [
            _Entry(self._problem, self._part, file, target, partial(targets, Purpose.TIMING))
            for target in targets(Purpose.CHECK)
        ]

    def _unloaded(self, error: LoadError) -> tuple[Mark, ...]:
        """A file that does not load is the student's slip. One that we cannot call may be ours."""
        reason, _, more = str(error).partition("\n")
        details = {"details": more} if more else {}
        mark = Mark("", 0, Standing.LOST, Verdict.ERROR, reason, "it does not load", details)
        if isinstance(error, MisfitError):
            mark = Mark("", 0, Standing.REVIEW, "no fit", reason, details=details)
        is_tried = isinstance(error, MisfitError) and Area.CORE in self._part.hidden
        return all_alike(self._part.points, replace(mark, hidden=is_tried))


@dataclass(frozen=True)
class _Entry:
    problem: Problem
    part: Part
    file: str
    target: Target
    for_timing: Callable[[], list[Target]]

    @property
    def is_named_for_its_file(self) -> bool:
        """As `kmp_search` in kmp.py is, and the `naive` beside it is not."""
        entry = (
            self.target.fit.entry.rpartition(".")[2].rpartition(":")[2] if self.target.fit else ""
        )
        return _letters(entry).startswith(_letters(PurePosixPath(self.file).stem))

    @property
    def notes(self) -> list[str]:
        if not (fit := self.target.fit):
            return []
        how = "; ".join([shlex.join(self.target.flags), *fit.says(self.problem)])
        return [f"{self.target.name} was fitted with {how}", *fit.notes]

    @cached_property
    def _narrowness(self) -> str:
        """How it solves less than the part asks for, if it does."""
        fit, pins = self.target.fit, self.part.pins
        pinned = {each.partition("=")[0] for each in pins.fix}
        if self.part.narrower or not fit:
            return ""
        if not pins.answer and (weaker := fit.weaker(self.problem)):
            return f"it gives only {weaker}"
        fixed = ["=".join(each) for each in self.target.domain.fixed if each[0] not in pinned]
        return f"it has {', '.join(fixed)} built in" if fixed else ""

    def _area_marks(self, hidden_too: bool) -> dict[str, Mark]:
        result = checked(self.problem, self.target, self.part, hidden_too)
        wanted = {Area.CORE, *self.part.points, *result.failures}
        mark = partial(area_mark, self.problem, self.target, self.part, result)
        return {area: mark(area.value) for area in Area if area in wanted}

    def shown_marks(self) -> dict[str, Mark]:
        marks = self._area_marks(hidden_too=False)
        for area in self.part.hidden & marks.keys() - {Area.CORE}:
            marks[area] = Mark(area, marks[area].points, Standing.LOST, NOT_TRIED)
        if BOUND in self.part.points:
            is_right = marks[Area.CORE].verdict not in FAILING
            untried = Mark(BOUND, self.part.points[BOUND], Standing.LOST, NOT_TRIED)
            marks[BOUND] = self._bound_mark(untried) if is_right else untried
        return marks

    def _bound_mark(self, untried: Mark) -> Mark:
        try:
            found = self.for_timing()
            [target] = [each for each in found if each.name == self.target.name] or found[:1]
            alphabet = self.part.settings.alphabet or target.domain.alphabet
            target = replace(target, domain=replace(target.domain, alphabet=alphabet))
            return bound_mark(self.problem, target, self.part)
        except LoadError as error:
            reason = f"it could not be timed: {error}"
            return replace(untried, standing=Standing.REVIEW, reason=reason, hidden=True)

    def with_hidden(self, shown: Mapping[str, Mark]) -> tuple[Mark, ...]:
        """A hidden input may also bring out a fault of an area that is not hidden."""
        marks, hidden = dict(shown), self.part.hidden
        if hidden - {Area.CORE} and marks[Area.CORE].verdict not in FAILING:
            for area, mark in self._area_marks(hidden_too=True).items():
                is_news = area not in marks or marks[area].verdict not in FAILING
                if area in hidden or (is_news and mark.verdict in FAILING):
                    marks[area] = replace(mark, hidden=mark.verdict in FAILING)
        if Area.CORE in hidden:  # a fault in core shows in every area
            marks |= {a: replace(m, hidden=True) for a, m in marks.items() if m.details}
        core = marks[Area.CORE]
        in_order = (marks[item] for item in [*Area, BOUND] if item in marks)
        told = (
            m for m in in_order if m.item in self.part.points or m.standing is not Standing.EARNED
        )
        return tuple(_given_core(mark, core, self._narrowness) for mark in told)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name)).casefold()


def _given_core(mark: Mark, core: Mark, narrowness: str) -> Mark:
    """Points are earned only if `core` passes, and on the task as it was set."""
    if core.verdict in FAILING and mark.verdict not in FAILING:
        return Mark(mark.item, mark.points, Standing.LOST, mark.verdict, "core must pass first")
    if mark.standing is not Standing.EARNED:
        return mark
    if core.standing is Standing.REVIEW:
        return replace(mark, standing=Standing.REVIEW, reason="core must pass first")
    return replace(mark, standing=Standing.REVIEW, reason=narrowness) if narrowness else mark


def _agreed(entries: Sequence[_Entry], marks: Sequence[tuple[Mark, ...]]) -> tuple[Mark, ...]:
    """The marks of the worst entry. Where another does better, the teacher says which counts.

    A slow reference solution may stand beside the one that is named for the file.
    """
    worst = min(marks, key=lambda own: (total(own, Standing.EARNED), total(own, Standing.REVIEW)))

    named = [entry.target.name for entry in entries if entry.is_named_for_its_file]
    all_right = all(own[0].verdict == Verdict.PASS for own in marks)

    def agreed(mark: Mark) -> Mark:
        own = {e.target.name: m for e, ms in zip(entries, marks) for m in ms if m.item == mark.item}
        if not mark.points or len({each.standing for each in own.values()}) == 1:
            return mark
        if (
            mark.item == BOUND
            and all_right
            and {own[n].standing for n in named} == {Standing.EARNED}
        ):
            return own[named[0]]
        told = ", ".join(f"{name} {each.standing}" for name, each in own.items())
        reason = f"several solutions differ here ({told}). {mark.reason}".removesuffix(". ")
        return replace(mark, standing=Standing.REVIEW, reason=reason)

    return tuple(map(agreed, worst))
