"""The stored history: one JSON file a commit, written whole, inside the repository's `.git`."""

import json
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from asv_benchmarks.workloads import is_current
from conformance.checking.judge import Verdict
from conformance.errors import UsageError
from conformance.storage import write_atomically
from reports.measure.history.asv_runs import rows_by_commit
from reports.measure.history.git import Commit, GitError, Repository
from reports.measure.history.verdicts import Cost, Shift

FORMAT = 1

Record = dict[str, Any]
"""One target at one commit: `problem`, `target`, `origin`, `fingerprint` (of its code), `suite`
(of its inputs), `interpreter` (what `--python` stood for), `against` (the commit that it was
compared with), `readings`, `changes`, `error` (why it does not load) and `absent` (whether that is
because the commit lacks the function). It may have a `note`, and those of `fit_fields`."""


def _migrated(record: Record) -> Record:
    """Release 0.1.0 stored no `absent`. These are the words that it wrote, whatever we write."""
    return {
        "absent": "does not load: it has no function" in record["error"],
        "interpreter": "",
    } | record


def _inputs(record: Record) -> str:
    """Equal for two records whose readings can be drawn as one line. A new family changes none."""
    suite: str = record["suite"]
    version, _, rest = suite.partition(" ")
    return rest if is_current(record["problem"], version, record["readings"]) else suite


def _are_joined(record: Record, latest: Record) -> bool:
    known = {each["interpreter"] for each in (record, latest)} - {""}
    same = record["suite"] == latest["suite"] or _inputs(record) == _inputs(latest)
    return same and len(known) < 2


class Store:
    def __init__(self, repository: Repository) -> None:
        self.folder = repository.private_folder / "history"

    def read(self, commit: Commit) -> dict[tuple[str, str], Record]:
        """By problem and target. A damaged file counts as absent, and so is measured again."""
        path = self.folder / f"{commit.hash}.json"
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] > FORMAT:
                raise UsageError(f"{path} was written by a newer stringcheck. Upgrade to read it")
            return {
                (each["problem"], each["target"]): _migrated(each) for each in stored["targets"]
            }
        except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
            return {}
        except OSError as error:
            raise UsageError(f"cannot read {path}: {error.strerror}") from None

    def add(self, commit: Commit, records: Iterable[Record]) -> None:
        merged = self.read(commit) | {(each["problem"], each["target"]): each for each in records}
        document = {"format": FORMAT, "commit": commit.hash, "targets": list(merged.values())}
        write_atomically(self.folder / f"{commit.hash}.json", json.dumps(document))

    def along(self, commits: Iterable[Commit]) -> list[tuple[Commit, list[Record]]]:
        """The stored commits, without readings on other inputs than a target's latest."""
        stored = [(commit, self.read(commit)) for commit in commits]
        latest = {key: each for _, records in stored for key, each in records.items()}
        return [
            (commit, [each for key, each in records.items() if _are_joined(each, latest[key])])
            for commit, records in stored
            if records
        ]


def load_history(folder: Path | None = None) -> dict[str, list[dict[str, Any]]]:
    """The `commits`, `rows` and `steps` that lead to HEAD, oldest first, as JSON values.

    The rows are also those of `asv run`. No verdict was given on those, so they add no commit and
    no step. All three are empty outside a repository, and where nothing is stored.
    """
    history: dict[str, list[dict[str, Any]]] = {"commits": [], "rows": [], "steps": []}
    try:
        repository = Repository.around(folder or Path.cwd())
        store, runs = Store(repository), rows_by_commit(repository.root)
        commits = repository.line("HEAD") if store.folder.is_dir() or runs else []
    except GitError:
        return history
    stored = dict(store.along(commits))
    for order, commit in enumerate(each for each in commits if each in stored or each.hash in runs):
        place = {"commit": commit.hash, "order": order}
        history["rows"] += (place | row for row in runs.get(commit.hash, ()))
        if commit not in stored:
            continue
        date = datetime.fromtimestamp(commit.time, UTC).isoformat()
        history["commits"].append(place | {"date": date, "subject": commit.subject})
        for record in stored[commit]:
            who = place | {name: record[name] for name in ("problem", "target", "origin")}
            for family, reading in record["readings"].items():
                values = {name: reading.get(name) for name in ("status", *map(str, Cost))}
                history["rows"].append(who | {"family": family} | values)
            history["steps"] += [
                who | {"subject": commit.subject} | change
                for change in record["changes"]
                if change["verdict"] not in (Shift.NEW, Verdict.KNOWN)
            ]
    return history
