"""Finding the scores that an aligner has built in."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from conformance.spec.problem import Problem
from conformance.targets.fits.domain import MATRICES, matrix_named

Scores = dict[str, float | str]
"""By input. A matrix is given by its name."""

FREE_ENDS = (
    *("b-start,b-end", "a-start,a-end"),  # fitting
    *("b-start,a-end", "a-start,b-end"),  # overlap
    "a-start,a-end,b-start,b-end",
)
_SPEAKS_OF_SCORES = re.compile("match|gap|indel|sigma|penal|reward", re.I)
_LEFT, _RIGHT = "CAGCTAGACGGATCACTGCG", "GCATCGAGTCCGTAAGCTAC"
GAUGES = [
    {"a": _LEFT + a + _RIGHT, "b": _LEFT + b + _RIGHT}
    for a, b in [("", ""), ("A", "T"), ("T", ""), ("TTT", ""), ("T", "T")]
]
"""Long equal flanks hold each in place, so it shows one score, whichever ends are free."""


def _tidy(number: float) -> float:
    return int(number) if number % 1 == 0 else round(number, 6)


def gauged(totals: Sequence[float], is_global: bool) -> Scores | None:
    """The scores that give these totals on the `GAUGES`, if sensible ones do."""
    same, changed, short_gap, long_gap, longer = totals
    gap = (long_gap - short_gap) / 2
    scores: Scores = {"gap": _tidy(gap), "gap_open": _tidy(short_gap - same - gap)}
    if gap > 0 or (gap == 0 and same <= 0) or short_gap >= same or short_gap - same - gap > 1e-9:
        return None
    if not is_global and same > 0 and min(long_gap, changed) <= longer / 2:
        return None  # one flank alone scored as much, so the gauge did not hold
    for name in MATRICES if same > 0 and longer - same != same / len(_LEFT + _RIGHT) else ():
        if same == sum(matrix_named(name)[c][c] for c in _LEFT + _RIGHT):
            return scores | {"matrix": name}
    match, mismatch = _tidy(longer - same), _tidy(changed - same)
    if match < 0 or mismatch >= match or abs(same - match * len(_LEFT + _RIGHT)) > 1e-6:
        return None
    return scores | {"match": match, "mismatch": mismatch}


def likely(source: str) -> Iterator[Scores]:
    """For code that gives rows and no score: the schemes that the numbers in its source allow."""
    lines = sorted(source.splitlines(), key=lambda line: not _SPEAKS_OF_SCORES.search(line))
    numbers = map(int, re.findall(r"(?<![\w.])\d{1,2}\b", "\n".join(lines)))
    small = sorted([*dict.fromkeys([1, 2, *(n for n in numbers if 0 < n <= 15)])][:5])
    for match, mismatch, gap in product([*small, 0], [*small, 0], small):
        if match or mismatch:
            yield {"match": match, "mismatch": -mismatch, "gap": -gap, "gap_open": 0}
    for name, gap in product(MATRICES, small):
        yield {"matrix": name, "gap": -gap, "gap_open": 0}
    for name in MATRICES:
        yield {"matrix": name, "gap": -1, "gap_open": -10}


def is_possible(scores: Scores, problem: Problem, passed: frozenset[str]) -> bool:
    extras = {name for name in ("matrix", "gap_open") if scores.get(name)}
    return extras <= problem.kinds.keys() and not ("matrix" in extras and "match" in passed)


def as_fixed(scores: Scores, passed: frozenset[str]) -> dict[str, str]:
    """Those that the call does not pass, as `--fix` has them."""
    return {
        name: str(value)
        for name, value in scores.items()
        if name not in passed and (name, value) != ("gap_open", 0)
    }
