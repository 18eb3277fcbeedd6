"""Smaller jobs like a given one, each about twice the last."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from conformance.errors import UsageError
from conformance.spec.problem import Case, Problem
from reports.measure.comparison.job import Job

_LONG = 256
_SHORTEST_CUT = 32
_FEW_CASES = 16
_PIECE = 24
_PIECES_TRIED = 16
# With these inputs a search is pruned by what it finds, so a part may cost more than the whole.
_PRUNING = ("cutoff", "sequences")


@dataclass(frozen=True)
class Rung:
    job: Job
    share: float
    """Of the whole job's work, if that is linear."""
    length: float
    """The part that is left of each long string. The rest of `share` is from fewer cases."""


def _long_words(problem: Problem, case: Case) -> list[str]:
    """Those to cut. A pattern stays whole, since a shorter one is another job, and no easier."""
    words = problem.words(case)
    least = max(_LONG, max(map(len, words), default=0) // 8)
    return [word for word in words if len(word) >= least]


def _anchors(problem: Problem, case: Case, elsewhere: bool) -> dict[str, slice]:
    """The stretch of each long string around which to cut it: one where the strings agree.

    Then a search that ends at the first occurrence ends as early in the part as in the whole,
    and the parts of similar sequences are similar.
    """
    long = _long_words(problem, case)
    if len(long) == 1:
        [text] = long
        pattern = next((word for word in problem.words(case) if word is not text), "")
        start = text.find(pattern)
        if elsewhere or start < 0:
            start, pattern = (max(start, 0) + elsewhere * len(text) // 2) % len(text), ""
        return {text: slice(start, start + len(pattern))}
    quarters, model = 1 + 2 * elsewhere, min(long, key=len, default="")
    for i in range(_PIECES_TRIED):
        start = len(model) * quarters // 4 + i * len(model) // (8 * _PIECES_TRIED)
        piece = model[start : start + _PIECE]
        if all(piece in word for word in long):
            return {word: slice(at := word.find(piece), at + _PIECE) for word in long}
    return {word: slice(at := len(word) * quarters // 4, at) for word in long}


def _cut(word: str, anchor: slice | None, length: float) -> str:
    """Both sides of the anchor shrink alike. The last symbol stays, as it may be an end mark."""
    if anchor is None:
        return word
    length = max(length, _SHORTEST_CUT / len(word))
    start = anchor.start - round(anchor.start * length)
    stop = anchor.stop + round((len(word) - anchor.stop) * length)
    return word[start:stop] + word[stop:][-1:]


class Ladder:
    """Neighbouring rungs come from different places, so that no odd stretch sets the trend."""

    def __init__(self, job: Job) -> None:
        self._job = job
        problem, cases = job.problem, job.cases
        shortest = min(map(len, _long_words(problem, max(cases, key=problem.size))), default=0)
        halvings = (shortest // _SHORTEST_CUT).bit_length() - 1
        doublings = (len(cases) // (2 * _FEW_CASES)).bit_length()
        self._steps = [(0.5**i, _FEW_CASES) for i in range(halvings, 0, -1)]
        self._steps += [(1.0, _FEW_CASES << i) for i in range(doublings)]
        if any(case.get(name) is not None for case in cases for name in _PRUNING):
            self._steps = []
        self.rung = cache(self._rung)
        self._anchors: dict[tuple[int, bool], dict[str, slice]] = {}

    def __len__(self) -> int:
        return len(self._steps)

    def _some(self, count: int, elsewhere: bool = False) -> Sequence[Case]:
        cases = self._job.cases
        if len(cases) <= count:
            return cases
        return [cases[(2 * i + elsewhere) * len(cases) // (2 * count)] for i in range(count)]

    def _rung(self, level: int, elsewhere: bool) -> Rung | None:
        """None if it would hold a case that is outside the problem."""
        problem, (length, count) = self._job.problem, self._steps[level]

        def smaller(case: Case) -> Case:
            if (key := (id(case), elsewhere)) not in self._anchors:
                self._anchors[key] = _anchors(problem, case, elsewhere)
            anchors = self._anchors[key]
            return problem.map_words(case, lambda word: _cut(word, anchors.get(word), length))

        some = Job(problem, self._some(count, elsewhere))
        try:
            cases = [problem.validate(smaller(case)) for case in some.cases]
        except UsageError:
            return None
        if not some.size or any(map(problem.outside, cases)):
            return None
        return Rung(Job(problem, cases), length * some.size / self._job.size, length)
