"""Sheets that are saved as text: which separator they have, and whether they are sheets at all."""

import csv
import re
from functools import partial

from stringcheck.files import oligos
from stringcheck.files.columns import Row
from stringcheck.files.records import Note, Parser, Record, UnreadableError
from stringcheck.files.sheets import WIDEST, Rows, Sheet, SheetReader

_ONE_COLUMN, _SPACES = "", " "
# The rarer come first, since a sheet with semicolons may have decimal commas.
_SEPARATORS = "\t", ";", "|", ",", _ONE_COLUMN, _SPACES
_NO_WORD = 12
"""No word of so many letters is spelled in bases."""
_OPENING = 2**18
_LINE = re.compile(r".*\n|.+")
_NAME_FIRST = re.compile(r"(.+?) ?[:=] (.*)|(.+?) ([53]['’′].*)")


def _words(line: str) -> Row:
    """A name and its oligo, else the columns that spaces set apart."""
    if len(line) < 1000 and (named := _NAME_FIRST.match(" ".join(line.split()))):
        return list(filter(None, named.groups()))
    cells: Row = []
    for word in line.split(maxsplit=WIDEST):
        if cells[1:] and len(word) <= 10 and oligos.is_oligo(word) and oligos.is_oligo(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _rows(text: str, separator: str, strict: bool) -> Rows:
    lines = (line[0] for line in _LINE.finditer(text))
    if separator == _ONE_COLUMN:
        yield from enumerate(([re.sub('^"(.*)"$', r"\1", line)] for line in lines), 1)
    elif separator == _SPACES:
        yield from enumerate(map(_words, lines), 1)
    else:
        csv.field_size_limit(max(len(text), csv.field_size_limit()))  # a cell may hold a genome
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        start = 1
        try:
            for row in reader:
                yield start, row
                start = reader.line_num + 1
        except csv.Error as error:
            raise UnreadableError(f"has a stray quote in line {start:,} ({error})") from None


def _convinces(sheet: Sheet, separator: str, is_list: bool, is_for_prose: bool) -> bool:
    """Whether lines are better read by these columns than as they stand. A text takes more
    convincing than a list, since a sentence may well mention a sequence."""
    columns, rows, cells = sheet.columns, sheet.rows, sheet.cells
    split = sum(len(row) > 1 for row in rows)
    is_split = 2 * split >= len(rows) or (columns.is_announced and len(columns.header) > 1)
    if not cells or not (is_split or separator == _ONE_COLUMN):
        return False
    if sheet.chosen and is_list:
        return True
    are_sequences = not is_for_prose and oligos.are_sequences(cells)
    if separator == _ONE_COLUMN:
        is_typed = all(map(oligos.is_oligo, cells)) and any(" " in cell for cell in cells)
        is_headed = columns.is_announced and all(map(oligos.is_letters, cells))
        is_marked = any(map(oligos.has_ends, cells))
        return are_sequences and (is_marked or (is_list and (is_typed or is_headed)))
    if not (is_list or columns.is_announced or cells[1:] or len(cells[0]) >= _NO_WORD):
        return False
    if separator == _SPACES:
        is_regular = split == len(rows) == len(cells) // len(columns.sequences)
        return are_sequences and is_regular and all(map(oligos.is_oligo, cells))
    could_be = all(oligos.is_oligo(cell) or oligos.is_peptide(cell) for cell in cells)
    is_headed = columns.is_plainly_headed and (is_list or could_be)
    return are_sequences or is_headed or (columns.is_announced and could_be and not is_for_prose)


def _parse(
    reader: SheetReader, sheet: Sheet, separator: str, text: str, note: Note
) -> list[Record]:
    return reader.records(sheet, _rows(text, separator, strict=True), note, is_text=True)


def sheet_parser(text: str, reader: SheetReader, is_list: bool) -> Parser | None:
    """None if it is no sheet. `is_list` says whether its lines would be entries otherwise."""
    for separator in _SEPARATORS:
        sheet = reader.sheet(reader.sample(_rows(text[:_OPENING], separator, strict=False)))
        if sheet and _convinces(sheet, separator, is_list, reader.is_for_prose):
            return partial(_parse, reader, sheet, separator)
    return None
