"""Users' files as they have them: unpacked, decoded, and split into records."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from zipfile import ZipFile

from conformance.errors import UsageError
from stringcheck.cases import is_json
from stringcheck.files import archives, formats, workbooks
from stringcheck.files.decoding import decoded, glimpses
from stringcheck.files.limits import CHUNK, Limits
from stringcheck.files.records import Note, Record, UnreadableError
from stringcheck.files.sheets import SheetReader
from stringcheck.files.unpacking import stored, unpacked

__all__ = ["Limits", "Reader", "Record", "SheetReader"]

_MOST_NOTES = 8
_LARGE = 2**24


@dataclass(frozen=True)
class Reader:
    limits: Limits = field(default_factory=Limits)
    encoding: str | None = None
    keep_case: bool = False
    plain: bool = False
    """Take every file as plain text, and every line of a list as it stands."""
    note: Callable[[str], None] = lambda message: None
    """Is told of each guess that could surprise."""
    sheets: SheetReader = field(default_factory=SheetReader)
    worksheets: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    """Of a zip archive."""

    def texts(self, source: str) -> list[Record]:
        """The records of a file that has them, else the whole file as one."""
        return self._read(source, is_list=False)

    def entries(self, source: str) -> list[Record]:
        """The records of a file that has them, else one for each line."""
        return self._read(source, is_list=True)

    def text(self, source: str) -> str:
        """A file unpacked and decoded, and no more."""
        with self.about(source) as note:
            data = unpacked(stored(source, self.limits), self.limits)
            if archives.is_zip(data):
                raise UnreadableError("is a zip archive or a workbook, not text")
            if is_json(next(glimpses(data), "")):
                self.limits.count_ahead(glimpses(data), formats.JSON_ITEM)
            else:
                self._counted(data, is_list=True)
            return decoded(data, self.encoding, note)

    @contextmanager
    def about(self, source: str) -> Iterator[Note]:
        """Put a file's name before its notes and its refusal."""
        name = "standard input" if source == "-" else source
        said: set[str] = set()

        def note(message: str) -> None:
            if message not in said and len(said) < _MOST_NOTES:
                said.add(message)
                self.note(f"{name} {message}")

        try:
            yield note
        except UnreadableError as error:
            raise UsageError(f"{name} {error}") from None

    def _read(self, source: str, is_list: bool) -> list[Record]:
        with self.about(source) as note:
            data = unpacked(stored(source, self.limits), self.limits)
            read = self._archive if archives.is_zip(data) else self._parsed
            records = read(data, is_list, note)
            self.limits.require_count(len(records))
            if not any(record.symbols for record in records):
                note("holds no symbols")
            return records

    def _archive(self, data: bytearray, is_list: bool, note: Note) -> list[Record]:
        archive = archives.opened(data)
        if workbooks.is_workbook(archive):
            return self._workbook(data, archive, note)
        records: list[Record] = []
        size = 0
        for member in archives.chosen_members(archive, self.members, note):
            self.limits.require_size(size + member.file_size, "unpacks to")
            try:
                inner = unpacked(archives.content(archive, member, self.limits), self.limits)
                self.limits.require_size(size := size + len(inner), "unpacks to")
                records += self._member(inner, is_list, note)
            except UnreadableError as error:
                raise UnreadableError(f"holds {member.filename}, which {error}") from None
            self.limits.require_count(len(records))
        return records

    def _member(self, data: bytearray, is_list: bool, note: Note) -> list[Record]:
        if not archives.is_zip(data):
            return self._parsed(data, is_list, note)
        if not workbooks.is_workbook(archive := archives.opened(data)):
            raise UnreadableError("is a zip archive too; unpack it")
        return self._workbook(data, archive, note)

    def _workbook(self, data: bytearray, archive: ZipFile, note: Note) -> list[Record]:
        if self.plain:
            raise UnreadableError("is an xlsx workbook, which --plain cannot read")
        workbooks.require_small(archive, self.limits)
        return workbooks.workbook(data, self.worksheets, self.sheets, note)

    def _format(self, text: str, is_list: bool) -> formats.Format:
        if self.plain:
            return formats.LINES if is_list else formats.TEXT
        return formats.format_of(text, self.sheets, is_list)

    def _counted(self, data: bytearray, is_list: bool) -> re.Pattern[str] | None:
        """Count a large file's records before its text doubles the memory. Gives their mark."""
        if len(data) < _LARGE:
            return None
        opening = "".join(islice(glimpses(data), 4))
        try:
            mark = self._format(opening, is_list).mark
        except UnreadableError:  # the whole text will show why
            return None
        if mark:
            self.limits.count_ahead(glimpses(data), mark)
        return mark

    def _parsed(self, data: bytearray, is_list: bool, note: Note) -> list[Record]:
        mark = self._counted(data, is_list)
        text = decoded(data, self.encoding, note)
        data.clear()
        format = self._format(text, is_list)
        if format.mark and format.mark is not mark:
            chunks = (text[at : at + CHUNK] for at in range(0, len(text), CHUNK))
            self.limits.count_ahead(chunks, format.mark)
        records = format.parse(text, note)
        if format.is_upper_cased and not self.keep_case:
            for i, (name, symbols, qualities) in enumerate(records):
                if not symbols.isupper():
                    records[i] = Record(name, symbols.upper(), qualities)
        return records
