"""The figures of the studies of exact matching."""

from typing import Any

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from pandas import DataFrame

from reports.render.style import logarithmic, solid_style, tile

_NAMES = {"brute-force": "brute force", "boyer-moore": "Boyer-Moore", "kmp": "KMP"}
_NESTED: list[dict[str, Any]] = [
    {"markersize": 9, "markerfacecolor": "white"},
    {},
    {"markersize": 5},
]
_BAND: dict[str, Any] = {"color": "#c8c8c8", "linewidth": 6, "zorder": 1}
_USUAL = "horspool", "kmp", "automaton", "boyer-moore", "fast", "boyer-moore-galil", "stringzilla"
"""Those that mostly win keep their colours from map to map."""
_TIED = 1.02
"""Of those within this factor of the least cost, the first listed is named: the simplest."""
_SHORT = {
    "brute-force": "brute",
    "boyer-moore": "BM",
    "boyer-moore-extended": "BM ext.",
    "boyer-moore-galil": "Galil",
    "stringzilla": "s.zilla",
    "fingerprint": "f.print",
    "rabin-karp": "RK",
    "automaton": "autom.",
}


def worst_case(rows: DataFrame) -> Figure:
    """The bounds are exact, with no constant fitted. Markers nest, since curves may coincide."""
    figure = Figure(figsize=(4.6, 2.9))
    axes = figure.add_axes((0.14, 0.15, 0.84, 0.83))
    for i, (name, own) in enumerate(rows.groupby("target", sort=False)):
        style: dict[str, Any] = solid_style(i) | _NESTED[i % len(_NESTED)]
        label = f"{_NAMES[str(name)]}, at most {own['formula'].iloc[0]}"
        axes.plot(own["n"], own["comparisons"], label=label, **style)
    for text, own in rows.drop_duplicates(["formula", "n"]).groupby("formula", sort=False):
        axes.plot(own["n"], own["bound"], **_BAND)
        last = own["n"].iloc[-1], own["bound"].iloc[-1]
        axes.annotate(str(text), last, (-10, 3), textcoords="offset points", ha="right")
    axes.plot([], [], label="the bound", **_BAND)
    axes.set(xlabel="text length n, with a pattern of m = n/4", ylabel="comparisons")
    axes.set_ylim(8, 20 * rows["bound"].max())
    axes.spines[["top", "right"]].set_visible(False)
    logarithmic(axes, "x", "y")
    axes.legend(loc="upper left", frameon=False, fontsize=8, borderaxespad=0.2, labelspacing=0.3)
    return figure


def winners(rows: DataFrame) -> dict[tuple[int, int], dict[Any, Any]]:
    """The row that wins, by sigma and m."""
    least = rows.groupby(["sigma", "m"])["cost"].transform("min")
    best = rows[rows["cost"] <= _TIED * least].drop_duplicates(["sigma", "m"])
    return {(row["sigma"], row["m"]): row for row in best.to_dict("records")}


def winner_map(rows: DataFrame) -> Figure:
    best = winners(rows)
    sigmas, lengths = (sorted(set(rows[column])) for column in ("sigma", "m"))
    names = list(dict.fromkeys(row["target"] for row in best.values()))
    palette = [*_USUAL, *(name for name in names if name not in _USUAL)]
    colours = {name: colormaps["Set3"](palette.index(name) % 12) for name in names}
    figure, axes, add_legend = tile(names)
    axes.imshow(
        [[colours[best[sigma, m]["target"]] for m in lengths] for sigma in sigmas],
        origin="lower",
        aspect="auto",
    )
    for (sigma, m), row in best.items():
        cost = f"{row['cost']:.2g}" if row["cost"] < 99 else f"{row['cost']:.0f}"
        text = f"{_SHORT.get(row['target'], row['target'])}\n{cost}"
        axes.text(lengths.index(m), sigmas.index(sigma), text, ha="center", va="center", size=7)
    axes.set_xticks(range(len(lengths)), map(str, lengths))
    axes.set_yticks(range(len(sigmas)), map(str, sigmas))
    axes.set(xlabel="pattern length m", ylabel="alphabet size")
    axes.grid(False)
    add_legend([Patch(color=colours[name], label=name) for name in names])
    return figure
