"""A commit's files on disk."""

import os
import shutil
from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path

from conformance.errors import UsageError
from reports.measure.history.git import Commit, MissingSubmodule, Repository


class BuildError(UsageError):
    def __init__(self, commit: Commit, cause: str) -> None:
        super().__init__(f"commit {commit} does not build: {cause}")
        self.cause = cause


@dataclass(frozen=True)
class Checkout:
    """They lie under the whole of the working tree's path, so that a relative path leads from an
    adapter beside the repository to the commit, as it would to the working tree."""

    repository: Repository
    commit: Commit
    top: Path
    missing: set[MissingSubmodule] = field(default_factory=set)

    def place_of(self, original: Path) -> Path:
        return self.top.joinpath(*original.parts[1:])

    @property
    def root(self) -> Path:
        return self.place_of(self.repository.root)

    @property
    def site(self) -> Path:
        """What its build installed."""
        return self.top / "stringcheck-site"

    def write(self) -> None:
        self.missing.update(self.repository.export(self.commit.hash, self.root))

    def tidy(self, message: str) -> str:
        """With its files named as the user knows them."""
        for folder in (self.root, self.site):
            message = message.replace(f"{folder}/", "")
        return message.replace(str(self.top), "")

    def explain(self, failure: str) -> str:
        """A failure to build or load, with what may be its cause."""
        return "\n".join([self.tidy(failure), *(f"Note that {m}" for m in sorted(self.missing))])

    def hollow_out(self, copy: Path, kept: Container[Path]) -> None:
        """Make a copy in which every file is empty, but for those whose original is `kept`."""
        for folder, folders, files in os.walk(self.top):
            inner = Path(folder).relative_to(self.top)
            (copy / inner).mkdir(exist_ok=True)
            for name in folders + files:
                file, twin = Path(folder, name), copy / inner / name
                if file.is_symlink() or "/" / inner / name in kept:
                    shutil.copy(file, twin, follow_symlinks=False)
                elif file.is_file():
                    twin.touch(file.stat().st_mode)
