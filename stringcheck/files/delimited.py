"""Sheets that are saved as text: which separator they have, and whether they are sheets at all."""

import csv
import re
from functools import partial

from stringcheck.files import oligos
from stringcheck.files.columns import Row, cell_of
from stringcheck.files.records import PLAIN, Note, Parser, Record, UnreadableError
from stringcheck.files.sheets import WIDEST, Rows, Sheet, SheetReader

_ONE_COLUMN, _SPACES, _TABS = "", " ", "\t\t"
# The rarer come first, since a sheet with semicolons may have decimal commas.
_SEPARATORS = "\t", _TABS, ";", "|", ",", _ONE_COLUMN, _SPACES
_NO_WORD = 12
"""No word of so many letters is spelled in bases."""
_MOST_TITLES = 6
"""Above the rows of a sheet that is given as a text."""
_OPENING = 2**18
_LINE = re.compile(r".*\n|.+")
_NAME_FIRST = re.compile(r"(.+?) ?[:=] (.*)|(.+?) ([53]['’′].*)")


def _continues(groups: list[str], word: str) -> bool:
    """Whether a word is the next group of an oligo, and not a column such as F or R."""
    size = len(groups[0])
    if not (3 <= size == len(groups[-1]) <= 10 and all(map(oligos.is_oligo, [groups[0], word]))):
        return False
    return len(word) == size or (
        len(word) < size and len(groups) > 1 and not word.strip("ACGTUacgtu")
    )


def _words(line: str) -> Row:
    """A name and its oligo, else the columns that spaces set apart."""
    if len(line) < 1000 and (named := _NAME_FIRST.match(" ".join(line.split()))):
        return list(filter(None, named.groups()))
    cells: Row = []
    for word in line.split(maxsplit=WIDEST):
        if cells[1:] and _continues(cells[-1].split(), word):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _rows(text: str, separator: str, strict: bool) -> Rows:
    lines = (line[0] for line in _LINE.finditer(text))
    if separator == _ONE_COLUMN:
        yield from enumerate(([re.sub('^"(.*)"$', r"\1", line)] for line in lines), 1)
    elif separator == _TABS:
        yield from enumerate((re.split(r"\t+", line.strip(), maxsplit=WIDEST) for line in lines), 1)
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
            raise UnreadableError(
                f"has a stray quote in line {start:,} ({error}); {PLAIN}"
            ) from None


def _is_lined_up(sheet: Sheet) -> bool:
    """Whether runs of tabs have put one column's cells in several."""
    spread = sheet.columns.sequences[1:] and not sheet.columns.header
    counts = (sum(bool(cell_of(row, c)) for c in sheet.columns.sequences) for row in sheet.rows)
    return bool(spread) and all(count <= 1 for count in counts)


def _is_beyond_doubt(sheet: Sheet) -> bool:
    """A sentence or a program may mention a sequence. A sheet has one in nearly every row."""
    cells = sheet.cells
    could_be = sum(oligos.is_oligo(c) or oligos.is_peptide(c) or oligos.is_near(c) for c in cells)
    if could_be < 0.8 * max(len(cells), len(sheet.rows) * 0.75) or not oligos.are_sequences(cells):
        return False
    is_long = max(map(len, cells)) >= _NO_WORD
    is_pure = any(oligos.share_of_bases(oligos.bare(c)) == 1 and not c.istitle() for c in cells)
    return is_long or is_pure or sheet.columns.is_announced


def _is_typed(sheet: Sheet, text: str, is_list: bool) -> bool:
    """Whether a single column is more than a bare list, which stays as it is written."""
    cells = sheet.cells
    if not (oligos.are_sequences(cells) and is_list):
        return oligos.are_sequences(cells) and all(map(oligos.has_ends, cells))
    is_spaced = any(" " in cell and oligos.is_in_groups(cell) for cell in cells)
    is_dressed = (is_spaced or text.startswith('"')) and all(map(oligos.is_oligo, cells))
    is_headed = sheet.columns.is_announced and _is_beyond_doubt(sheet)
    return is_dressed or is_headed or any(map(oligos.has_ends, cells))


def _convinces(sheet: Sheet, text: str, separator: str, is_list: bool, is_for_prose: bool) -> bool:
    """Whether lines are better read by these columns than as they stand."""
    columns, rows, cells = sheet.columns, sheet.rows, sheet.cells
    split = sum(len(row) > 1 for row in rows)
    is_split = 2 * split >= len(rows) or (columns.is_announced and len(columns.header) > 1)
    if not cells or not (is_split or separator == _ONE_COLUMN):
        return False
    if separator == "\t" and _is_lined_up(sheet):
        return False
    if is_list and (sheet.chosen or (columns.is_plainly_headed and separator != _SPACES)):
        return True
    if is_for_prose:
        return False
    if separator == _ONE_COLUMN:
        return _is_typed(sheet, text, is_list)
    is_long = max(map(len, cells)) >= _NO_WORD
    if separator == _SPACES:
        is_regular = split == len(rows) == len(cells) // len(columns.sequences)
        is_sure = _is_beyond_doubt(sheet) and all(map(oligos.is_oligo, cells))
        is_named = columns.names is not None and not oligos.is_oligo(cell_of(rows[0], 0))
        return is_regular and is_sure and (is_list or (is_long and is_named))
    if not is_list:
        is_enough = columns.is_announced or len(cells) > 1 or is_long
        is_headed = columns.is_plainly_headed and oligos.are_sequences(cells)
        return columns.first <= _MOST_TITLES and (
            is_headed or (is_enough and _is_beyond_doubt(sheet))
        )
    if 2 * text.count(f"{separator} ") > text.count(separator):  # as in phrases
        return _is_beyond_doubt(sheet)
    return oligos.are_sequences(cells) or (columns.is_announced and sheet.is_of_sequences)


def _parse(
    reader: SheetReader, sheet: Sheet, separator: str, text: str, note: Note
) -> list[Record]:
    return reader.records(sheet, _rows(text, separator, strict=True), note, is_text=True)


def sheet_parser(text: str, reader: SheetReader, is_list: bool) -> Parser | None:
    """None if it is no sheet. `is_list` says whether its lines would be entries otherwise."""
    opening = text[:_OPENING]
    for separator in _SEPARATORS:
        sheet = reader.sheet(reader.sample(_rows(opening, separator, strict=False)))
        if sheet and _convinces(sheet, opening, separator, is_list, reader.is_for_prose):
            return partial(_parse, reader, sheet, separator)
    return None
