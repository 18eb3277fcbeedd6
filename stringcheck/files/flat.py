"""GenBank and EMBL flat files, and GenPept and UniProt's, which share their layouts.

Biopython's scanners read them. `SeqIO` would also parse every feature, and reject the first lines
that plasmid editors write. And it only warns of a lost line, so the length is checked here.
"""

import io
import re
import warnings
from typing import Any

from stringcheck.files.records import PLAIN, Note, Record, UnreadableError, line_at, quoted, some

_FIRST_LINE = re.compile(r"(?:(LOCUS)[^\S\n]|ID   (?=.{,200}\d +(?:bp\.|aa\.|sq$)))", re.I | re.M)
_START = re.compile(f"^{_FIRST_LINE.pattern}", _FIRST_LINE.flags)
END = re.compile(r"\n(?://| ++//(?= *+(?:\n|\Z)))")
_LENGTH = re.compile(r"(?i)(\d{1,18}) +(?:bp|aa)\b")
_INDENTED = re.compile(r"\n( ++)ORIGIN *\n")
_VERSION = re.compile(r"(?i)VERSION +(\w\S*)")
_EMBL_VERSION = re.compile(r"(?i); SV (\d+);")
_NO_RESIDUE = re.compile(r"[^A-Za-z*-]")
_GENBANK_KEY = re.compile(
    r".*\d (?:bp|aa|rc) +\S*(?:[DR]NA|linear|circular)"
    r"|(?i:.*\n\s*(?:(?:DEFINITION|ACCESSION|FEATURES|COMMENT|SOURCE|KEYWORDS)[^\S\n]{2}|ORIGIN\s+1))"
)
_PREAMBLE = 4000
_CONTENT = re.compile(r"\S")


def _scanned(entry: str, is_genbank: bool) -> tuple[list[str], str]:
    """The lines of the header, and the sequence."""
    from Bio.GenBank.Scanner import EmblScanner, GenBankScanner

    scanner: Any = GenBankScanner() if is_genbank else EmblScanner()
    entry = re.sub(r"\n\s*\n", "\n", entry)
    if is_genbank and (indent := _INDENTED.search(entry)):  # as when pasted from a page
        entry = entry.replace(f"\n{indent[1]}", "\n")
    scanner.set_handle(io.TextIOWrapper(io.BytesIO(entry.encode("ascii", "replace")), "ascii"))
    scanner.handle.readline()
    scanner.line = scanner.RECORD_START
    with warnings.catch_warnings(action="ignore"):
        header = scanner.parse_header()
        scanner.parse_features(skip=True)
        return header, scanner.parse_footer()[1]


def _name(first: str, header: list[str]) -> str:
    """The accession with its version, as in the database's FASTA files, else the locus."""
    if version := next(filter(None, map(_VERSION.match, header)), None):
        return version[1]
    number = _EMBL_VERSION.search(first)
    return first.split()[1].rstrip(";") + (f".{number[1]}" if number else "")


def _record(entry: str, is_genbank: bool) -> Record:
    entry = entry if entry[:2].isupper() else entry.upper()
    first = entry[: entry.index("\n")]
    if not re.search(r"\n *+ORIGIN\b|\nSQ ", entry):
        raise ValueError("it has no sequence; download the full record, or its FASTA")
    if not (
        lengths := _LENGTH.findall(first) or re.findall(r"(?i)\nSQ .*?(\d{1,18}) +[BA][PA];", entry)
    ):
        raise ValueError("its first line gives no length, such as `4361 bp`")
    length = int(lengths[-1])
    header, symbols = _scanned(entry.replace("\xa0", " "), is_genbank)
    if odd := _NO_RESIDUE.search(symbols):
        raise ValueError(f"its sequence holds {odd[0]!r}, which is no residue")
    if len(symbols) != length:
        raise ValueError(f"it has {len(symbols):,} residues, and its first line says {length:,}")
    return Record(_name(first, header), symbols)


def is_flat_file(text: str) -> bool:
    """A title may stand above the first record, but no FASTA or FASTQ header."""
    start = _START.search(text, 0, _PREAMBLE)
    if not start or re.search(r"(?m)^[>@]", text[: start.start()]):
        return False
    return not start[1] or bool(_GENBANK_KEY.match(text, start.end()))


def flat_file(text: str, note: Note) -> list[Record]:
    records: list[Record] = []
    circular: list[str] = []
    start = _START.search(text)
    if start and _CONTENT.search(text, 0, start.start()):
        note(f"is read without the text above line {line_at(text, start.start())}; {PLAIN}")
    while start:
        kind = "GenBank" if start[1] else "EMBL"
        if not (end := END.search(text, start.end())):
            line = line_at(text, start.start())
            raise UnreadableError(f"is truncated: the {kind} record of line {line:,} has no //")
        entry = text[start.start() : end.end()] + "\n"
        try:
            records.append(_record(entry, bool(start[1])))
        except ValueError as error:
            line = line_at(text, start.start())
            raise UnreadableError(
                f"cannot be read in the {kind} record of line {line:,}: {str(error)[:200]}"
            ) from None
        if re.match(r"(?i).*\bcircular\b", entry):
            circular.append(records[-1].name)
        more = _CONTENT.search(text, end.end())
        start = more and _FIRST_LINE.match(text, more.start())
        if more and not start:
            line, rest = line_at(text, more.start()), text[more.start() : more.start() + 50]
            raise UnreadableError(f"is damaged: line {line:,}, {quoted(rest)}, begins no record")
    if circular:
        note(f"has circular DNA ({some(circular)}), and no match is sought across its origin")
    return records
