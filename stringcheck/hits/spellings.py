"""The plain words that stand for a pattern, so that any implementation can search for it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import log, prod
from typing import NamedTuple

from algorithms.nucleotides import BASES, is_rna, reverse_complement
from conformance.errors import UsageError
from stringcheck.files.records import quoted

MOST_SPELLINGS = 4096
_MOST_FOR_A_PIECE = 64
_CODES = "".join(BASES) + "".join(BASES).lower()


class Spelling(NamedTuple):
    symbols: str
    entry: int
    """Which pattern it spells."""
    strand: str
    length: int
    """Of that pattern."""
    offset: int = 0
    """Where in the pattern it begins, if it spells only a piece."""
    whole: re.Pattern[str] | None = None
    """What must then match too."""


def _best_piece(choices: Sequence[str]) -> slice:
    """The stretch that has few spellings and tells the most. `GCCNNNNNGGC` has 1,024 in all."""
    best, most = slice(0, 1), 0.0
    start, count, told = 0, 1, 0.0
    tells = [log(4 / min(4, len(each))) for each in choices]
    for end, each in enumerate(choices):
        count, told = count * len(each), told + tells[end]
        while start < end and (count > _MOST_FOR_A_PIECE or not tells[start]):
            count, told, start = count // len(choices[start]), told - tells[start], start + 1
        if told > most + 1e-9:
            best, most = slice(start, end + 1), told
    return best


@dataclass(frozen=True)
class Speller:
    alphabet: str
    """The nucleotide codes that the texts hold."""
    both_strands: bool
    iupac: bool
    may_spell_a_piece: bool

    @staticmethod
    def alphabet_of(texts: Sequence[str]) -> str:
        return "".join(code for code in _CODES if any(code in text for text in texts))

    @cached_property
    def _matches(self) -> dict[str, str]:
        """A code matches each symbol of the texts that stands for none but its own bases."""
        return {
            code: "".join(
                each
                for each in self.alphabet
                if each.isupper() == code.isupper()
                and set(BASES[each.upper()]) <= set(BASES[code.upper()])
            )
            for code in _CODES
        }

    def _spelled_out(self, word: str, entry: int, strand: str) -> Iterator[Spelling]:
        choices = [self._matches.get(code) or code for code in word]
        piece, whole = slice(0, len(word)), None
        count = prod(len(each) for each in choices if each[1:])
        if self.may_spell_a_piece and count > _MOST_FOR_A_PIECE:
            piece = _best_piece(choices)
            whole = re.compile("".join(f"[{re.escape(each)}]" for each in choices))
        elif count > MOST_SPELLINGS:
            raise UsageError(
                f"--iupac: {quoted(word)} stands for more than {MOST_SPELLINGS:,} words; "
                "only exact-match, multi-match and collection-match take so many"
            )
        for symbols in product(*choices[piece]):
            yield Spelling("".join(symbols), entry, strand, len(word), piece.start, whole)

    def spellings(self, words: Sequence[str]) -> Iterator[Spelling]:
        """Strand `+` comes first, and so wins ties."""
        rna = is_rna(self.alphabet)
        for strand in "+-" if self.both_strands else "+":
            for entry, word in enumerate(words):
                read = word if strand == "+" else reverse_complement(word, rna)
                if self.iupac:
                    yield from self._spelled_out(read, entry, strand)
                else:
                    yield Spelling(read, entry, strand, len(read))
