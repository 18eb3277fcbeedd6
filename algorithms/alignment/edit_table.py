"""Edit distance by the table, one row at a time: O(nm) time in every case, and O(m) space.

No row's least cell is below that of the row before, so a cutoff can end the work early.

>>> distance("Monkey", "Honey"), distance("Monkey", "Honey", cutoff=0)
(2, 1)
"""

from collections.abc import Iterator

from algorithms.alignment.scoring import STEPS, require_cells
from algorithms.alignment.transpositions import damerau_rows, osa_rows


def next_row(above: list[int], x: str, b: str, first: int) -> list[int]:
    """The row for one more symbol, x, given its first cell."""
    row = [first]
    for j, y in enumerate(b):
        row.append(min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1))
    return row


def rows(a: str, b: str) -> Iterator[list[int]]:
    row = list(range(len(b) + 1))
    yield row
    for i, x in enumerate(a, start=1):
        row = next_row(row, x, b, first=i)
        yield row


def distance(
    a: str, b: str, cutoff: int | None = None, osa: bool = False, damerau: bool = False
) -> int:
    """Above a cutoff, it gives cutoff + 1."""
    require_cells(a, b, "the edit distance table", STEPS)
    for row in (osa_rows if osa else damerau_rows if damerau else rows)(a, b):
        if cutoff is not None and min(row) > cutoff:
            return cutoff + 1
    return row[-1] if cutoff is None else min(row[-1], cutoff + 1)
