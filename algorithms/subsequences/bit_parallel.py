"""The length of a longest common subsequence by bit vectors: O(nm / w) with words of w bits.

A row of the table is one bit for each symbol of b: 1 where the row stays level, and 0 where it
rises. In the next row, each rise moves down to the first match in the level stretch before it. An
addition does that for all stretches at once, since a carry runs from the match to the rise. A carry
out of the last stretch leaves one rise more. This is the form of Crochemore et al. and of Hyyrö.

>>> [f"{row:03b}"[::-1] for row in rows("ABC", "BAC")]
['111', '101', '011', '010']
>>> length("ABCBDAB", "BDCABA")
4
"""

from collections import deque
from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS, require_cells
from algorithms.exact.shift_and import symbol_masks


def rows(a: str, b: str) -> Iterator[int]:
    """One for each prefix of a. Bit j is 0 if b[j] makes the subsequence longer."""
    require_cells(a, b, "the bit-parallel subsequence", 1000 * STEPS)
    masks = symbol_masks(b) if a and b else {}
    level = ones = (1 << len(b)) - 1
    yield level
    for symbol in a:
        matches = level & masks.get(symbol, 0)
        level = ((level + matches) | (level - matches)) & ones
        yield level


def length(a: str, b: str) -> int:
    [last] = deque(rows(a, b), maxlen=1)
    return len(b) - last.bit_count()
