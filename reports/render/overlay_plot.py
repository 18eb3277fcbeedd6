"""A problem's algorithms on one pair of axes: on one family, each against its bound."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from math import log
from typing import Any

from matplotlib.figure import Figure

from reports.measure.complexity.trend import Meter, Trend
from reports.measure.complexity.verdict import Aspect
from reports.render.cost_plot import UNITS
from reports.render.style import formula, logarithmic, plain, short_name, solid_style, tile

Row = dict[str, Any]
_DASHES = "--", ":", "-.", (0, (8, 2)), (0, (5, 1, 1, 1, 1, 1))
_SETTLED = 6
"""So many of a curve's last points are under its bound's line. Earlier ones are mostly overhead."""


@dataclass(frozen=True)
class Line:
    target: str
    bound: str
    place: int
    """Among the problem's targets, so that each has the same style in every plot."""
    points: list[Row]
    exceeds: bool

    @property
    def label(self) -> str:
        bound = f"  O({formula(self.bound)})" * bool(self.bound)
        return short_name(self.target) + bound + ": exceeds" * self.exceeds

    @property
    def slope(self) -> float:
        """Of its bound."""
        before, last = self.points[-2:]
        return log(last["bound"] / before["bound"]) / log(last["size"] / before["size"])


@dataclass(frozen=True)
class Overlay:
    family: str
    growth: str
    meter: Meter
    lines: list[Line]


def overlays(costs: Sequence[Row], meter: Meter) -> Iterator[Overlay]:
    """One for each family, on its first growth. The textbook algorithms are counted, not timed."""
    curves = {
        i: [c for c in row["curves"] if c["meter"] == meter and len(c["points"]) > 1]
        for i, row in enumerate(costs)
        if row["aspect"] == Aspect.TIME and (meter is Meter.STEPS or row["origin"] != "textbook")
    }
    curves = {i: own for i, own in curves.items() if own}
    growths: dict[str, str] = {}
    for curve in (curve for own in curves.values() for curve in own):
        growths.setdefault(curve["family"], curve["growth"])
    for family, growth in growths.items():
        lines = [
            Line(
                costs[i]["target"],
                costs[i].get("bound") or "",
                place,
                points,
                curve["trend"] == Trend.EXCEEDS,
            )
            for place, (i, own) in enumerate(curves.items())
            for curve in own
            if (curve["family"], curve["growth"]) == (family, growth)
            if len(points := [point for point in curve["points"] if point["cost"] > 0]) > 1
        ]
        if lines:
            yield Overlay(family, growth, meter, lines)


def _ceilings(lines: Sequence[Line]) -> Iterator[tuple[str, list[tuple[float, float]]]]:
    """Each bound times a constant, by size. Bounds that grow alike on this family share a line.

    A line that exceeds its bound has one of its own, from which it is seen to pull away.
    """
    left = [line for line in lines if line.bound and all(p["bound"] for p in line.points)]
    for line in (each for each in left if each.exceeds):
        points = line.points[-_SETTLED:]
        scale = points[0]["cost"] / points[0]["bound"]
        label = plain(f"c × ({formula(line.bound)}), for ") + short_name(line.target)
        yield label, [(point["size"], scale * point["bound"]) for point in points]
    left = [line for line in left if not line.exceeds]
    left.sort(key=lambda line: line.points[-1]["size"])
    slopes = {line.bound: round(4 * line.slope) for line in left}
    while left:
        bound = min(reversed(left), key=lambda line: slopes[line.bound]).bound
        points = [point for line in left if line.bound == bound for point in line.points]
        shape = dict(sorted((point["size"], point["bound"]) for point in points))
        group = [
            line
            for line in left
            if slopes[line.bound] == slopes[bound] and line.points[-1]["size"] in shape
        ]
        left = [line for line in left if line not in group]
        under = [p for line in group for p in line.points[-_SETTLED:] if p["size"] in shape]
        scale = 1.4 * max(point["cost"] / shape[point["size"]] for point in under)
        first = min(point["size"] for point in under)
        bounds = sorted({formula(line.bound) for line in group}, key=lambda text: (len(text), text))
        label = f"c × ({bounds[0]})" + " and the like" * (len(bounds) > 1)
        yield (
            plain(label),
            [(size, scale * value) for size, value in shape.items() if size >= first],
        )


def draw_overlay(overlay: Overlay) -> Figure:
    labels = [line.label for line in overlay.lines]
    ceilings = list(_ceilings(overlay.lines))
    figure, axes, add_legend = tile(labels + [label for label, _ in ceilings])
    for line, label in zip(overlay.lines, labels):
        sizes, costs = ([point[key] for point in line.points] for key in ("size", "cost"))
        axes.plot(sizes, costs, label=label, **solid_style(line.place))
    top = 8 * max(point["cost"] for line in overlay.lines for point in line.points)
    for (label, ceiling), dashes in zip(ceilings, cycle(_DASHES)):
        shown = max([each for each in ceiling if each[1] <= top], ceiling[:2], key=len)
        axes.plot(*zip(*shown), label=label, linestyle=dashes, color="#555555", linewidth=1.3)
    growth = "" if overlay.growth == "n" else f" ({overlay.growth})"
    axes.set(xlabel=f"input size{growth}", ylabel=UNITS[overlay.meter])
    logarithmic(axes, "x", "y")
    add_legend()
    return figure
