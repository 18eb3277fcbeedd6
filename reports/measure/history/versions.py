"""Targets as they were at a commit."""

import json
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from asv_benchmarks.catalogue import BrokenRegistryError, entries_in, has_registry
from asv_benchmarks.workloads import judged_as, workloads_of
from conformance.errors import LoadError, UsageError, unknown
from conformance.spec.own import PREFIX
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from conformance.targets.naming import file_and_entry, is_registered_name
from conformance.targets.target import WORKER, Target, executable
from reports.measure.history.fingerprints import Fingerprints
from reports.measure.history.git import Commit, Repository

Key = tuple[str, str]
"""A problem and a target."""


class BuildError(UsageError):
    def __init__(self, commit: Commit, cause: str) -> None:
        super().__init__(f"commit {commit} does not build: {cause}")


@dataclass(frozen=True)
class Version:
    """One target at one commit."""

    problem: str
    target: Target
    origin: str
    fingerprint: str
    """Two versions with the same one are the same code."""
    root: Path
    """The commit's files."""
    folder: Path
    """Where it runs."""
    environment: dict[str, str] = field(default_factory=dict)
    heuristic: bool = False
    without: frozenset[str] = frozenset()
    installed: bool = True
    working_tree: Path | None = None
    """For a user's function: the folder from which it must import nothing."""
    resolver: Resolver | None = None
    """For a user's file, which is fitted only if it must be run. Till then `target` is a name."""
    path: Path = Path()
    entry: str = ""

    @property
    def file(self) -> str:
        """The commit's copy of a user's file, with any entry, as a target's name."""
        return ":".join(filter(None, (str(self.path), self.entry)))

    def tidy(self, message: str) -> str:
        """With its files named from the repository's root, as the user knows them."""
        return message.replace(f"{self.root}/", "")

    @property
    def obstacle(self) -> str:
        """Why it cannot be measured here, if it cannot."""
        if not self.installed:
            return "a library is not installed"
        return (
            "" if workloads_of(self.problem) else "this stringcheck has no inputs for the problem"
        )


