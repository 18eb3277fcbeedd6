"""The targets that the user asked for, at any commit."""

import os
import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from asv_benchmarks.workloads import judged_as
from conformance.errors import LoadError, UsageError, unknown
from conformance.spec.own import PREFIX
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from conformance.targets.naming import is_registered_name
from conformance.targets.target import Target, executable
from reports.measure.history.builder import Builder
from reports.measure.history.builds import digest
from reports.measure.history.checkout import Checkout
from reports.measure.history.entries import registered_at
from reports.measure.history.finder import Finder
from reports.measure.history.git import POINTERS, Commit, Repository
from reports.measure.history.named import Named, absolute
from reports.measure.history.surroundings import within
from reports.measure.history.version import Key, Version


class Selection:
    def __init__(
        self,
        repository: Repository,
        scratch: Path,
        problem: str | None,
        targets: Sequence[str],
        python: str | None,
        pins: Pins,
        command: str,
        tell: Callable[[str], None],
    ) -> None:
        """`command` builds a commit, and `tell` takes what the user should know meanwhile."""
        self.repository, self._scratch, self._problem = repository, scratch, problem
        self.python, self._command = python, command
        # By its full path, since a fit is sought from among a commit's files.
        self._resolver = Resolver(python and executable(python), pins, Purpose.TIMING)
        self._names = list(filter(is_registered_name, targets))
        self._own = [Named.read(t, repository.root) for t in targets if t not in self._names]
        self._registered = bool(self._names) or not targets
        self._finder = Finder(repository, self._checkout)
        self.builder = Builder(self._finder, python, command, tell)
        self._met: set[Key] = set()
        self._checkouts: dict[str, Checkout] = {}
        self._versions: dict[str, dict[Key, Version]] = {}
        self._require_sense(problem, pins)

    def _require_sense(self, problem: str | None, pins: Pins) -> None:
        if problem and problem.startswith(PREFIX):
            raise UsageError("commits are compared on our problems alone, and not on problem:FILE")
        if problem and not is_registered_name(problem):
            raise UsageError(f"name the problem first, as in: exact-match {problem}")
        if problem:
            judged_as(problem)
        if pins != Pins() and not self._own:
            raise UsageError("the flags of a fit are for a file of yours; name one")
        if self._command and not self._own:
            raise UsageError(
                "--build is for a target of yours; name one, as in: exact-match cmd:./matcher"
            )
        if re.search(rf"{re.escape(str(self.repository.root))}(?![^\s/'\";])", self._command):
            raise UsageError(
                "--build names the working tree, and must build each commit's own files. "
                "Use paths relative to the current folder"
            )
        for name in filter(os.path.isfile, self._names):
            if "." in name:
                raise UsageError(
                    f"{name} is in no language that is checked from source. "
                    "Name the command that runs it, as in cmd:./matcher, and give --build"
                )

    def among(self, commits: Sequence[Commit]) -> None:
        """Name the commits that are compared, oldest first. One may lend a file to another."""
        self._finder.among(commits)

    def remarks(self, commit: Commit) -> list[str]:
        """What the commit borrows, and what the user may expect to be measured and is not."""
        checkout = self._checkout(commit)
        loans = [*(each.loan for each in self._users(checkout)), self.builder.loan(checkout)]
        lent = dict.fromkeys(path for loan in loans for path in loan.files)
        inside = [os.path.relpath(p) for p in lent if p.is_relative_to(self.repository.root)]
        said = [f"lent to each commit that lacks it: {', '.join(inside)}"] * bool(inside)
        return [*said, *self.repository.remarks(lent), *map(str, sorted(checkout.missing))]

    def at(self, commit: Commit) -> dict[Key, Version]:
        """Those that exist at the commit, not yet built, or a `BuildError`."""
        if commit.hash not in self._versions:
            checkout = self._checkout(commit)
            entries = list(registered_at(checkout)) if self._registered else []
            self._met |= {each.key for each in entries}
            found = [*filter(self._wanted, entries), *self._users(checkout)]
            self._versions[commit.hash] = {each.key: each for each in found}
        return self._versions[commit.hash]

    def as_typed(self, name: str) -> str:
        """A target's name for a command that is run where we stand."""
        return next((each.typed for each in self._own if each.name == name), name)

    def keep_only(self, commits: set[str]) -> None:
        """Remove the files of all other commits."""
        for commit in self._checkouts.keys() - commits:
            checkout = self._checkouts.pop(commit)
            shutil.rmtree(checkout.top, ignore_errors=True)
            self._versions.pop(commit, None)
            self.builder.forget(checkout)

    def require_found(self, found: set[Key], where: str) -> None:
        """Refuse a target that none of the commits has."""
        names = {name for _, name in found}
        for named in (each for each in self._own if each.name not in names):
            if named.words:
                raise LoadError(
                    f"{named.words[0]} is not in {where}. Say how it is made, as in --build make"
                )
            raise LoadError(f"{named.name} is not in {where}, and there is no such file")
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

    def _checkout(self, commit: Commit) -> Checkout:
        if commit.hash not in self._checkouts:
            checkout = Checkout(self.repository, commit, self._scratch / commit.hash)
            checkout.write()
            self._checkouts[commit.hash] = checkout
        return self._checkouts[commit.hash]

    def _wanted(self, entry: Version) -> bool:
        named = not self._names or entry.target.name in self._names
        return named and self._problem in (None, entry.problem)

    def _users(self, checkout: Checkout) -> Iterator[Version]:
        tree, root = self.repository.root, checkout.root
        paths = [absolute(each) for each in os.getenv("PYTHONPATH", "").split(os.pathsep) if each]
        moved = [checkout.place_of(p) if p.is_relative_to(tree) else p for p in paths]
        setup = *self.builder.setup(checkout), paths, Path.cwd().relative_to(tree)
        for named in self._own:
            if found := self._finder.find(named, checkout, bool(self._command)):
                found.loan.lay(checkout)
                folder = checkout.place_of(Path.cwd())
                file = checkout.place_of(found.files[0]) if found.files else None
                yield Version(
                    self._problem or "",
                    Target(named.name, (), python=self.python),
                    "user",
                    digest(checkout.commit.tree, found.loan.digest, setup),
                    checkout,
                    folder if folder.is_dir() else root,
                    {"PYTHONPATH": os.pathsep.join(map(str, [*moved, root / "src"]))},
                    resolver=self._resolver,
                    may_import=named.may_import(file),
                    **vars(found),
                )


@contextmanager
def selected(
    problem: str | None,
    targets: Sequence[str],
    python: str | None = None,
    pins: Pins | None = None,
    command: str = "",
    tell: Callable[[str], None] = lambda _: None,
) -> Iterator[Selection]:
    """The selection in the current repository. Commits are written out to a temporary folder."""
    repository = Repository.around(Path.cwd())
    with (
        within(Path.cwd(), dict.fromkeys(POINTERS)),
        TemporaryDirectory(prefix="stringcheck-", ignore_cleanup_errors=True) as name,
    ):
        scratch = Path(name).resolve()
        yield Selection(
            repository, scratch, problem, targets, python, pins or Pins(), command, tell
        )
