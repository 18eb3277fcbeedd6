"""Matching within k edits by Myers' bit vectors, over several stretches of the text at once.

Each lane of a vector reads its own stretch, and starts m + k symbols early, since no hit is longer.
The pattern is cut into words of 32 rows. A word is worked on only where the rows above it come
within k edits (Ukkonen's cut-off), so the time is O(nm / w) at worst, and O(nk / w) on random text.
"""

from operator import index

import numpy as np

from algorithms.compiled.bit_vectors import next_column
from algorithms.compiled.buffers import LONGEST, Array, dense_codes, utf8
from algorithms.compiled.kernels import kernel
from algorithms.compiled.vectors import (
    VECTOR_BYTES,
    greater_bits,
    load,
    looked_up,
    smaller,
    splat,
    store,
)
from algorithms.guards import require_pattern, require_size

_LANES = VECTOR_BYTES // 4
_ROWS = 32
_BATCH = 128
"""The columns that one word works through before the next one does."""


@kernel
def _advance(
    text: Array,
    first: int,
    stretch: int,
    masks: Array,
    rows: int,
    word: Array,
    scores: Array,
    columns: int,
    k: int,
) -> bool:
    """Take one word through a batch. `scores` holds the row above it, from the column before the
    batch on, and gets the word's last row. Say whether that comes within k."""
    one, ones, sign = splat(word, 1), splat(word, -1), splat(word, _ROWS - 1)
    last_row, above = splat(word, rows - 1), load(scores, 0)
    rises, falls, score = load(word, 0), load(word, _LANES), load(word, 2 * _LANES)
    least = score
    store(scores, 0, score)
    for j in range(1, columns + 1):
        change = load(scores, j * _LANES) - above
        above, shrank = above + change, change >> sign
        equal = looked_up(masks, 0, 0, text, first + j - 1, stretch)
        rises, falls, grows, shrinks = next_column(
            equal, rises, falls, change & one ^ shrank, shrank, one, ones
        )
        score = score + (grows >> last_row & one) - (shrinks >> last_row & one)
        least = smaller(least, score)
        store(scores, j * _LANES, score)
    store(word, 0, rises)
    store(word, _LANES, falls)
    store(word, 2 * _LANES, score)
    return bool(greater_bits(splat(word, k + 1), least))


@kernel
def _hits(text: Array, masks: Array, m: int, k: int) -> tuple[list[int], list[int]]:
    """The ends from 1 on, and their distances. `masks` has a row for each word."""
    stretch = max(0, len(text) - m - k) // _LANES
    steps = len(text) - (_LANES - 1) * stretch
    words, active = np.empty((len(masks), 3 * _LANES), np.int32), 0
    scores = np.empty((_BATCH + 1) * _LANES, np.int32)
    ends, distances = [0][:0], [0][:0]
    for first in range(0, steps, _BATCH):
        columns, is_near, w = min(_BATCH, steps - first), True, 0
        scores[:] = 0
        while w < len(masks) and (is_near or w < active):
            rows, word = min(_ROWS, m - w * _ROWS), words[w]
            if w >= active:  # it starts afresh, rising in every row
                store(word, 0, splat(word, -1))
                store(word, _LANES, splat(word, 0))
                store(word, 2 * _LANES, load(scores, 0) + splat(word, rows))
            is_near = _advance(text, first, stretch, masks[w], rows, word, scores, columns, k)
            w += 1
        active = w
        while active > 1 and not greater_bits(
            splat(scores, k + _ROWS), load(words[active - 1], 2 * _LANES)
        ):
            active -= 1
        for j in range(1, columns + 1 if is_near and w == len(masks) else 0):
            for lane in range(_LANES if first + j > steps - stretch else 1):
                if scores[j * _LANES + lane] <= k:
                    ends.append(lane * stretch + first + j)
                    distances.append(int(scores[j * _LANES + lane]))
    return ends, distances


def search(text: str, pattern: str, k: int) -> list[tuple[int, int]]:
    require_pattern(pattern)
    require_size(len(text) + 2 * len(pattern), LONGEST, "the compiled approximate search")
    m, words = len(pattern), -(-len(pattern) // _ROWS)
    if (k := index(k)) < 0:
        return []
    if text.isascii() and pattern.isascii():
        codes, wanted, sigma = utf8(text), utf8(pattern), 128
    else:
        (codes, wanted), symbols = dense_codes(text, pattern)
        sigma = len(symbols)
    require_size(words * sigma, 4 * 10**8, "the compiled approximate search", "words of masks")
    masks, rows = np.zeros((words, sigma), np.uint32), np.arange(m, dtype=np.uint32)
    np.bitwise_or.at(masks, (rows // _ROWS, wanted), np.uint32(1) << rows % _ROWS)
    hits = sorted(zip(*_hits(codes, masks.view(np.int32), m, min(k, m))))
    return [(0, m), *hits] if k >= m else hits
