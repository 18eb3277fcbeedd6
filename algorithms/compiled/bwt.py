"""The Burrows-Wheeler transform, read off the compiled suffix array: O(n)."""

import numpy as np

from algorithms.compiled.suffix_array import suffix_array
from algorithms.indexes.bwt import require_marked


def transform(text: str) -> str:
    require_marked(text)
    encoding, width = ("ascii", "u1") if text.isascii() else ("utf-32-le", "<u4")
    before = np.frombuffer(("$" + text[:-1]).encode(encoding, "surrogatepass"), width)
    column = before[-1:].tobytes() + before[suffix_array(text[:-1])].tobytes()
    return column.decode(encoding, "surrogatepass")
