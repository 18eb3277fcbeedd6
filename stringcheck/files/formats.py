"""Which format a text is in. Its content decides."""

import re
from dataclasses import dataclass

from stringcheck.files import fastx, flat, pasted, plain
from stringcheck.files.delimited import sheet_parser
from stringcheck.files.foreign import refuse_foreign_text, refuse_intervals
from stringcheck.files.records import Parser
from stringcheck.files.sheets import SheetReader

_OPENING = 2**16
_LINE = re.compile(r"\n[^\S\n]*+\S")


@dataclass(frozen=True)
class Format:
    parse: Parser
    mark: re.Pattern[str] | None = None
    """What each record has once, if there can be many."""
    is_upper_cased: bool = False


FASTA = Format(fastx.fasta, re.compile(r"\n[^\S\n]*+>"), is_upper_cased=True)
FASTQ = Format(fastx.fastq, re.compile(r"\n\+.*\n.?"), is_upper_cased=True)
FLAT = Format(flat.flat_file, flat.END, is_upper_cased=True)
PASTED = Format(pasted.pasted, is_upper_cased=True)
TEXT = Format(plain.whole)
LIST = Format(plain.listed, _LINE)
LINES = Format(plain.bare_lines, re.compile(r"\n."))
JSON_ITEM = re.compile(r'",\s*"|\},')


def format_of(text: str, sheets: SheetReader, is_list: bool) -> Format:
    """`is_list` says whether a text of no other format has one entry a line, or is one text."""
    refuse_foreign_text(text)
    if flat.is_flat_file(text):
        return FLAT
    if fastx.is_fastq(text):
        return FASTQ
    if fastx.is_fasta(text):
        return FASTA
    if not sheets.is_for_prose and pasted.is_pasted(text[:_OPENING], not is_list):
        return PASTED
    if parse := sheet_parser(text, sheets, is_list):
        return Format(parse, _LINE)
    refuse_intervals(text)
    return LIST if is_list else TEXT
