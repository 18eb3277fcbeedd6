"""Whether a folder or zip holds a class or one student's work, going by the names in it."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from conformance.errors import UsageError
from conformance.grading.archives import is_zip, names_in
from conformance.grading.downloads import upload_named
from conformance.grading.students import is_archive, is_made, liberties

_SOURCE_FOLDERS = ("src", "source", "code", "lib", "app", "main")


def is_asked(name: str, patterns: Sequence[str]) -> bool:
    return any(liberties(name, each.rpartition("/")[2]) is not None for each in patterns)


def owner_of(file: str, patterns: Sequence[str]) -> tuple[str, str] | None:
    """Its student and its own name, from `s1_kmp.py`, `kmp_s1.py` or, for `*.py`, `s1.py`."""
    path = PurePosixPath(file)
    if is_asked(file, patterns):
        return (path.stem, file) if is_asked(f"_{file}", patterns) else None
    cuts = [
        (path.stem[: g.start()], path.stem[g.end() :]) for g in re.finditer("[-_ ]+", path.stem)
    ]
    ways = [*cuts, *(cut[::-1] for cut in reversed(cuts))]
    named = ((owner, stem + path.suffix) for owner, stem in ways if owner)
    return next((each for each in named if is_asked(each[1], patterns)), None)


@dataclass(frozen=True)
class Outline:
    has_own: bool
    """Whether a part's file lies where its student would put it."""
    hands: int
    """How many folders, zips, uploads or names hold work on one and the same part."""
    uploads: int
    """How many students' uploads hold work."""

    @property
    def is_class(self) -> bool:
        return self.hands > 1


def _files_in(path: Path) -> list[PurePosixPath]:
    found = []
    if is_zip(path):
        with suppress(UsageError):
            found = names_in(path)
    for parent, folders, names in os.walk(path):
        folders[:] = (name for name in folders if not is_made(Path(parent, name)))
        found += [PurePosixPath(parent, name).relative_to(path) for name in names]
    return [name for name in found if not any(p.startswith((".", "__")) for p in name.parts)]


def _outline_for(files: Sequence[PurePosixPath], pattern: str) -> Outline:
    has_own, folders, uploads, owners = False, set(), set(), set()
    for file in files:
        top, is_deep = file.parts[0], len(file.parts) > 1
        upload = upload_named(top, is_deep)
        name = upload.name if upload and not is_deep else file.name
        if not (upload or is_deep) and (owner := owner_of(name, [pattern])):
            owners.add(owner[0].casefold())
        elif not (is_archive(name) or is_asked(name, [pattern])):
            continue
        elif upload:
            uploads.add((upload.student, upload.id))
        elif not is_archive(name) and (
            top.casefold() in _SOURCE_FOLDERS or len(file.parts) == pattern.count("/") + 1
        ):
            has_own = True
        else:
            folders.add(top)
    beside_it = 2 * has_own  # test_kmp.py and kmp_old.py are no students
    hands = len(folders) + len(uploads) + max(0, len(owners) - beside_it)
    return Outline(has_own, hands, len(uploads))


def outline_of(path: Path, patterns: Sequence[str]) -> Outline:
    files = [file for file in _files_in(path) if file.parts]
    each = [_outline_for(files, pattern) for pattern in patterns]
    return Outline(
        any(one.has_own for one in each),
        max(one.hands for one in each),
        max(one.uploads for one in each),
    )
