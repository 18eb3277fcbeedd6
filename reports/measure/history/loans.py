"""Files that are lent to the commits that lack them: an adapter, and the helpers that it names."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from conformance.errors import UsageError
from conformance.targets.languages import language_of
from reports.measure.history.checkout import Checkout
from reports.measure.history.git import Repository

_LARGEST = 2**24
_HEADERS = ".h", ".hpp", ".hh", ".hxx"
_IMPLIED = "__init__.py", "package.json"


def is_lendable(repository: Repository, path: Path) -> bool:
    """Of a file that a command names. What a build made in the working tree must never be lent."""
    with suppress(OSError):
        if path.is_file() and (language_of(path.name) or not repository.ignores(path)):
            with path.open("rb") as file:
                return b"\0" not in file.read(4096)
    return False


def _read(path: Path) -> tuple[bytes, int]:
    try:
        if path.stat().st_size > _LARGEST:
            raise UsageError(f"{path} is larger than {_LARGEST >> 20} MB, too large for an adapter")
        return path.read_bytes(), path.stat().st_mode
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def _helpers(file: Path, content: bytes) -> list[str]:
    """The source files beside it whose name it mentions."""
    words = set(re.findall(r"[\w-]+", content.decode(errors="replace")))
    return [
        each.name
        for each in sorted(file.parent.iterdir())
        if each.name in _IMPLIED
        or (each.stem in words and (language_of(each.name) or each.suffix in _HEADERS))
        if os.path.isfile(each)
    ]


@dataclass(frozen=True)
class Loan:
    files: dict[Path, tuple[bytes, int]] = field(default_factory=dict)
    """The content and the mode of each, by its path in or beside the working tree."""

    @classmethod
    def of(
        cls,
        paths: Iterable[Path],
        lacks: Callable[[Path], bool],
        source: Callable[[Path], Path] = Path,
    ) -> Self:
        """These files, with the helpers that the commit `lacks`. `source` is where each is read."""
        loan, waiting = cls(), list(paths)
        while waiting:
            if (path := waiting.pop()) not in loan.files:
                loan.add(path, source(path))
                content, _ = loan.files[path]
                waiting += filter(lacks, map(path.with_name, _helpers(source(path), content)))
        return loan

    def add(self, path: Path, source: Path) -> None:
        self.files[path] = _read(source)

    @property
    def digest(self) -> str:
        named = sorted((path.name, content) for path, (content, _) in self.files.items())
        return hashlib.sha256(ascii(named).encode()).hexdigest()[:16] if named else ""

    def lay(self, checkout: Checkout) -> None:
        for path, (content, mode) in self.files.items():
            if not os.path.lexists(copy := checkout.place_of(path)):
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
                copy.chmod(mode)
                os.utime(copy, (0, 0))  # if it is the build's to make, `make` makes it again
