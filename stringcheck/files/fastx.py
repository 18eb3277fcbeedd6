"""FASTA and FASTQ."""

import io
import re

from stringcheck.files.pasted import is_pasted, residues
from stringcheck.files.records import PLAIN, Note, Record, UnreadableError, line_at, some

_RESIDUES = r"A-Za-z*.$?~\-"
_FIRST_CONTENT = re.compile(r"^[^\S\n]*+([^\s#;!])", re.MULTILINE)
_HEADER = re.compile(r"^[^\S\n]*>(.*)", re.MULTILINE)
_COMMENT = re.compile(r"\n[^\S\n]*[#;!].*")
_NO_RESIDUE = re.compile(rf"[^{_RESIDUES}\s]")
_SEQUENCE_LINE = re.compile(rf"\s*[{_RESIDUES}]{{10,}}[^\S\n]*$", re.MULTILINE)
_FASTQ = re.compile(r"@.*\n(?:[^\n+].*\n|\n)*+\+")
_CUT_FASTQ = re.compile(r"@.*\n[ACGTUNacgtun]+\s*\Z")
_PREAMBLE = 2000
_NO_SPACES = dict.fromkeys(code for code in range(0x3001) if chr(code).isspace())


def is_fastq(text: str) -> bool:
    first = _FIRST_CONTENT.search(text)
    return bool(first and any(form.match(text, first.start(1)) for form in (_FASTQ, _CUT_FASTQ)))


def is_fasta(text: str) -> bool:
    if (first := _FIRST_CONTENT.search(text)) and first[1] == ">":
        return True
    if not (header := _HEADER.search(text, 0, _PREAMBLE)):
        return False
    body = _COMMENT.sub("", text[header.end() : header.end() + _PREAMBLE])  # below a title
    return bool(_SEQUENCE_LINE.match(body)) or is_pasted(body.partition(">")[0], True)


def _name(title: str, number: int) -> str:
    return title.split()[0] if title.strip() else f"record {number}"


def _no_residue(body: str, first_line: int) -> UnreadableError:
    odd = next(re.finditer(rf"[^{_RESIDUES}\s\d]", body), None) or next(_NO_RESIDUE.finditer(body))
    line = first_line + line_at(body, odd.start()) - 1
    return UnreadableError(
        f"looks like FASTA, but line {line:,} holds {odd[0]!r}, which is no residue; {PLAIN}"
    )


def fasta(text: str, note: Note) -> list[Record]:
    """Not Biopython's readers: each takes one style of comment, and none says where a fault is."""
    headers = _HEADER.finditer(text)
    header = next(headers, None)
    if header and (title := _FIRST_CONTENT.search(text, 0, header.start())):
        line = line_at(text, title.start())
        note(f"is read as FASTA, without the text from line {line} to the first '>'; {PLAIN}")
    records: list[Record] = []
    line = line_at(text, header.start() if header else 0)
    while header:
        following = next(headers, None)
        body = _COMMENT.sub("\n", text[header.end() : following.start() if following else None])
        if _NO_RESIDUE.search(body):
            if (symbols := residues(body, line, note)) is None:
                raise _no_residue(body, line)
            note(f"is read as FASTA, without its position numbers and spaces; {PLAIN}")
        elif not (symbols := body.replace("\n", "")).isalpha():
            symbols = symbols.translate(_NO_SPACES)
            if " " in body and re.search(r"\S +\S", body):
                note(f"is read as FASTA, without the spaces in its sequences; {PLAIN}")
        records.append(Record(_name(header[1], len(records) + 1), symbols))
        header, line = following, line + body.count("\n")
    if not records[-1].symbols and not text.endswith("\n"):
        raise UnreadableError(f"is truncated: it ends in a header, on line {line:,}")
    if empty := [record.name for record in records if not record.symbols]:
        note(f"has no sequence under the header of {some(empty)}")
    return records


def fastq(text: str, note: Note) -> list[Record]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    first = _FIRST_CONTENT.search(text)
    stream = io.StringIO(text)
    stream.seek(first.start(1) if first else 0)
    records: list[Record] = []
    try:
        for title, symbols, qualities in FastqGeneralIterator(stream):
            if odd := _NO_RESIDUE.search(symbols):
                raise ValueError(f"{odd[0]!r} is no residue")
            records.append(Record(_name(title, len(records) + 1), symbols, qualities))
    except ValueError as error:
        line = line_at(text, stream.tell() - 1)
        fault = "is truncated or damaged" if stream.tell() == len(text) else "is damaged"
        raise UnreadableError(
            f"{fault} in FASTQ record {len(records) + 1:,}, by line {line:,}: {str(error)[:200]}"
        ) from None
    return records
