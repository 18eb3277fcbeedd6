"""The report's pages and plots, from its data alone."""

import shlex
from itertools import compress
from pathlib import Path
from typing import Any

from conformance.grading.pool import in_parallel
from conformance.output.describe import call
from conformance.spec.problems import all_problems
from reports.measure.report.saved import write_tables
from reports.measure.report.tasks import Progress, Row
from reports.measure.studies import all_studies
from reports.measure.studies.matching import CLASSIC_PICTURES, WINNER_MAPS
from reports.render.figures import save_figure
from reports.render.fit_notes import fit_note
from reports.render.html import page_templates, write_page
from reports.render.problem_page import Drawing, Plots, problem_page, remedied, written
from reports.render.ranking_tables import duration, footnotes
from reports.render.style import formula
from reports.render.summary import standings, summarise

_FEW = 10
"""So many plots are drawn before further processes would have done their imports."""


def _save(job: tuple[Path, Drawing]) -> bool:
    path, drawing = job
    if figure := drawing():
        save_figure(figure, path)
    return figure is not None


def _known(data: Row) -> list[Row]:
    """One entry for each way to reproduce a defect, though it may show on several problems."""
    verdicts = {(row["problem"], row["target"]): row["verdict"] for row in data["results"]}
    distinct: dict[str, Row] = {}
    for entry in data["known"]:
        given = call(entry["inputs"][0])
        verdict = verdicts.get((entry["problem"], entry["target"]))
        distinct.setdefault(
            entry["reproduce"] or given, entry | {"call": given, "verdict": verdict}
        )
    return list(distinct.values())


def write_pages(data: Row, folder: Path, progress: Progress) -> None:
    measured = {study["name"]: study["rows"] for study in data["studies"]}
    studies = {s.name: measured[s.name] for s in all_studies() if measured.get(s.name)}
    plots, checked = Plots(), {row["problem"] for row in data["results"]}
    checks = standings(data)
    pages = [problem_page(p, data, checks, plots) for p in all_problems() if p.name in checked]
    with progress("drawing", len(plots)) as advance:
        jobs = [(folder / path, drawing) for path, drawing in plots.items()]
        saved = in_parallel(_save, jobs, advance=advance) if len(jobs) > _FEW else map(_save, jobs)
        drawn = set(compress(plots, list(saved)))

    templates = page_templates()
    templates.filters.update(duration=duration, footnotes=footnotes, fit_note=fit_note)
    templates.filters["command_line"] = shlex.join
    templates.filters.update(written=written, remedied=remedied, formula=formula)
    templates.globals.update(
        data=data, pages=pages, drawn=drawn, checked=checked, summary=summarise(data)
    )
    templates.globals["classic"] = [study.name for study in CLASSIC_PICTURES]
    templates.globals["maps"] = [study.name for study in WINNER_MAPS]

    def render(name: str, template: str, **values: Any) -> None:
        write_page(folder / name, templates.get_template(template), **values)

    for page in pages:
        render(f"{page['name']}.html", "problem.html", page=page)
    render("known-failures.html", "known.html", known=_known(data))
    files = write_tables(data, folder, studies)
    render("index.html", "index.html", files=files)
