"""Hits as BED and as TSV. In both, a hit runs from `start` to before `end`, counted from 0."""

import re
from collections.abc import Iterator, Sequence

from conformance.errors import UsageError
from conformance.output.describe import printable
from conformance.output.exports import spreadsheet_cell
from stringcheck.files import Record
from stringcheck.files.records import quoted
from stringcheck.hits.search import Hit, Search

_COLUMNS = "record", "start", "end", "name", "edits", "strand", "matched"
_LONGEST_NAME = 255


def one_word(name: str) -> str:
    return printable(re.sub(r"\s", "_", name))[:_LONGEST_NAME]


def require_distinct(records: Sequence[Record], names: Sequence[str]) -> None:
    """Other tools find a sequence by its name."""
    first: dict[str, str] = {}
    for record, name in zip(records, names):
        if first.setdefault(name, record.symbols) != record.symbols:
            raise UsageError(f"two records are named {quoted(name)}; give each its own name")


def _rows(search: Search, found: Sequence[Sequence[Hit]]) -> list[tuple[Record, str, Hit]]:
    """Each hit with its record and its pattern's name: record by record, in order of start."""
    inputs, shape = search.inputs, search.shape
    order: dict[Record, int] = {}
    rows = []
    for case, hits in enumerate(found):
        texts = inputs.records(case, shape.searched)
        words = (
            [each for each in inputs.records(case, shape.sought) if each.symbols] if hits else []
        )
        for text in texts:
            order.setdefault(text, len(order))
        for hit in hits:
            text = texts[hit.text]
            rows.append((text, words[hit.entry].name, search.with_start(text.symbols, hit)))
    require_distinct(list(order), [one_word(text.name) for text in order])
    return sorted(rows, key=lambda row: (order[row[0]], row[2].start, row[2].end))


def bed(search: Search, found: Sequence[Sequence[Hit]]) -> Iterator[str]:
    """The score is the number of edits, up to the 1,000 that BED allows."""
    for text, name, hit in _rows(search, found):
        chromosome = re.sub("^#", "_", one_word(text.name))  # or the line would be a comment
        cells = chromosome, hit.start, hit.end, one_word(name), min(hit.edits, 1000), hit.strand
        yield "\t".join(map(str, cells)) + "\n"


def _cell(text: str) -> str:
    cell = spreadsheet_cell(text)
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell


def tsv(search: Search, found: Sequence[Sequence[Hit]]) -> Iterator[str]:
    yield "\t".join(_COLUMNS) + "\n"
    for text, name, hit in _rows(search, found):
        matched = text.symbols[hit.start : hit.end]
        cells = _cell(text.name), hit.start, hit.end, _cell(name), hit.edits, hit.strand
        yield "\t".join([*map(str, cells), _cell(matched)]) + "\n"
