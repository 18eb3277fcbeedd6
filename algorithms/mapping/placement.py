"""Where a read lies, and the choice between its strands."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

from algorithms.guards import require_pattern
from algorithms.nucleotides import reverse_complement

Placement = tuple[int, str] | tuple[int, str, str]
"""The start and the CIGAR, and the strand if both were tried."""
Alignment = tuple[int, str]
"""The start, and one of `=XID` for each column."""


def cigar_of(columns: str) -> str:
    return "".join(f"{len(list(run))}{operation}" for operation, run in groupby(columns))


def runs(cigar: str) -> list[tuple[int, str]]:
    if not re.fullmatch(r"([0-9]+[M=XID])+", cigar):
        raise ValueError(f"{cigar!r} is not a CIGAR of M, =, X, I and D")
    return [(int(count), operation) for count, operation in re.findall(r"(\d+)(\D)", cigar)]


def place_all(
    align: Callable[[str, int], Alignment | None],
    reads: Sequence[str],
    k: int,
    both_strands: bool,
    rna: bool = False,
) -> list[Placement | None]:
    """As in SAM, a CIGAR on strand `-` is that of the reverse complement. Ties go to `+`.

    `rna` says that the genome is RNA.
    """
    if k < 0:
        raise ValueError("k is negative")

    def place(read: str) -> Placement | None:
        require_pattern(read)
        found = align(read, min(k, len(read)))
        if not both_strands:
            return found and (found[0], cigar_of(found[1]))
        fewer = len(found[1]) - found[1].count("=") - 1 if found else min(k, len(read))
        if fewer >= 0 and (other := align(reverse_complement(read, rna), fewer)):
            return other[0], cigar_of(other[1]), "-"
        return found and (found[0], cigar_of(found[1]), "+")

    return [place(read) for read in reads]
