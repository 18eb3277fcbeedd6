"""Which row of a sheet is its header, and which columns hold the sequences and their names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from stringcheck.files import oligos
from stringcheck.files.records import quoted, some

Row = list[str]

_KINDS = (
    "seq|sequence|pattern|oligo|oligonucleotide|primer|probe|read|barcode|motif|peptide|protein"
    "|site|guide|spacer|adapter|forward|reverse|fwd|rev|[a-z]{0,2}[dr]na|kmer"
)
_OF_SEQUENCES = re.compile(rf"(?:(?:recognition|target|index|aa) )?(?:(?:{_KINDS})s? ?)+")
_OF_THE_SEQUENCES = re.compile("seq|sequences?|patterns?")
_OF_NAMES = re.compile(r"(?:\w+ )?(?:name|id)s?|label|sample|enzyme|gene|accession")
_LIKE_BASES = re.compile("strand|data|start|status|run|tm|gc|nt|aa")
_MOST_TITLES = 30
SAMPLE = 200
"""The rows that decide how a sheet is read."""


def cell_of(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def filled(rows: Sequence[Row], column: int) -> list[str]:
    return [
        cell for row in rows if (cell := cell_of(row, column)) and not oligos.is_placeholder(cell)
    ]


def _words(heading: str) -> str:
    """`Primer_Sequence (5' to 3')` is `primer sequence`."""
    bare = re.sub(r"\(.*|\[.*|(?<![^\W_])5\W.*3\W*$", "", heading[:60].lower())
    return " ".join(re.findall(r"[^\W_]+", bare))


def _announces(heading: str) -> bool:
    return bool(_OF_SEQUENCES.fullmatch(_words(heading)))


def _has_names(header: Row) -> bool:
    return any(_OF_NAMES.fullmatch(_words(heading)) for heading in header)


@dataclass(frozen=True)
class Columns:
    header: Row
    """Empty if there is none."""
    first: int
    """The first row of entries."""
    sequences: tuple[int, ...]
    names: int | None = None
    others: tuple[int, ...] = ()
    """Those that hold sequences too."""

    def labels(self, *columns: int) -> str:
        headed = ((column + 1, cell_of(self.header, column)) for column in columns)
        return some([f"{i} ({quoted(heading)})" if heading else str(i) for i, heading in headed])

    @property
    def is_announced(self) -> bool:
        """Whether a heading says that its column holds sequences."""
        return _announces(cell_of(self.header, self.sequences[0]))

    @property
    def is_plainly_headed(self) -> bool:
        """Whether the header alone shows a sheet, as `name,pattern` does, whatever is below it."""
        last = _words(cell_of(self.header, self.sequences[0])).rpartition(" ")[2]
        return bool(_OF_THE_SEQUENCES.fullmatch(last)) and _has_names(self.header)


def _is_entry(row: Row, column: int, of_peptides: bool) -> bool:
    """An entry with a slip in it counts, so that it is refused and not dropped as a heading."""
    cell = cell_of(row, column)
    if not cell or _announces(cell) or _LIKE_BASES.fullmatch(cell.lower()):
        return False
    if oligos.is_surely_oligo(cell):
        return True
    could_be = (
        oligos.is_near(cell) or oligos.is_oligo(cell) or (of_peptides and oligos.is_peptide(cell))
    )
    return could_be and (oligos.is_surely_peptide(cell) or not _has_names(row))


def _header_row(rows: Sequence[Row], column: int) -> int:
    """The last heading above the column's entries, else -1."""
    cells, opening = filled(rows, column), rows[:_MOST_TITLES]
    announcing = [i for i, row in enumerate(opening) if _announces(cell_of(row, column))]
    is_sure = any(oligos.is_surely_oligo(cell) or oligos.is_surely_peptide(cell) for cell in cells)
    if not is_sure:
        return next((i for i in announcing if any(rows[i][1:])), [*announcing, -1][0])
    of_peptides = not any(map(oligos.is_surely_oligo, cells))
    top = next((i for i, row in enumerate(rows) if _is_entry(row, column, of_peptides)), 0)
    above = [i for i, row in enumerate(opening[:top]) if cell_of(row, column)]
    named = [i for i in above if i in announcing or _has_names(rows[i])]
    return (named or above or [-1])[-1]


