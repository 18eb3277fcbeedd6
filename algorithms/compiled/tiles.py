"""An alignment's table, made strip by strip, of which only the edges of tiles are kept.

Every strip fills its vectors. To that end the table starts with a few copies of its first row.
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np

from algorithms.compiled.buffers import Array, numbered
from algorithms.compiled.schemes import TALLEST, Scheme
from algorithms.compiled.strips import fill_profile, sweep
from algorithms.compiled.vectors import BLOCK, VECTOR_BYTES

HEIGHT, WIDTH = 1024, 128
"""The most rows and columns of a tile."""
_PROFILE_ENTRIES = 2**20


class Cell(NamedTuple):
    total: int
    i: int
    j: int


@dataclass(frozen=True)
class Strip:
    above: int
    """The row above it. That is negative if it starts with copies of row 0."""
    height: int
    top: Array
    sides: Array
    """The column before each tile, and then the last."""


def _aligned(kind: Any, *shape: int) -> Array:
    """An array in which no vector straddles two cache lines."""
    spare = np.empty(prod(shape) + BLOCK, kind)
    skipped: int = -spare.ctypes.data % BLOCK // spare.itemsize
    aligned: Array = spare[skipped : skipped + prod(shape)].reshape(shape)
    return aligned


class Table:
    """`free` is None for a local alignment. `keep` keeps what a traceback needs."""

    def __init__(
        self,
        a: Array,
        b: Array,
        scheme: Scheme,
        free: Collection[str] | None,
        keep: bool,
    ) -> None:
        self.a, self.b, self.scheme, self.free = a, b, scheme, free
        self._numbers, self._symbols = numbered(b)  # only these need a profile
        self.lanes = VECTOR_BYTES // np.dtype(scheme.lane).itemsize
        self.strips: list[Strip] = []
        self._first_row = self._border("a-start", np.arange(len(b) + 2))
        self._profiled: Strip | None = None
        self.end = self._fill(keep)
        """Where the best path ends. Of a local alignment, the row is the first of its strip."""

    def _border(self, start: str, places: Array) -> Array:
        """Cells of the first row or column."""
        scheme = self.scheme
        if self.free is None or start in self.free:
            return np.full(places.shape, scheme.zero)
        cells: Array = scheme.gap * places + (scheme.zero + scheme.gap_open)
        cells[places <= 0] = scheme.zero
        return cells

    def _opened(self, cells: Array) -> Array:
        opened: Array = np.maximum(cells + self.scheme.gap_open, self.scheme.floor)
        return opened

    def _sweep(
        self, strip: Strip, columns: Array, every: int, span: slice, bottom: Array
    ) -> tuple[int, int]:
        scheme = self.scheme
        if strip is not self._profiled:
            self._profiled = strip
            self._profile = _aligned(scheme.lane, len(self._symbols), strip.height)
            rows = self.a[max(0, strip.above) : strip.above + strip.height]
            filler = int(self._first_row[1]) - scheme.zero  # with it, row 0 repeats itself
            fill_profile(self._profile, self._symbols, rows, scheme.pairs, scheme.is_matrix, filler)
        edges = strip.top[span.start :], bottom
        costs = scheme.gap, scheme.gap_open, scheme.floor, scheme.ceiling
        best, j = sweep(self._profile, self._numbers[span], columns, every, *edges, *costs)
        return best, j

    def _fill(self, keep: bool) -> Cell:
        scheme, n, m, lanes = self.scheme, len(self.a), len(self.b), self.lanes
        edge = np.empty((m + 1, 2), scheme.lane)
        edge[:, 0], edge[:, 1] = self._first_row[:-1], self._opened(self._first_row[:-1])
        free, every = self.free or (), WIDTH if keep else m + 1
        ends = [Cell(int(edge[m, 0]), 0, m)] if self.free is None or "b-end" in free else []
        fitting = _PROFILE_ENTRIES // (len(self._symbols) + 1)
        tallest = max(lanes, min(HEIGHT if keep else TALLEST, fitting) // lanes * lanes)
        for above in range(-(-n % lanes), n, tallest):
            height = min(tallest, n - above)
            sides = _aligned(scheme.lane, -(-m // every) + 1, 2, height // lanes, lanes)
            rows = np.arange(above + 1, above + 1 + height).reshape(lanes, -1).T
            sides[0, 0] = border = self._border("b-start", rows)
            sides[0, 1] = self._opened(border)
            strip, edge = Strip(above, height, edge, sides), np.empty_like(edge)
            best, j = self._sweep(strip, sides, every, slice(0, m), edge)
            if self.free is None:
                ends.append(Cell(best, above + 1, j))
                if best >= scheme.ceiling:
                    break
            elif "b-end" in free:
                last = sides[-1, 0]
                ends.append(Cell(int(last.max()), max(0, int(rows.flat[last.argmax()])), m))
            self.strips += [strip] * keep
        if self.free is not None:
            j = int(edge[:, 0].argmax()) if "a-end" in free else m
            ends.append(Cell(int(edge[j, 0]), n, j))
        return max(ends)

    def tile(self, strip: Strip, j: int, room: Array) -> Array:
        """The columns from the side of the tile that holds column j, up to j."""
        first, side = (j - 1) // WIDTH * WIDTH, strip.sides[(j - 1) // WIDTH]
        columns = room[: (j - first + 1) * side.size].reshape(-1, *side.shape)
        columns[0] = side
        self._sweep(strip, columns, 1, slice(first, j), np.empty((WIDTH + 1, 2), side.dtype))
        return columns

    def room(self) -> Array:
        """For the largest tile."""
        height = max((strip.height for strip in self.strips), default=0)
        return _aligned(self.scheme.lane, (min(WIDTH, len(self.b)) + 1) * 2 * height)
