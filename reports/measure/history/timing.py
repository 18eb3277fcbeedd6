"""Whether one version is slower than another: it must be so in every interleaved series."""

from collections.abc import Container
from dataclasses import dataclass, replace
from statistics import median

from asv_benchmarks.workloads import Phase, Workload
from conformance.checking.judge import Attempt
from reports.measure.history.examiner import LIMIT, VersionExaminer

_USUAL, _DEEP = (0.001, 64), (0.02, 256)
"""The input grows until a call takes so many seconds, or by this factor."""
_PATIENCE = 0.25
_SHORTEST_GAP = 5e-6  # below this, the clock itself is measured
_ROUNDS = 5
_FRESH_SERIES = 4


@dataclass(eq=False)
class Race:
    """The two versions on one workload, at a size at which work inside a builtin shows."""

    workload: Workload
    base: VersionExaminer
    head: VersionExaminer
    scale: int = 1
    before: float = 0.0
    after: float = 0.0
    ratio: float = 1.0

    def prepare(self, deep: bool) -> Attempt | None:
        """Grow the input until the base takes long enough. Returns the head's failure there."""
        workload, before, after = self.workload, self.before, self.after
        long_enough, largest = _DEEP if deep else _USUAL
        largest = min(largest, workload.family.growths[0].top // workload.size)
        # A query is short at any size, and its index would have to be built.
        largest = min(largest, 4) if workload.phase is Phase.QUERY else largest
        scale, old = 1, None
        while before < long_enough and 4 * scale <= largest:
            outcome = self.base.call(workload, "once", 4 * scale, _PATIENCE)
            if not outcome.answered:
                break
            scale, old, before = 4 * scale, outcome, outcome.reading
            if not self.head.has_counts:  # no count has shown by now that it is far slower
                new = self.head.call(workload, "once", scale)
                if not new.answered or new.reading > long_enough:
                    break
        if old is None or after > _PATIENCE:
            return None
        new = self.head.call(workload, "once", scale)
        if not new.answered or new.answer != old.answer:
            if not self.base.judged(workload, old, scale).passed:
                return None
            if not (attempt := self.head.judged(workload, new, scale)).passed:
                reason = f"at size {workload.size * scale:,}: {attempt.reason}"
                return replace(attempt, reason=reason) if attempt.failed else None
        self.scale, self.before, self.after = scale, before, new.reading
        return None

    def run(self, rounds: int = _ROUNDS) -> None:
        """One series. Its ratio is the milder of the median ratio and the ratio of best times."""
        pairs = []
        for i in range(rounds if self.before + self.after < _PATIENCE else 1):
            order = (self.head, self.base) if i % 2 else (self.base, self.head)
            taken = {e: e.call(self.workload, "seconds", self.scale, 5 * LIMIT) for e in order}
            if all(outcome.answered for outcome in taken.values()):
                pairs.append([max(taken[e].reading, 1e-9) for e in (self.base, self.head)])
        self.ratio = 1.0
        if pairs:
            self.before, self.after = map(min, zip(*pairs))
            ratios = self.after / self.before, median(new / old for old, new in pairs)
            if abs(self.after - self.before) > _SHORTEST_GAP:
                self.ratio = sorted([1.0, *ratios])[1]

    def warm(self) -> None:
        for examiner in (self.base, self.head):
            examiner.call(self.workload, "once", self.scale, 5 * LIMIT)


def surviving(thresholds: dict[Race, float], only_slower: Container[Race] = ()) -> list[Race]:
    """The races whose ratio stays past its threshold, one way, in series after series.

    A process can be slow for all its life, by the luck of its memory layout. So the later series
    each run in a new pair of processes.
    """
    races = list(thresholds)
    slower: dict[Race, bool] = {}
    for series in range(-2, _FRESH_SERIES):
        if races and series >= 0:
            races[0].base.restart()
            races[0].head.restart()
        for race in races:
            if series >= 0:
                race.warm()
            race.run(2 if series == -2 else _ROUNDS)
            slower.setdefault(race, race.ratio > 1 or race in only_slower)
        races = [r for r in races if (r.ratio if slower[r] else 1 / r.ratio) >= thresholds[r]]
    return races
