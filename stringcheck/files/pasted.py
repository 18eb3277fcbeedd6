"""Sequence as databases show it, and as people paste it: in blocks, with position numbers.

 1 gggcggcgac ctcgcgggtt          gggcggcgac ctcgcgggtt   20
21 ttcgctattt                     ttcgctattt              30
"""

import re

from stringcheck.files.records import PLAIN, Note, Record, UnreadableError

_BLANK = r"[^\S\n]"
_LINE = re.compile(
    rf"{_BLANK}*+(?:(\d{{1,12}}){_BLANK}++)?((?:[A-Za-z*.-]++{_BLANK}*+)++)(?:(?<=\s)(\d{{1,12}}))?\s*"
)
_RULER = re.compile(r"(?i)(?:\s*+\d++(?<=0))*+\s*+|\s*+(ORIGIN|//)\s*")
_BLOCKS = re.compile(r"(?:\S{10}\s++)++\S{1,10}")
_NUCLEOTIDES = re.compile(r"(?i)[ACGTUN\s]+")
_SAMPLE = 20


def _rows(text: str) -> list[re.Match[str]]:
    """The first few lines, if all of them are letters with a number before or after, or none."""
    lines = [line for line in text.split("\n", _SAMPLE)[:_SAMPLE] if not _RULER.fullmatch(line)]
    rows = [row for line in lines if (row := _LINE.fullmatch(line))]
    return rows if len(rows) == len(lines) else []


def _width(row: re.Match[str]) -> int:
    return len("".join(row[2].split()))


def _counts_on(row: re.Match[str], following: re.Match[str]) -> bool:
    if row[1] and following[1]:
        return int(following[1]) - int(row[1]) == _width(row)
    return bool(row[3] and following[3]) and int(following[3]) - int(row[3]) == _width(following)


def is_pasted(text: str, is_one_sequence: bool) -> bool:
    """Without numbers, blocks may as well be a list of oligos, unless one sequence is wanted."""
    if not (rows := _rows(text)):
        return False
    first, letters = rows[0], rows[0][2].strip()
    in_blocks, of_bases = _BLOCKS.fullmatch(letters), _NUCLEOTIDES.fullmatch(letters)
    if not (first[1] or first[3]):
        is_ruled = text.split(maxsplit=1)[0] == "10"
        is_sequence = of_bases or is_ruled or len(letters) > (20 if letters.isupper() else 40)
        return bool(in_blocks and is_sequence and (is_one_sequence or is_ruled))
    if len(rows) == 1:
        is_counted = first[1] == "1" or first[3] == str(_width(first))
        return bool(in_blocks or (is_one_sequence and is_counted and of_bases and letters[9:]))
    if _counts_on(*rows[:2]):
        least = 10 if first[1] and is_one_sequence else 40  # else it may be a table of k-mers
        return bool(in_blocks or (_width(first) >= least and (of_bases or " " not in letters)))
    is_list = rows[1][1] == str(int(first[1] or 0) + 1) or not (first[1] or is_one_sequence)
    return bool(in_blocks) and not is_list  # a line may be lost, which `residues` will say


def residues(text: str, first_line: int, note: Note) -> str | None:
    """None if a line is not such sequence. Numbers that disagree with it show a lost line."""
    pieces, count, offset, mismatch = [], 0, None, ""
    for number, line in enumerate(text.split("\n"), first_line):
        if _RULER.fullmatch(line):
            continue
        if not (row := _LINE.fullmatch(line)):
            return None
        pieces.append("".join(row[2].split()))
        width = len(pieces[-1]) - pieces[-1].count("-") - pieces[-1].count(".")
        for stated, counted in (row[1], count + 1), (row[3], count + width):
            if stated and offset is None:
                offset = int(stated) - counted
            if stated and offset is not None and int(stated) != counted + offset:
                mismatch = mismatch or f"line {number:,} has {stated} for {counted + offset}"
        count += width
    if mismatch:
        raise UnreadableError(f"has lost or gained residues: {mismatch}; {PLAIN}")
    if offset:
        note(f"is numbered from {offset + 1:,}, but answers count from 0 at its first residue")
    return "".join(pieces) or None


def pasted(text: str, note: Note) -> list[Record]:
    if (symbols := residues(text, 1, note)) is None:
        lines = enumerate(text.split("\n"), 1)
        odd = next(i for i, line in lines if not (_RULER.fullmatch(line) or _LINE.fullmatch(line)))
        raise UnreadableError(f"looks like a pasted sequence, but line {odd:,} is none; {PLAIN}")
    note(f"is read as one sequence, without its spaces, line ends and numbers; {PLAIN}")
    return [Record("text", symbols)]
