"""Strings as arrays for the kernels, and work split over threads."""

import ctypes
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from algorithms.compiled.kernels import kernel
from algorithms.guards import require_pattern, require_size

Array = NDArray[Any]
Result = TypeVar("Result")
LONGEST = 2**31 - 2**10

_address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object)(
    ("PyUnicode_AsUTF8", ctypes.pythonapi)
)


class _Borrowed:
    """An ASCII string's own memory, read-only. The array that views it keeps the string alive."""

    def __init__(self, text: str) -> None:
        self.text = text
        data = _address_of(text), True
        self.__array_interface__ = {"shape": (len(text),), "typestr": "|u1", "data": data}


def utf8(text: str) -> Array:
    """No symbol's UTF-8 starts inside another's, so matching bytes is matching symbols."""
    if len(text) > 2**14 and text.isascii():
        data = np.asarray(_Borrowed(text))
    else:
        data = np.frombuffer(text.encode("utf-8", "surrogatepass"), np.uint8)
    require_size(len(data), LONGEST, "a compiled implementation", "bytes")
    return data


def symbol_starts(text: str, data: Array) -> Array | None:
    """The byte at which each symbol starts, or None if that is its position."""
    return None if len(data) == len(text) else np.flatnonzero(data & 0xC0 != 0x80)


def positions(starts: Array | None, offsets: Array) -> Array:
    return offsets if starts is None else np.searchsorted(starts, offsets)


def joined(patterns: Sequence[str]) -> tuple[Array, Array]:
    """The patterns' bytes end to end, and the edges between them."""
    patterns = list(patterns)
    require_pattern(min(patterns, default="-"))
    text = "".join(patterns)
    data, edges = utf8(text), np.cumsum([0, *map(len, patterns)])
    starts = symbol_starts(text, data)
    return data, edges if starts is None else np.append(starts, len(data))[edges]


@kernel
def numbered(points: Array) -> tuple[Array, Array]:
    """The code points numbered in order from 0, and the code point of each number."""
    highest = 0
    for point in points:
        highest = max(highest, point)
    numbers = np.zeros(highest + 1, np.int32)
    for point in points:
        numbers[point] = 1
    symbols, sigma = np.empty(min(len(numbers), len(points)), np.int32), 0
    for point in range(len(numbers)):
        if numbers[point]:
            numbers[point], symbols[sigma] = sigma, point
            sigma += 1
    codes = np.empty(len(points), np.int32)
    for i in range(len(points)):
        codes[i] = numbers[points[i]]
    return codes, symbols[:sigma]


def dense_codes(*texts: str) -> tuple[list[Array], Array]:
    """Each text with its symbols numbered in order from 0, and the code point of each number."""
    points = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), "<i4")
    codes, symbols = numbered(points)
    edges = accumulate(map(len, texts), initial=0)
    return [codes[start:stop] for start, stop in pairwise(edges)], symbols


def threads() -> int:
    """`STRINGCHECK_THREADS`, or else up to two."""
    wanted = os.environ.get("STRINGCHECK_THREADS", "")
    return max(1, int(wanted)) if wanted.isdecimal() else min(2, os.cpu_count() or 1)


def in_parts(work: Callable[[int, int], Result], total: int, least: int) -> list[Result]:
    """`work(start, stop)` over range(total), on as many threads as get `least` each."""
    count = max(1, min(threads(), total // least))
    first, *others = pairwise(total * i // count for i in range(count + 1))
    if not others:
        return [work(*first)]
    with ThreadPoolExecutor(len(others)) as pool:
        pending = [pool.submit(work, *part) for part in others]
        return [work(*first), *(each.result() for each in pending)]
