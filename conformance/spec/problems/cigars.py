"""CIGARs of two sequences. As in SAM, the first is the query: I uses it, and D the second."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from conformance.spec.answers import brief
from conformance.spec.faults import Fault, Way

Starts = tuple[int, int]

_FORM = re.compile(
    r"((?:[0-9]{1,18}[SH]){0,2})((?:[0-9]{1,18}[M=XID])*+)((?:[0-9]{1,18}[SH]){0,2})"
)
_RUN = re.compile(r"(\d+)(\D)")
_ROOM = 20
"""Characters for each symbol. The longest CIGAR without padding needs two."""


class CigarError(ValueError):
    """A CIGAR is no alignment of its sequences."""

    def __init__(self, text: str, way: Way = Way.INVALID) -> None:
        super().__init__(text)
        self.fault = Fault(text, way)


def exchanged(text: str) -> str:
    """With the other sequence for the query. Clips stay as they are."""
    return text.translate(str.maketrans("ID", "DI"))


def _runs(text: str) -> list[tuple[int, str]]:
    return [(int(count), op) for count, op in _RUN.findall(text)]


@dataclass(frozen=True)
class Cigar:
    runs: list[tuple[int, str]]
    clips: tuple[int, int]
    """The query's symbols that it leaves out, before and after."""

    @classmethod
    def parsed(cls, text: str, symbols: int) -> Self:
        """`symbols` are those of both sequences. Counts are not expanded, and may be huge."""
        if len(text) > _ROOM * (symbols + 4):
            raise CigarError(f"the CIGAR has {len(text):,} characters, for {symbols:,} symbols")
        if not (found := _FORM.fullmatch("" if text == "*" else text)):
            why = "is not a CIGAR: counts with M, =, X, I and D, and S or H at the ends"
            raise CigarError(f"{brief(text)} {why}", Way.MALFORMED)
        before, after = (sum(count for count, _ in _runs(found[i])) for i in (1, 3))
        return cls([run for run in _runs(found[2]) if run[0]], (before, after))

    @property
    def lengths(self) -> tuple[int, int]:
        """What it aligns of the query, and of the reference."""
        n, m = (sum(count for count, op in self.runs if op != other) for other in "DI")
        return n, m

    def query_start(self, given: int, length: int) -> int:
        """A clip states the start too. Libraries give the same number beside it, or none."""
        before, after = self.clips
        if (before or after) and (used := before + self.lengths[0] + after) != length:
            raise CigarError(
                f"with its clips, the CIGAR uses {used} symbols of a query of {length}"
            )
        if (before or after) and given not in (0, before):
            raise CigarError(f"the CIGAR clips {before} symbols, and the query's start is {given}")
        return before or given

    def rows(self, a: str, b: str, starts: Starts) -> tuple[str, str]:
        for name, word, start, used in zip("ab", (a, b), starts, self.lengths):
            if not 0 <= start <= len(word) - used:
                raise CigarError(
                    f"the CIGAR uses {used} symbols from {name}[{start}], and {name} has "
                    f"{len(word)} (I uses a, and D uses b)"
                )
        (i, j), top, bottom = starts, [], []
        for count, op in self.runs:
            top.append("-" * count if op == "D" else a[i : i + count])
            bottom.append("-" * count if op == "I" else b[j : j + count])
            if op in "=X" and any((x == y) != (op == "=") for x, y in zip(top[-1], bottom[-1])):
                raise CigarError(f"{count}{op} is not true from a[{i}] and b[{j}]")
            i, j = i + count * (op != "D"), j + count * (op != "I")
        return "".join(top), "".join(bottom)


def _whole_rows(a: str, b: str, cigar: Cigar, starts: Starts, free: Collection[str]) -> list[str]:
    """With what the CIGAR leaves out set against gaps, which must be free."""
    (top, bottom), (i, j), (n, m) = cigar.rows(a, b, starts), starts, cigar.lengths
    left_out = {"start": (a[:i], b[:j]), "end": (a[i + n :], b[j + m :])}
    for end, pieces in left_out.items():
        for name, piece, other, facing in zip("ab", pieces, "ba", (b, a)):
            ends = [end] if facing else left_out  # an empty sequence's gaps are at both its ends
            if piece and not any(f"{other}-{each}" in free for each in ends):
                raise CigarError(
                    f"the CIGAR leaves out {brief(piece)} at the {end} of {name}, where gaps are "
                    "not free (I uses a, and D uses b)"
                )
        if all(pieces):
            raise CigarError(f"the CIGAR leaves out the {end} of both a and b")
    (a_start, b_start), (a_end, b_end) = left_out.values()
    return [
        a_start + "-" * len(b_start) + top + a_end + "-" * len(b_end),
        "-" * len(a_start) + b_start + bottom + "-" * len(a_end) + b_end,
    ]


def rows_of(a: str, b: str, text: str, starts: Starts, free: Collection[str] | None) -> list[str]:
    """The rows that a CIGAR stands for, or a `CigarError`. `free` is None for a local alignment."""
    cigar = Cigar.parsed(text, len(a) + len(b))
    if cigar.runs:
        starts = cigar.query_start(starts[0], len(a)), starts[1]
        return (
            [*cigar.rows(a, b, starts)] if free is None else _whole_rows(a, b, cigar, starts, free)
        )
    cigar.query_start(0, len(a))
    if free is None:  # the empty alignment lies nowhere, so its starts say nothing
        return ["", ""]
    try:
        return _whole_rows(a, b, cigar, (len(a), 0), free)
    except CigarError:
        return _whole_rows(a, b, cigar, (0, len(b)), free)
