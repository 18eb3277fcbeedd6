"""The results as Markdown, and their place in the manual and the README."""

import re
from collections.abc import Sequence
from importlib.metadata import packages_distributions, version
from math import floor, log10
from pathlib import Path
from platform import python_version

from llvmlite.binding import get_host_cpu_features

from algorithms import registry
from conformance.provenance import machine
from conformance.storage import write_atomically
from reports.render.ranking_tables import duration
from tools.speed.timing import Finish

_MARKED = re.compile(r"(<!-- make speed -->\n).*?(^<!-- end -->)", re.DOTALL | re.MULTILINE)


def shown(ratio: float) -> str:
    """Two digits, rounded down, so that a loss never reads as a draw."""
    places = max(0, 1 - floor(log10(ratio)))
    return f"{floor(ratio * 10**places) / 10**places:.{places}f}"


def _library(finish: Finish) -> str:
    modules = registry.lookup(finish.race.problem, finish.library).requires
    versions = [version(packages_distributions()[module][0]) for module in modules]
    return " ".join([f"`{finish.library}`", *versions])


def row(finish: Finish) -> str:
    ratio = shown(finish.ratio)
    cells = [
        finish.race.title,
        _library(finish),
        duration(finish.theirs),
        duration(finish.ours),
        ratio if finish.ratio >= 1 else f"**{ratio}, a loss**",
    ]
    return f"| {' | '.join(cells)} |"


def _processor() -> str:
    features = get_host_cpu_features()
    widest = [
        name for flag, name in (("avx512bw", "AVX-512"), ("avx2", "AVX2")) if features.get(flag)
    ]
    return " with ".join([machine()["processor"], *widest[:1]])


def table(finishes: Sequence[Finish]) -> str:
    head = ["| job | fastest library | its time | ours | ratio |", "|---" * 5 + "|"]
    where = f"One thread, {_processor()}, Python {python_version()}, numba {version('numba')}."
    return "\n".join([*head, *map(row, finishes), "", where, ""])


def claim(finishes: Sequence[Finish]) -> str:
    ratios = sorted(finish.ratio for finish in finishes)
    wins = sum(ratio >= 1 for ratio in ratios)
    return (
        f"On one {_processor()}, they lead on {wins} of {len(ratios)} jobs and trail on "
        f"{len(ratios) - wins}.\nTheir speed is {shown(ratios[0])} to {shown(ratios[-1])} times "
        "that of each job's fastest library.\n"
    )


def put(text: str, page: Path) -> None:
    """In place of what stands between the page's marks."""
    new, count = _MARKED.subn(lambda marks: marks[1] + text + marks[2], page.read_text("utf-8"))
    if count != 1:
        raise ValueError(f"{page} needs one pair of lines, <!-- make speed --> and <!-- end -->")
    write_atomically(page, new)
