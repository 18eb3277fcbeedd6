"""The teacher's page, and a page of feedback for each student. Each is one file, with no script."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from jinja2 import StrictUndefined

from conformance.grading.assignment import BOUND, Assignment
from conformance.spec.areas import Area
from reports.measure.marking.course import Grade, conventions, mistakes
from reports.measure.marking.marks import Standing, total
from reports.render.gradebook import FOR_REVIEW, number
from reports.render.html import page_templates, write_page

CLASS_PAGE, FEEDBACK = "class.html", "feedback"
_MEANINGS = {
    Area.CORE: "small, everyday inputs",
    Area.TINY: "a string of one symbol, or a list of one",
    Area.EMPTY: "an empty string or list",
    Area.DUPLICATES: "equal strings in a list",
    Area.AFFINE: "a cost for opening a gap",
    Area.MATRIX: "a substitution matrix",
    Area.SEMIGLOBAL: "tables with free ends",
    Area.LOCAL: "local tables",
    Area.CUTOFF: "a cutoff on the distance",
    Area.OSA: "transpositions, with no symbol edited twice",
    Area.DAMERAU: "transpositions without restriction",
    Area.FRACTIONAL: "scores that are not whole",
    Area.WIDE_SCORES: "totals beyond 32 bits",
    Area.PUNCTUATION: "ASCII other than letters and digits",
    Area.UNICODE: "symbols beyond ASCII",
    Area.LARGE: "long inputs",
    BOUND: "cost as inputs grow",
}


def _page_names(grades: Sequence[Grade]) -> dict[str, str]:
    """For each student, one that differs from the others on a disk that ignores case too."""
    names, taken = {}, set()
    for grade in grades:
        stem = name = re.sub(r"[^\w.-]+", "_", grade.student.name).strip("._")[:60] or "student"
        copies = 1
        while name.casefold() in taken:
            name = f"{stem}_{(copies := copies + 1)}"
        taken.add(name.casefold())
        names[grade.student.name] = f"{FEEDBACK}/{name}.html"
    return names


def write_grade_pages(
    assignment: Assignment, grades: Sequence[Grade], strays: Sequence[str], folder: Path
) -> None:
    templates = page_templates(undefined=StrictUndefined)
    templates.filters.update(number=number, total=total)
    templates.globals.update(title=assignment.title, Standing=Standing, meanings=_MEANINGS)
    pages, feedback = _page_names(grades), templates.get_template("feedback.html")
    for grade in grades:
        path = folder / pages[grade.student.name]
        write_page(path, feedback, grade=grade.for_student(), for_review=FOR_REVIEW)
    write_page(
        folder / CLASS_PAGE,
        templates.get_template("class.html"),
        assignment=assignment,
        grades=grades,
        strays=strays,
        pages=pages,
        mistakes=mistakes(grades),
        conventions=conventions(grades),
        tally=Counter((p, m.item, m.standing) for grade in grades for p, m in grade.marks()),
    )
