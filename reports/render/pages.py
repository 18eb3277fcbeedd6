"""The report's pages and plots, from its data alone."""

import shlex
from collections.abc import Callable
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from asv_benchmarks.families import families_of
from conformance.checking.judge import FAILING
from conformance.checking.results import Result
from conformance.grading.pool import in_parallel
from conformance.output.describe import call, describe
from conformance.spec.problem import Problem
from conformance.spec.problems import all_problems
from reports.measure.report.gather import Progress, Row
from reports.measure.report.saved import write_tables
from reports.measure.studies import all_studies
from reports.render.cost_plot import draw_costs
from reports.render.figures import save_figure
from reports.render.fit_notes import fit_note
from reports.render.history_plot import draw_history
from reports.render.html import page_templates, write_page
from reports.render.ranking_plot import draw_comparison
from reports.render.ranking_tables import duration, footnotes
from reports.render.study_plots import draw_study
from reports.render.summary import summarise

Drawing = Callable[[], Figure | None]
_FEW = 10
"""So many plots are drawn before further processes would have done their imports."""


def _save(job: tuple[Path, Drawing]) -> bool:
    path, drawing = job
    if figure := drawing():
        save_figure(figure, path)
    return figure is not None


class _Plots(dict[str, Drawing]):
    """What is to be drawn. Files are numbered, since a target's name is the user's text."""

    def add(self, stem: str, drawing: Drawing) -> str:
        path = f"plots/{stem}-{len(self)}.png"
        self[path] = drawing
        return path


def _page(problem: Problem, data: Row, studies: dict[str, list[Row]], plots: _Plots) -> Row:
    def own(rows: list[Row]) -> list[Row]:
        return [row for row in rows if row["problem"] == problem.name]

    name, history = problem.name, data["history"]
    tracked = [name, *(["text-index"] if name == "multi-match" else [])]
    checks = own(data["results"])
    return {
        "name": name,
        "inputs": list(problem.inputs),
        "summary": problem.summary,
        "families": families_of(name),
        "checks": checks,
        "failures": [describe(Result.from_json(r)) for r in checks if r["verdict"] in FAILING],
        "rankings": [
            (job, plots.add(name, partial(draw_comparison, job["rows"])))
            for job in own(data["rankings"])
        ],
        "studies": [
            (study, plots.add(study.name, partial(draw_study, study.name, studies[study.name])))
            for study in all_studies()
            if study.problem == name and study.name in studies
        ],
        "costs": [
            (row, plots.add(name, partial(draw_costs, [row], brief=True)))
            for row in own(data["costs"])
            if row["verdict"] != "skipped"
        ],
        "history": [
            plots.add(name, partial(draw_history, history["rows"], each))
            for each in tracked
            if any(row["problem"] == each for row in history["rows"])
        ],
        "steps": [step for step in history["steps"] if step["problem"] in tracked],
    }


def _known(data: Row) -> list[Row]:
    """One entry for each way to reproduce a defect, though it may show on several problems."""
    verdicts = {(row["problem"], row["target"]): row["verdict"] for row in data["results"]}
    distinct: dict[str, Row] = {}
    for entry in data["known"]:
        given = call(entry["inputs"][0])
        verdict = verdicts[entry["problem"], entry["target"]]
        distinct.setdefault(
            entry["reproduce"] or given, entry | {"call": given, "verdict": verdict}
        )
    return list(distinct.values())


def write_pages(data: Row, folder: Path, progress: Progress) -> None:
    measured = {study["name"]: study["rows"] for study in data["studies"]}
    studies = {s.name: measured[s.name] for s in all_studies() if measured.get(s.name)}
    plots, checked = _Plots(), {row["problem"] for row in data["results"]}
    pages = [_page(p, data, studies, plots) for p in all_problems() if p.name in checked]
    with progress("drawing", len(plots)) as advance:
        jobs = [(folder / path, drawing) for path, drawing in plots.items()]
        saved = in_parallel(_save, jobs, advance=advance) if len(jobs) > _FEW else map(_save, jobs)
        drawn = set(compress(plots, list(saved)))

    templates = page_templates()
    templates.filters.update(duration=duration, footnotes=footnotes, fit_note=fit_note)
    templates.filters["command_line"] = shlex.join
    templates.globals.update(data=data, pages=pages, drawn=drawn)

    def render(name: str, template: str, **values: Any) -> None:
        write_page(folder / name, templates.get_template(template), **values)

    for page in pages:
        render(f"{page['name']}.html", "problem.html", page=page)
    render("known-failures.html", "known.html", known=_known(data))
    files = write_tables(data, folder, studies)
    render("index.html", "index.html", summary=summarise(data), files=files)
