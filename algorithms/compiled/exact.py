"""Exact matching by a vector filter, with KMP behind it: O(n + m) in every case.

A few bytes of the pattern, the probes, are compared at 64 starts at once, and only starts that pass
are verified. A sample of the text tells which bytes are rare, and how many are needed: two to four
in English, and six in DNA. If verifying ever costs more than a few times the text covered, KMP
does the rest.

The text is searched where it lies, as bytes. Only starts at the edge of a symbol count.
"""

from itertools import chain
from typing import Any

import numpy as np

from algorithms.compiled.buffers import Array, in_parts
from algorithms.compiled.kernels import kernel
from algorithms.compiled.strings import memory_of, on_two_strings
from algorithms.compiled.vectors import BLOCK, equal_bits, lowest_bit, prefetch
from algorithms.guards import require_pattern

_PROBES = 6
_SAMPLES = 1024
_RARE_ENOUGH = 1 / 8000  # of starts pass: verifying them costs about as much as one more probe
_THREAD_SYMBOLS = 2**23


@kernel
def _probes(text: Array, pattern: Array) -> tuple[Array, int]:
    """Places in the pattern, those of the rarest bytes first, and how many of them to use."""
    seen, samples = np.ones(256), min(_SAMPLES, len(text) // BLOCK + 1)
    step = len(text) // samples - 1 | 1  # odd, so that it meets every byte of a wide symbol
    for i in range(samples):
        seen[text[i * step]] += 1
    chance = np.empty(min(len(pattern), BLOCK))  # near each other, so that they share cache lines
    for j in range(len(chance)):
        chance[j] = seen[pattern[j]] / samples
    places, passing = np.zeros(_PROBES, np.int64), 1.0
    for used in range(_PROBES):
        if used >= 2 and (passing < _RARE_ENOUGH or used >= len(chance)):
            return places, used
        for j in range(len(chance)):
            if chance[j] < chance[places[used]]:
                places[used] = j
        rarest = places[used]
        passing *= chance[rarest]
        for j in range(max(0, rarest - 1), min(rarest + 2, len(chance))):
            chance[j] *= np.inf if j == rarest else 2  # neighbours tend to come together, as in qu
    return places, _PROBES


@kernel
def _next_block(
    text: Array, pattern: Array, places: Array, used: int, block: int
) -> tuple[int, int]:
    """The next block in which some starts pass, and a bit for each. No bits: the text ran out."""
    p0, p1, p2, p3, p4, p5 = places[0], places[1], places[2], places[3], places[4], places[5]
    c0, c1, c2 = pattern[p0], pattern[p1], pattern[p2]
    c3, c4, c5 = pattern[p3], pattern[p4], pattern[p5]
    while block + BLOCK + len(pattern) - 1 <= len(text):
        prefetch(text, block + 2048)
        bits = equal_bits(text, block + p0, c0) & equal_bits(text, block + p1, c1)
        if used > 2:
            bits &= equal_bits(text, block + p2, c2)
        if used > 3:
            bits &= equal_bits(text, block + p3, c3)
        if used > 4:
            bits &= equal_bits(text, block + p4, c4) & equal_bits(text, block + p5, c5)
        if bits:
            return block, bits
        block += BLOCK
    return block, 0


@kernel
def _filtered(text: Array, pattern: Array, found: list[int]) -> int:
    """Add starts to `found`, and give the first that was not looked at."""
    places, used = _probes(text, pattern)
    m, work = len(pattern), 0
    # The first probe reads whole cache lines. The starts before its first are all verified.
    head = min(BLOCK - (np.int64(text.ctypes.data) + places[0]) % BLOCK, len(text) - m + 1)
    block, bits = head - BLOCK, -1 << (BLOCK - head)
    while bits:
        start: int = block + lowest_bit(bits)
        if work > 4 * (start + m):
            return start
        j = 0
        while j < m and text[start + j] == pattern[j]:
            j += 1
        if j == m:
            found.append(start)
        work += j
        bits ^= 1 << (start - block)  # `bits - 1` could overflow, which numba assumes away
        if not bits:
            block, bits = _next_block(text, pattern, places, used, block + BLOCK)
    return int(block)


@kernel
def _kmp(text: Array, pattern: Array, first: int, found: list[int]) -> None:
    m = len(pattern)
    border = np.full(m + 1, -1, np.int64)  # of each prefix, by its length
    for i in range(m):
        k = border[i]
        while k >= 0 and pattern[k] != pattern[i]:
            k = border[k]
        border[i + 1] = k + 1
    k = 0
    for i in range(first, len(text)):
        while k == m or (k >= 0 and pattern[k] != text[i]):
            k = border[k]
        k += 1
        if k == m:
            found.append(i + 1 - m)


@kernel
def _starts(text: Any, pattern: Any, first: int, stop: int) -> list[int]:
    """The occurrences that start in range(first, stop)."""
    (data, width), (narrow, own_width) = memory_of(text), memory_of(pattern)
    piece = data[first * width : (stop + len(pattern) - 1) * width]
    found = [0][:0]
    if own_width <= width and len(pattern) * width <= len(piece):
        wanted = np.zeros(len(pattern) * width, np.uint8)  # as wide as the text's symbols
        for i in range(len(narrow)):
            wanted[i // own_width * width + i % own_width] = narrow[i]
        _kmp(piece, wanted, _filtered(piece, wanted, found), found)
    return [first + offset // width for offset in found if offset % width == 0]


_compiled = on_two_strings(_starts, numbers=2)


def search(text: str, pattern: str) -> list[int]:
    if not isinstance(text, str) or not isinstance(pattern, str):
        raise TypeError("the text and the pattern must be strings")
    require_pattern(pattern)
    starts = _compiled()
    if len(text) < 2 * _THREAD_SYMBOLS:
        return starts(text, pattern, 0, len(text))  # type: ignore[no-any-return]
    parts = in_parts(lambda *part: starts(text, pattern, *part), len(text), _THREAD_SYMBOLS)
    return list(chain.from_iterable(parts))
