"""Symbols match only themselves. These notes say where a reader would expect more of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal
from unicodedata import is_normalized

from algorithms.nucleotides import BASES
from conformance.spec.problem import Problem
from stringcheck.commands.input_flags import InputFlags
from stringcheck.files import Record
from stringcheck.files.records import quoted
from stringcheck.hits.shapes import takes_iupac
from stringcheck.inputs.gathering import SEARCHED, SOUGHT, Records

_FORMS: tuple[Literal["NFC", "NFD"], ...] = ("NFC", "NFD")
_AMBIGUOUS = "".join(code for code, bases in BASES.items() if len(bases) > 1)


@dataclass(frozen=True, eq=False)
class _Input:
    name: str
    records: Sequence[Record]

    def __str__(self) -> str:
        return f"--{self.name}"

    @cached_property
    def symbols(self) -> str:
        return "".join(record.symbols for record in self.records)

    @cached_property
    def _letters(self) -> str:
        """A sample from all along it, without gaps and end marks."""
        return re.sub(r"[-.*$\n]", "", self.symbols[:: 1 + len(self.symbols) // 20_000])

    @cached_property
    def is_in_codes(self) -> bool:
        return bool(self._letters) and set(self._letters.upper()) <= BASES.keys()

    @cached_property
    def is_nucleotides(self) -> bool:
        """Not `banana`, and not a textbook's `ABACAB`."""
        letters = self._letters.upper().replace("N", "")
        counts = [count for base in "ACGTU" if (count := letters.count(base))]
        share = sum(counts) / max(1, len(letters))
        least = 1 if len(counts) < 3 else 0.6 if self._letters.isupper() else 0.8
        return self.is_in_codes and share >= least and len(counts) > 1

    @property
    def is_sequence(self) -> bool:
        return self.is_nucleotides or bool(re.fullmatch("[A-Z]{4,}", self._letters))

    def first_of(self, letters: str) -> str:
        return next((c for c in letters + letters.lower() if c in self.symbols), "")


def _spelling(searched: _Input, sought: _Input) -> Iterator[str]:
    text, words = searched.symbols, "\n".join(record.symbols for record in sought.records)
    if not words.isascii() and not any(
        is_normalized(form, words) and is_normalized(form, text) for form in _FORMS
    ):
        yield (
            f"{sought} and {searched} do not store accents in one way (Unicode NFC or NFD), "
            "so letters that look the same may not match"
        )
    lacking = sorted(c for c in set(sought.symbols) if c not in text)
    if lost := [c for c in lacking if c.swapcase() in text]:
        yield (
            f"letter case counts: {sought} has {lost[0]!r}, which {searched} has only as "
            f"{lost[0].swapcase()!r}, so it cannot match. Records and sheets are upper-cased "
            "unless --keep-case; other input stays as written"
        )
    usual = "".join(BASES) if searched.is_nucleotides else "ACDEFGHIKLMNPQRSTVWY"
    odd = [c for c in lacking if c.upper() not in usual + "-.*" and c not in lost]
    if odd and searched.is_sequence and sought.name != "b":
        symbol = min(odd, key=str.isalnum)
        entry = next(each.symbols for each in sought.records if symbol in each.symbols)
        advice = "; if it is a row of a sheet, give --sequence-column" * (symbol in ",;\t| ")
        yield f"{quoted(entry)} has {symbol!r}, which matches nothing in {searched}{advice}"


def _uracil(pairs: Sequence[tuple[_Input, _Input]], advice: str) -> Iterator[str]:
    for rna, dna in pairs:
        if rna.first_of("U") and dna.first_of("T"):
            has = "has both U and T" if rna is dna else f"has U where {dna} has T"
            yield f"{rna} {has}, and U does not match T{advice}"
            return


def _codes(each: _Input, is_sought: bool, iupac: bool, advice: str) -> Iterator[str]:
    code = each.first_of(_AMBIGUOUS)
    if code and not iupac:
        yield f"{each} has the IUPAC code {code}, which matches only {code}{advice * is_sought}"
    elif code and not is_sought:
        yield f"{each} has the IUPAC code {code}, which only a code for all its bases matches"


def _marks(each: _Input, is_searched: bool) -> Iterator[str]:
    if gap := each.first_of("-."):
        yield f"{each} has alignment gaps ({gap}), which count as symbols, in matches and positions"
    if not is_searched and any(record.symbols.endswith("*") for record in each.records):
        yield f"{each} has a protein's final *, which counts as a symbol"


def remarks(problem: Problem, records: Records, flags: InputFlags) -> Iterator[str]:
    inputs = [_Input(name, each) for name, each in records.items()]
    searched, sought = (
        next((each for each in inputs if each.name in names), None) for names in (SEARCHED, SOUGHT)
    )
    pairs = [(each, each) for each in inputs]
    if searched and sought:
        yield from _spelling(searched, sought)
        pairs = [(searched, sought), (sought, searched)]
    if flags.plain:
        return
    is_in_codes = [each for each in inputs if each.is_in_codes]
    of_bases = is_in_codes if any(each.is_nucleotides for each in inputs) else []
    if searched and not searched.is_in_codes:
        of_bases = []
    can_iupac = takes_iupac(problem)
    if not flags.iupac:
        pairs = [pair for pair in pairs if all(each in of_bases for each in pair)]
        yield from _uracil(pairs, "; with --iupac it does" * can_iupac)
    for each in inputs:
        if each in of_bases:
            advice = "; with --iupac it matches its bases" * can_iupac
            yield from _codes(each, each is sought, flags.iupac, advice)
        if each in of_bases or each.is_sequence or (searched and searched.is_sequence):
            yield from _marks(each, each is searched and bool(sought) and each.name != "a")
