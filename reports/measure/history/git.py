"""Reading a git repository. Its working tree, index and references are never written."""

import os
import shutil
import subprocess
from collections.abc import Container
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from conformance.errors import UsageError

POINTERS = (
    *("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"),
    *("GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_NAMESPACE"),
)
"""A hook inherits these. They would send every call of git, a build's too, to one repository."""
_DEEPEN = "Run `git fetch --unshallow`; in GitHub Actions, check out with `fetch-depth: 0`."


class GitError(UsageError):
    """git declined a command."""


class NoRepositoryError(GitError):
    """A folder is in none."""


@dataclass(frozen=True)
class Commit:
    hash: str
    tree: str
    time: int
    subject: str

    def __str__(self) -> str:
        return f"{self.hash[:8]} ({self.subject})"


def _git(folder: Path, *arguments: str, **environment: str) -> str:
    inherited = {name: value for name, value in os.environ.items() if name not in POINTERS}
    try:
        done = subprocess.run(
            ["git", "--no-optional-locks", *arguments],
            cwd=folder,
            env=inherited | {"LC_ALL": "C"} | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    except FileNotFoundError:
        raise GitError("git is not installed") from None
    if done.returncode:
        raise GitError(f"git: {done.stderr.decode(errors='replace').strip()}")
    return os.fsdecode(done.stdout).removesuffix("\n")


@dataclass(frozen=True, order=True)
class MissingSubmodule:
    name: str
    """Its path from the root."""
    commit: str
    is_checked_out: bool

    def __str__(self) -> str:
        name = f"the submodule {self.name}"
        if self.is_checked_out:
            return f"{name} lacks its commit {self.commit[:8]}. Run `git fetch` in it"
        return f"{name} is not checked out. Run `git submodule update --init --recursive`"


@dataclass(frozen=True)
class Repository:
    root: Path

    @classmethod
    def around(cls, folder: Path) -> Self:
        try:
            return cls(Path(_git(folder, "rev-parse", "--show-toplevel")).resolve())
        except GitError as error:
            if "not a git repository" in str(error):
                raise NoRepositoryError(f"{folder} is not in a git repository") from None
            raise

    @property
    def _common_folder(self) -> Path:
        return self.root / _git(self.root, "rev-parse", "--git-common-dir")

    @property
    def private_folder(self) -> Path:
        """Ours, inside `.git`. Linked working trees share it."""
        return self._common_folder / "stringcheck"

    @property
    def shallow(self) -> bool:
        return _git(self.root, "rev-parse", "--is-shallow-repository") == "true"

    @property
    def has_commits(self) -> bool:
        return self._answers("rev-parse", "--verify", "HEAD")

    def commit(self, name: str) -> Commit:
        try:
            found = _git(self.root, "rev-parse", "--verify", "--end-of-options", name)
            return self._log("-1", f"{found}^{{commit}}")[0]
        except (GitError, IndexError):
            why = f": this is a shallow clone, which may lack it. {_DEEPEN}" if self.shallow else ""
            raise GitError(f"unknown commit {name!r}{why}") from None

    def line(self, span: str, most: int = -1) -> list[Commit]:
        """The first-parent commits of `B`, `A..B` or `B^!`, oldest first, after their baseline."""
        if "..." in span:
            raise UsageError(f"write the range {span!r} with two dots, as BASE..HEAD")
        if span.endswith("^!"):
            span = f"{span[:-2]}^..{span[:-2]}"
        start, dots, end = span.rpartition("..")
        last = self.commit(end or "HEAD")
        if not dots:
            return self._log(f"--max-count={most}", last.hash)
        first = self.commit(start or "HEAD")
        commits = self._log(f"{first.hash}..{last.hash}")
        if not commits:
            raise UsageError(f"the range {span!r} holds no commit. The older commit comes first")
        return self._log("-2", commits[0].hash)[:-1] + commits

    def _log(self, *arguments: str) -> list[Commit]:
        options = "--first-parent", "--format=%H %T %ct %s", "--encoding=UTF-8"
        lines = _git(self.root, "rev-list", *options, *arguments, "--").split("\n")[1::2]
        fields = (line.split(" ", 3) for line in reversed(lines))
        return [Commit(hash, tree, int(time), subject) for hash, tree, time, subject in fields]

    def remarks(self, used: Container[Path] = ()) -> list[str]:
        """What the user may expect to be measured, and is not, unless it is `used`."""
        changed = _git(self.root, "status", "--porcelain", "--no-renames", "-z", "-uall")
        paths = [entry[3:] for entry in changed.split("\0") if entry]
        if paths := [path for path in paths if self.root / path not in used]:
            more = f" and {len(paths) - 3} more" if len(paths) > 3 else ""
            return [f"uncommitted changes were not measured: {', '.join(paths[:3])}{more}"]
        return []

    def depth_remarks(self) -> list[str]:
        missing = f"this is a shallow clone, so older commits are missing. {_DEEPEN}"
        return [missing] if self.shallow else []

    def _answers(self, *arguments: str) -> bool:
        try:
            return bool(_git(self.root, *arguments))
        except GitError:
            return False

    def ignores(self, path: Path) -> bool:
        return self._answers("check-ignore", "--", str(path))

    def has(self, commit: str, path: Path) -> bool:
        inside = path.is_relative_to(self.root)
        return inside and self._answers(
            "rev-parse", "--verify", f"{commit}:{path.relative_to(self.root)}"
        )

    def tree_of(self, commit: Commit, folder: str) -> str:
        """Equal for two commits whose folder is the same. It is empty if the commit has none."""
        return _git(self.root, "ls-tree", commit.hash, "--", folder)

    def removed(self, old: str, new: str) -> dict[Path, Path | None]:
        """The files of one commit that a later one lacks, each with its new name if it has one."""
        options = "--name-status", "-z", "-r", "--find-renames=30%", "--diff-filter=DR"
        words = iter(_git(self.root, "diff-tree", *options, old, new).split("\0")[:-1])
        found: dict[Path, Path | None] = {}
        for status in words:
            path = self.root / next(words)
            found[path] = None if status == "D" else self.root / next(words)
        return found

    def export(self, commit: str, folder: Path) -> set[MissingSubmodule]:
        """Write out a commit's files. Its submodules come from those of the working tree."""
        folder.mkdir(parents=True, exist_ok=True)
        index = folder.with_name(f"{folder.name}.stringcheck-index")
        whole = "-c", "core.sparseCheckout=false", "-c", "core.splitIndex=false"
        for step in (("read-tree", commit), ("checkout-index", "--all", f"--prefix={folder}/")):
            _git(self.root, *whole, *step, GIT_INDEX_FILE=str(index))
        index.unlink()
        missing = set()
        for entry in _git(self.root, "ls-tree", "-r", "-z", commit).split("\0"):
            facts, _, path = entry.partition("\t")
            if not facts.startswith("160000"):
                continue
            module, needed = Repository(self.root / path), facts.split()[2]
            is_there = (module.root / ".git").exists()
            if is_there and module._answers("cat-file", "-t", needed):
                inner = module.export(needed, folder / path)
                missing |= {replace(each, name=f"{path}/{each.name}") for each in inner}
            else:
                missing.add(MissingSubmodule(path, needed, is_there))
        return missing

    def attach(self, commit: str, folder: Path) -> None:
        """Make an export a repository that borrows our objects. Builds ask git for a version."""
        ours, its = self._common_folder.resolve(), folder / ".git"
        hashes = "sha1" if len(commit) == 40 else "sha256"
        _git(folder, "init", "--template=", f"--object-format={hashes}")
        (its / "objects/info/alternates").write_bytes(bytes(ours / "objects") + b"\n")
        if (ours / "shallow").exists():
            shutil.copy(ours / "shallow", its)
        tags = _git(self.root, "for-each-ref", "--format=%(objectname) %(refname)", "refs/tags")
        (its / "packed-refs").write_bytes(os.fsencode(f"{tags}\n".lstrip()))
        (its / "HEAD").write_text(f"{commit}\n")
        _git(folder, "read-tree", commit)