def _has_bases(cells: Sequence[str]) -> bool:
    return any(oligos.is_oligo(cell) and oligos.share_of_bases(cell) > 0.6 for cell in cells)


def _found(rows: Sequence[Row], by_content: bool) -> dict[int, int]:
    """Each column that holds sequences, or else is said to, with the row of its heading."""
    tops = {column: _header_row(rows, column) for column in range(max(map(len, rows)))}
    header = rows[max(tops.values())] if max(tops.values()) >= 0 else []
    below = {column: filled(rows[top + 1 :], column) for column, top in tops.items()}
    # A column that is empty so far may be filled beyond the sample.
    unknown = [column for column in tops if not below[column] and len(rows) >= SAMPLE]
    said = [
        column
        for column, top in tops.items()
        if top >= 0
        and _announces(rows[top][column])
        and (column in unknown or not all(map(str.isdigit, below[column])))
    ]
    holding = [
        column
        for column in tops
        if by_content
        and oligos.are_sequences(below[column])
        and (column in said or not _has_names([cell_of(header, column)]))
    ]
    if holding:
        said = [c for c in said if c in holding or c in unknown or _has_bases(below[c])]
    return {column: tops[column] for column in sorted({*holding, *said})}


def _the_sequences(rows: Sequence[Row], found: dict[int, int]) -> dict[int, int]:
    """Of several, the one headed `sequence`, unless another is headed as `sequence 2` is."""
    headings = {c: _words(rows[top][c]) if top >= 0 else "" for c, top in found.items()}
    plainly = [
        c
        for c, words in headings.items()
        if _OF_THE_SEQUENCES.fullmatch(words.rstrip("0123456789 "))
    ]
    return {column: found[column] for column in plainly} or found


def columns_called(rows: Sequence[Row], name: str) -> dict[int, int]:
    """Those with this heading or number, each with the row of its heading."""
    if name.isdecimal():
        column = int(name[:9]) - 1
        return {column: _header_row(rows, column)} if column >= 0 and filled(rows, column) else {}
    for top, row in enumerate(rows[:_MOST_TITLES]):
        if headed := {i: top for i, cell in enumerate(row) if cell.casefold() == name.casefold()}:
            return headed
    return {}


def _names(rows: Sequence[Row], header: Row, sequences: Sequence[int]) -> int | None:
    """The column headed as names, else the first of varied words, else of numbers on the left."""

    def rank(column: int) -> tuple[bool, ...]:
        heading, cells = cell_of(header, column), filled(rows, column)
        is_numbers, repeats = all(map(str.isdigit, cells)), 2 * len(set(cells)) <= len(cells)
        return "name" not in _words(heading), not _has_names([heading]), is_numbers, repeats

    def may_name(column: int) -> bool:
        cells = filled(rows, column)
        if column in sequences or _has_names([cell_of(header, column)]):
            return column not in sequences and bool(cells)
        has_words = any(re.search(r"[^\d.,%-]", cell) for cell in cells)
        return not all(map(oligos.is_surely_oligo, cells)) and (column < sequences[0] or has_words)

    return min(filter(may_name, range(max(map(len, rows), default=0))), key=rank, default=None)


def find_columns(rows: Sequence[Row], wanted: Sequence[str], by_content: bool) -> Columns | None:
    """From a sheet's first rows: the columns that are `wanted`, else those that hold sequences."""
    if not rows:
        return None
    every = _found(rows, by_content)
    found = {column: top for name in wanted for column, top in columns_called(rows, name).items()}
    if not (found := found or _the_sequences(rows, every)):
        return None
    top, sequences = max(found.values()), tuple(found)
    header = rows[top] if top >= 0 else []
    names = _names(rows[top + 1 :], header, sequences)
    return Columns(
        header, top + 1, sequences, names, tuple(c for c in every if c not in (*found, names))
    )