class Selection:
    """The targets that the user asked for, at any commit."""

    def __init__(
        self,
        repository: Repository,
        scratch: Path,
        problem: str | None,
        targets: Sequence[str],
        python: str | None,
        pins: Pins,
    ) -> None:
        self.repository, self._scratch, self._problem = repository, scratch, problem
        self._python = python
        # By its full path, since a fit is sought from among a commit's files.
        self._resolver = Resolver(python and executable(python), pins, Purpose.TIMING)
        self._names = list(filter(is_registered_name, targets))
        self._functions = [self._function(name) for name in targets if name not in self._names]
        self._registered = bool(self._names) or not targets
        self._met: set[Key] = set()
        self._versions: dict[str, dict[Key, Version]] = {}
        if problem and problem.startswith(PREFIX):
            raise UsageError("commits are compared on our problems alone, and not on problem:FILE")
        if problem and not is_registered_name(problem):
            raise UsageError(f"name the problem first, as in: exact-match {problem}")
        if problem:
            judged_as(problem)
        if pins != Pins() and not self._functions:
            raise UsageError("the flags of a fit are for a file of yours; name one")
        for name in filter(os.path.isfile, self._names):
            if "." in name:
                raise UsageError(f"{name} is in no language that can be rebuilt at other commits")

    def at(self, commit: Commit) -> dict[Key, Version]:
        """Those that exist at the commit, or a `BuildError`."""
        if commit.hash not in self._versions:
            root = self._scratch / commit.hash
            if not root.exists():
                self.repository.export(commit.hash, root)
            found = [*self._entries(commit, root), *self._users(commit, root)]
            self._versions[commit.hash] = {(v.problem, v.target.name): v for v in found}
        return self._versions[commit.hash]

    def keep_only(self, commits: set[str]) -> None:
        """Remove the files of all other commits."""
        for folder in self._scratch.iterdir():
            if folder.stem not in commits:
                self._versions.pop(folder.stem, None)
                shutil.rmtree(folder, ignore_errors=True)

    def require_found(self, found: set[Key], where: str) -> None:
        """Refuse a target that none of the commits has."""
        names = {name for _, name in found}
        for name, _, _ in self._functions:
            if name not in names:
                raise LoadError(f"{name} is not in {where}. Only committed files are measured")
        if self._registered and not found and not self._met:
            raise UsageError(
                f"there is no stringcheck registry in {where}. Name what to measure, as in: "
                "exact-match kmp.py:search"
            )
        for name in (name for name in self._names if name not in names):
            if own := sorted(problem for problem, target in self._met if target == name):
                raise UsageError(f"{name} is tracked under: {', '.join(own)}")
            known = [target for problem, target in self._met if problem == self._problem]
            raise unknown(f"{self._problem} target", name, known, f"It is not in {where}.")
        if not found:
            raise UsageError(f"nothing is registered for {self._problem} in {where}")

    def _function(self, name: str) -> tuple[str, list[Path], str]:
        """Its name from the repository's root, the files that may hold it, and the function."""
        if name.startswith("cmd:"):
            raise UsageError("a cmd: program cannot be rebuilt at other commits: name its source")
        root, (where, function) = self.repository.root, file_and_entry(name)
        if not where:
            where, _, function = name.rpartition(":")
            if not where or not function:
                raise LoadError(f"{name!r} should have the form FILE:ENTRY or module:function")
            folders, module = (Path.cwd().relative_to(root), Path(), Path("src")), where.split(".")
            places = [folder.joinpath(*module) for folder in folders]
            return (
                name,
                [p for at in places for p in (at / "__init__.py", Path(f"{at}.py"))],
                function,
            )
        path = Path(os.path.realpath(os.path.expanduser(where)))
        if not path.is_relative_to(root):
            raise UsageError(f"{where} is outside the repository {root}")
        path = path.relative_to(root)
        return ":".join(filter(None, (str(path), function))), [path], function

    def _users(self, commit: Commit, root: Path) -> Iterator[Version]:
        tree, problem = self.repository.root, self._problem or ""
        folder = root / Path.cwd().relative_to(tree)
        paths = [Path(os.path.realpath(p)) for p in os.getenv("PYTHONPATH", "").split(":") if p]
        moved = [root / p.relative_to(tree) if p.is_relative_to(tree) else p for p in paths]
        for name, places, function in self._functions:
            if file := next((root / place for place in places if (root / place).is_file()), None):
                yield Version(
                    problem,
                    Target(name, (), python=self._python),
                    "user",
                    commit.tree,
                    root,
                    folder if folder.is_dir() else root,
                    {"PYTHONPATH": os.pathsep.join(map(str, [*moved, root / "src"]))},
                    working_tree=tree,
                    resolver=self._resolver,
                    path=file,
                    entry=function,
                )

    def _entries(self, commit: Commit, root: Path) -> Iterator[Version]:
        if not self._registered or not has_registry(root):
            return
        try:
            entries = entries_in(root)
        except BrokenRegistryError as error:
            raise BuildError(commit, str(error)) from None
        self._met |= {(entry["problem"], entry["name"]) for entry in entries}
        fingerprints = Fingerprints(root)
        for entry in filter(self._wanted, entries):
            source = {"registered": entry["name"], "root": str(root)}
            yield Version(
                entry["problem"],
                Target(entry["name"], (sys.executable, str(WORKER)), source),
                entry["origin"],
                fingerprints.of(entry["entry"].partition(":")[0], json.dumps(entry)),
                root,
                root,
                {"NUMBA_CACHE_DIR": f"{root}.cache", "STRINGCHECK_CACHE": f"{root}.cache"},
                entry["heuristic"],
                frozenset(entry["without"]),
                entry["installed"],
            )

    def _wanted(self, entry: dict[str, Any]) -> bool:
        named = not self._names or entry["name"] in self._names
        return named and self._problem in (None, entry["problem"])


@contextmanager
def selected(
    problem: str | None, targets: Sequence[str], python: str | None = None, pins: Pins | None = None
) -> Iterator[Selection]:
    """The selection in the current repository. Commits are written out to a temporary folder."""
    repository = Repository.around(Path.cwd())
    with TemporaryDirectory(prefix="stringcheck-", ignore_cleanup_errors=True) as scratch:
        yield Selection(
            repository, Path(scratch).resolve(), problem, targets, python, pins or Pins()
        )
