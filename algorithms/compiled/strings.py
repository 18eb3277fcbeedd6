"""Handing Python's strings to a kernel as they are, for calls that take only microseconds.

CPython keeps a string as an array of 1, 2 or 4 bytes a symbol: the least that its largest needs.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba import carray, types

from algorithms.compiled.buffers import Array
from algorithms.compiled.kernels import kernel


@kernel
def memory_of(text: Any) -> tuple[Array, Any]:
    """The string's own bytes, and how many a symbol takes. They last as long as the string."""
    return carray(text._data, len(text) * text._kind, np.uint8), np.int64(text._kind)


def on_two_strings(compiled: Any, numbers: int = 0) -> Callable[[], Callable[..., Any]]:
    """A function that gives the kernel's machine code for two strings and some whole numbers.

    That skips numba's search for the arguments' types, which takes microseconds for a string. So
    nothing checks them: the caller must.
    """
    signature = (types.unicode_type,) * 2 + (types.int64,) * numbers
    return cache(lambda: compiled.compile(signature))
