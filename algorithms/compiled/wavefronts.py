"""Edit distance by wavefronts: about n + d^2 steps for a distance of d, and O(nd) at worst.

Wavefront d holds, for each diagonal, the furthest cell that d edits reach. It follows from the last
by one more edit and then a slide along equal symbols, eight bytes at a time. One wavefront runs
from each end, and the distance is the edits spent when they meet, which halves the work.
"""

import numpy as np

from algorithms.compiled.buffers import Array
from algorithms.compiled.kernels import kernel
from algorithms.compiled.vectors import (
    VECTOR_BYTES,
    greater_bits,
    greatest,
    lanes_of,
    larger,
    load,
    lowest_bit,
    smaller,
    splat,
    store,
    word_at,
)

_LANES = VECTOR_BYTES // 4
_RAMP = np.arange(_LANES, dtype=np.int32)
_PADDING = 8
_UNREACHED = -(2**30)
LONGEST = 2**29
GAVE_UP = -1
_U = np.uint64


@kernel
def _both_ways(codes: Array, end_mark: int, strings: Array, start: int) -> int:
    """Write the codes forwards and then backwards, and give the start of the latter. Marks follow
    each, which match nothing, so that a slide stops by itself."""
    n = len(codes)
    for i in range(n):
        strings[_U(start + i)] = codes[i]
    for i in range(n):
        strings[_U(start + n + _PADDING + i)] = codes[_U(n - 1 - i)]
    for i in range(_PADDING):
        strings[start + n + i] = strings[start + 2 * n + _PADDING + i] = end_mark
    return start + n + _PADDING


@kernel
def _slid(strings: Array, a: int, b: int, i: int) -> int:
    """The first place from i on at which the strings that start at `a` and `b` differ."""
    bits = 8 * VECTOR_BYTES // lanes_of(strings)
    while word_at(strings, a + i) == word_at(strings, b + i):
        i += 64 // bits
    return int(i + lowest_bit(word_at(strings, a + i) ^ word_at(strings, b + i)) // bits)


@kernel
def _slide(strings: Array, a: int, b: int, fronts: Array, centre: int, low: int, high: int) -> int:
    """Diagonal k is the cells (i, i + k), and fronts[centre + k] is its furthest i. Give the
    furthest of all. The two strings start at `a` and `b`.

    The first pass compares one word on each diagonal, without a branch, and counts the equal bits
    at the start of `fronts`. Few diagonals need more. It goes inwards from both edges, which left
    the best path at about the same place, so that each part of the strings is fetched once.
    """
    shift = lowest_bit(8 * VECTOR_BYTES // lanes_of(strings))  # from bits to symbols
    for step in range((high - low) // 2 + 1):
        for k in (low + step, high - step):
            i = np.int64(fronts[_U(centre + k)])
            fronts[_U(k - low)] = lowest_bit(word_at(strings, a + i) ^ word_at(strings, b + k + i))
    furthest = splat(fronts, 0)
    store(fronts, high - low + 1, furthest)
    for k in range(low, high + 1, _LANES):
        equal = load(fronts, k - low)
        store(fronts, centre + k, load(fronts, centre + k) + (equal >> splat(fronts, shift)))
        unfinished = greater_bits(equal, splat(fronts, 63))
        while unfinished:
            diagonal = k + lowest_bit(unfinished)
            fronts[centre + diagonal] = _slid(strings, a, b + diagonal, fronts[centre + diagonal])
            unfinished &= unfinished - 1
        furthest = larger(furthest, load(fronts, centre + k))
    return int(greatest(furthest))


@kernel
def _one_more_edit(fronts: Array, old: int, new: int, low: int, high: int, n: int, m: int) -> None:
    one, last_row = splat(fronts, 1), splat(fronts, n)
    last_column, step = splat(fronts, m - low) - load(_RAMP, 0), splat(fronts, _LANES)
    for k in range(low, high + 1, _LANES):
        down = larger(load(fronts, old + k), load(fronts, old + k + 1)) + one
        furthest = larger(down, load(fronts, old + k - 1))
        store(fronts, new + k, smaller(furthest, smaller(last_row, last_column)))
        last_column = last_column - step
    store(fronts, new + high + 1, splat(fronts, _UNREACHED))


@kernel
def distance(a: Array, b: Array, end_mark: int, sure: int, most: int) -> int:
    """The distance, or `GAVE_UP`: after `most` edits, or after `sure` if they come at a rate that
    leads past `most`. No code is `end_mark` or the one below it."""
    n, m = len(a), len(b)
    strings, b_start = np.empty(2 * (n + m + 2 * _PADDING), a.dtype), 2 * (n + _PADDING)
    a_back, b_back = (
        _both_ways(a, end_mark, strings, 0),
        _both_ways(b, end_mark - 1, strings, b_start),
    )
    reach = most // 2 + _LANES + 3
    fronts = np.full(10 * reach, _UNREACHED, np.int32)
    # The sides take turns, and each has room for its last wavefront and its next.
    old, other, new, spare = 3 * reach, 5 * reach, 7 * reach, 9 * reach
    fronts[old] = fronts[other] = 0
    if _slide(strings, 0, b_start, fronts, old, 0, 0) == n == m:
        return 0
    behind = _slide(strings, a_back, b_back, fronts, other, 0, 0)
    for edits in range(1, most + 1):
        radius, others = (edits + 1) // 2, edits // 2
        low, high = max(-radius, -n), min(radius, m)
        _one_more_edit(fronts, old, new, low, high, n, m)
        x, y = (0, b_start) if edits % 2 else (a_back, b_back)
        ahead = _slide(strings, x, y, fronts, new, low, high)
        if ahead + behind >= n:  # diagonal k of one side is m - n - k of the other
            for k in range(max(low, m - n - others), min(high, m - n + others) + 1):
                if fronts[new + k] + fronts[other + m - n - k] >= n:
                    return edits
        elif edits >= sure and edits * n > most * (ahead + behind):
            break
        old, other, new, spare, behind = other, new, spare, old, ahead
    return GAVE_UP
