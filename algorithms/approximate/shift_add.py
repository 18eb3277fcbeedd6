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


def search(text: str, pattern: str, k: int) -> Iterator[int]:
    require_pattern(pattern)
    n, m = len(text), len(pattern)
    if m > n:
        return
    k = min(k, m)
    width = k.bit_length() + 1
    require_size(n * (1 + m * width // 1000), STEPS, "Shift-Add", "steps")
    matches = match_masks(pattern, width)
    ones = sum(matches.values())  # a 1 in every counter
    top_bits = ones << (width - 1)
    low_bits = top_bits - ones
    counters, overflowed = 0, top_bits  # no prefix ends before the text
    for end, symbol in enumerate(text, start=1):
        counters = (counters << width) + (ones - matches.get(symbol, 0))
        overflowed = (overflowed << width | counters) & top_bits
        counters &= low_bits
        if (counters | overflowed) >> (m - 1) * width <= k:
            yield end - m
