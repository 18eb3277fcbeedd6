"""A comparison as a figure, drawn from its rows alone."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from conformance.checking.judge import Verdict
from reports.measure.comparison.standing import Unranked
from reports.render.ranking_tables import (
    NOISE_BYTES,
    Rows,
    duration,
    is_estimated,
    megabytes,
    title,
)
from reports.render.style import COLOURS, legend_below, logarithmic, panels, plain, short_name

_ORIGINS = {"textbook": "o", "compiled": "D", "library": "s", "user": "^"}
_UNRANKED = {Verdict.TIMEOUT: "cut off: too slow", Unranked.MEMORY: "cut off: too much memory"}


def _label(row: Mapping[str, Any]) -> str:
    marks = {"known_defects": " (known defects)", "weaker": " (weaker answer)"}
    return short_name(row["target"]) + "".join(mark for key, mark in marks.items() if row.get(key))


def _colour(row: Mapping[str, Any]) -> str:
    return COLOURS[list(_ORIGINS).index(row["origin"])]


def _draw_memory(axes: Axes, shown: Rows) -> None:
    for y, row in enumerate(shown):
        if row["rank"] and row["peak_bytes"] is not None:
            bars = axes.barh(y, row["peak_bytes"] / 2**20, 0.6, color=_colour(row))
            axes.bar_label(bars, [megabytes(row["peak_bytes"])], padding=3)
    axes.set_yticks(range(len(shown)), [""] * len(shown))
    axes.set(xlabel="peak memory beyond the input (MB)")
    axes.set_xlim(0, max(1, 1.25 * axes.get_xlim()[1]))


def draw_comparison(rows: Rows) -> Figure:
    """Time with its spread, beside peak memory if any is above the noise.

    Unranked targets are listed with the reason.
    """
    shown = [row for row in rows if row["verdict"] != Verdict.SKIPPED or is_estimated(row)]
    is_weighed = any(row["rank"] and (row["peak_bytes"] or 0) >= NOISE_BYTES for row in shown)
    figure, (times, *memory) = panels(1 + is_weighed, height=1.1 + 0.26 * max(len(shown), 3))
    figure.suptitle(fill(plain(title(rows)), 95 if is_weighed else 70))
    for y, row in enumerate(shown):
        if row["rank"] is None:
            reason = _UNRANKED.get(row["verdict"], f"not ranked: {row['verdict']}")
            if is_estimated(row):
                reason = row["note"].partition(";")[0]
            place = times.get_yaxis_transform()
            times.text(0.02, y, reason, transform=place, va="center", size=8, color="#555555")
            continue
        colour = _colour(row)
        times.plot([row["min_seconds"], row["max_seconds"]], [y, y], color=colour)
        times.plot(row["seconds"], y, _ORIGINS[row["origin"]], color=colour, label=row["origin"])
        times.annotate(
            duration(row["seconds"]),
            (row["max_seconds"], y),
            xytext=(7, 0),
            textcoords="offset points",
            va="center",
        )
        if row["query_seconds"] is not None:
            times.plot(row["query_seconds"], y, "|", color="black", label="query alone")
    if ranked := [row for row in shown if row["rank"]]:
        low = min(min(row["min_seconds"], row["query_seconds"] or 1e9) for row in ranked)
        high = max(row["max_seconds"] for row in ranked)
        times.set_xlim(low / 2, high * max(5, (high / low) ** 0.35))
        logarithmic(times, "x")
    times.set_xlabel("median time, with fastest and slowest run (s)")
    times.set_yticks(range(len(shown)), list(map(_label, shown)))
    for axes in memory:
        _draw_memory(axes, shown)
    for axes in (times, *memory):
        axes.set_ylim(max(len(shown), 1) - 0.4, -0.6)
        axes.grid(False, axis="y")
    legend_below(figure, 5)
    return figure
