"""Gotoh's table on vectors, a strip of rows at a time: Farrar's striped layout, with a prefix scan.

Each lane holds a stretch of the strip's rows, so one vector's rows do not depend on each other.
Only a gap that runs down the column crosses lanes. So a column is first made without such gaps, a
scan across the lanes finds the gap that enters each, and the next column takes them in as it reads.
No pass is repeated, however similar the strings are.

A column is two arrays: `level`, the best totals that do not end in a step down, and `right`, those
that end in a step right. A gap down and then one right score as they would in the other order, so
`right` follows from `level` alone. An edge between strips has two numbers for each column: the best
total, and the best from which a step down opens no gap.
"""

from typing import Any

import numpy as np

from algorithms.compiled.buffers import Array
from algorithms.compiled.kernels import kernel
from algorithms.compiled.vectors import (
    VECTOR_BYTES,
    greater_bits,
    greatest,
    lanes_of,
    larger,
    last_lane,
    load,
    moved_up,
    splat,
    store,
)


@kernel
def fill_profile(
    profile: Array, symbols: Array, rows: Array, pairs: Array, is_matrix: bool, filler: int
) -> None:
    """The query profile: each symbol's scores against the strip's rows, in striped order.

    If there are fewer rows than places, the first places get the filler.
    """
    lanes, size = lanes_of(profile), profile.shape[1]
    stretch, spare, striped = size // lanes, size - len(rows), np.zeros(size, np.uint32)
    for lane in range(lanes):
        for i in range(max(0, spare - lane * stretch), stretch):
            striped[i * lanes + lane] = rows[lane * stretch + i - spare]
    for number in range(len(symbols)):
        y, scores = symbols[number], profile[number]
        if is_matrix:
            for i in range(size):
                scores[i] = pairs[y, striped[i]]
        else:
            mismatch, match = pairs[0, 0], pairs[0, 1]
            for i in range(size):
                scores[i] = match if striped[i] == y else mismatch
        for i in range(spare):
            scores[i % stretch * lanes + i // stretch] = filler


@kernel
def _scanned(gaps: Any, across: Any, lowest: Any, lanes: int) -> Any:
    """Each lane's best of its own gap and those from the lanes above, at `across` for each lane."""
    gaps, across = larger(gaps, moved_up(gaps + across, 1, lowest)), across + across
    gaps, across = larger(gaps, moved_up(gaps + across, 2, lowest)), across + across
    if lanes > 4:
        gaps, across = larger(gaps, moved_up(gaps + across, 4, lowest)), across + across
    if lanes > 8:
        gaps, across = larger(gaps, moved_up(gaps + across, 8, lowest)), across + across
    if lanes > 16:
        gaps, across = larger(gaps, moved_up(gaps + across, 16, lowest)), across + across
    if lanes > 32:
        gaps = larger(gaps, moved_up(gaps + across, 32, lowest))
    return gaps


@kernel
def sweep(
    profile: Array,
    symbols: Array,
    columns: Array,
    every: int,
    top: Array,
    bottom: Array,
    gap: int,
    gap_open: int,
    floor: int,
    ceiling: int,
) -> tuple[int, int]:
    """Advance `columns[0]` by the symbols. Give the best total, and the first column that has it.

    Column j is written to columns[ceil(j / every)], so those at multiples of `every` stay. `top` is
    the edge above the strip, and `bottom` gets the edge below it. A total of `ceiling` or more
    stops the sweep.
    """
    lanes, size = lanes_of(columns), profile.shape[1]
    least = np.iinfo(top.dtype).min
    extend, opening, lowest = splat(top, gap), splat(top, gap_open), splat(top, least)
    across = splat(top, max(gap * (size // lanes), least))
    floors = lowest if lanes == VECTOR_BYTES else splat(top, floor)  # bytes stop there for free
    falling = load(columns, 0)  # the best gap from each lane's own rows down to its last
    for i in range(lanes, size, lanes):
        falling = larger(falling + extend, load(columns, i))
    old, best, most, where = 0, floors, floor, 0
    for j in range(len(symbols) + 1):
        falling = falling + opening
        down = _scanned(moved_up(falling, 1, splat(top, top[j, 1])), across, lowest, lanes)
        leaving = larger(falling, down + across)
        last = larger(load(columns, old + size - lanes), leaving)
        bottom[j, 0], bottom[j, 1] = last_lane(last), last_lane(leaving)
        if j == len(symbols) or most >= ceiling:
            break
        diagonal, falling = moved_up(last, 1, splat(top, top[j, 0])), lowest - extend
        scores, new = symbols[j] * size, (j // every + 1) * 2 * size
        if gap_open:
            for i in range(0, size, lanes):
                level = load(columns, old + i)
                opened = level + opening
                right = larger(load(columns, old + size + i), opened) + extend
                cell = larger(larger(diagonal + load(profile, scores + i), floors), right)
                down = larger(down + extend, opened)
                diagonal = larger(level, down)
                falling, best = larger(falling + extend, cell), larger(best, cell)
                store(columns, new + i, cell)
                store(columns, new + size + i, right)
        else:  # a step right and a step down are then the same sum
            right = down + extend
            for i in range(0, size, lanes):
                paired = larger(diagonal + load(profile, scores + i), floors)
                diagonal = larger(load(columns, old + i), right)
                right = diagonal + extend
                cell = larger(paired, right)
                falling, best = larger(falling + extend, cell), larger(best, cell)
                store(columns, new + i, cell)
                store(columns, new + size + i, right)
        if greater_bits(best, splat(top, most)):
            most, where = greatest(best), j + 1
        old = new
    return most, where
