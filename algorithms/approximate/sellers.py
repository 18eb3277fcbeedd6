"""Sellers' algorithm: the edit distance table, where a match may start anywhere for free. O(nm).

>>> list(search("survey", "surgery", 3))
[(5, 3), (6, 2)]
"""

from collections.abc import Iterator

from algorithms.alignment.edit_table import next_row
from algorithms.alignment.scoring import STEPS, require_cells
from algorithms.guards import require_pattern


def search(text: str, pattern: str, k: int) -> Iterator[tuple[int, int]]:
    require_pattern(pattern)
    require_cells(text, pattern, "Sellers' algorithm", STEPS)
    row = list(range(len(pattern) + 1))
    for end in range(len(text) + 1):
        if end > 0:
            row = next_row(row, text[end - 1], pattern, first=0)
        if row[-1] <= k:
            yield end, row[-1]
