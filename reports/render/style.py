"""One look for every plot: colours for colour-blind readers, and legends clear of the data."""

import re
from collections.abc import Callable, Sequence
from math import log10
from typing import Any, Literal

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from conformance.output.describe import printable

# Okabe and Ito's palette, less its yellow. Markers and dashes repeat what the colours say.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<P>X"
_DASHES = ("-", "--", ":")
_LEAST_SPAN = 6
"""Of a log axis, as a factor. A narrower one might hold a single tick."""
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


def solid_style(i: int) -> dict[str, Any]:
    """Likewise, where dashes are kept for bounds. Later lines have hollow markers instead."""
    hollow = {"markerfacecolor": "white"} if i // len(COLOURS) % 2 else {}
    return line_style(i) | {"linestyle": "-"} | hollow


def short_name(target: str) -> str:
    return plain(target if len(target) <= 32 else "..." + target[-29:])


def formula(bound: str) -> str:
    """A bound as a textbook prints it."""
    raised = re.sub(r"\^(\d+)\b(?!\.)", lambda found: found[1].translate(_RAISED), bound)
    return re.sub(r" ?\* ?", "·", raised).replace("sigma", "σ")


def _dress(axes: Axes) -> None:
    axes.grid(True, color="#e4e4e4", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def tile(labels: Sequence[str], below: float = 0.5) -> tuple[Figure, Axes, Callable[..., object]]:
    """A figure that is legible on a phone, its axes, and what adds a legend with these labels.

    A report has hundreds, and a layout engine would draw each twice. `below` is in inches.
    """
    columns = 2 if max(map(len, labels), default=0) <= 29 else 1
    bottom = below + 0.1 + 0.15 * -(-len(labels) // columns)
    height = bottom + 2.5
    figure = Figure(figsize=(4.2, height))
    axes = figure.add_axes((0.18, bottom / height, 0.79, 2.4 / height))
    _dress(axes)
    spacing = {"labelspacing": 0.35, "columnspacing": 1, "borderaxespad": 0.1}

    def add_legend(handles: Sequence[Artist] | None = None) -> object:
        options = {"ncols": columns, "frameon": False, "fontsize": 7.5, **spacing}
        return figure.legend(handles=handles, loc="lower center", **options)

    return figure, axes, add_legend


def panels(columns: int = 1, rows: int = 1, height: float = 3.4) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row."""
    figure = Figure(figsize=(max(6.0, 4.0 * columns), height * rows + 0.5), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for each in axes:
        _dress(each)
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
        if (lack := (_LEAST_SPAN * low / high) ** 0.5) > 1:
            axes.set(**{f"{name}lim": (low / lack, high * lack)})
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
