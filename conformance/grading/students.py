"""A student's files, and which of them answer a part."""

import glob
import os
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import chain, count
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp

from conformance.errors import UsageError
from conformance.grading.archives import Room, is_zip, unpack
from conformance.grading.downloads import upload_named
from conformance.grading.submissions import MOST_BYTES, MOST_FILES
from conformance.targets.languages import language_of
from conformance.targets.languages.c_family.survey import HEADERS

_COPY_NUMBER = re.compile(r"(?:-\d{1,2}| ?\(\d+\))+$")
_DEEPEST = 32
_MOST_ZIPS_DEEP = 3
_ARCHIVES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".jar")


_OF_ENVIRONMENTS = ("bin", "lib", "lib64", "include", "share", "etc", "scripts")


def is_archive(name: str) -> bool:
    return name.lower().endswith(_ARCHIVES)


def is_made(path: Path) -> bool:
    """Whether a tool made it. Some make their working folder a virtual environment."""
    if path.name.lower() in _OF_ENVIRONMENTS and os.path.exists(path.parent / "pyvenv.cfg"):
        return True
    return path.name.startswith((".", "__pycache__", "__MACOSX", "node_modules"))


def plain_name(name: str, without_number: bool = True) -> str:
    """The name that `kmp.py.txt`, `kmp.py.py`, `kmp.PY`, `kmp-1.py` or `kmp (2).py` once had."""
    path = PurePosixPath(name)
    if without_number and (upload := upload_named(path.name, False)) and upload.name.strip("."):
        path = path.with_name(upload.name)  # a download that was sorted into folders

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
    return is_archive(name) or bool(language_of(path.name)) or path.stem == stem.casefold()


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
    ignored: Collection[str] = ()
    """The real paths of the teacher's own files and of our output."""
    _room: Room = field(default_factory=lambda: Room(MOST_BYTES, MOST_FILES))

    def add(self, path: Path, name: str, workspace: Path) -> None:
        """A file, a zip or a folder. With no name, it is the whole submission."""
        self._add(path, PurePosixPath(name), path.resolve(), workspace, 0)

    def _add(self, path: Path, name: PurePosixPath, top: Path, workspace: Path, zips: int) -> None:
        if os.path.realpath(path) in self.ignored:
            return
        try:
            if name.name and is_made(path):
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

    def answering(self, pattern: str, but: Collection[str] = ()) -> list[list[str]]:
        """The files that answer a pattern, in ranks: by their names, and then from the top.
        Headers and empty files count only where there is no other."""
        ranks: dict[tuple[int, int], list[str]] = defaultdict(list)
        found = {
            name: distance
            for name in self.files
            if (distance := liberties(name, pattern)) is not None
            and PurePosixPath(plain_name(name)).name not in but
        }
        for name in [name for name in found if self._is_substantial(name)] or found:
            ranks[found[name], name.count("/")].append(name)
        return [sorted(ranks[rank]) for rank in sorted(ranks)]

    def _is_substantial(self, name: str) -> bool:
        is_header = PurePosixPath(plain_name(name)).suffix in HEADERS
        return not is_header and self.files[name].stat().st_size > 0


def _is_file_in(link: Path, folder: Path) -> bool:
    return link.is_file() and link.resolve().is_relative_to(folder)
