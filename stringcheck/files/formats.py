"""From text to records: FASTA, FASTQ, plain text, and lists of one entry a line."""

import io
import re
from collections.abc import Callable
from typing import NamedTuple

from stringcheck.files.decoding import line_at
from stringcheck.files.unpacking import UnreadableError


class Record(NamedTuple):
    name: str
    symbols: str


Note = Callable[[str], None]
Parser = Callable[[str, Note], list[Record]]

_PLAIN = "--plain reads it as it stands"
_RESIDUES = r"A-Za-z*.$?~\-"
_FIRST_CONTENT = re.compile(r"^[^\S\n]*([^\s#;!])", re.MULTILINE)
_HEADER = re.compile(r"^[^\S\n]*>(.*)", re.MULTILINE)
_COMMENT = re.compile(r"\n[^\S\n]*[#;!].*")
_NO_RESIDUE = re.compile(rf"[^{_RESIDUES}\s]")
_SEQUENCE_LINE = re.compile(rf"\s*[{_RESIDUES}]{{10,}}[^\S\n]*$", re.MULTILINE)
_FASTQ = re.compile(r"@.*\n(?:[^\n+].*\n|\n)*+\+")
_CUT_FASTQ = re.compile(r"@.*\n[ACGTUNacgtun]+\s*\Z")
_WRAPPED = re.compile(r"(?:[ACGTUNacgtun]{10,}+\n)++[ACGTUNacgtun]+")
_PREAMBLE = 2000


def sequence_format(text: str) -> Parser | None:
    """The parser for a FASTA or FASTQ text, and None for any other."""
    first = _FIRST_CONTENT.search(text)
    if first is None:
        return None
    if first[1] == ">":
        return fasta
    if _FASTQ.match(text, first.start(1)) or _CUT_FASTQ.match(text, first.start(1)):
        return fastq
    if header := _HEADER.search(text, 0, _PREAMBLE):  # a title above the first record
        body = _COMMENT.sub("", text[header.end() : header.end() + _PREAMBLE])
        return fasta if _SEQUENCE_LINE.match(body) else None
    return None


def _name(title: str, number: int) -> str:
    return title.split()[0] if title.strip() else f"record {number}"


def fasta(text: str, note: Note) -> list[Record]:
    """Not Biopython's readers: each takes one style of comment, and none says where a fault is."""
    headers = list(_HEADER.finditer(text))
    if title := _FIRST_CONTENT.search(text, 0, headers[0].start()):
        line = line_at(text, title.start())
        note(f"is read as FASTA, without the text from line {line} to the first '>'; {_PLAIN}")
    records: list[Record] = []
    spaced = False
    for header, end in zip(headers, [*(each.start() for each in headers[1:]), len(text)]):
        body = _COMMENT.sub("\n", text[header.end() : end])
        if odd := _NO_RESIDUE.search(body):
            lines = text[header.end() : end].split("\n")
            line = line_at(text, header.start()) + next(
                i for i, each in enumerate(lines) if odd[0] in _COMMENT.sub("", "\n" + each)
            )
            raise UnreadableError(
                f"looks like FASTA, but line {line:,} holds {odd[0]!r}, which is no residue; "
                + _PLAIN
            )
        spaced = spaced or (" " in body and bool(re.search(r"\S +\S", body)))
        records.append(Record(_name(header[1], len(records) + 1), "".join(body.split())))
    if spaced:
        note(f"is read as FASTA, without the spaces in its sequences; {_PLAIN}")
    if not records[-1].symbols and not text.endswith("\n"):
        raise UnreadableError(f"is truncated: it ends in a header, on line {line_at(text, end):,}")
    return records


def fastq(text: str, note: Note) -> list[Record]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    first = _FIRST_CONTENT.search(text)
    stream = io.StringIO(text)
    stream.seek(first.start(1) if first else 0)
    records: list[Record] = []
    try:
        for title, symbols, _ in FastqGeneralIterator(stream):
            if odd := _NO_RESIDUE.search(symbols):
                raise ValueError(f"{odd[0]!r} is no residue")
            records.append(Record(_name(title, len(records) + 1), symbols))
    except ValueError as error:
        line = line_at(text, stream.tell() - 1)
        fault = "is truncated or damaged" if stream.tell() == len(text) else "is damaged"
        raise UnreadableError(
            f"{fault} in FASTQ record {len(records) + 1:,}, by line {line:,}: {str(error)[:200]}"
        ) from None
    return records


def whole(text: str, note: Note) -> list[Record]:
    """Plain text. The line ends after its last line are not part of it."""
    text = text.rstrip("\n")
    if _WRAPPED.fullmatch(text):
        note(
            "has no '>' header, so it is read as plain text, and its line ends count as symbols; "
            "to join its lines, put a line such as >name above them"
        )
    return [Record("text", text)]


def bare_lines(text: str, note: Note) -> list[Record]:
    return [Record(line, line) for line in text.split("\n") if line]


def listed(text: str, note: Note) -> list[Record]:
    """One entry a line, without blank lines, `#` comments and the white space around each."""
    lines = [line for line in text.split("\n") if line.strip()]
    entries = [entry for line in lines if not (entry := line.strip()).startswith("#")]
    if len(entries) < len(lines):
        note(f"is read without its lines that begin with '#'; {_PLAIN}")
    if any(line != line.strip() for line in lines):
        note(f"is read without the white space around its entries; {_PLAIN}")
    return [Record(entry, entry) for entry in entries]
