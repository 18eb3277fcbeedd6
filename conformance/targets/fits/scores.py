"""Finding the scores that an aligner has built in."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import permutations, product

from conformance.spec.problem import Problem
from conformance.targets.fits.domain import MATRICES, matrix_named
from conformance.targets.fits.probes import DNA

Scores = dict[str, float | str]
"""By input. A matrix is given by its name, or as JSON."""

_FREE_ENDS = {
    "fit|ba5h|sims": ["b-start,b-end", "a-start,a-end"],
    "overlap|ba5i|oap": ["b-start,a-end", "a-start,b-end"],
    "semi|smgb": ["a-start,a-end,b-start,b-end"],
}
_SPEAKS_OF_SCORES = re.compile("match|gap|indel|sigma|penal|reward", re.I)
_LEFT, _RIGHT = "CAGCTAGACGGATCACTGCG", "GCATCGAGTCCGTAAGCTAC"


class UngaugedError(Exception):
    """The answers are not those of an aligner with sensible scores."""


def _tidy(number: float) -> float:
    return int(number) if number % 1 == 0 else round(number, 6)


def gauged(total: Callable[[str, str], float], letters: str, is_global: bool) -> Scores:
    """The scores behind a function of two strings over these four letters.

    Long equal flanks hold a small difference in place, whichever ends are free. So each total shows
    one score.
    """
    spelling = str.maketrans(DNA, letters)
    left, right = _LEFT.translate(spelling), _RIGHT.translate(spelling)
    same = total(left + right, left + right)

    def between(a: str, b: str) -> float:
        flanked = total(left + a + right, left + b + right)
        if not is_global and same > 0 and flanked <= same * 0.55:
            raise UngaugedError  # one flank alone may score as much
        return _tidy(flanked - same)

    first, three = between(letters[-1], ""), between(letters[-1] * 3, "")
    gap = _tidy((three - first) / 2)
    if gap > 0 or (gap == 0 and same <= 0) or first >= 0 or first > gap:
        raise UngaugedError
    scores: Scores = {"gap": gap, "gap_open": _tidy(first - gap)}
    table = {x: {y: between(x, y) for y in letters} for x in letters}
    equal = {table[x][x] for x in letters}
    unequal = {table[x][y] for x, y in permutations(letters, 2)}
    if min(equal) < 0 or max(unequal) >= max(equal):
        raise UngaugedError
    if len(equal) == len(unequal) == 1:
        return scores | {"match": min(equal), "mismatch": min(unequal)}
    for name in MATRICES if letters == DNA else ():
        if all(table[c][c] == matrix_named(name)[c][c] for c in DNA):
            return scores | {"matrix": name}
    return scores | {"matrix": json.dumps(table, separators=(",", ":"))}


def free_ends(name: str) -> list[str]:
    """Those that code of this name may have built in. One for fitting may not pass as overlap."""
    named = [ends for words, ends in _FREE_ENDS.items() if re.search(words, name, re.I)]
    is_plain = len(named) == 1 and len(named[0]) > 1  # people call any of them semiglobal
    return named[0] if is_plain else [each for ends in _FREE_ENDS.values() for each in ends]


def is_cost(scores: Mapping[str, float | str]) -> bool:
    """Whether equal symbols score nothing, as when differences are what is counted."""
    if (matrix := str(scores.get("matrix", ""))).startswith("{"):
        return not any(row.get(x) for x, row in json.loads(matrix).items())
    return str(scores.get("match")) == "0"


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
