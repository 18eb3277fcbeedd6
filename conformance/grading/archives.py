"""Unpacking a zip, unless it would escape its folder or pass a limit."""

import lzma
import os
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from conformance.errors import UsageError

_ENCRYPTED, _UTF8 = 0x1, 0x800
_DEEPEST = 64
_LONGEST_STEM = 200


@dataclass
class Room:
    """What may be unpacked. Several zips can share it."""

    size: int
    files: int

    def __post_init__(self) -> None:
        self._limit = f"{self.size >> 20:,} MB or {self.files:,} files"

    def take(self, members: list[ZipInfo]) -> None:
        """`zipfile` reads no more of a member than the size that it declares."""
        size = sum(member.file_size for member in members)
        if size > self.size or len(members) > self.files:
            raise UsageError(f"it would unpack to more than {self._limit}")
        self.size, self.files = self.size - size, self.files - len(members)


def is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and path.is_file()


@contextmanager
def _opened(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except (BadZipFile, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
        raise UsageError(f"it is damaged, or no zip: {error}") from None
    except NotImplementedError as error:
        raise UsageError(f"it needs another tool: {error}") from None
    except OSError as error:
        raise UsageError(f"it cannot be unpacked: {error.strerror or error}") from None


def _place(member: ZipInfo) -> PurePosixPath:
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & _UTF8:  # macOS writes UTF-8 and does not say so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    place = PurePosixPath(name if name.strip("/") else "")
    if place.is_absolute() or ".." in place.parts or re.match(r"[A-Za-z]:/", name):
        raise UsageError(f"{name!r} in it would escape its folder")
    if len(place.parts) > _DEEPEST:
        raise UsageError(f"its folders are nested more than {_DEEPEST} deep")
    return PurePosixPath(*map(_short, place.parts))


def _short(name: str) -> str:
    """A zip's names may be longer than a disk's."""
    stem, suffix = os.path.splitext(name)
    if len(name.encode()) <= _LONGEST_STEM:
        return name
    return stem.encode()[:_LONGEST_STEM].decode(errors="ignore") + suffix[:8]


def names_in(path: Path) -> list[PurePosixPath]:
    with _opened(path) as archive:
        return [_place(member) for member in archive.infolist() if not member.is_dir()]


def unpack(path: Path, folder: Path, room: Room) -> None:
    """Every member is looked at before the first is written. A link becomes a plain file."""
    with _opened(path) as archive:
        room.take(members := archive.infolist())
        places = [folder / _place(member) for member in members]
        if any(member.flag_bits & _ENCRYPTED for member in members):
            raise UsageError("it needs a password")
        parents = {parent for place in places for parent in place.parents}
        for number, (member, place) in enumerate(zip(members, places)):
            if member.filename.endswith(("/", "\\")) or place == folder:
                place.mkdir(parents=True, exist_ok=True)
                continue
            place.parent.mkdir(parents=True, exist_ok=True)
            if place in parents or place.exists():  # two members have one name
                place = place.with_stem(f"{place.stem} ({number})")
            with archive.open(member) as source, place.open("wb") as copy:
                shutil.copyfileobj(source, copy)
