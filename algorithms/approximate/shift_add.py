"""Shift-Add (Baeza-Yates and Gonnet): Shift-And with a counter in place of each bit.

Counter j holds the mismatches of pattern[:j + 1] against the text that ends here. All lie side by
side in one number, so a shift and an addition update them at once. A counter need only reach k: one
more bit catches its overflow, which is remembered apart. With words of w bits that takes
O(nm log(k) / w) in every case.

>>> list(search("GATTACAGATCA", "GATT", 1))
[0, 7]
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS
from algorithms.guards import require_pattern, require_size


def match_masks(pattern: str, width: int) -> dict[str, int]:
    """For each symbol, a 1 in the counter of each position at which the pattern holds it."""
    masks: dict[str, int] = {}
    for j, symbol in enumerate(pattern):
        masks[symbol] = masks.get(symbol, 0) | 1 << j * width
    return masks


def counter_width(m: int, k: int) -> int:
    """The bits to count up to k, and one for the overflow. No window has over m mismatches."""
    return min(k, m).bit_length() + 1


def _require_steps(n: int, m: int, width: int) -> None:
    require_size(n * (1 + m * width // 1000), STEPS, "Shift-Add", "steps")


class ShiftAdd:
    def __init__(self, pattern: str, k: int) -> None:
        require_pattern(pattern)
        self.m, self.k = len(pattern), min(k, len(pattern))
        self.width = counter_width(self.m, k)
        self.matches = match_masks(pattern, self.width)
        self.ones = sum(self.matches.values())  # a 1 in every counter
        self.top_bits = self.ones << (self.width - 1)
        self.low_bits = self.top_bits - self.ones

    def search(self, text: str) -> Iterator[int]:
        m, k, width = self.m, self.k, self.width
        if m > len(text):
            return
        _require_steps(len(text), m, width)
        matches, ones, top_bits, low_bits = self.matches, self.ones, self.top_bits, self.low_bits
        counters, overflowed = 0, top_bits  # no prefix ends before the text
        for end, symbol in enumerate(text, start=1):
            counters = (counters << width) + (ones - matches.get(symbol, 0))
            overflowed = (overflowed << width | counters) & top_bits
            counters &= low_bits
            if (counters | overflowed) >> (m - 1) * width <= k:
                yield end - m


def search(text: str, pattern: str, k: int) -> Iterator[int]:
    n, m = len(text), len(pattern)
    if m <= n:  # both tests come before the masks, which are slow for a long pattern
        _require_steps(n, m, counter_width(m, k))
        yield from ShiftAdd(pattern, k).search(text)
