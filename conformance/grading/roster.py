"""From the folders, zips and downloads that a teacher has, to the students of a class."""

import glob
import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, count
from pathlib import Path
from tempfile import mkdtemp

from conformance.errors import UsageError, unknown
from conformance.grading.archives import Room, is_zip, unpack
from conformance.grading.downloads import upload_named
from conformance.grading.outline import outline_of, owner_of
from conformance.grading.students import Student, is_archive
from conformance.grading.submissions import has_wildcard, is_clutter

_CLASS_BYTES, _CLASS_FILES = 2**29, 50_000
_MOST_WRAPPERS = 8
_LOOSE = object()
"""The key of a student who is known from the names of loose files."""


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


def _opens(path: Path) -> bool:
    return path.is_dir() or is_zip(path)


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

    def students(self) -> list[Student]:
        """In order of name. Namesakes are told apart by their ids, or else by a number."""
        students = sorted(self._students.values(), key=lambda each: (each.name.casefold(), each.id))
        if not students:
            seen = f", only {', '.join(self.strays[:5])}" * bool(self.strays)
            raise UsageError(f"found no student's folder, zip or upload{seen}")
        uses = Counter(each.name for each in students)
        taken = set(uses)
        for student in students:
            student.trim()
            if uses[student.name] > 1:
                names = (f"{student.name} ({tag})" for tag in chain([student.id], count(1)) if tag)
                student.name = next(name for name in names if name not in taken)
                taken.add(student.name)
        return students

    def _student(self, name: str, key: object) -> Student:
        student = Student(name, ignored=self._ours)
        return self._students.setdefault((name.casefold(), key), student)

    def _one(self, path: Path) -> None:
        name = path.name if path.is_dir() else path.stem.removesuffix(".tar")
        self._student(name, path).add(path, path.name * (not _opens(path)), self._workspace)

    def _children(self, path: Path) -> list[Path]:
        try:
            if is_zip(path):
                unpack(path, folder := Path(mkdtemp(dir=self._workspace)), self._room)
                path = folder
            return sorted(path.iterdir())
        except (UsageError, OSError) as error:
            why = error.strerror if isinstance(error, OSError) else error
            raise UsageError(f"{path} is refused: {why}") from None

    def _alone(self, path: Path, wrappers: int = 0) -> None:
        if not _opens(path):
            self._class([path], is_named=True)
            return
        children, outline = self._children(path), outline_of(path, self._patterns)
        inner = [child for child in children if _opens(child) and self._may_be_student(child)]
        has_uploads = any(upload_named(child.name, child.is_dir()) for child in children)
        if outline.is_class or (has_uploads and not outline.has_own):
            self._class(children)
        elif outline.has_own or not (inner or outline.hands):
            self._one(path)
        elif len(inner) == 1 and wrappers < _MOST_WRAPPERS:
            self._class([child for child in children if child not in inner])
            self._alone(inner[0], wrappers + 1)
        else:
            self._class(children)

    def _may_be_student(self, path: Path) -> bool:
        is_idle = is_clutter(path) and not (
            (path / "pyvenv.cfg").is_file() and outline_of(path, self._patterns).has_own
        )
        return not is_idle and os.path.realpath(path) not in self._ours

    def _sections(self, entries: Iterable[Path]) -> set[Path]:
        """Those that are classes themselves. A student may keep old/kmp.py and new/kmp.py, so
        folders of folders count only if all that hold work are such."""
        outlines = {
            path: outline_of(path, self._patterns)
            for path in entries
            if _opens(path) and not upload_named(path.name, path.is_dir())
        }
        with_work = {path: each for path, each in outlines.items() if each.has_own or each.hands}
        if all(each.is_class and not each.has_own for each in with_work.values()):
            return set(with_work)
        return {path for path, each in with_work.items() if each.uploads > 1}

    def _class(self, entries: Sequence[Path], is_named: bool = False) -> None:
        theirs = list(filter(self._may_be_student, entries))
        sections = self._sections(theirs)
        loose = [
            each for each in {*entries} - {*theirs} if os.path.realpath(each) not in self._ours
        ]
        for path in theirs:
            if upload := upload_named(path.name, path.is_dir()):
                student = self._student(upload.student, upload.id)
                student.id, student.renumbered = upload.id, upload.renumbered
                student.late |= upload.late
                student.add(path, upload.name, self._workspace)
            elif path in sections:
                self._class(self._children(path))
            elif not _opens(path) and (owner := owner_of(path.name, self._patterns)):
                self._student(owner[0], _LOOSE).add(path, owner[1], self._workspace)
            elif _opens(path) or is_named or is_archive(path.name):
                self._one(path)
            else:
                loose.append(path)
        for path in sorted(loose):
            self._loose(path)

    def _loose(self, path: Path) -> None:
        """`s1_util.py` goes with `s1_kmp.py`."""
        for gap in reversed([*re.finditer("[-_ ]+", path.name)]):
            if student := self._students.get((path.name[: gap.start()].casefold(), _LOOSE)):
                return student.add(path, path.name[gap.end() :] or path.name, self._workspace)
        return self.strays.append(path.name)
