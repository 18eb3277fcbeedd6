"""The job of marking one student's work on one part."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from conformance.checking.judge import Verdict
from conformance.errors import LoadError, MisfitError, NoAnswerError, ToolError
from conformance.grading.assignment import Part
from conformance.grading.jobs import Files, laid_out, prepare_process
from conformance.grading.travelling import PackedProblem
from conformance.spec.areas import Area
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from conformance.targets.scratch import standing_in
from conformance.targets.target import Target
from reports.measure.marking.entries import Entry, agreed_marks
from reports.measure.marking.marks import NOT_TRIED, Mark, Marked, Standing, all_alike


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
        found: list[Entry] = []
        errors = []
        for file in files:
            try:
                found += self._entries(file)
            except ToolError:
                raise
            except LoadError as error:
                errors.append(error)
        if not found:
            return Marked(self._unloaded(errors[0]), tuple(files))
        if not all(entry.target.domain.weaker for entry in found):  # such as a `contains` beside it
            found = [e for e in found if not e.target.domain.weaker or e.is_named_for_its_file]
        if broken := [error for error in errors if type(error) is not MisfitError]:  # no helper
            found = [replace(entry, beside=str(broken[0]).partition("\n")[0]) for entry in found]
        try:  # every check that may be shown comes before any that meets a hidden input
            shown = [entry.shown_marks() for entry in found]
        except LoadError as error:
            return Marked(self._unloaded(error), tuple(files))
        marks = [entry.with_hidden(own) for entry, own in zip(found, shown)]
        notes = (note for entry in found for note in entry.notes)
        graded = dict.fromkeys(entry.file for entry in found)
        conventions = dict.fromkeys(each for entry in found for each in entry.conventions)
        return Marked(agreed_marks(found, marks), tuple(graded), tuple(notes), tuple(conventions))

    def _entries(self, file: str) -> list[Entry]:
        name = ":".join(filter(None, [file, self._part.entry]))

        @cache  # one fit for timing serves all of a file's entries
        def targets(purpose: Purpose) -> list[Target]:
            resolver = replace(self._resolver, purpose=purpose)
            found = resolver.resolve(self._problem, f"{self._folder}/{name}", name)
            return [replace(target, may_decline=False) for _, target in found]

        return [
            Entry(self._problem, self._part, file, target, partial(targets, Purpose.TIMING))
            for target in targets(Purpose.CHECK)
        ]

    def _unloaded(self, error: LoadError) -> tuple[Mark, ...]:
        """A file that does not load is the student's slip. One that we cannot call may be ours."""
        reason, _, more = str(error).partition("\n")
        details = {"details": more} if more else {}
        mark = Mark("", 0, Standing.LOST, Verdict.ERROR, reason, "it does not load", details)
        if isinstance(error, NoAnswerError):
            mark = replace(mark, reason="it gives no answer", mistake="it gives no answer")
        elif isinstance(error, MisfitError):
            mark = Mark("", 0, Standing.REVIEW, "no fit", reason, details=details)
        is_tried = isinstance(error, MisfitError) and Area.CORE in self._part.hidden
        return all_alike(self._part.points, replace(mark, hidden=is_tried))
