"""Running a report's tasks, and keeping each as it is done, so that a stopped run can go on."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from conformance.grading.pool import as_finished, in_order
from conformance.grading.resume import Journal
from conformance.provenance import machine

Row = dict[str, Any]
Parts = dict[str, list[Row]]
"""Rows, by the part of the report's data that they belong to."""
Progress = Callable[[str, int | None], AbstractContextManager[Callable[[], None]]]

_PACKAGES = "algorithms", "asv_benchmarks", "conformance", "reports/measure"


@dataclass(frozen=True)
class Task:
    work: Callable[[], Parts]
    facts: Sequence[object] | None
    """All that it depends on, beside our code and the machine. With None it is never kept, as for
    a user's target, whose files may change unseen."""
    is_timed: bool = False
    """Whether it needs the machine to itself."""


@dataclass(frozen=True)
class _Done:
    parts: Parts
    checked = True

    def to_json(self) -> Row:
        return {"parts": self.parts}


def _do(task: Task) -> _Done:
    return _Done(task.work())


def _merged(each: Iterable[Parts]) -> Parts:
    merged: Parts = defaultdict(list)
    for parts in each:
        for name, rows in parts.items():
            merged[name] += rows
    return merged


def _in_a_row(tasks: Sequence[Task]) -> Parts:
    return _merged(task.work() for task in tasks)


def joined(tasks: Sequence[Task]) -> Task:
    """One that does them all, so that no two run at once."""
    facts = [task.facts for task in tasks]
    return Task(partial(_in_a_row, tasks), facts if tasks and all(facts) else None)


def _source_digest() -> str:
    """In a clone, the code may change between two runs of one version."""
    root, digest = Path(__file__).parents[3], hashlib.sha256()
    for file in sorted(file for name in _PACKAGES for file in (root / name).rglob("*")):
        if file.suffix in (".py", ".json", ".toml") and file.is_file():
            digest.update(file.read_bytes() + b"\0")
    return digest.hexdigest()


def run_all(tasks: Sequence[Task], progress: Progress, tell: Callable[[str], None]) -> Parts:
    """On every core, and then the timed ones in a row. The rows keep the order of the tasks."""

    def run(left: Sequence[Task]) -> Generator[tuple[int, _Done], None, None]:
        shared = [i for i, task in enumerate(left) if not task.is_timed]
        timed = [i for i, task in enumerate(left) if task.is_timed]
        with (
            progress("checking and measuring", len(shared)) as advance,
            closing(as_finished(_do, [left[i] for i in shared])) as finished,
        ):
            for place, done in finished:
                yield shared[place], done
                advance()
        with progress("ranking", len(timed)) as advance:
            for i in timed:
                yield i, _do(left[i])
                advance()

    setting = "report", _source_digest(), machine()
    facts = (task.facts and [*setting, *task.facts] for task in tasks)
    journal = Journal(facts, lambda stored: _Done(stored["parts"]))
    if journal.done:
        tell(f"resuming: {len(journal.done)} of {len(tasks)} tasks were done by an earlier run")
    with closing(journal.run(tasks, run)) as finished:
        return _merged(done.parts for done in in_order(finished))
