"""The figure of each study, from its rows alone."""

from typing import Any

from matplotlib.figure import Figure
from pandas import DataFrame

from reports.render.matching_plots import winner_map, worst_case
from reports.render.style import legend_below, line_style, logarithmic, panels


def _index_memory(rows: DataFrame) -> Figure:
    figure, [axes] = panels()
    for i, (name, own) in enumerate(rows.sort_values("n").groupby("index", sort=False)):
        axes.plot(own["n"], own["bytes"] / own["n"], label=str(name), **line_style(i))
    axes.set(xlabel="text length n (symbols)", ylabel="memory kept (bytes a symbol)")
    logarithmic(axes, "x", "y")
    legend_below(figure, 4)
    return figure


def _fm_index_steps(rows: DataFrame) -> Figure:
    figure, (time, space) = panels(2)
    for i, (name, own) in enumerate(rows.groupby("varied")):
        time.plot(own["step"], own["microseconds"], label=f"{name} varies", **line_style(i))
        space.plot(own["step"], own["bytes_a_symbol"], **line_style(i))
    time.set(xlabel="step (rows or positions)", ylabel="time to locate a pattern (µs)")
    space.set(xlabel="step (rows or positions)", ylabel="memory kept (bytes a symbol)")
    for panel in (time, space):
        logarithmic(panel, "x", "y")
    legend_below(figure)
    return figure


def _patterns_outgrow_text(rows: DataFrame) -> Figure:
    figure, axes = panels(3)
    labels = {"build_ms": "build (ms)", "search_ms": "search (ms)", "kilobytes": "memory kept (kB)"}
    for panel, (column, label) in zip(axes, labels.items()):
        for i, (name, own) in enumerate(rows.groupby("method")):
            panel.plot(own["m_over_n"], own[column], label=str(name), **line_style(i))
        panel.set(xlabel="patterns' length over the text's (m / n)", ylabel=label)
        logarithmic(panel, "x", "y")
    legend_below(figure)
    return figure


def _mutation_calls(rows: DataFrame) -> Figure:
    figure, axes = panels(2)
    for panel, (title, whole) in zip(axes, [("precision", "called"), ("recall", "true")]):
        for i, (kind, group) in enumerate(rows.groupby("kind", sort=False)):
            panel.plot(
                group["coverage"], group["right"] / group[whole], label=kind, **line_style(i)
            )
        panel.set(xlabel="coverage (reads over a base)", ylabel=title, ylim=(0, 1.05))
        panel.set_xticks(rows["coverage"].unique())
    legend_below(figure)
    return figure


def _motif_recovery(rows: DataFrame) -> Figure:
    figure, axes = panels(rows["instance"].nunique())
    finders = sorted(set(rows["finder"]))
    for panel, (instance, group) in zip(axes, rows.groupby("instance", sort=False)):
        for row in group.to_dict("records"):
            style = line_style(finders.index(row["finder"]))
            style.update(linestyle="", markersize=7)
            panel.plot(
                row["seconds"], row["recovered"] / row["trials"], label=row["finder"], **style
            )
        panel.set(
            title=f"{instance}, {group['trials'].max()} trials",
            xlabel="CPU seconds for one instance",
            ylabel="share recovered",
            ylim=(-0.05, 1.05),
        )
        logarithmic(panel, "x")
    legend_below(figure, columns=4)
    return figure


PLOTS = {
    **dict.fromkeys(("xxxxy-comparisons", "all-a-comparisons"), worst_case),
    **dict.fromkeys(("fewest-comparisons", "least-python-time", "least-native-time"), winner_map),
    "index-memory": _index_memory,
    "fm-index-steps": _fm_index_steps,
    "patterns-outgrow-text": _patterns_outgrow_text,
    "mutation-calls": _mutation_calls,
    "motif-recovery": _motif_recovery,
}
"""By the study's name."""


def draw_study(name: str, rows: list[dict[str, Any]]) -> Figure:
    return PLOTS[name](DataFrame(rows))
