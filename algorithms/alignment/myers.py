"""Edit distance by Myers' bit vectors: O(nm / w) with words of w bits, in every case.

Neighbouring cells differ by at most 1. So a column is two bit vectors, of where it rises and where
it falls going down, and one addition and a few logical operations give the next column.

>>> distance("Monkey", "Honey")
2
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS, require_cells
from algorithms.exact.shift_and import symbol_masks


def bottom_row(text: str, pattern: str, top_step: int) -> Iterator[int]:
    """The last cell of each column. The top row grows by `top_step`: 1, or 0 for a free start."""
    require_cells(text, pattern, "Myers' algorithm", 1000 * STEPS)
    masks, m = symbol_masks(pattern), len(pattern)
    ones = (1 << m) - 1
    rises, falls, score = ones, 0, m
    yield score
    for symbol in text:
        equal = masks.get(symbol, 0)
        as_diagonal = (((equal & rises) + rises) ^ rises) | equal | falls
        grows = (falls | ~(as_diagonal | rises)) & ones  # from the column before
        shrinks = rises & as_diagonal
        score += (grows >> (m - 1)) - (shrinks >> (m - 1))
        grows, shrinks = grows << 1 | top_step, shrinks << 1
        rises, falls = (shrinks | ~(as_diagonal | grows)) & ones, grows & as_diagonal & ones
        yield score


def distance(a: str, b: str) -> int:
    if not b:
        return len(a)
    *_, last = bottom_row(a, b, top_step=1)
    return last
