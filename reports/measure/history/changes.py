"""What differs between two versions of one target."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from enum import StrEnum

from asv_benchmarks.workloads import Workload, workloads_of
from conformance.checking.judge import FAILING, Verdict
from conformance.errors import LoadError, NoSuchFunctionError
from conformance.grading.pool import cores, in_parallel
from reports.measure.fitted import fit_fields
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.fitting import fitted
from reports.measure.history.readings import Cost, Reading, counts, readings
from reports.measure.history.small_inputs import newly_failing
from reports.measure.history.timing import Race, surviving
from reports.measure.history.versions import Version


class Shift(StrEnum):
    """The verdicts that take two versions to give. The judge's are the others."""

    REGRESSED = "regressed"
    IMPROVED = "improved"
    VANISHED = "vanished"
    NEW = "new"
    REFUSED = "refused"
    FIXED = "fixed"
    UNCHANGED = "unchanged"


FINDINGS = (Shift.REGRESSED, Shift.VANISHED, Shift.REFUSED, *FAILING)

_DECISIVE: dict[str, float] = {Cost.COMPARISONS: 1.05, Cost.READS: 1.05, Cost.STEPS: 1.5}
_LEAST_COUNT = 20
_SLOWER = 1.25
# Splitting a line in two adds steps and no work, so a small rise needs the clock's support.
_MORE_STEPS, _SUPPORT = 1.1, 1.08


@dataclass(frozen=True)
class Change:
    verdict: Shift | Verdict
    """`known` means that it failed before as well."""
    family: str = ""
    meter: str = ""
    factor: float | None = None
    before: float | None = None
    after: float | None = None
    message: str = ""

    @classmethod
    def of_cost(cls, family: str, meter: str, before: float, after: float) -> "Change":
        verdict = Shift.REGRESSED if after > before else Shift.IMPROVED
        return cls(verdict, family, meter, after / before, before, after)

    def __str__(self) -> str:
        if self.factor is None:
            return ": ".join(filter(None, (self.family, self.message)))
        if self.meter == Cost.SECONDS:
            values = (f"{1000 * (value or 0):.3g} ms" for value in (self.before, self.after))
        else:
            values = (f"{value:,}" for value in (self.before, self.after))
        meter = "time" if self.meter == Cost.SECONDS else self.meter
        factor = f"{self.factor:.2f}" if self.factor >= 0.1 else f"{self.factor:.2g}"
        return f"{self.family}: {meter} x{factor} ({' -> '.join(values)})"


@dataclass
class Comparison:
    problem: str
    target: str
    origin: str
    readings: dict[str, Reading] = field(default_factory=dict)
    """Of the head, by workload."""
    changes: list[Change] = field(default_factory=list)
    base_error: LoadError | None = None
    head_error: LoadError | None = None
    """Why it does not load."""
    fit: dict[str, str | None] = field(default_factory=dict)
    """How the head was fitted."""

    @property
    def measured(self) -> bool:
        return any(reading["status"] is Verdict.PASS for reading in self.readings.values())


def _status_change(family: str, old: Reading | None, new: Reading) -> Change | None:
    was, status = old["status"] if old else None, new["status"]
    if status in FAILING:
        if was in FAILING:
            return Change(
                Verdict.KNOWN, family, message=f"{status}, and {was} before: {new['message']}"
            )
        return Change(status, family, message=new["message"])
    if (was, status) == (Verdict.PASS, Verdict.SKIPPED):
        return Change(Shift.REFUSED, family, message=new["message"])
    return Change(Shift.FIXED, family) if was in FAILING and status is Verdict.PASS else None


def _moved_counts(race: Race, old: Reading, new: Reading) -> list[Change]:
    """The counts that moved, unless they also move between calls, as a random algorithm's do."""
    moved = [
        Change.of_cost(race.workload.name, meter, old[meter], new[meter])
        for meter in _DECISIVE
        if old.get(meter) and new.get(meter)
        for low, high in [sorted((old[meter], new[meter]))]
        if high - low >= _LEAST_COUNT and high >= low * min(_DECISIVE[meter], _MORE_STEPS)
    ]
    for examiner, first in [(race.base, old), (race.head, new)] * 2:
        again = counts(examiner, race.workload) if moved else {}
        moved = [c for c in moved if abs(again.get(c.meter, 0) / first[c.meter] - 1) < 0.01]
    return moved


def _is_decisive(change: Change) -> bool:
    factor = change.factor or 1
    return max(factor, 1 / factor) >= _DECISIVE[change.meter]


