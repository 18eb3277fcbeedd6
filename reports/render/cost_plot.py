"""Measured cost against its bound, on log-log axes."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.measure.complexity.trend import Meter, Trend
from reports.render.style import legend_below, line_style, logarithmic, panels, plain

_SIZE = "input size (symbols)"
UNITS = {
    Meter.STEPS: "Python steps (lines run)",
    Meter.SYMBOLS: "symbols touched (count)",
    Meter.INSTRUCTIONS: "instructions (count)",
    Meter.TIME: "processor time (s)",
    Meter.MEMORY: "peak memory with the answer (bytes)",
    Meter.RESIDENT: "peak resident memory (bytes)",
}


def _shown(curves: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """One curve a family: the one that decides, or else its first."""
    by_family: dict[str, dict[str, Any]] = {}
    for curve in sorted(curves, key=lambda each: list(Trend).index(each["trend"])):
        by_family.setdefault(curve["family"], curve)
    return list(by_family.values())


def _ratio(point: dict[str, float]) -> float:
    return max(point["cost"], 1e-9) / point["bound"]


def _panel(axes: Axes, row: dict[str, Any], meter: Meter, families: list[str]) -> None:
    curves = _shown([c for c in row["curves"] if c["meter"] == meter and len(c["points"]) > 1])
    divided = meter == Meter.INSTRUCTIONS and row.get("bound")  # or a log factor would not show
    for curve in curves:
        sizes = [point["size"] for point in curve["points"]]
        costs = [_ratio(point) if divided else point["cost"] for point in curve["points"]]
        style = line_style(families.index(curve["family"]))
        axes.plot(sizes, costs, label=plain(f"{curve['family']}, {curve['growth']}"), **style)
    if divided:
        axes.set(xlabel=_SIZE, ylabel="instructions ÷ the bound's fastest term", ylim=(0, None))
        logarithmic(axes, "x")
        return
    if curves and row.get("bound"):
        curve = next((c for c in curves if c["family"] == row["family"]), curves[0])
        points = curve["points"][-5:]
        # Through the first point if the cost outgrows it, and else as a ceiling over every curve.
        below = [
            p for each in curves for p in each["points"][-5:] if p["size"] >= points[0]["size"]
        ]
        scale = 1.3 * max(map(_ratio, below))
        if curve["trend"] == Trend.EXCEEDS:
            scale = _ratio(points[0])
        top = 1000 * max(point["cost"] for each in curves for point in each["points"])
        points = [point for point in points if scale * point["bound"] < top]
        line = [point["size"] for point in points], [scale * point["bound"] for point in points]
        label = plain(f"c × ({row['bound']}), on {curve['family']}")
        axes.plot(*line, color="#777777", linestyle="--", linewidth=2.2, label=label, zorder=1)
    axes.set(xlabel=_SIZE, ylabel=UNITS[meter])
    logarithmic(axes, "x", "y")


def draw_costs(rows: list[dict[str, Any]], brief: bool = False) -> Figure | None:
    """One panel a row and meter, or `brief`ly its deciding one. None with no curves."""
    parts = [
        (row, meter)
        for row in rows
        for meter in dict.fromkeys(c["meter"] for c in row["curves"] if len(c["points"]) > 1)
        if any(p["cost"] for c in row["curves"] if c["meter"] == meter for p in c["points"])
        if not brief or row["meter"] in (meter, None)
    ]
    if not parts:
        return None
    columns = min(3, len(parts))
    figure, axes = panels(columns, -(-len(parts) // columns))
    families = list(dict.fromkeys(curve["family"] for row in rows for curve in row["curves"]))
    for panel, (row, meter) in zip(axes, parts):
        _panel(panel, row, meter, families)
        is_fit = row.get("fitted") and row["verdict"] == "within"
        verdict = f"fits O({row['bound']})" if is_fit else row["verdict"]
        panel.set_title(plain(f"{row['target'][-28:]} {row['aspect']}: {verdict}"))
    for unused in axes[len(parts) :]:
        unused.remove()
    has_long_label = any(len(row.get("bound") or "") > 14 for row in rows)
    legend_below(figure, 2 * columns + (columns != 2 and not has_long_label))
    return figure
