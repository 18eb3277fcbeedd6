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
_PLAIN = 3  # after a series with such a ratio, one round will do
_FRESH_SERIES = 4
_FASTER, _PLAINLY_NOT = 0.97, 1.15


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

    @property
    def size(self) -> int:
        return self.workload.size * self.scale

    def prepare(self, deep: bool) -> Attempt | None:
        """Grow the input until the base takes long enough. Returns the head's failure there."""
        workload, before, after = self.workload, self.before, self.after
        long_enough, largest = _DEEP if deep else _USUAL
        largest = min(largest, workload.family.growths[0].top // workload.size)
        # A query is short at any size, and its index would have to be built.
        largest = min(largest, 4) if workload.phase is Phase.QUERY else largest
        scale, old = self.scale, None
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
        is_plain = not 1 / _PLAIN < self.ratio < _PLAIN
        for i in range(1 if is_plain or self.before + self.after >= _PATIENCE else rounds):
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


def _series(races: list[Race], number: int) -> None:
    """A process can be slow for all its life, by the luck of its memory layout. So from number 0
    on, each series runs in a new pair of processes."""
    if races and number >= 0:
        races[0].base.restart()
        races[0].head.restart()
    for race in races:
        if number >= 0:
            race.warm()
        race.run(2 if number == -2 else _ROUNDS)


def faster(races: list[Race]) -> list[Race]:
    """The races that the head wins in most series."""
    series = range(-1, _FRESH_SERIES)
    wins, open_ = dict.fromkeys(races, 0), list(races)
    for done, number in enumerate(series, 1):
        _series(open_, number)
        for race in open_:
            wins[race] += race.ratio < _FASTER
        open_ = [
            race
            for race in open_
            if max(wins[race], done - wins[race]) <= len(series) / 2
            and (wins[race] or race.ratio < _PLAINLY_NOT)
        ]
    return [race for race in races if wins[race] > len(series) / 2]


def surviving(thresholds: dict[Race, float], only_slower: Container[Race] = ()) -> list[Race]:
    """The races whose ratio stays past its threshold, one way, in series after series."""
    races = list(thresholds)
    slower: dict[Race, bool] = {}
    for series in range(-2, _FRESH_SERIES):
        _series(races, series)
        for race in races:
            slower.setdefault(race, race.ratio > 1 or race in only_slower)
        races = [r for r in races if (r.ratio if slower[r] else 1 / r.ratio) >= thresholds[r]]
    return races
