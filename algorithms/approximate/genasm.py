"""Bitap with traceback to a CIGAR, in the manner of GenASM (Senol Cali and others, 2020).

Bitap runs over the reversed strings and its vectors are kept. They then say, for each text position
and each suffix of the read, whether d edits suffice, which is all that a walk from the read's start
needs. That is exact, but keeps mk vectors of m bits.

For long reads, align one window at a time, keep all but the window's last part, and go on from
there. Memory no longer grows with the read, but a window cannot see what comes after it, so this is
a heuristic. GenASM's hardware, and its use as a filter, are left out.

>>> map_reads("TTACGGTCATT", ["ACGTCA", "GGGGGG"], 1)
[(2, '3=1D3='), None]
"""

from collections.abc import Sequence

from algorithms.approximate.bitap import Bitap
from algorithms.guards import require_size
from algorithms.mapping.placement import Placement, cigar_of

WINDOW, OVERLAP = 64, 24


def operations(text: str, read: str, k: int) -> str | None:
    """One of =, X, I and D for each column of a best alignment to a prefix of the text."""
    require_size(len(text) * (k + 1) * len(read), 10**10, "Bitap's traceback", "bits")
    kept = list(Bitap(read[::-1], k).states(text[::-1]))[::-1]

    def suffices(j: int, i: int, d: int) -> bool:
        """Whether read[i:] is within d edits of a prefix of text[j:]."""
        return d >= 0 and j <= len(text) and bool(kept[j][d] >> (len(read) - i) & 1)

    d = next((d for d in range(len(kept[0])) if suffices(0, 0, d)), None)
    if d is None:
        return None
    i = j = 0
    columns = []
    while i < len(read):
        if text[j : j + 1] == read[i] and suffices(j + 1, i + 1, d):
            column = "="
        elif suffices(j + 1, i + 1, d - 1):
            column = "X"
        else:
            column = "I" if suffices(j, i + 1, d - 1) else "D"
        columns.append(column)
        i, j, d = i + (column != "D"), j + (column != "I"), d - (column != "=")
    return "".join(columns)


def windowed_operations(genome: str, start: int, read: str, k: int) -> str | None:
    kept, i, j = [], 0, start
    while i < len(read):
        columns = operations(genome[j : j + WINDOW + OVERLAP], read[i : i + WINDOW], min(k, WINDOW))
        if columns is None:
            return None
        if i + WINDOW < len(read):
            columns = columns[: WINDOW - OVERLAP]
        kept.append(columns)
        i, j = i + len(columns) - columns.count("D"), j + len(columns) - columns.count("I")
        k -= len(columns) - columns.count("=")
    return "".join(kept)


def _starts(genome: str, read: str, k: int) -> list[int]:
    """The starts within k edits, best first."""
    ends = Bitap(read[::-1], k).search(genome[::-1])
    found = sorted((edits, len(genome) - end) for end, edits in ends)
    return [start for _, start in found]


def _placement(start: int, columns: str | None) -> Placement | None:
    return None if columns is None else (start, cigar_of(columns))


def map_reads(genome: str, reads: Sequence[str], k: int) -> list[Placement | None]:
    def best(read: str) -> Placement | None:
        for start in _starts(genome, read, k)[:1]:
            return _placement(start, operations(genome[start : start + len(read) + k], read, k))
        return None

    return [best(read) for read in reads]


def map_reads_windowed(genome: str, reads: Sequence[str], k: int) -> list[Placement | None]:
    """Try the few starts at which the read's first window fits best."""

    def first_fit(read: str) -> Placement | None:
        starts = _starts(genome, read[:WINDOW], k)[:4]
        tried = (_placement(start, windowed_operations(genome, start, read, k)) for start in starts)
        return next(filter(None, tried), None)

    return [first_fit(read) for read in reads]
