"""Grades as data: the grade book, the rows of `--json`, and Gradescope's results."""

from collections.abc import Sequence
from typing import Any

from conformance.grading.assignment import Assignment
from conformance.output.describe import block, printable
from conformance.output.exports import spreadsheet
from reports.measure.marking.course import Grade
from reports.measure.marking.marks import Mark, Standing

FOR_REVIEW = "Your teacher will decide these points."


def number(points: float) -> str:
    return f"{points:.6f}".rstrip("0").rstrip(".")


def grade_book(assignment: Assignment, grades: Sequence[Grade]) -> str:
    """An item that is for review has an empty cell, which cannot be mistaken for 0."""
    items = [f"{part.name} {item}" for part in assignment.parts for item in part.points]

    def row(grade: Grade) -> dict[str, str]:
        marks = [(f"{part} {mark.item}", mark) for part, mark in grade.marks()]
        return {
            "submission": grade.student.name,
            "score": number(grade.score),
            **{name: number(m.earned) for name, m in marks if m.standing is not Standing.REVIEW},
            "out_of": number(assignment.points),
            "review": ", ".join(f"{part} {mark.item}" for part, mark in grade.for_review),
            "id": grade.student.id,
            "late": "late" * grade.student.late,
            "passed_over": ", ".join(grade.passed_over),
        }

    columns = ["submission", "score", *items, "out_of", "review", "id", "late", "passed_over"]
    return spreadsheet(columns, map(row, grades))


def json_row(grade: Grade) -> dict[str, Any]:
    student = grade.student
    return {
        **{"submission": student.name, "id": student.id, "late": student.late},
        **{"score": grade.score, "out_of": grade.total()},
        "for_review": grade.total(Standing.REVIEW),
        "parts": {name: marked.to_json() for name, marked in grade.parts.items()},
        "passed_over": grade.passed_over,
    }


def as_text(mark: Mark) -> str:
    headline = ": ".join(filter(None, [mark.verdict, mark.reason]))
    return printable(f"{headline}\n{block(list(mark.details.items()))}".rstrip())


def gradescope_results(grade: Grade) -> dict[str, Any]:
    """All of it is for the student's eyes. A hidden test would hide the total score too."""
    grade = grade.for_student()
    lines = [note for marked in grade.parts.values() for note in marked.notes]
    lines += [f"Passed over {name}: {why}." for name, why in grade.passed_over.items()]
    tests = [
        {
            "name": printable(f"{part}: {mark.item}"),
            "number": f"{i}.{j}",
            "score": mark.earned,
            "max_score": mark.points,
            "status": "passed" if mark.standing is Standing.EARNED else "failed",
            "output": f"{FOR_REVIEW}\n" * (mark.standing is Standing.REVIEW) + as_text(mark),
            "tags": [mark.standing.value],
            "visibility": "visible",
        }
        for i, (part, marked) in enumerate(grade.parts.items(), 1)
        for j, mark in enumerate(marked.marks, 1)
    ]
    return {
        "score": grade.score,
        "output": printable("\n".join(lines)),
        **dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text"),
        "stdout_visibility": "hidden",
        "tests": tests,
    }
