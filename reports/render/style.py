"""One look for every plot: colours for colour-blind readers, and legends clear of the data."""

import re
from math import log10
from typing import Any, Literal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from conformance.output.describe import printable

# Okabe and Ito's palette, less its yellow. Markers and dashes repeat what the colours say.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<P>X"
_DASHES = ("-", "--", ":")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# Users' names go into labels, where a dollar sign must stay a dollar sign. Log axes ask for
# mathematical text themselves, so `plain` escapes instead of turning it off.
matplotlib.rcParams.update({"svg.hashsalt": "stringcheck", "font.size": 9})


def plain(label: str) -> str:
    """A label that matplotlib shows as it is."""
    shown = re.sub(r"[\n\t]", " ", printable(label)).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


def line_style(i: int) -> dict[str, Any]:
    """Keywords for the i-th line of a plot."""
    return {
        "color": COLOURS[i % len(COLOURS)],
        "marker": _MARKERS[i % len(_MARKERS)],
        "linestyle": _DASHES[i // len(COLOURS) % len(_DASHES)],
        "markersize": 4,
        "linewidth": 1.3,
    }


def panels(columns: int = 1, rows: int = 1, height: float = 3.4) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row."""
    figure = Figure(figsize=(max(6.0, 4.0 * columns), height * rows + 0.5), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for each in axes:
        each.grid(True, color="#e4e4e4", linewidth=0.6)
        each.set_axisbelow(True)
        each.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _tick(value: float, _: int) -> str:
    if 0.001 <= value < 10_000:
        return f"{value:g}"
    factor, power = f"{value:.0e}".split("e")
    return f"{factor}×10{str(int(power)).translate(_RAISED)}".removeprefix("1×")


def logarithmic(axes: Axes, *names: Literal["x", "y"]) -> None:
    """Log axes, once the data is drawn. The default ticks take most of a plot's time."""
    for name in names:
        axes.set(**{f"{name}scale": "log"})
        axis = axes.xaxis if name == "x" else axes.yaxis
        low, high = sorted(axis.get_view_interval())
        steps = (1, 2, 5) if log10(high / low) < 2 else (1,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=9))
        axis.set_major_formatter(FuncFormatter(_tick))
        axis.set_minor_locator(NullLocator())


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend for all panels, outside them."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels())
    }
    if entries:
        figure.legend(
            entries.values(),
            entries.keys(),
            loc="outside lower center",
            ncols=columns,
            frameon=False,
        )
