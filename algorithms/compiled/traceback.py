"""The rows of a best alignment, by walking back through the tiles that its path crosses.

The walk carries the total that the rest of the path must have. So it needs no arrows, and a gap may
run on through any number of tiles: it ends at the first cell that has the total for opening it.
"""

import numpy as np

from algorithms.alignment.scoring import GAP
from algorithms.compiled.buffers import Array
from algorithms.compiled.kernels import kernel
from algorithms.compiled.tiles import Cell, Table

_PAIR, _DOWN, _RIGHT = range(3)


@kernel
def _walk(
    tile: Array,
    above: int,
    a: Array,
    b: Array,
    pairs: Array,
    is_matrix: bool,
    gap: int,
    gap_open: int,
    floor: int,
    total: int,
    steps: Array,
    count: int,
) -> tuple[int, int, int, int]:
    """From the last symbols of a and b to the tile's edge or the floor, adding to steps[:count].

    Give what is left of a and b, the total there, and the new count.
    """
    i, j, stretch = len(a), len(b), tile.shape[2]
    while i > max(0, above) and j:
        vector, lane = (i - above - 1) % stretch, (i - above - 1) // stretch
        level, right = tile[j, 0, vector, lane], tile[j, 1, vector, lane]
        step = steps[count - 1] if count and gap_open else _PAIR
        if step == _PAIR or level + gap_open == total:  # no gap is open, or it opens here
            total -= 0 if step == _PAIR else gap_open
            if total == floor:
                break
            step = _DOWN if level != total else _RIGHT if right == total else _PAIR
        if step == _PAIR:
            x, y = a[i - 1], b[j - 1]
            total -= pairs[y, x] if is_matrix else pairs[0, np.int64(x == y)]
        else:
            total -= gap
        steps[count] = step
        i, j, count = i - (step != _RIGHT), j - (step != _DOWN), count + 1
    return i, j, total, count


def _local_end(table: Table, room: Array) -> Cell:
    """The best cell of the column that `table.end` points to."""
    total, i, j = table.end
    if total == table.scheme.zero:
        return Cell(total, 0, 0)
    strip = next(each for each in table.strips if each.above + 1 == i)
    return Cell(total, i + int(table.tile(strip, j, room)[-1, 0].T.argmax()), j)


def _row(codes: Array, points: Array, has_symbol: Array) -> str:
    row = np.full(len(has_symbol), ord(GAP), "<u4")
    row[has_symbol] = points[codes]
    return row.tobytes().decode("utf-32-le", "surrogatepass")


def rows_of(table: Table, points: Array) -> tuple[str, str]:
    """`points` is the code point of each code."""
    a, b, scheme, room = table.a, table.b, table.scheme, table.room()
    local = table.free is None
    total, i, j = end = _local_end(table, room) if local else table.end
    steps, count = np.empty(len(a) + len(b), np.uint8), 0
    costs = scheme.pairs, scheme.is_matrix, scheme.gap, scheme.gap_open, scheme.floor
    for strip in reversed(table.strips):
        while i > max(0, strip.above) and j and total != scheme.floor:
            tile = table.tile(strip, j, room)
            first = j - len(tile) + 1
            left = strip.above, a[:i], b[first:j]
            i, j, total, count = _walk(tile, *left, *costs, total, steps, count)
            j += first
    path = steps[:count][::-1]
    if local:
        a, b = a[i : end.i], b[j : end.j]
    else:
        before = np.repeat([_DOWN, _RIGHT], [i, j])
        after = np.repeat([_DOWN, _RIGHT], [len(a) - end.i, len(b) - end.j])
        path = np.concatenate([before, path, after])
    return _row(a, points, path != _RIGHT), _row(b, points, path != _DOWN)
