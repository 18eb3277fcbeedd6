"""Zip archives, such as NCBI's downloads: which members are meant, and their content."""

import io
import lzma
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from stringcheck.files.limits import CHUNK, Limits
from stringcheck.files.records import Note, UnreadableError, some

MOST_MEMBERS = 10_000
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.|thumbs\.db$|readme[^/]*$|md5sums?\.txt$)|/$", re.I)
_NCBI = "ncbi_dataset/data/"
_SEQUENCES = re.compile(r"\.(f[an]a|fa|fas|fasta|fq|fastq|gb|gbk|gbff|gpff|embl)(\.gz)?$", re.I)
# An NCBI download holds each genome in several forms, beside its genes and proteins.
_GENOMES = r"(?<!_from_)genomic\.fna$", r"genomic\.gbff$", r"/gene\.fna$"
_FAULTS = (BadZipFile, EOFError, OSError, ValueError, OverflowError, RuntimeError)
_OFFICE = {"word/document.xml": "a Word document", "content.xml": "an OpenDocument file"}


def is_zip(data: bytearray) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:
        raise UnreadableError(f"is a zip archive that we cannot unpack ({error})") from None
    except (*_FAULTS, struct.error, zlib.error, lzma.LZMAError) as error:
        raise UnreadableError(f"is a truncated or damaged zip archive ({error})") from None


def opened(data: bytearray) -> ZipFile:
    if data.count(b"PK\x01\x02") > MOST_MEMBERS:  # the mark of an entry in its directory
        raise UnreadableError(f"is a zip archive of more than {MOST_MEMBERS:,} files; unpack it")
    with _reading():
        archive = ZipFile(io.BytesIO(data))
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise UnreadableError("is a zip archive with a password; unpack it")
    if kind := next((_OFFICE[name] for name in archive.namelist() if name in _OFFICE), None):
        raise UnreadableError(f"is {kind}; save it as text, CSV or xlsx")
    return archive


def _meant(names: list[str]) -> list[str]:
    sequences = [name for name in names if _SEQUENCES.search(name)]
    for form in _GENOMES:
        if genomes := [name for name in sequences if _NCBI in name and re.search(form, name)]:
            return genomes
    if len(choice := sequences or names) > 1:
        raise UnreadableError(f"holds {some(choice)}; --member NAME chooses among them")
    return choice


def _fits(name: str, wanted: str) -> bool:
    forms = name, PurePosixPath(name).name
    return any(form == wanted or fnmatchcase(form, wanted) for form in forms)


def chosen_members(archive: ZipFile, wanted: tuple[str, ...], note: Note) -> list[ZipInfo]:
    names = [name for name in archive.namelist() if not _CLUTTER.search(name)]
    if not names:
        raise UnreadableError("is a zip archive with no data in it")
    if not wanted:
        chosen = _meant(names)
    elif not (chosen := [name for name in names if any(_fits(name, each) for each in wanted)]):
        raise UnreadableError(f"has no --member {wanted[0]}; it holds {some(names)}")
    others = "; --member NAME chooses another" * (len(names) > len(chosen))
    note(f"is read from its {some(chosen)}{others}")
    kept = set(chosen)
    return [member for member in archive.infolist() if member.filename in kept]


def content(archive: ZipFile, member: ZipInfo, limits: Limits) -> bytearray:
    with _reading(), archive.open(member) as stream:
        return limits.joined(iter(lambda: stream.read(CHUNK), b""), "unpacks to")
