"""From the rows of a sheet to its records."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from stringcheck.files import oligos
from stringcheck.files.columns import (
    SAMPLE,
    Columns,
    Row,
    cell_of,
    columns_called,
    filled,
    find_columns,
)
from stringcheck.files.records import PLAIN, Note, Record, UnreadableError, quoted, some

Rows = Iterable[tuple[int, Row]]
"""Each with its number, as an editor shows it."""

WIDEST = 256
"""The columns that are looked at."""
_BACKWARDS = re.compile(r"\b3\W+(to\W+)?5\b")
_COMMENT = re.compile(r"#(?!\d)")


def _tidied(rows: Rows, comments: list[str]) -> Iterator[tuple[int, Row]]:
    """Without blank rows, comments, and the white space around each cell."""
    for number, row in rows:
        cells = [cell.replace("\u200b", "").strip() for cell in row[:WIDEST]]
        if cells and _COMMENT.match(cells[0]) and not (cells[0] == "#" and cells[1:]):
            comments.append(str(number))
        elif any(cells):
            yield number, cells


@dataclass(frozen=True)
class Sheet:
    sample: Sequence[Row]
    """The first rows, which decide how all are read."""
    columns: Columns
    chosen: frozenset[str] = frozenset()
    """The names by which the user chose those columns."""

    @cached_property
    def rows(self) -> Sequence[Row]:
        return [row for row in self.sample[self.columns.first :] if row != self.columns.header]

    @cached_property
    def cells(self) -> list[str]:
        return [cell for column in self.columns.sequences for cell in filled(self.rows, column)]

    @property
    def is_of_sequences(self) -> bool:
        """And not of words, which a sheet of patterns may hold as well."""
        cells = self.cells
        return (
            oligos.are_sequences(cells)
            or any(oligos.has_ends(cell) or oligos.is_surely_oligo(cell) for cell in cells)
            or all(oligos.is_oligo(c) or oligos.is_peptide(c) or oligos.is_near(c) for c in cells)
        )

    @property
    def is_of_bases(self) -> bool:
        cells = self.cells
        if any(oligos.is_surely_peptide(c) and oligos.share_of_bases(c) < 0.6 for c in cells):
            return False
        return oligos.are_oligos(cells) or any(map(oligos.is_modified, cells))

    def account(self, is_cleaned: bool) -> str:
        """How it is read."""
        columns = self.columns
        said = f"is read as a sheet: sequences from column {columns.labels(*columns.sequences)}"
        if not columns.header and max(map(len, self.sample)) == 1:
            said = "is read as a list of sequences"
        if is_cleaned and any(oligos.bare(cell) != cell for cell in self.cells):
            said += ", without spaces and the marks of 5' and 3'"
        if columns.names is not None:
            said += f", names from {columns.labels(columns.names)}"
        if columns.others and not self.chosen:
            said += f"; --sequence-column can choose {columns.labels(*columns.others)}"
        return said


@dataclass(frozen=True)
class SheetReader:
    wanted: Sequence[str] = ()
    """The headings or numbers of the columns to read."""
    is_for_prose: bool = False
    """Whether the entries are sought in ordinary text, so that none is an oligo."""
    keep_case: bool = False
    met: set[str] = field(default_factory=set)
    """Those of `wanted` that some sheet has had."""

    def sample(self, rows: Rows) -> list[Row]:
        return [row for _, row in islice(_tidied(rows, []), SAMPLE)]

    def sheet(self, sample: Sequence[Row]) -> Sheet | None:
        columns = find_columns(sample, self.wanted, by_content=not self.is_for_prose)
        chosen = frozenset(name for name in self.wanted if columns_called(sample, name))
        return Sheet(sample, columns, chosen) if columns else None

    def records(self, sheet: Sheet, rows: Rows, note: Note, is_text: bool) -> list[Record]:
        columns = sheet.columns
        if len(columns.sequences) > 1 and not sheet.chosen:
            raise UnreadableError(
                f"has sequences in columns {columns.labels(*columns.sequences)}; "
                "--sequence-column chooses one by its heading or number, and may be repeated"
            )
        self.met.update(sheet.chosen)
        is_cleaned, of_bases = not self.is_for_prose and sheet.is_of_sequences, sheet.is_of_bases
        is_sequence = oligos.is_oligo if of_bases else oligos.is_letters
        backwards = [c for c in columns.sequences if _BACKWARDS.search(cell_of(columns.header, c))]
        advice = f"; {PLAIN}" * is_text
        records: list[Record] = []
        comments: list[str] = []
        empty, turned = [], []
        for number, row in islice(_tidied(rows, comments), columns.first, None):
            if row == columns.header:  # sheets that were joined
                continue
            for column in columns.sequences:
                symbols = cell_of(row, column)
                if not symbols or (is_cleaned and oligos.is_placeholder(symbols)):
                    empty.append(str(number))
                    continue
                if is_cleaned and not is_sequence(symbols):
                    raise UnreadableError(
                        f"has {quoted(symbols)} in row {number:,}, column {column + 1}, which is "
                        f"no sequence{' of nucleotides' * of_bases}{advice}"
                    )
                if is_cleaned:
                    if column in backwards and not oligos.has_ends(symbols):
                        symbols = f"3'{symbols}"
                    turned += [str(number)] * oligos.is_reversed(symbols)
                    symbols = oligos.bare(symbols if self.keep_case else symbols.upper())
                records.append(Record(_name(row, columns, column) or symbols, symbols))
        note(sheet.account(is_cleaned) + advice)
        for numbers, remark in (
            (comments, "begins with '#' in row {}, which is left out"),
            (empty, "has no sequence in row {}"),
            (turned, "runs from 3' to 5' in row {}, which is read backwards"),
        ):
            if numbers:
                note(remark.format(some([*dict.fromkeys(numbers)])))
        return records


def _name(row: Row, columns: Columns, column: int) -> str:
    name = "" if columns.names is None else " ".join(cell_of(row, columns.names).split())
    if name and len(columns.sequences) > 1:
        return f"{name}:{cell_of(columns.header, column) or column + 1}"
    return name
