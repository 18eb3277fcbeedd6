"""Global, local and semiglobal alignment with one kernel: O(nm) time.

They differ only in the table's first row and column, its floor, and where the answer is read. The
score alone takes O(n + m) space. For the rows, the edges of tiles are kept, about a fiftieth of
the table, and only the tiles that the best path crosses are made again.

A local score is first sought in lanes of 8 bits, which related sequences soon outgrow.
"""

from collections.abc import Collection

from algorithms.alignment import gotoh
from algorithms.alignment.scoring import Alignment, Matrix, require_cells
from algorithms.alignment.semiglobal import require_ends
from algorithms.compiled.buffers import dense_codes
from algorithms.compiled.schemes import TooWideError, scheme_for
from algorithms.compiled.tiles import Table
from algorithms.compiled.traceback import rows_of

_WORTH_TWO_TRIES = 10**6
_OTHER = {"a-start": "b-start", "a-end": "b-end", "b-start": "a-start", "b-end": "a-end"}


def _aligned(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float,
    matrix: Matrix | None,
    free: Collection[str] | None,
    with_rows: bool,
) -> Alignment:
    """`free` is None for a local alignment. Without `with_rows`, the rows may be empty."""
    require_ends(free or ())
    require_cells(a, b, "the compiled alignment", 10**10 if with_rows else 10**13)
    local, exchanged = free is None, len(a) < len(b)  # a tall table fills the vectors
    (rows, columns), points = dense_codes(*((b, a) if exchanged else (a, b)))
    symbols = list(map(chr, points.tolist()))
    try:
        scheme = scheme_for(
            symbols, (len(a), len(b)), local, match, mismatch, gap, gap_open, matrix
        )
    except TooWideError:
        if free is None:
            return gotoh.align_local(a, b, match, mismatch, gap, gap_open, matrix)
        return gotoh.align_semiglobal(a, b, match, mismatch, gap, free, gap_open, matrix)
    if exchanged:
        scheme, free = scheme.transposed(), free and [_OTHER[end] for end in free]
    if local and not with_rows and len(a) * len(b) > _WORTH_TWO_TRIES:
        hopeful = scheme.in_bytes()
        total = Table(rows, columns, hopeful, free, keep=False).end.total
        if total < hopeful.ceiling:
            return Alignment(hopeful.score(total), "", "")
    table = Table(rows, columns, scheme, free, keep=with_rows)
    score = scheme.score(table.end.total)
    if not with_rows:
        return Alignment(score, "", "")
    upper, lower = rows_of(table, points)
    return Alignment(score, lower, upper) if exchanged else Alignment(score, upper, lower)


def semiglobal_rows(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    free: Collection[str],
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Alignment:
    return _aligned(a, b, match, mismatch, gap, gap_open, matrix, tuple(free), with_rows=True)


def semiglobal_score(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    free: Collection[str],
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> float:
    ends = tuple(free)
    return _aligned(a, b, match, mismatch, gap, gap_open, matrix, ends, with_rows=False).score


def local_rows(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> Alignment:
    return _aligned(a, b, match, mismatch, gap, gap_open, matrix, None, with_rows=True)


def local_score(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    gap_open: float = 0,
    matrix: Matrix | None = None,
) -> float:
    return _aligned(a, b, match, mismatch, gap, gap_open, matrix, None, with_rows=False).score
