"""A student's files, and which of them answer a part."""

import glob
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import chain, count
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp

from conformance.errors import UsageError
from conformance.grading.archives import Room, is_zip, unpack
from conformance.grading.submissions import MOST_BYTES, MOST_FILES, is_clutter
from conformance.targets.languages import language_of
from conformance.targets.languages.c_family.survey import HEADERS

_COPY_NUMBER = re.compile(r"(?:-\d{1,2}| ?\(\d+\))+$")
_DEEPEST = 32
_MOST_ZIPS_DEEP = 3
_OTHER_ARCHIVES = (".7z", ".rar", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".jar")


def plain_name(name: str, without_number: bool = True) -> str:
    """The name that `kmp.py.txt`, `kmp.py.py`, `kmp.PY`, `kmp-1.py` or `kmp (2).py` once had."""
    path = PurePosixPath(name)

    def unnumbered(stem: str) -> str:
        return (_COPY_NUMBER.sub("", stem) if without_number else stem) or stem

    inner = unnumbered(path.stem)
    if language_of(inner) and path.suffix.lower() in (".txt", PurePosixPath(inner).suffix.lower()):
        path = path.with_name(inner)
    if not (language := language_of(path.name)):
        return name
    suffix = path.suffix if path.suffix in language.suffixes else path.suffix.lower()
    return str(path.with_name(unnumbered(path.stem) + suffix))


def _matches(name: str, pattern: str) -> bool:
    """From the right, since students put their work in folders of their own."""
    parts, wanted = name.split("/")[::-1], pattern.split("/")[::-1]
    return len(parts) >= len(wanted) and all(map(fnmatchcase, parts, wanted))


def liberties(name: str, pattern: str) -> int | None:
    """How far a file's name is from one that the pattern asks for. None if it is another file."""
    spellings = [name, plain_name(name, without_number=False), plain_name(name)]
    for distance, spelling in enumerate(spellings):
        if language_of(spelling):
            as_script = re.sub(r"\.ipynb$", ".py", spelling)
            for more, each in enumerate([spelling, as_script]):
                if _matches(each.casefold(), pattern.casefold()):
                    return distance + len(spellings) * more
    return None


def near_misses(pattern: str) -> list[str]:
    """The files in a pattern's folders that answer it only with some liberty."""
    folder, wanted = os.path.split(os.path.expanduser(pattern))
    files = map(os.path.normpath, sorted(glob.glob(os.path.join(folder, "*"), recursive=True)))
    names = ((file, os.path.basename(file)) for file in files)
    return [
        file
        for file, name in names
        if liberties(name, wanted) is not None
        and not (fnmatchcase(name, wanted) and language_of(name))
    ]


def may_be_work(name: str, pattern: str) -> bool:
    """Whether a teacher should look at this file, if no other answers the pattern."""
    path, stem = PurePosixPath(plain_name(name).casefold()), PurePosixPath(pattern).stem
    is_packed = path.suffix in (".zip", *_OTHER_ARCHIVES)
    return is_packed or bool(language_of(path.name)) or path.stem == stem.casefold()


@dataclass
class Student:
    name: str
    id: str = ""
    late: bool = False
    renumbered: bool = False
    files: dict[str, Path] = field(default_factory=dict)
    """By their names in the submission. A zip counts as a folder."""
    refused: dict[str, str] = field(default_factory=dict)
    """What could not be taken, and why."""
    clutter: list[str] = field(default_factory=list)
    _room: Room = field(default_factory=lambda: Room(MOST_BYTES, MOST_FILES))

    def add(self, path: Path, name: str, workspace: Path) -> None:
        """A file, a zip or a folder. With no name, it is the whole submission."""
        self._add(path, PurePosixPath(name), path.resolve(), workspace, 0)

    def _add(self, path: Path, name: PurePosixPath, top: Path, workspace: Path, zips: int) -> None:
        try:
            if name.name and (is_clutter(path) or path.name == "node_modules"):
                self.clutter.append(str(name) + "/" * path.is_dir())
            elif path.is_symlink() and name.name and not _is_file_in(path, top):
                raise UsageError("it is a link to something other than a file of the submission")
            elif len(name.parts) > _DEEPEST or zips > _MOST_ZIPS_DEEP:
                raise UsageError("it is nested too deeply")
            elif is_zip(path):
                unpack(path, folder := Path(mkdtemp(dir=workspace)), self._room)
                self._add(folder, name, folder, workspace, zips + 1)
            elif path.is_dir():
                for child in sorted(path.iterdir()):
                    self._add(child, name / child.name, top, workspace, zips)
            elif path.is_file() and os.access(path, os.R_OK):
                self.files[self._unused(name)] = path.absolute()
            else:
                raise UsageError("it cannot be read")
        except (UsageError, OSError) as error:
            why = error.strerror if isinstance(error, OSError) else str(error)
            self.refused[str(name) if name.name else path.name] = why or "it cannot be read"

    def _unused(self, name: PurePosixPath) -> str:
        """Canvas lets two uploads have one name."""
        copies = (name.with_stem(f"{name.stem} ({number})") for number in count(2))
        return next(each for each in map(str, chain([name], copies)) if each not in self.files)

    def trim(self) -> None:
        """Keep to the limits of a submission. Code comes first, and then the smaller files."""
        room = MOST_BYTES
        sizes = {name: path.stat().st_size for name, path in self.files.items()}
        ranked = sorted(sizes, key=lambda name: (not language_of(plain_name(name)), sizes[name]))
        for place, name in enumerate(ranked):
            if sizes[name] <= room and place < MOST_FILES:
                room -= sizes[name]
            else:
                del self.files[name]
                self.refused[name] = f"it is past {MOST_BYTES >> 20} MB or {MOST_FILES:,} files"

    def answering(self, pattern: str) -> list[str]:
        """The files that are nearest to the pattern: by their names, and then to the top."""

        def ranked() -> Iterator[tuple[tuple[bool, int, int], str]]:
            for name in self.files:
                if (distance := liberties(name, pattern)) is not None:
                    is_header = PurePosixPath(plain_name(name)).suffix in HEADERS
                    yield (is_header, distance, name.count("/")), name

        found = sorted(ranked())
        return [name for rank, name in found if rank == found[0][0]]


def _is_file_in(link: Path, folder: Path) -> bool:
    return link.is_file() and link.resolve().is_relative_to(folder)
