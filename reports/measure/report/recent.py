"""The recent commits of the repository around us, measured for the report and stored as history."""

import os
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from asv_benchmarks.catalogue import has_registry
from conformance.errors import UsageError
from conformance.targets.fits.fit import Pins
from conformance.targets.naming import file_and_entry
from reports.measure.history.checkout import BuildError
from reports.measure.history.git import Commit, NoRepositoryError, Repository
from reports.measure.history.store import Store
from reports.measure.history.version import Key, Version
from reports.measure.history.versions import Selection, selected
from reports.measure.history.walk import Walk

_QUICK_COMPARISONS = 10
"""A changed implementation is compared with its last version, which takes seconds each time."""
_MOST_NAMED = 4


@dataclass(frozen=True)
class Recent:
    commits: int
    problems: Container[str]
    """Those whose registered implementations are measured."""
    full: bool = False
    problem: str | None = None
    targets: Sequence[str] = ()
    """The user's own, for that problem."""
    python: str | None = None
    pins: Pins = Pins()  # noqa: RUF009


def _versions(selection: Selection, commit: Commit) -> dict[Key, Version]:
    try:
        return {key: each for key, each in selection.at(commit).items() if not each.obstacle}
    except BuildError:
        return {}


def _affordable(
    selection: Selection, commits: Sequence[Commit], recent: Recent
) -> tuple[set[Key], list[Key]]:
    """The implementations to measure, and those that changed and are left out.

    A quick run takes the textbook algorithms, and changed adapters. It takes no compiled code,
    which each commit would compile anew. Where much has changed, the latest changes go first.
    """
    store, repository = Store(selection.repository), selection.repository
    trees = [repository.tree_of(commit, "algorithms") for commit in commits]
    distinct = [c for c, tree, before in zip(commits, trees, [None, *trees]) if tree != before]
    found = [(commit, _versions(selection, commit)) for commit in distinct]
    origins = {
        key: version.origin
        for _, versions in found
        for key, version in versions.items()
        if key[0] in recent.problems
    }
    if recent.full:
        return set(origins), []
    unmeasured: Counter[Key] = Counter()
    for (_, old), (commit, new) in reversed(list(pairwise(each for each in found if each[1]))):
        stored = {key for key, record in store.read(commit).items() if record["against"]}
        unmeasured.update(
            key
            for key in origins
            if key in old and key in new and key not in stored
            if old[key].fingerprint != new[key].fingerprint
        )
    taken = {key for key, origin in origins.items() if origin == "textbook"} - set(unmeasured)
    left = _QUICK_COMPARISONS
    for key, comparisons in unmeasured.items():
        if origins[key] != "compiled" and comparisons <= left:
            taken.add(key)
            left -= comparisons
    return taken, [key for key in unmeasured if key not in taken]


def _walk(
    selection: Selection, commits: Sequence[Commit], only: set[Key] | None = None
) -> Iterator[str]:
    """One target at a time, since the report's other tasks have the other cores."""
    walk = Walk(selection, jobs=1, only=only)
    for commit in commits:
        visit = (walk.start if commit is commits[0] else walk.visit)(commit, lambda: None)
        if visit.error:
            yield visit.error.partition("\n")[0]


def _registered(recent: Recent, commits: Sequence[Commit]) -> Iterator[str]:
    with selected(None, []) as selection:
        keys, left_out = _affordable(selection, commits, recent)
        yield from _walk(selection, commits, keys)
    if left_out:
        names = [f"{target} ({problem})" for problem, target in left_out[:_MOST_NAMED]]
        more = f" and {len(left_out) - len(names)} more" * (len(left_out) > len(names))
        yield f"may have changed, and not measured: {', '.join(names)}{more}; --full measures them"


def _measured(recent: Recent) -> Iterator[str]:
    repository = Repository.around(Path.cwd())
    if not repository.has_commits:
        yield "this repository has no commit yet"
        return
    commits = repository.line("HEAD", recent.commits)
    files = {name: file_and_entry(name)[0] for name in recent.targets}
    own = [
        name
        for name, file in files.items()
        if file and repository.has("HEAD", Path(os.path.expanduser(file)).resolve())
    ]
    if is_clone := has_registry(repository.root):
        yield from _registered(recent, commits)
    if own:
        with selected(recent.problem, own, recent.python, recent.pins) as selection:
            selection.among(commits)
            yield from _walk(selection, commits)
    if is_clone or own:
        yield from repository.remarks()
        yield from repository.depth_remarks() if len(commits) < recent.commits else ()
    if strangers := [name for name in recent.targets if name not in own]:
        yield f"not followed over commits, being no committed file: {', '.join(strangers)}"


def measure_recent(recent: Recent) -> list[str]:
    """What the reader should know of it. Trouble with the commits costs no report."""
    remarks: list[str] = []
    try:
        remarks += _measured(recent) if recent.commits else ()
    except NoRepositoryError:
        pass
    except UsageError as error:
        remarks.append(str(error).partition("\n")[0])
    return remarks
