"""Myers' search: Sellers' table with each column in two bit vectors. O(nm / w), whatever k is.

The vectors say where the column rises and where it falls, going down. The top row is all zeros,
since a match may start anywhere, so a shift brings in no bit.

>>> list(search("survey", "surgery", 3))
[(5, 3), (6, 2)]
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS, require_cells
from algorithms.exact.shift_and import symbol_masks

_LIMIT = "Myers' algorithm", 1000 * STEPS


class Myers:
    def __init__(self, pattern: str, k: int) -> None:
        self.pattern, self.k, self.masks = pattern, k, symbol_masks(pattern)

    def search(self, text: str) -> Iterator[tuple[int, int]]:
        require_cells(text, self.pattern, *_LIMIT)
        m = len(self.pattern)
        ones = (1 << m) - 1
        rises, falls, edits = ones, 0, m
        if edits <= self.k:
            yield 0, edits
        for end, symbol in enumerate(text, start=1):
            equal = self.masks.get(symbol, 0)
            as_diagonal = (((equal & rises) + rises) ^ rises) | equal | falls
            grows = (falls | ~(as_diagonal | rises)) & ones  # from the column before
            shrinks = rises & as_diagonal
            edits += (grows >> (m - 1)) - (shrinks >> (m - 1))
            grows, shrinks = grows << 1, shrinks << 1
            rises, falls = (shrinks | ~(as_diagonal | grows)) & ones, grows & as_diagonal & ones
            if edits <= self.k:
                yield end, edits


def search(text: str, pattern: str, k: int) -> Iterator[tuple[int, int]]:
    require_cells(text, pattern, *_LIMIT)  # before the masks, which are slow for a long pattern
    yield from Myers(pattern, k).search(text)
