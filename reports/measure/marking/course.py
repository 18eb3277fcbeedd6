"""A class's work: the jobs that mark it, and each student's grade."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import PurePosixPath

from conformance.grading.assignment import BOUND, Assignment, Part, within
from conformance.grading.jobs import digest
from conformance.grading.students import Student, liberties, may_be_work, plain_name
from conformance.grading.travelling import PackedProblem
from conformance.spec.areas import Area
from conformance.spec.problems import problem_named
from reports.measure.marking.bound import require_measurable
from reports.measure.marking.marker import Marking
from reports.measure.marking.marks import Mark, Marked, Standing, all_alike, total

_MOST_FILES_TRIED = 6


@dataclass(frozen=True)
class Grade:
    student: Student
    parts: Mapping[str, Marked]
    passed_over: Mapping[str, str]
    """Each file that was not graded, and why."""

    def marks(self) -> Iterator[tuple[str, Mark]]:
        return ((part, mark) for part, marked in self.parts.items() for mark in marked.marks)

    def total(self, standing: Standing | None = None) -> float:
        return total((mark for _, mark in self.marks()), standing)

    @property
    def score(self) -> float:
        return self.total(Standing.EARNED)

    @property
    def for_review(self) -> list[tuple[str, Mark]]:
        return [each for each in self.marks() if each[1].standing is Standing.REVIEW]

    def for_student(self) -> "Grade":
        return replace(self, parts={name: m.for_student() for name, m in self.parts.items()})


@dataclass(frozen=True)
class Mistake:
    part: str
    item: str
    words: str
    made: Sequence[tuple[Student, Mark]]

    @property
    def costs_points(self) -> bool:
        return self.item == Area.CORE or bool(self.made[0][1].points)

    @property
    def example(self) -> tuple[Student, Mark]:
        return min(self.made, key=lambda each: len(each[1].details.get("input", "")))


def mistakes(grades: Sequence[Grade]) -> list[Mistake]:
    """The commonest first, but those that cost points before the others."""
    groups: dict[tuple[str, str, str], list[tuple[Student, Mark]]] = defaultdict(list)
    for grade in grades:
        for part, mark in grade.marks():
            if mark.mistake:
                groups[part, mark.item, mark.mistake].append((grade.student, mark))
    found = (Mistake(*key, made) for key, made in groups.items())
    return sorted(found, key=lambda each: (not each.costs_points, -len(each.made)))


def conventions(grades: Sequence[Grade]) -> dict[tuple[str, str], list[Student]]:
    """By part and convention, those whose code was read that way."""
    groups = defaultdict(list)
    for grade in grades:
        for part, marked in grade.parts.items():
            for convention in marked.conventions:
                groups[part, convention].append(grade.student)
    return dict(sorted(groups.items(), key=lambda each: each[0]))


def require_bounds(assignment: Assignment) -> None:
    for number, part in enumerate(assignment.parts, 1):
        with within(f"{assignment.path}, part {number}"):
            if BOUND in part.points:
                require_measurable(problem_named(part.problem), part)


def _restored(student: Student, part: Part, graded: Sequence[str]) -> dict[str, str]:
    """The name under which each file is laid out: its old one, where that is free."""
    names = {name: name for name in student.files}
    taken = {*names, *(str(folder) for name in names for folder in PurePosixPath(name).parents)}
    for name in sorted(names, key=lambda name: name not in graded):
        plain = plain_name(name, without_number=student.renumbered or name in graded)
        if name in graded and liberties(plain, part.file) is None:  # task-1.py was asked for
            plain = plain_name(name, without_number=False)
        if plain not in taken:
            names[name] = plain
            taken.add(plain)
    return names


class Course:
    """Equal files are marked once, and so get equal marks."""

    def __init__(
        self, assignment: Assignment, students: Sequence[Student], python: str | None
    ) -> None:
        self._assignment, self._students, self._python = assignment, students, python
        self.jobs: list[Marking] = []
        self.facts: list[object] = []
        """For each job, all on which its marks depend."""
        self._places: dict[str, int] = {}
        # A part at a time, so that each process makes its inputs once.
        by_part = [[self._planned(each, part) for each in students] for part in assignment.parts]
        self._work = list(zip(*by_part))

    def _answering(self, student: Student, part: Part) -> list[list[str]]:
        return student.answering(part.file, but=[path.name for path in self._assignment.supply])

    def _planned(self, student: Student, part: Part) -> tuple[int, dict[str, str]] | None:
        """Its job's place, and the name under which each file that it grades was handed in."""
        if not (ranks := self._answering(student, part)):
            return None
        graded = ranks[0][:_MOST_FILES_TRIED]
        names = _restored(student, part, graded)
        files = {names[name]: path for name, path in student.files.items()}
        for folder in {PurePosixPath(name).parent for name in graded}:
            files |= {str(folder / path.name): path for path in self._assignment.supply}
        handed_in = {names[name]: name for name in graded}
        label = f"{student.name}/{graded[0]}"
        job = Marking(part, dict(sorted(files.items())), tuple(handed_in), self._python, label)
        facts: object = None
        with suppress(OSError):  # the job will say so
            problem = PackedProblem(part.problem).digest
            facts = [asdict(part), problem, self._python, job.graded, digest(job.contents())]
        key = repr(facts or [part.name, student.name])
        if key not in self._places:
            self._places[key] = len(self.jobs)
            self.jobs.append(job)
            self.facts.append(facts)
        return self._places[key], handed_in

    def grades(self, results: Mapping[int, Marked]) -> list[Grade]:
        return [self._grade(*each, results) for each in zip(self._students, self._work)]

    def _grade(
        self,
        student: Student,
        work: Sequence[tuple[int, dict[str, str]] | None],
        results: Mapping[int, Marked],
    ) -> Grade:
        found: dict[str, Marked] = {}
        for part, planned in zip(self._assignment.parts, work):
            if planned:
                marked, handed_in = results[planned[0]], planned[1]
                marked = replace(marked, files=tuple(handed_in[name] for name in marked.files))
                ranked = (name for rank in self._answering(student, part) for name in rank)
                untried = [name for name in ranked if name not in handed_in.values()]
                found[part.name] = _beside(untried, marked)
        used = {name for marked in found.values() for name in marked.files}
        others = {name: self._why_not(name) for name in student.files if name not in used}
        others |= student.refused
        parts = {p.name: found.get(p.name) or _missing(p, others) for p in self._assignment.parts}
        clutter = dict.fromkeys(student.clutter, "it is hidden, a cache or an environment")
        return Grade(student, parts, others | clutter)

    def _why_not(self, name: str) -> str:
        if PurePosixPath(name).name in (path.name for path in self._assignment.supply):
            return "the assignment supplies its own"
        patterns = [p.file for p in self._assignment.parts if liberties(name, p.file) is not None]
        return f"another file was taken for {patterns[0]}" if patterns else "no part asks for it"


def _beside(untried: Sequence[str], marked: Marked) -> Marked:
    """A file that earns nothing may be a stale copy of one that was not tried."""
    if not untried or total(marked.marks, Standing.LOST) < total(marked.marks):
        return marked
    first, *rest = (replace(mark, standing=Standing.REVIEW) for mark in marked.marks)
    reason = f"{first.reason}; {untried[0]} may be the one that was meant"
    return replace(marked, marks=(replace(first, reason=reason), *rest))


def _missing(part: Part, others: Mapping[str, str]) -> Marked:
    """Work under another name, or in a zip that was refused, is for the teacher to judge."""
    reason = f"no file is named {part.file}"
    mark = Mark("", 0, Standing.LOST, "missing", reason, "the file is missing")
    if maybe := [name for name in others if may_be_work(name, part.file)]:
        seen = "; ".join(f"{name} ({others[name]})" for name in maybe[:3])
        mark = Mark("", 0, Standing.REVIEW, "missing", f"{reason}, but there is {seen}")
    return Marked(all_alike(part.points, mark))
