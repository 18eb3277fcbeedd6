"""A throwaway copy of a target's folder, so that what the target writes harms nobody.

The copy lies under the whole of its original's path, so `..` leads where it would. What is too
large or too far away to copy is linked: it can be read, and a write to it reaches the original.
"""

import os
import shutil
import weakref
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import mkdtemp

from conformance.errors import UsageError

_PREFIX = "stringcheck-"
_MOST_LISTED = 10_000
_MOST_LISTED_ABOVE = 1000
_NEVER_COPIED = (".", "__pycache__", "node_modules", _PREFIX)

_Listing = dict[str, list[Path]]
"""For each name, what bears it in several folders that are laid over each other, topmost first."""


@dataclass
class _Allowance:
    entries: int
    size: int


_START: ContextVar[Path | None] = ContextVar("start", default=None)


def start_folder() -> Path:
    """Where the user stands. A target finds its files and modules there too."""
    return _START.get() or Path.cwd()


@contextmanager
def standing_in(folder: Path) -> Iterator[None]:
    """As `chdir`, for targets alone: a student's code must not find the teacher's files."""
    before = _START.set(folder)
    try:
        yield
    finally:
        _START.reset(before)


def _listing(folders: Iterable[Path], most: int) -> _Listing:
    found: _Listing = {}
    for folder in dict.fromkeys(folders):
        with suppress(OSError), os.scandir(folder) as entries:
            for entry in islice(entries, most):
                found.setdefault(entry.name, []).append(folder / entry.name)
    return found


def _size(path: Path) -> int:
    try:
        return path.lstat().st_size
    except OSError:
        return 0


def _is_worth_copying(folder: Path) -> bool:
    return not (
        folder.name.startswith(_NEVER_COPIED)
        or os.path.ismount(folder)
        or os.path.exists(folder / "pyvenv.cfg")
        or not os.access(folder, os.R_OK)
    )


def _copied(file: Path, copy: Path, allowance: _Allowance) -> bool:
    if allowance.entries <= 0 or not os.path.isfile(file) or (size := _size(file)) > allowance.size:
        return False
    try:
        shutil.copy2(file, copy)
    except OSError:
        copy.unlink(missing_ok=True)
        return False
    allowance.entries -= 1
    allowance.size -= size
    return True


def _fill(
    copy: Path, listing: _Listing, allowance: _Allowance, hidden: bool = False
) -> list[tuple[Path, list[Path]]]:
    """Copy the files, smallest first, and link the rest. Folders are returned, to be done later."""
    folders = []
    for name in sorted(listing, key=lambda name: (_size(listing[name][0]), name)):
        original = listing[name][0]
        plain = not os.path.islink(original) and (hidden or not name.startswith("."))
        if plain and os.path.isdir(original):
            folders.append((copy / name, listing[name]))
        elif not (plain and _copied(original, copy / name, allowance)):
            _link(copy / name, original)
    return folders


def _link(link: Path, original: Path) -> None:
    with suppress(FileExistsError):  # two names that differ in case, on a disk that ignores it
        link.symlink_to(original)


def _descend(folders: Iterable[tuple[Path, list[Path]]], allowance: _Allowance) -> None:
    """Breadth first. A folder with more entries than are still allowed is linked whole."""
    waiting = deque(folders)
    while waiting:
        copy, originals = waiting.popleft()
        if allowance.entries > 0 and _is_worth_copying(originals[0]):
            listing = _listing(originals, allowance.entries + 1)
            if len(listing) <= allowance.entries:
                copy.mkdir(exist_ok=True)
                left = allowance.entries - len(listing)
                waiting += _fill(copy, listing, allowance)
                allowance.entries = left
                continue
        _link(copy, originals[0])


class Scratch:
    """A copy of `home`. Names that it lacks are taken from `start`, where the user stands."""

    def __init__(self, home: Path, start: Path) -> None:
        home = Path(os.path.realpath(home))
        try:
            self._root = os.path.realpath(mkdtemp(prefix=_PREFIX))
            self._at_the_latest = weakref.finalize(self, shutil.rmtree, self._root, True)
            try:
                self.folder = Path(self._root, *home.parts[1:])
                self.folder.mkdir(parents=True, exist_ok=True)
                self._populate(home, start)
            except BaseException:
                self.remove()
                raise
        except OSError as error:
            raise UsageError(f"cannot make a scratch copy of {home}: {error.strerror}") from None

    def _populate(self, home: Path, start: Path) -> None:
        top = _listing([home, start], _MOST_LISTED)
        below = _fill(self.folder, top, _Allowance(2000, 64 << 20), hidden=True)
        _descend(below, _Allowance(200, 16 << 20))
        for level, parent in enumerate(home.parents):
            parents, copy = [parent, *start.parents[level : level + 1]], self.folder.parents[level]
            listing = _listing(parents, _MOST_LISTED_ABOVE)
            listing.pop(home.parts[-1 - level], None)
            near = level == 0 and all(each != each.parent for each in parents)
            allowance = _Allowance(100 * near, 4 << 20)
            _descend(_fill(copy, listing, allowance), allowance)

    def at_home(self, text: str) -> str:
        """The text with the originals' paths in place of the copies'."""
        return text.replace(self._root, "")

    def remove(self) -> None:
        shutil.rmtree(self._root, ignore_errors=True)
        self._at_the_latest.detach()
