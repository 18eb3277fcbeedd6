"""Measuring a line of commits, each against the one before, and storing each as it is done."""

import platform
from collections.abc import Callable, Container
from dataclasses import asdict, dataclass, field

from asv_benchmarks.workloads import version_of
from conformance.errors import NoSuchFunctionError
from reports.measure.history.changes import Comparison, Pair, compare_all
from reports.measure.history.checkout import BuildError
from reports.measure.history.git import Commit
from reports.measure.history.store import Record, Store
from reports.measure.history.version import Key, Version
from reports.measure.history.versions import Selection

_LOOK_BACK = 20


@dataclass
class Visit:
    commit: Commit
    records: list[Record] = field(default_factory=list)
    measured: int = 0
    """How many targets had to be run."""
    stored: bool = False
    """Whether all was stored before."""
    error: str = ""
    is_first: bool = False
    """Whether there was no earlier commit to compare it with."""

    @property
    def builds(self) -> bool:
        return not self.error and all(each["absent"] or not each["error"] for each in self.records)


def _suite(version: Version) -> str:
    python = version.target.python or platform.python_version().rpartition(".")[0]
    pins = vars(version.resolver.pins) if version.resolver else {}
    given = [f"{name}={value!r}" for name, value in pins.items() if value]
    return " ".join([version_of(version.problem), python, *given])


class Walk:
    def __init__(
        self, selection: Selection, jobs: int | None = None, only: Container[Key] | None = None
    ) -> None:
        self._selection, self._jobs, self._only = selection, jobs, only
        self._store = Store(selection.repository)
        self._previous: Commit | None = None
        self._last: dict[Key, Record] = {}
        self._loaded: dict[Key, Commit] = {}
        """The last commit at which each target loaded. It is what the next is compared with."""
        self.found: set[Key] = set()

    def visit(self, commit: Commit, advance: Callable[[], None] = lambda: None) -> Visit:
        try:
            return self._visit(commit, advance)
        except BuildError as error:
            self._tidy_up()
            return Visit(commit, error=str(error))

    def _visit(self, commit: Commit, advance: Callable[[], None]) -> Visit:
        present = self._selection.at(commit)
        if self._only is not None:
            present = {key: each for key, each in present.items() if key in self._only}
        self.found |= present.keys()
        versions = {key: each for key, each in present.items() if not each.obstacle}
        vanished = self._loaded.keys() - present.keys()
        stored = self._store.read(commit)
        records: dict[Key, Record] = {}
        pairs: dict[Key, Pair] = {}
        for key in [*versions, *sorted(vanished)]:
            version, last = versions.get(key), self._last.get(key)
            records[key] = record = self._blank(key, version)
            same = ["suite", "interpreter", "fingerprint"] + (["against"] if self._previous else [])
            if key in stored and all(stored[key][name] == record[name] for name in same):
                records[key] = stored[key]
            elif last and last["fingerprint"] == record["fingerprint"]:
                record |= {name: last[name] for name in ("readings", "error", "absent")}
            else:
                base = self._selection.at(self._loaded[key])[key] if key in self._loaded else None
                pairs[key] = Pair(*self._selection.builder.pair(base, version))
        for key, comparison in zip(pairs, compare_all(list(pairs.values()), self._jobs)):
            self._fill(records[key], comparison, self._last.get(key))
            advance()
        complete = all(stored.get(key) == record for key, record in records.items())
        if not complete:
            self._store.add(commit, records.values())
        is_first = self._previous is None
        self._pass(commit, records, vanished)
        return Visit(commit, list(records.values()), len(pairs), complete, is_first=is_first)

    def start(self, baseline: Commit, advance: Callable[[], None]) -> Visit:
        """Visit a baseline. If it does not build, walk up to it from the last commit that does."""
        first = self.visit(baseline, advance)
        line = [] if first.builds else self._selection.repository.line(baseline.hash, _LOOK_BACK)
        for i in reversed(range(len(line) - 1)):
            self._previous, self._last, self._loaded = None, {}, {}
            if self.visit(line[i], advance).builds or i == 0:
                for commit in line[i + 1 :]:
                    self.visit(commit, advance)
                break
        return first

    def _blank(self, key: Key, version: Version | None) -> Record:
        against, last = self._loaded.get(key, self._previous), self._last.get(key, {})
        return {
            "problem": key[0],
            "target": key[1],
            "origin": version.origin if version else last["origin"],
            "suite": _suite(version) if version else last["suite"],
            "interpreter": self._selection.builder.interpreter.identity
            if self._selection.python
            else "",
            "fingerprint": version.fingerprint if version else "",
            "against": against and against.hash,
            "error": "",
            "absent": False,
            "readings": {},
            "changes": [],
        }

    def _fill(self, record: Record, comparison: Comparison, last: Record | None) -> None:
        """No commit is blamed for what is first seen at the baseline, or was broken before it."""
        error = comparison.head_error
        absent = isinstance(error, NoSuchFunctionError)
        record |= {"readings": comparison.readings, "error": str(error or ""), "absent": absent}
        record |= comparison.who
        still_broken = error and last and last["error"]
        if self._previous and not still_broken:
            record["changes"] = [asdict(change) for change in comparison.changes]

    def _pass(self, commit: Commit, records: dict[Key, Record], vanished: set[Key]) -> None:
        self._previous, self._last = commit, self._last | records
        for key, record in records.items():
            if key in vanished or record["absent"]:
                self._loaded.pop(key, None)
            elif not record["error"]:
                self._loaded[key] = commit
        self._tidy_up()

    def _tidy_up(self) -> None:
        self._selection.keep_only({each.hash for each in self._loaded.values()})
