"""Plain text, and lists of one entry a line."""

import re

from stringcheck.files.records import PLAIN, Note, Record

_WRAPPED = re.compile(r"(?i:[ACGTUN\d\s]++)|[A-Z*$\n]++")
_BREAK = re.compile(r"[^\s\d]{6}\s+\S|\S\s+[^\s\d]{6}|(?:[^\s\d]{3,5}+\s+){2}\S")
_SEQUENCE_WITHIN = re.compile(r"[A-Za-z]{30}[\d ]*+\n|(?i:[ACGTU]{10}\s++[ACGTU]{10})")
_OPENING = 2**16


def whole(text: str, note: Note) -> list[Record]:
    """The line ends after its last line are not part of it."""
    text = text.rstrip("\n")
    is_broken = _WRAPPED.fullmatch(opening := text[:_OPENING]) and _BREAK.search(opening)
    if is_broken or _SEQUENCE_WITHIN.search(opening):
        note(
            "has no '>' header, so it is read as plain text, and its line ends count as symbols, "
            "as do spaces; to join its lines, put a line such as >name above them. Give a whole "
            "Rosalind data set as --input"
        )
    return [Record("text", text)]


def bare_lines(text: str, note: Note) -> list[Record]:
    return [Record(line, line) for line in re.findall(".+", text)]


def listed(text: str, note: Note) -> list[Record]:
    """One entry a line, without blank lines, `#` comments and the white space around each."""
    lines = re.findall(r"(?m)^[^\S\n]*+\S.*", text)
    entries = [entry for line in lines if not (entry := line.strip()).startswith("#")]
    if len(entries) < len(lines):
        note(f"is read without its lines that begin with '#'; {PLAIN}")
    if any(line != line.strip() for line in lines):
        note(f"is read without the white space around its entries; {PLAIN}")
    return [Record(entry, entry) for entry in entries]
