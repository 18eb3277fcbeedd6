"""Edit distance by Myers' bit vectors in a widening band: O(nd / w) for a distance of d.

The shorter string is cut into blocks of 64 rows. Block i works on column j at step i + j, so the
blocks of one step do not depend on each other, and share a vector. Outside the band every
step is taken to cost 1, so a result is never too low, and bounds the next band.
"""

import numpy as np

from algorithms.compiled.bit_vectors import next_column
from algorithms.compiled.buffers import Array
from algorithms.compiled.kernels import kernel
from algorithms.compiled.vectors import VECTOR_BYTES, load, looked_up, popcount, splat, store

_LANES = VECTOR_BYTES // 8


@kernel
def _masks(rows: Array, sigma: int) -> Array:
    masks = np.zeros(((len(rows) + 63) // 64 + _LANES) * sigma, np.int64)
    for i in range(len(rows)):
        masks[i // 64 * sigma + rows[i]] |= 1 << (i % 64)
    return masks


@kernel
def _banded(masks: Array, sigma: int, m: int, backwards: Array, n: int, slack: int) -> int:
    """`backwards` is the longer string reversed, so that a step's columns lie side by side.

    A step's last vector may reach blocks that have not started, or columns before the first. Their
    results are thrown away.
    """
    blocks = (m + 63) // 64
    rises, falls = np.full(blocks + _LANES, -1, np.int64), np.zeros(blocks + _LANES, np.int64)
    grown, shrunk = np.ones(n + _LANES, np.int64), np.zeros(n + _LANES, np.int64)
    window = np.zeros(2 * _LANES, np.int64)
    window[:_LANES] = -1
    ones, one, top_bit = splat(rises, -1), splat(rises, 1), splat(rises, 63)
    for step in range(n + blocks - 1):
        first = max(0, step - n + 1, (step - 64 - (n - m + slack)) // 65 + 1)
        beyond = min(blocks - 1, step, (step + slack) // 65) + 1
        shift = n - 1 - step
        for i in range(first, beyond, _LANES):
            equal = looked_up(masks, i * sigma, sigma, backwards, shift + i, 1)
            rise, fall = load(rises, i), load(falls, i)
            grew, shrank = load(grown, shift + i), load(shrunk, shift + i)
            rose, fell, grows, shrinks = next_column(equal, rise, fall, grew, shrank, one, ones)
            below_grew, below_shrank = grows >> top_bit, shrinks >> top_bit
            if i + _LANES > beyond:
                live = load(window, _LANES - (beyond - i))
                rose, fell = rise ^ (rise ^ rose) & live, fall ^ (fall ^ fell) & live
                below_grew = grew ^ (grew ^ below_grew) & live
                below_shrank = shrank ^ (shrank ^ below_shrank) & live
            store(rises, i, rose)
            store(falls, i, fell)
            store(grown, shift + i, below_grew)
            store(shrunk, shift + i, below_shrank)
    padding = -1 << (m % 64) if m % 64 else 0  # the last block's rows beyond the string
    extra = popcount(rises[blocks - 1] & padding) - popcount(falls[blocks - 1] & padding)
    return int(64 * blocks + grown[:n].sum() - shrunk[:n].sum() - extra)


@kernel
def _plain(masks: Array, sigma: int, m: int, columns: Array) -> int:
    """No band and no vectors, for strings too short to fill one."""
    blocks, one, ones = (m + 63) // 64, np.uint64(1), np.uint64(-1)
    rises, falls = np.full(blocks, ones), np.zeros(blocks, np.uint64)
    for symbol in columns:
        grew, shrank = one, np.uint64(0)
        for i in range(blocks):
            equal = np.uint64(masks[np.uint64(i * sigma + symbol)])
            rises[i], falls[i], grows, shrinks = next_column(
                equal, rises[i], falls[i], grew, shrank, one, ones
            )
            grew, shrank = grows >> np.uint64(63), shrinks >> np.uint64(63)
    total = len(columns)  # the last column's first cell
    for i in range(blocks):
        rows = -1 if m >= 64 * (i + 1) else ~(-1 << m % 64)
        total += popcount(np.int64(rises[i]) & rows) - popcount(np.int64(falls[i]) & rows)
    return total


@kernel
def distance(rows: Array, columns: Array, sigma: int) -> int:
    """`rows` is the shorter string, and not empty. Codes are below `sigma`."""
    m, n, masks = len(rows), len(columns), _masks(rows, sigma)
    if m <= 64 * _LANES:
        return int(_plain(masks, sigma, m, columns))
    backwards = np.zeros(n + _LANES, columns.dtype)
    for j in range(n):
        backwards[j] = columns[n - 1 - j]
    # The first band fills one vector. A path that leaves a band has more edits than is tested here.
    slack = 30 * _LANES
    while True:
        found: int = _banded(masks, sigma, m, backwards, n, slack)
        if found <= n - m + 2 * slack:
            return found
        slack = min(4 * slack, (found - (n - m) + 1) // 2)
