"""The work of `stringcheck grade`: grades shown and stored."""

import json
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from textwrap import indent

from conformance.grading.assignment import Assignment
from conformance.output.describe import printable
from conformance.output.document import write_results
from conformance.storage import write_atomically
from reports.measure.marking.course import Grade, mistakes
from reports.measure.marking.marks import Marked, Standing
from reports.render.grade_pages import CLASS_PAGE, FEEDBACK, write_grade_pages
from reports.render.gradebook import as_text, grade_book, gradescope_results, json_row, number
from stringcheck.terminal import out, progress, table

_MOST_MISTAKES = 5
_MOST_NAMES = 8


@dataclass(frozen=True)
class Destinations:
    folder: Path | None
    csv: Path | None
    json: Path | None
    gradescope: Path | None

    @property
    def book(self) -> Path | None:
        return self.csv or (self.folder and self.folder / "grades.csv")

    @property
    def files(self) -> list[Path]:
        page = self.folder and self.folder / CLASS_PAGE
        return [path for path in (self.book, page, self.json, self.gradescope) if path]

    @property
    def folders(self) -> list[Path]:
        return [self.folder, self.folder / FEEDBACK] if self.folder else []

    @property
    def of_earlier_runs(self) -> list[Path]:
        """What may lie among the submissions and be none. Any other file there is a student's."""
        return self.folders + [path for path in self.files if path.suffix in (".csv", ".json")]

    def write(
        self, task: Assignment, grades: Sequence[Grade], strays: Sequence[str], python: str | None
    ) -> None:
        if self.book:
            write_atomically(self.book, grade_book(task, grades))
        if self.json:
            seed = task.parts[0].settings.seed
            write_results(self.json, "grade", map(json_row, grades), seed, python)
        if self.gradescope:
            write_atomically(self.gradescope, json.dumps(gradescope_results(*grades), indent=1))
        if self.folder:
            write_grade_pages(task, grades, strays, self.folder)


def collected(finished: Generator[tuple[int, Marked], None, None], jobs: int) -> dict[int, Marked]:
    results = {}
    with progress("grading", jobs) as advance, closing(finished):
        for index, marked in finished:
            results[index] = marked
            advance()
    return results


def _shortfall(marked: Marked) -> str:
    """The items that are not earned, without those that only follow from the first."""
    short = [mark for mark in marked.marks if mark.points and mark.standing is not Standing.EARNED]
    if short and (not short[0].reason or marked.marks[0].standing is not Standing.EARNED):
        short = short[:1]
    return ", ".join(f"{mark.item} {mark.verdict}" for mark in short)


def _some(names: Sequence[str]) -> str:
    more = f", and {len(names) - _MOST_NAMES:,} more" * (len(names) > _MOST_NAMES)
    return ", ".join(names[:_MOST_NAMES]) + more


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        out.print(f"\n{title}\n" + indent("\n".join(lines), "  "))


def show(grades: Sequence[Grade], strays: Sequence[str], destinations: Destinations) -> None:
    table(
        ["submission", "score", *map(printable, grades[0].parts)],
        (
            [
                grade.student.name,
                f"{number(grade.score)}/{number(grade.total())}" + " ?" * bool(grade.for_review),
                *(_shortfall(marked) or "full marks" for marked in grade.parts.values()),
            ]
            for grade in grades
        ),
    )
    if grades[1:]:
        common = mistakes(grades)[:_MOST_MISTAKES]
        _section("mistakes", [f"{len(m.made)} in {m.part} {m.item}: {m.words}" for m in common])
    else:
        faults = [(part, mark) for part, mark in grades[0].marks() if mark.mistake]
        _section("mistakes", [f"{part} {mark.item}, {as_text(mark)}" for part, mark in faults])
    unused = [f"{g.student.name}: {_some([*g.passed_over])}" for g in grades if g.passed_over]
    _section("passed over", unused + [f"no student's: {_some(strays)}"] * bool(strays))
    waiting = [(g.student.name, p, m) for g in grades for p, m in g.for_review if m.reason]
    _section("for you to decide (?)", [f"{s}, {p} {m.item}: {m.reason}" for s, p, m in waiting])
    _section("written", list(map(str, [*destinations.files, *destinations.folders[1:]])))
