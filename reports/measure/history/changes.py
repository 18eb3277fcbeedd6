"""What differs between two versions of one target."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field

from asv_benchmarks.workloads import workloads_of
from conformance.checking.judge import FAILING, Attempt, Verdict
from conformance.errors import LoadError, NoSuchFunctionError
from conformance.grading.pool import cores, in_parallel
from conformance.output.describe import call
from conformance.spec.problem import Case
from reports.measure.fitted import fit_fields
from reports.measure.history import failures
from reports.measure.history.costs import cost_changes
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.fitting import fitted, uses_the_commit
from reports.measure.history.named import Owner
from reports.measure.history.readings import Reading, readings, require_committed_code
from reports.measure.history.verdicts import Change, Shift
from reports.measure.history.version import Version

_APART = (
    "it is the same at both commits, and uses nothing else of theirs. If it calls a library, that "
    "comes from elsewhere"
)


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
    note: str = ""
    """What the verdict does not cover."""
    is_apart: bool = False
    """Whether both commits have the same target, and it uses nothing else of theirs."""

    @property
    def who(self) -> dict[str, str]:
        """The fields that all its results share."""
        fields = {"problem": self.problem, "target": self.target, "origin": self.origin}
        return fields | {k: v for k, v in (self.fit | {"note": self.note}).items() if v}

    @property
    def measured(self) -> bool:
        statuses = [each["status"] for each in self.readings.values()]
        return not {Verdict.PASS, Shift.FIXED}.isdisjoint(
            statuses + [c.verdict for c in self.changes]
        )


def _is_apart(base: Version, head: Version) -> bool:
    is_same = (
        base.owner is head.owner is Owner.COMMIT and head.files and base.contents == head.contents
    )
    return bool(is_same) and not uses_the_commit(head)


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
    if was in FAILING and status is Verdict.PASS:
        return Change(Shift.FIXED, family, message=f"right, and {was} before")
    return None


def _changes(
    base: VersionExaminer | None,
    head: VersionExaminer,
    before: dict[str, Reading],
    after: dict[str, Reading],
) -> list[Change]:
    changes, passed = [], []
    failed: dict[str, Attempt] = {}
    for workload in workloads_of(head.version.problem):
        old, new = before.get(workload.name), after.get(workload.name)
        if before and not old:  # the base was given up, after its timeouts
            old = {"status": Verdict.TIMEOUT}
        if new and (change := _status_change(workload.name, old, new)):
            changes.append(change)
            if change.verdict in FAILING:
                failed[workload.name] = head.failures[workload.name]
        elif old and new and old["status"] is new["status"] is Verdict.PASS:
            passed.append((workload, old, new))
    if not base:
        return changes
    small = failures.sampled(base, head)
    costs, larger = cost_changes(base, head, passed)
    tidy = head.version.checkout.tidy
    changes += (Change(each.verdict, name, message=each.reason) for name, each in larger.items())
    if small:
        verdict = small.verdict if small.failed else Shift.FIXED if small.passed else Shift.REFUSED
        message = f"{tidy(small.reason) or 'right'}, on {call(small.trial.case)}"
        changes.append(Change(verdict, failures.SMALL, message=message))
        failed = {failures.SMALL: small} | failed if small.failed else failed
    for name, failure in list((failed | larger).items())[:1]:
        if told := failures.shrunk(name, base, head, failure):
            changes = [told if each.family == name else each for each in changes]
    return changes + costs


@dataclass(frozen=True)
class Pair:
    """Two versions of a target. One may be absent."""

    base: Version | None
    head: Version | None
    cases: Sequence[Case] = ()
    """If there are any, only they are tried."""

    def _examiner(
        self, version: Version, stack: ExitStack, base: VersionExaminer | None = None
    ) -> VersionExaminer:
        ready = fitted(version, base.version if base else None)
        examiner = stack.enter_context(closing(VersionExaminer(ready, base)))
        examiner.load()
        return examiner

    def compare(self) -> Comparison:
        known = self.head or self.base
        assert known is not None
        result = Comparison(known.problem, known.target.name, known.origin)
        if self.head is None:
            result.changes.append(Change(Shift.VANISHED, message="it is no longer there"))
            return result
        with ExitStack() as stack:
            base = None
            try:
                base = self._examiner(self.base, stack) if self.base else None
            except LoadError as error:
                result.base_error = error
            try:
                head = self._examiner(self.head, stack, base)
            except LoadError as error:
                result.head_error, absent = error, isinstance(error, NoSuchFunctionError)
                verdict: Shift | Verdict = Shift.VANISHED if absent else Verdict.ERROR
                if result.base_error or (absent and not self.base):
                    verdict = Verdict.KNOWN
                result.changes.append(Change(verdict, message=str(error)))
                return result
            result.fit = fit_fields(head.problem, head.version.target) if self.head.resolver else {}
            if base and _is_apart(base.version, head.version):
                result.is_apart, result.note = True, _APART
            if self.cases:
                result.changes.append(failures.replayed(base, head, self.cases))
                require_committed_code(head)
                return result
            before = readings(base, {}) if base else {}
            result.readings = readings(head, before)
            if not base:
                result.changes.append(
                    Change(Shift.NEW, message="there is nothing to compare it with")
                )
            result.changes += _changes(base, head, before, result.readings)
            if not result.note and (why := head.uncountable or (base and base.uncountable)):
                result.note = f"the clock judged it where instructions could not be counted: {why}"
        return result


def compare_all(pairs: Sequence[Pair], processes: int | None = None) -> Iterator[Comparison]:
    """In the order of the pairs."""
    processes = min(processes or cores(), len(pairs))
    if processes <= 1:
        yield from map(Pair.compare, pairs)
        return
    yield from in_parallel(Pair.compare, pairs, processes)
