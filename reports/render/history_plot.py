"""A problem's cost over commits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from conformance.checking.judge import FAILING
from reports.render import style

_PANELS = {
    "comparisons": "comparisons, on the family that moved most",
    "steps": "steps, on the family that moved most",
    "instructions": "instructions, on the family that moved most",
    "seconds": "time, geometric mean of the families",
    "memory": "memory, on the family that moved most",
}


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
        axes.set(title=_PANELS[meter], yscale="log", xlim=(min(names) - 0.5, max(names) + 0.5))
        low, high = axes.dataLim.intervaly if axes.lines else (1, 1)
        margin = 1.05 * (high / low) ** 0.05
        axes.set_ylim(min(0.8, low / margin), max(1.25, high * margin))
        ticks = (1, 1.2, 1.5, 2, 3, 5, 8) if high / low < 10 else (1, 3)[: 1 + (high < 1000 * low)]
        axes.yaxis.set_major_locator(LogLocator(subs=ticks))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}×"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: names.get(x, "")))
        axes.tick_params(axis="x", labelrotation=90)
    panels[0].set_ylabel("relative to the first commit")
    figure.suptitle(f"{problem} over commits")
    style.legend_below(figure, 5)
    return figure
