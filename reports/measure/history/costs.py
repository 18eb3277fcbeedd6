"""Which changes in cost a maintainer would accept as findings.

Counts are exact, and see a small rise. But they only stand for time, so the clock can veto them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from asv_benchmarks.workloads import Workload
from conformance.checking.judge import Attempt, Verdict
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.peaks import memory_change
from reports.measure.history.readings import Reading, counts
from reports.measure.history.timing import Race, faster, surviving
from reports.measure.history.verdicts import Change, Cost, Shift

_RISE = {Cost.COMPARISONS: 1.05, Cost.READS: 1.05, Cost.STEPS: 1.1, Cost.INSTRUCTIONS: 1.05}
_LEAST_COUNT, _LEAST_INSTRUCTIONS = 20, 10_000
_SAME, _BEYOND_CHANCE = 0.01, 3
_SLOWER, _SUPPORT, _GAIN = 1.25, 1.08, 1.05
_MORE_LINES, _FAR_FEWER_LINES = 1.02, 1.5
_ENOUGH_INSTRUCTIONS, _LARGEST_COUNTED = 1_000_000, 16
"""The input grows until the price of the call itself is lost in the count."""


@dataclass(eq=False)
class Evidence:
    """What is known of one family, on which both versions are right."""

    race: Race
    old: Reading
    new: Reading
    moved: list[Change] = field(default_factory=list)

    @property
    def risen(self) -> list[Change]:
        return [change for change in self.moved if change.verdict is Shift.REGRESSED]

    @property
    def fallen(self) -> list[Change]:
        """Joining lines saves steps and no work, so those must fall further."""
        down = (change for change in self.moved if change.verdict is Shift.IMPROVED)
        return [c for c in down if c.meter != Cost.STEPS or c.extent >= _FAR_FEWER_LINES]

    @property
    def is_more_work(self) -> bool:
        """Splitting a line adds only steps, and writing out a builtin may add only comparisons."""
        meters = {change.meter for change in self.risen} - {Cost.STEPS}
        steps = self.new.get(Cost.STEPS, 0) >= _MORE_LINES * self.old.get(Cost.STEPS, 0)
        return Cost.INSTRUCTIONS in meters or (bool(meters) and steps)


def _has_moved(meter: Cost, before: int | None, after: int | None) -> bool:
    low, high = sorted((before or 0, after or 0))
    least = _LEAST_INSTRUCTIONS if meter is Cost.INSTRUCTIONS else _LEAST_COUNT
    return low > 0 and high - low >= least and high >= low * _RISE[meter]


def _python_counts(race: Race, old: Reading, new: Reading) -> list[Change]:
    """Those that moved, unless they also move between calls, as a random algorithm's do."""
    workload = race.workload
    moved = [
        Change.of_cost(workload.name, meter, old[meter], new[meter], workload.size)
        for meter in (Cost.COMPARISONS, Cost.READS, Cost.STEPS)
        if _has_moved(meter, old.get(meter), new.get(meter))
    ]
    for examiner, first in [(race.base, old), (race.head, new)] * 2:
        again = counts(examiner, workload) if moved else {}
        moved = [c for c in moved if abs(again.get(c.meter, 0) / first[c.meter] - 1) < _SAME]
    return moved


def _instructions(race: Race, old: Reading, new: Reading) -> list[Change]:
    """Likewise, at a size at which both versions are known to answer."""
    workload, meter, sides = race.workload, Cost.INSTRUCTIONS, (race.base, race.head)
    if not (old.get(meter) and new.get(meter)):
        return []
    scale, first = 1, [old[meter], new[meter]]
    while scale * max(first) < _ENOUGH_INSTRUCTIONS and scale < min(race.scale, _LARGEST_COUNTED):
        scale *= 4
    if scale > 1:
        first = [each.instructions(workload, scale) for each in sides]
    if not _has_moved(meter, *first):
        return []
    is_plain = max(first) >= _BEYOND_CHANCE * min(first)
    for examiner, count in () if is_plain else zip(sides, first):
        if abs((examiner.instructions(workload, scale) or 0) / count - 1) >= _SAME:
            return []
    return [Change.of_cost(workload.name, meter, first[0], first[1], workload.size * scale)]


def _proven(cases: list[Evidence]) -> list[Evidence]:
    """Those with more work, and no less time."""
    suspects = [each for each in cases if each.is_more_work]
    excused = faster([each.race for each in suspects])
    return [each for each in suspects if each.race not in excused]


def _timed(cases: list[Evidence]) -> Iterator[Change]:
    """Here the clock decides. A count that has risen lowers its threshold."""
    thresholds = {each.race: _SUPPORT if each.risen else _SLOWER for each in cases}
    survivors = surviving(thresholds, only_slower=[each.race for each in cases if each.fallen])
    hopes = [each.race for each in cases if each.fallen and each.race not in survivors]
    gains = [race for race in surviving(dict.fromkeys(hopes, _GAIN)) if race.ratio < 1]
    for each in cases:
        race = each.race
        ratio = race.ratio if race in survivors else 1.0
        if ratio > 1 or race in gains:
            yield from each.risen if ratio > 1 else each.fallen
        if not 1 / _SLOWER < ratio < _SLOWER:
            yield Change.of_cost(
                race.workload.name, Cost.SECONDS, race.before, race.after, race.size
            )


def cost_changes(
    base: VersionExaminer, head: VersionExaminer, passed: list[tuple[Workload, Reading, Reading]]
) -> tuple[list[Change], dict[str, Attempt]]:
    """And by family, the head's failures on the larger inputs that timing needs."""
    cases = []
    for workload, old, new in passed:
        race = Race(workload, base, head, before=old[Cost.SECONDS], after=new[Cost.SECONDS])
        cases.append(Evidence(race, old, new, _python_counts(race, old, new)))
    proven, grown, failures = _proven(cases), [], {}
    is_hidden = base.is_native or head.is_native or not head.has_counts
    for each in (each for each in cases if each not in proven):
        # Work that leaves the counts may have moved into a builtin, and shows only on long input.
        is_counted = Cost.INSTRUCTIONS in each.old and Cost.INSTRUCTIONS in each.new
        deep = not is_counted and (is_hidden or each.is_more_work or each.moved != each.risen)
        if not (failure := each.race.prepare(deep)):
            each.moved += _instructions(each.race, each.old, each.new)
            grown.append(each)
            continue
        failures[each.race.workload.name] = failure
        if failure.verdict is Verdict.TIMEOUT:
            break
    proven += _proven(grown)
    changes = [change for each in proven for change in each.risen]
    changes += _timed([each for each in grown if each not in proven])
    for each in (each for each in grown if each not in proven):
        changes += filter(None, [memory_change(replace(each.race), each.old, each.new)])
    return changes, failures
