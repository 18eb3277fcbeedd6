"""What one problem's page shows, with the plots that it needs."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from algorithms.reductions import TEXT_INDEX
from algorithms.registry import implementations
from asv_benchmarks.families import families_of
from conformance.checking.judge import FAILING, Verdict
from conformance.checking.results import Result
from conformance.output.describe import describe
from conformance.spec.problem import Problem
from reports.measure.complexity.trend import Meter
from reports.measure.complexity.verdict import CostVerdict
from reports.measure.studies import all_studies
from reports.render.cost_plot import draw_costs
from reports.render.history_plot import draw_history, draw_levels, levels
from reports.render.overlay_plot import draw_overlay, overlays
from reports.render.ranking_plot import draw_comparison
from reports.render.study_plots import draw_study
from reports.render.summary import gravest_steps

Row = dict[str, Any]
Drawing = Callable[[], Figure | None]


class Plots(dict[str, Drawing]):
    """What is to be drawn. Files are numbered, since a target's name is the user's text."""

    def add(self, stem: str, drawing: Drawing) -> str:
        path = f"plots/{stem}-{len(self)}.png"
        self[path] = drawing
        return path


def written(value: Any) -> str:
    """An input or an answer. A table of numbers gets a line for each row."""
    is_table = (
        isinstance(value, list)
        and len(value) > 2
        and all(
            isinstance(row, list) and len(row) > 2 and all(type(cell) is int for cell in row)
            for row in value
        )
    )
    if not is_table:
        return json.dumps(value, ensure_ascii=False)
    width = max(len(str(cell)) for row in value for cell in row)
    return "\n".join(" ".join(f"{cell:>{width}}" for cell in row) for row in value)


def remedied(left_out: str) -> str:
    """A check's advice names flags that a report does not have."""
    left_out = left_out.replace("(--without)", "(--full tries them)")
    return re.sub(r" \(--effort allows more\)|; --effort [\d.]+ tries them all", "", left_out)


def _examples(examples: list[Row], reproductions: list[Row]) -> Iterator[Row]:
    """Each with its targets, by their verdict on it."""
    for example in examples:
        who: dict[str, list[str]] = {}
        for row in reproductions:
            if row["input"] == example["input"]:
                who.setdefault(row["verdict"], []).append(row["target"])
        yield example | {"right": who.pop(Verdict.PASS, []), "others": who}


def _has_own_plot(row: Row, full: bool) -> bool:
    """The overlays show all that a quick run knows of a registered bound that holds."""
    return bool(full or row["origin"] == "user" or row["verdict"] != CostVerdict.WITHIN)


def _history(name: str, history: Row, plots: Plots) -> Row:
    tracked = [name, *([TEXT_INDEX] if name == "multi-match" else [])]
    steps = gravest_steps([step for step in history["steps"] if step["problem"] in tracked])
    rows = {each: [row for row in history["rows"] if row["problem"] == each] for each in tracked}
    moved = {step["problem"] for step in steps}
    return {
        "steps": steps,
        "levels": [
            (each, level, plots.add(name, partial(draw_levels, level)))
            for each in tracked
            for level in levels(rows[each])
        ],
        "changes": [
            plots.add(name, partial(draw_history, rows[each], each))
            for each in tracked
            if each in moved or any(row["origin"] == "asv" for row in rows[each])
        ],
    }


def problem_page(problem: Problem, data: Row, checks: list[Row], plots: Plots) -> Row:
    def own(rows: list[Row]) -> list[Row]:
        return [row for row in rows if row["problem"] == problem.name]

    name, costs, measured = (
        problem.name,
        own(data["costs"]),
        {s["name"]: s for s in data["studies"]},
    )
    targets, reproduced = {row["target"] for row in own(checks)}, own(data["reproductions"])
    if targets - {row["target"] for row in reproduced}:  # a saved report may lack the earlier ones
        reproduced = []
    general = (each for entry in implementations(name) for each in entry.via if each != TEXT_INDEX)
    return {
        "name": name,
        "inputs": list(problem.inputs),
        "summary": problem.summary,
        "why": {family.name: family.why for family in families_of(name)},
        "general": list(dict.fromkeys(general)),
        "overlays": {
            meter.value: [
                (o, plots.add(name, partial(draw_overlay, o))) for o in overlays(costs, meter)
            ]
            for meter in (Meter.STEPS, Meter.TIME)
        },
        "examples": list(_examples(own(data["examples"]), reproduced)),
        "checks": own(checks),
        "failures": [
            describe(Result.from_json(r)) for r in own(data["results"]) if r["verdict"] in FAILING
        ],
        "rankings": [
            (job, plots.add(name, partial(draw_comparison, job["rows"])))
            for job in own(data["rankings"])
        ],
        "studies": {
            study.name: vars(study)
            | {
                "error": measured[study.name].get("error"),
                "path": rows and plots.add(study.name, partial(draw_study, study.name, rows)),
            }
            for study in all_studies()
            if study.problem == name and study.name in measured
            for rows in [measured[study.name]["rows"]]
        },
        "costs": [
            (
                row,
                _has_own_plot(row, data["full"])
                and plots.add(name, partial(draw_costs, [row], brief=True)),
            )
            for row in costs
            if row["verdict"] != Verdict.SKIPPED
        ],
        "history": _history(name, data["history"], plots),
    }
