"""Excel's xlsx workbooks, through openpyxl."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

from stringcheck.files import archives
from stringcheck.files.columns import Columns
from stringcheck.files.limits import Limits
from stringcheck.files.records import Note, Record, UnreadableError, quoted, some
from stringcheck.files.sheets import WIDEST, Rows, Sheet, SheetReader

_LAST_ROW = 2**20
"""Excel's own limit."""
_CELL = re.compile(rb"<(?:\w+:)?(?:c|si)[ >]")
_MOST_CELLS = 3_000_000


def is_workbook(archive: ZipFile) -> bool:
    return any(name.startswith("xl/workbook.") for name in archive.namelist())


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like
            yield
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise UnreadableError(f"is a damaged xlsx workbook ({str(error)[:200]})") from None


def _rows(worksheet: Any) -> Rows:
    with _reading():
        worksheet.reset_dimensions()  # some programs write a wrong one, which would hide rows
        for number, row in enumerate(worksheet.iter_rows(values_only=True), 1):
            if number > _LAST_ROW:
                raise UnreadableError(f"is a damaged xlsx workbook: it has over {_LAST_ROW:,} rows")
            yield number, ["" if value is None else str(value) for value in row[:WIDEST]]


def _worksheets(data: bytearray, wanted: tuple[str, ...]) -> list[Any]:
    from openpyxl import load_workbook

    with _reading():
        sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    titles = [sheet.title for sheet in sheets]
    if not wanted:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if named := [sheet for sheet in sheets if sheet.title.casefold() in map(str.casefold, wanted)]:
        return named
    raise UnreadableError(f"has no --sheet {wanted[0]}; it has {some(list(map(quoted, titles)))}")


def require_small(archive: ZipFile, limits: Limits) -> None:
    """Every part is unpacked first, which also tests its checksum."""
    limits.require_size(sum(member.file_size for member in archive.infolist()), "unpacks to")
    cells = 0
    for member in archive.infolist():
        cells += _CELL.subn(b"", archives.content(archive, member, limits), _MOST_CELLS + 1)[1]
        if cells > _MOST_CELLS:
            raise UnreadableError(f"has over {_MOST_CELLS:,} cells and strings; save it as CSV")


def workbook(
    data: bytearray, wanted: tuple[str, ...], reader: SheetReader, note: Note
) -> list[Record]:
    samples = {each: reader.sample(_rows(each)) for each in _worksheets(data, wanted)}
    samples = {each: sample for each, sample in samples.items() if sample}
    sheets = {each: sheet for each, sample in samples.items() if (sheet := reader.sheet(sample))}
    if chosen := {each: sheet for each, sheet in sheets.items() if sheet.chosen}:
        sheets = chosen
    for each, sample in samples.items() if wanted or not sheets else ():
        used = {column for row in sample for column, cell in enumerate(row) if cell}
        if each not in sheets and len(used) > 1:
            raise UnreadableError(
                f"has no column of sequences in {quoted(each.title)}; "
                "--sequence-column chooses one by its heading or number"
            )
        sheets.setdefault(each, Sheet(sample, Columns([], 0, tuple(used))))
    if len(sheets) > 1 and not wanted:
        titles = some([quoted(each.title) for each in sheets])
        raise UnreadableError(f"has the worksheets {titles}; --sheet NAME chooses among them")
    records = []
    for each, sheet in sheets.items():
        if len(samples) > 1:
            note(f"is read from its worksheet {quoted(each.title)}")
        records += reader.records(sheet, _rows(each), note, is_text=False)
    return records
