"""From the folders, zips and downloads that a teacher has, to the students of a class."""

import glob
import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp

from conformance.errors import UsageError, unknown
from conformance.grading.archives import Room, is_zip, names_in, unpack
from conformance.grading.downloads import upload_named
from conformance.grading.students import Student, liberties
from conformance.grading.submissions import has_wildcard, is_clutter

_CLASS_BYTES, _CLASS_FILES = 2**29, 50_000
_MOST_WRAPPERS = 8


def paths_named(arguments: Iterable[str]) -> list[Path]:
    found: dict[str, Path] = {}
    for argument in map(os.path.expanduser, arguments):
        if has_wildcard(argument):
            if not (names := sorted(glob.glob(argument))):
                raise UsageError(f"nothing matches {argument!r}")
        elif not os.path.exists(argument):
            beside = glob.glob(os.path.join(glob.escape(os.path.dirname(argument)), "*"))
            raise unknown("folder or zip", argument, beside, "It does not exist.")
        else:
            names = [argument]
        found |= {os.path.abspath(name): Path(os.path.abspath(name)) for name in names}
    return list(found.values())


def _name_of(path: Path) -> str:
    return path.name if path.is_dir() else path.stem


class Roster:
    """`patterns` are those of the parts' files. Zips are unpacked into `workspace`."""

    def __init__(self, patterns: Sequence[str], workspace: Path, ours: Collection[Path]) -> None:
        self._patterns, self._workspace = patterns, workspace
        self._ours = {os.path.realpath(path) for path in ours}
        self._room = Room(_CLASS_BYTES, _CLASS_FILES)
        self._students: dict[tuple[str, object], Student] = {}
        self.strays: list[str] = []
        """Files that are no student's."""

    def read(self, arguments: Sequence[str]) -> None:
        """A folder or zip that is named alone may be the whole class."""
        paths = paths_named(arguments)
        if len(paths) == 1 and (is_zip(paths[0]) or not has_wildcard(arguments[0])):
            self._alone(paths[0])
        else:
            self._class(paths)

    def read_one(self, arguments: Sequence[str]) -> None:
        """Whatever it holds, it is one student's."""
        path, *others = paths_named(arguments)
        if others:
            raise UsageError(f"--gradescope takes one submission, and these are {len(others) + 1}")
        self._one(path)

    def _one(self, path: Path) -> None:
        self._student(_name_of(path), path).add(path, self._inner_name(path), self._workspace)

    def students(self) -> list[Student]:
        """In order of name. Namesakes are told apart by their ids, or else by a number."""
        students = sorted(self._students.values(), key=lambda each: (each.name.casefold(), each.id))
        if not students:
            seen = f", only {', '.join(self.strays[:5])}" * bool(self.strays)
            raise UsageError(f"found no student's folder, zip or upload{seen}")
        uses, seen_so_far = Counter(each.name for each in students), Counter[str]()
        for student in students:
            student.trim()
            seen_so_far[name := student.name] += 1
            if uses[name] > 1:
                student.name = f"{name} ({student.id or seen_so_far[name]})"
        return students

    def _student(self, name: str, key: object) -> Student:
        return self._students.setdefault((name, key), Student(name))

    @staticmethod
    def _inner_name(path: Path) -> str:
        return "" if path.is_dir() or is_zip(path) else path.name

    def _is_asked(self, name: str) -> bool:
        return any(liberties(name, each.rpartition("/")[2]) is not None for each in self._patterns)

    def _children(self, path: Path) -> list[Path]:
        try:
            if is_zip(path):
                unpack(path, folder := Path(mkdtemp(dir=self._workspace)), self._room)
                path = folder
            return sorted(path.iterdir())
        except (UsageError, OSError) as error:
            why = error.strerror if isinstance(error, OSError) else error
            raise UsageError(f"{path} is refused: {why}") from None

    def _is_download(self, path: Path) -> bool:
        """One odd name proves nothing, since a student's `log_1_2_a.txt` looks like an upload."""
        names: set[tuple[str, bool]] = set()
        with suppress(UsageError, OSError):
            if is_zip(path):
                names = {(n.parts[0], bool(n.parts[1:])) for n in names_in(path) if n.parts}
            else:
                names = {(child.name, child.is_dir()) for child in path.iterdir()}
        uploads = [upload for each in names if (upload := upload_named(*each))]
        with_work = {
            (each.student, each.id)
            for each in uploads
            if not each.name or each.name.lower().endswith(".zip") or self._is_asked(each.name)
        }
        if any(self._is_asked(name) and not upload_named(name, False) for name, _ in names):
            return len(with_work) > 1
        return bool(with_work) or len({each.id for each in uploads}) > 1

    def _alone(self, path: Path, wrappers: int = 0) -> None:
        if not (path.is_dir() or is_zip(path)):
            self._class([path], is_named=True)
            return
        children = self._children(path)
        theirs = [c for c in children if not (is_clutter(c) or os.path.realpath(c) in self._ours)]
        inner = [child for child in theirs if child.is_dir() or is_zip(child)]
        files = [child.name for child in theirs if child not in inner]
        if self._is_download(path):
            self._class(children)
        elif self._is_one_students(files, inner):
            self._one(path)
        elif len(inner) == 1 and wrappers < _MOST_WRAPPERS and not any(map(self._owner, files)):
            self._class([child for child in children if child not in inner])
            self._alone(inner[0], wrappers + 1)
        else:
            self._class(children)

    def _is_one_students(self, files: Sequence[str], inner: Sequence[Path]) -> bool:
        """A starter file may lie beside the students' folders, and `*.py` may ask for ada.py."""
        holders = [
            folder
            for folder in inner
            if is_zip(folder) or any(self._is_asked(path.name) for path in folder.rglob("*"))
        ]
        own = [name for name in files if self._is_asked(name) and not self._owner(name)]
        return len(holders) < 2 and bool(own or not (inner or any(map(self._owner, files))))

    def _owner(self, file: str) -> tuple[str, str] | None:
        """The student and the file's own name, from `ada_kmp.py`, or from `ada.py` for `*.py`."""
        if self._is_asked(file):
            return (Path(file).stem, file) if self._is_asked(f"_{file}") else None
        for gap in re.finditer(r"[-_ ]+", file):
            if gap.start() and self._is_asked(file[gap.end() :]):
                return file[: gap.start()], file[gap.end() :]
        return None

    def _class(self, entries: Iterable[Path], is_named: bool = False) -> None:
        for path in entries:
            if os.path.realpath(path) in self._ours:
                continue
            is_container = not self._inner_name(path)
            if is_clutter(path):
                self.strays.append(path.name)
            elif upload := upload_named(path.name, path.is_dir()):
                student = self._student(upload.student, upload.id)
                student.id, student.renumbered = upload.id, upload.renumbered
                student.late |= upload.late
                student.add(path, upload.name, self._workspace)
            elif is_container and self._is_download(path):
                self._class(self._children(path))
            elif not is_container and (owner := self._owner(path.name)):
                self._student(owner[0], "").add(path, owner[1], self._workspace)
            elif is_container or is_named:
                self._one(path)
            else:
                self.strays.append(path.name)
