"""A problem's cost over commits."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from conformance.checking.judge import FAILING, Verdict
from reports.measure.history.verdicts import Cost
from reports.render import style

_PANELS = {
    "comparisons": "comparisons, on the family that moved most",
    "steps": "steps, on the family that moved most",
    "instructions": "instructions, on the family that moved most",
    "seconds": "time, geometric mean of the families",
    "memory": "memory, on the family that moved most",
}


@dataclass(frozen=True)
class Levels:
    """What each target costs at each commit, by one meter."""

    meter: Cost
    commits: dict[int, str]
    """By their order."""
    costs: dict[str, dict[int, float]]
    """By target and commit: the sum over the families, or NaN where it is broken."""


def levels(rows: Sequence[Mapping[str, Any]]) -> Iterator[Levels]:
    """Of one problem's rows: steps for plain Python, as they have no noise, and else time."""
    by_target: dict[str, list[Mapping[str, Any]]] = {}
    for row in rows:
        by_target.setdefault(row["target"], []).append(row)
    costs: dict[Cost, dict[str, dict[int, float]]] = {Cost.STEPS: {}, Cost.SECONDS: {}}
    for target, own in by_target.items():
        failures = Counter(row["order"] for row in own if row["status"] in FAILING)
        least = min(failures[row["order"]] for row in own)  # a library's defect is at every commit
        failed = {order for order, count in failures.items() if count > least}
        passed = [row for row in own if row["status"] == Verdict.PASS]
        is_python = own[0]["origin"] in ("textbook", "user") and not any(
            r.get(Cost.INSTRUCTIONS) for r in own
        )
        for meter in [Cost.STEPS] * is_python + [Cost.SECONDS]:
            families = {row["family"] for row in passed if row.get(meter)}
            counted = [row for row in passed if row["family"] in families]
            if not (counted and all(row.get(meter) for row in counted)):
                continue  # at some commit it was too slow to count
            sums = dict.fromkeys(sorted({row["order"] for row in own}), 0.0)
            for row in counted:
                sums[row["order"]] += row[meter]
            costs[meter][target] = {i: nan if i in failed else v or nan for i, v in sums.items()}
            break
    commits = {row["order"]: row["commit"][:7] for row in rows}
    yield from (Levels(meter, commits, own) for meter, own in costs.items() if own)


def _label_commits(axes: Axes, names: Mapping[int, str]) -> None:
    axes.set_xlim(min(names) - 0.5, max(names) + 0.5)
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: names.get(x, "")))
    axes.tick_params(axis="x", labelrotation=90)


def draw_levels(shown: Levels) -> Figure:
    labels = list(map(style.short_name, shown.costs))
    figure, axes, add_legend = style.tile(labels, below=0.65)
    for i, (label, costs) in enumerate(zip(labels, shown.costs.values())):
        axes.plot(list(costs), list(costs.values()), label=label, **style.solid_style(i))
    values = [v for costs in shown.costs.values() for v in costs.values() if not isnan(v)] or [1]
    axes.set_ylim(min(values) / 1.6, max(values) * 1.6)
    style.logarithmic(axes, "y")
    unit = "Python steps" if shown.meter is Cost.STEPS else "time (s)"
    axes.set_ylabel(f"{unit}, over all families")
    _label_commits(axes, shown.commits)
    add_legend()
    return figure


def _relative(rows: pd.DataFrame, meter: str) -> "pd.Series[float]":
    """For each commit, the ratio to the first reading on the family that moved furthest."""
    table = rows.pivot(index="order", columns="family", values=meter).astype(float)
    logs = table.where(table > 0).apply(np.log)
    logs -= logs.bfill().iloc[0]
    if meter == "seconds":  # the extreme of many noisy readings would show only noise
        typical: pd.Series[float] = logs.mean(axis=1)
    else:
        high, low = logs.max(axis=1), logs.min(axis=1)
        typical = high.where(high >= -low, low)
    return typical.apply(np.exp)


def draw_history(rows: Sequence[Mapping[str, Any]], problem: str) -> Figure | None:
    """Each target's cost relative to its first commit, from `load_history()["rows"]`.

    It is None if the problem has no row. A cross marks a commit at which a target failed.
    """
    table = pd.DataFrame([row for row in rows if row["problem"] == problem])
    if table.empty:
        return None
    names = dict(zip(table["order"], table["commit"].str[:7]))
    meters = [
        m for m in _PANELS if m == "seconds" or (m in table and (table[m].fillna(0) > 0).any())
    ]
    rows_of_panels = 1 + (len(meters) > 3)
    figure, panels = style.panels(-(-len(meters) // rows_of_panels), rows_of_panels)
    for unused in panels[len(meters) :]:
        unused.remove()
    for axes, meter in zip(panels, meters):
        for i, (target, own) in enumerate(table.groupby("target", sort=False)):
            ratios = _relative(own, meter)
            if ratios.notna().any():
                label = style.plain(str(target))
                axes.plot(ratios.index, ratios, label=label, **style.line_style(i))
            failed = own[own["status"].isin(FAILING)]["order"]
            if len(failed):
                axes.plot(failed, [1] * len(failed), "x", color="red", ms=9, label="a target fails")
        axes.set(title=_PANELS[meter], yscale="log")
        low, high = axes.dataLim.intervaly if axes.lines else (1, 1)
        margin = 1.05 * (high / low) ** 0.05
        axes.set_ylim(min(0.8, low / margin), max(1.25, high * margin))
        ticks = (1, 1.2, 1.5, 2, 3, 5, 8) if high / low < 10 else (1, 3)[: 1 + (high < 1000 * low)]
        axes.yaxis.set_major_locator(LogLocator(subs=ticks))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}×"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        _label_commits(axes, names)
    panels[0].set_ylabel("relative to the first commit")
    figure.suptitle(f"{problem} over commits")
    style.legend_below(figure, 5)
    return figure