def _is_trade(race: Race, risen: list[Change]) -> bool:
    """Whether the higher counts bought a shorter time. Doubled work on symbols is no trade."""
    if any(change.meter != Cost.STEPS and (change.factor or 1) >= 2 for change in risen):
        return False
    race.run()
    return race.ratio < 1 / _SLOWER and bool(surviving({race: _SLOWER})) and race.ratio < 1


def _cost_changes(
    base: VersionExaminer, head: VersionExaminer, passed: list[tuple[Workload, Reading, Reading]]
) -> Iterator[Change]:
    thresholds: dict[Race, float] = {}
    more_steps: dict[Race, list[Change]] = {}
    fallen: dict[Race, list[Change]] = {}
    for workload, old, new in passed:
        race = Race(workload, base, head, before=old[Cost.SECONDS], after=new[Cost.SECONDS])
        moved = _moved_counts(race, old, new)
        up = [change for change in moved if change.verdict is Shift.REGRESSED]
        if (risen := list(filter(_is_decisive, up))) and not _is_trade(race, risen):
            yield from risen
            continue
        # Work that leaves the counts may have moved into a builtin, and shows only on long input.
        if failure := race.prepare(deep=len(up) < len(moved) or not head.has_counts):
            yield Change(failure.verdict, workload.name, message=failure.reason)
            if failure.verdict is Verdict.TIMEOUT:
                break
            continue
        more_steps[race] = [] if risen else up
        fallen[race] = [change for change in moved if change not in up and _is_decisive(change)]
        thresholds[race] = _SUPPORT if more_steps[race] else _SLOWER
    survivors = surviving(thresholds, only_slower=[race for race in fallen if fallen[race]])
    for race in thresholds:
        ratio = race.ratio if race in survivors else 1.0
        counted = more_steps[race] if ratio > 1 else fallen[race]
        yield from counted
        if ratio >= _SLOWER or (ratio <= 1 / _SLOWER and not counted):
            yield Change.of_cost(race.workload.name, Cost.SECONDS, race.before, race.after)


@dataclass(frozen=True)
class Pair:
    """Two versions of a target. One may be absent."""

    base: Version | None
    head: Version | None

    def compare(self) -> Comparison:
        known = self.head or self.base
        assert known is not None
        result = Comparison(known.problem, known.target.name, known.origin)
        if self.head is None:
            result.changes.append(Change(Shift.VANISHED, message="it is no longer there"))
            return result
        with ExitStack() as stack:
            base = None
            before: dict[str, Reading] = {}
            try:
                if self.base:
                    base = stack.enter_context(closing(VersionExaminer(fitted(self.base))))
                    before = readings(base, {})
            except LoadError as error:
                result.base_error = error
            try:
                version = fitted(self.head, base.version if base else None)
                head = stack.enter_context(closing(VersionExaminer(version, base)))
                result.fit = fit_fields(head.problem, version.target) if version.resolver else {}
                result.readings = readings(head, before)
            except LoadError as error:
                result.head_error, absent = error, isinstance(error, NoSuchFunctionError)
                verdict: Shift | Verdict = Shift.VANISHED if absent else Verdict.ERROR
                if result.base_error or (absent and not self.base):
                    verdict = Verdict.KNOWN
                result.changes.append(Change(verdict, message=str(error)))
                return result
            if not before:
                result.changes.append(
                    Change(Shift.NEW, message="there is nothing to compare it with")
                )
            passed = []
            for workload in workloads_of(known.problem):
                old, new = before.get(workload.name), result.readings.get(workload.name)
                if before and not old:  # the base was given up, after its timeouts
                    old = {"status": Verdict.TIMEOUT}
                if new and (change := _status_change(workload.name, old, new)):
                    result.changes.append(change)
                elif old and new and old["status"] is new["status"] is Verdict.PASS:
                    passed.append((workload, old, new))
            if base and passed and (failure := newly_failing(base, head)):
                message = self.head.tidy(failure.reason)
                result.changes.append(Change(failure.verdict, "small inputs", message=message))
            if base:
                result.changes += _cost_changes(base, head, passed)
        return result


def compare_all(pairs: Sequence[Pair], processes: int | None = None) -> Iterator[Comparison]:
    """In the order of the pairs."""
    processes = min(processes or cores(), len(pairs))
    if processes <= 1:
        yield from map(Pair.compare, pairs)
        return
    yield from in_parallel(Pair.compare, pairs, processes)
