"""parasail. Its penalties are positive, and the opening one covers a gap's first position."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from operator import itemgetter
from typing import Any

from algorithms.guards import OutsideDomainError, require_size
from algorithms.libraries.conventions import require

Matrix = Mapping[str, Mapping[str, int]]
Table = tuple[tuple[int, ...], ...]

_CELLS = 4 * 10**8
_LONG = 100


@cache
def _library() -> Any:
    import parasail

    return parasail


def _symbols(text: str) -> str:
    """Those that occur, in order. Deleting bytes is many times quicker than a set of them all."""
    require(text.isascii() and "\0" not in text, "parasail's alphabets are C strings")
    rest, found = text.encode(), b""
    while rest:
        some = bytes(set(rest[:64]))
        rest, found = rest.translate(None, some), found + some
    return bytes(sorted(found)).decode()


@lru_cache(maxsize=64)
def _uniform(symbols: str, match: int, mismatch: int) -> tuple[Any, int]:
    """A matrix in parasail's form, and the size of its largest score."""
    scores = _library().matrix_create(symbols, match, mismatch, case_sensitive=True)
    return scores, max(abs(match), abs(mismatch))


@lru_cache(maxsize=64)
def _tabled(symbols: str, table: Table, transposed: bool) -> tuple[Any, int]:
    scores = _library().matrix_create(symbols, 0, 0, case_sensitive=True)
    for i, row in enumerate(zip(*table) if transposed else table):
        for j, value in enumerate(row):
            scores.set_value(i, j, value)
    return scores, max(abs(value) for row in table for value in row)


def _table(symbols: str, matrix: Matrix) -> Table:
    if len(symbols) == 1:
        return ((matrix[symbols][symbols],),)
    chosen = itemgetter(*symbols)
    return tuple(map(chosen, chosen(matrix)))


def _widths(routine: str, largest: int, shorter: int) -> Iterator[str]:
    """8 bits are worth a try only for the striped local score, which stops where it saturates."""
    if not routine.endswith(("striped", "scan", "diag")):
        yield ""
        return
    for bits in (8, 16, 32) if routine == "sw_striped" and shorter >= _LONG else (16, 32):
        if largest < 2 ** (bits - 1):
            yield f"_{bits}"


def _result(
    routine: str,
    a: str,
    b: str,
    match: int,
    mismatch: int,
    gap: int,
    gap_open: int,
    matrix: Matrix | None,
) -> Any:
    """A vector form is run again wider if it reports saturation."""
    require(a and b, "parasail takes no empty sequence")
    require(gap < 0, "parasail's gap penalties are positive")
    symbols = _symbols(a + b)
    if matrix:  # these two forms look up the query's symbol in a column, and the others in a row
        transposed = routine.endswith(("striped", "scan"))
        scores, largest = _tabled(symbols, _table(symbols, matrix), transposed)
    else:
        scores, largest = _uniform(symbols, match, mismatch)
    largest = max(largest, -gap_open - gap)
    require(largest * (len(a) + len(b)) < 2**30, "parasail's scores are C ints")
    for width in _widths(routine, largest, min(len(a), len(b))):
        result = getattr(_library(), routine + width)(a, b, -gap_open - gap, -gap, scores)
        if not result.saturated:
            return result
    raise OutsideDomainError("parasail reports saturation")


def score(
    a: str,
    b: str,
    match: int,
    mismatch: int,
    gap: int,
    gap_open: int = 0,
    matrix: Matrix | None = None,
    *,
    routine: str,
) -> int:
    """`routine` is `nw` or `sw`, or a vector form such as `nw_striped`, without its width."""
    return int(_result(routine, a, b, match, mismatch, gap, gap_open, matrix).score)


def traced(
    a: str,
    b: str,
    match: int,
    mismatch: int,
    gap: int,
    gap_open: int = 0,
    matrix: Matrix | None = None,
    *,
    routine: str,
    cigar: bool = False,
) -> tuple[int, str, str] | tuple[int, str, int, int]:
    """The rows, or the CIGAR and its starts, from a routine such as `nw_trace_scan`."""
    require_size(len(a) * len(b), _CELLS, "parasail's traceback", "cells")
    result = _result(routine, a, b, match, mismatch, gap, gap_open, matrix)
    if cigar:
        path = result.get_cigar(case_sensitive=True)
        return result.score, path.decode.decode(), path.beg_query, path.beg_ref
    rows = result.get_traceback(case_sensitive=True)
    return result.score, rows.query, rows.ref
