"""Biopython's `PairwiseAligner`. Its opening score covers a gap's first position."""

from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.guards import OutsideDomainError, require_size
from algorithms.libraries.conventions import require

Matrix = Mapping[str, Mapping[str, float]]
Alignment = tuple[float, str, str]

# A gap in row a is what Biopython calls an insertion.
_FREE_ENDS = {
    "a-start": "left_insertion_score",
    "a-end": "right_insertion_score",
    "b-start": "left_deletion_score",
    "b-end": "right_deletion_score",
}
_CELLS = 4 * 10**8


def _aligner(
    mode: str,
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Any:
    from Bio.Align import PairwiseAligner, substitution_matrices

    require(a and b, "Biopython takes no empty sequence")
    aligner: Any = PairwiseAligner(mode=mode, open_gap_score=gap_open + gap, extend_gap_score=gap)
    if matrix:
        symbols = "".join(sorted({*a, *b}))
        scores = substitution_matrices.Array(symbols, dims=2)
        for x in set(a):
            for y in set(b):
                scores[x, y] = matrix[x][y]
        aligner.substitution_matrix = scores
    else:
        aligner.match_score, aligner.mismatch_score = match, mismatch
    if mode == "fogsaa":
        pairs = [matrix[x][y] for x in set(a) for y in set(b)] if matrix else [mismatch]
        require(
            gap <= min(pairs) and (matrix or mismatch <= match),
            "FOGSAA needs match >= mismatch >= each gap score",
        )
    return aligner


def score(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
    *,
    mode: str,
) -> float:
    return float(_aligner(mode, a, b, match, mismatch, gap, gap_open, matrix).score(a, b))


def rows(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
    *,
    mode: str,
) -> Alignment:
    require_size(len(a) * len(b), _CELLS, "Biopython's traceback", "cells")
    alignments = _aligner(mode, a, b, match, mismatch, gap, gap_open, matrix).align(a, b)
    best = next(iter(alignments), ("", ""))
    return alignments.score, best[0], best[1]


def semiglobal_score(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    free: Sequence[str],
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> float:
    aligner = _aligner("global", a, b, match, mismatch, gap, gap_open, matrix)
    for end in free:
        setattr(aligner, _FREE_ENDS[end], 0)
    return float(aligner.score(a, b))


def count(a: str, b: str, match: float, mismatch: float, gap: float) -> int:
    require_size(len(a) * len(b), _CELLS, "Biopython's traceback", "cells")
    try:
        return len(_aligner("global", a, b, match, mismatch, gap).align(a, b))
    except OverflowError:
        raise OutsideDomainError("Biopython counts up to 2^63") from None
