"""Shift-And: keep, as bits, every prefix of the pattern that ends here.

Bit i of a column is set if pattern[:i + 1] ends at that text position. A shift and an AND give the
next column. Python's integers have any length, so a step costs one operation for each machine word
that the column fills: O(n) for a short pattern, and O(nm / w) with words of w bits.

>>> shift_and_matrix("california", "for")[2]
[0, 0, 0, 0, 0, 0, 1, 0, 0, 0]
>>> list(search("xabxabaaca", "abaac"))
[4]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def symbol_masks(pattern: str) -> dict[str, int]:
    """For each symbol, the bits of the positions at which the pattern holds it."""
    require_pattern(pattern)
    masks: dict[str, int] = {}
    for i, symbol in enumerate(pattern):
        masks[symbol] = masks.get(symbol, 0) | 1 << i
    return masks


def bit_shift(column: int) -> int:
    """Let every prefix grow by one symbol, the empty prefix too."""
    return column << 1 | 1


class ShiftAnd:
    def __init__(self, pattern: str) -> None:
        self.m, self.masks = len(pattern), symbol_masks(pattern)

    def columns(self, text: str) -> Iterator[int]:
        column = 0
        for symbol in text:
            column = bit_shift(column) & self.masks.get(symbol, 0)
            yield column

    def search(self, text: str) -> Iterator[int]:
        for end, column in enumerate(self.columns(text), start=1):
            if column >> (self.m - 1):
                yield end - self.m


def shift_and_matrix(text: str, pattern: str) -> list[list[int]]:
    """All the columns, as one row of bits for each prefix of the pattern."""
    m, columns = len(pattern), ShiftAnd(pattern).columns(text)
    spelled = [f"{column:0{m}b}" for column in columns]  # highest bit first
    return [[int(bits[m - 1 - i]) for bits in spelled] for i in range(m)]


def search(text: str, pattern: str) -> Iterator[int]:
    yield from ShiftAnd(pattern).search(text)
