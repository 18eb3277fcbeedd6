"""Edit distance by the table, one row at a time: O(nm) time in every case, and O(m) space.

>>> distance("Monkey", "Honey")
2
"""

from algorithms.alignment.scoring import STEPS, require_cells


def next_row(above: list[int], x: str, b: str, first: int) -> list[int]:
    """The row for one more symbol, x, given its first cell."""
    row = [first]
    for j, y in enumerate(b):
        row.append(min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1))
    return row


def distance(a: str, b: str) -> int:
    require_cells(a, b, "the edit distance table", STEPS)
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, start=1):
        row = next_row(row, x, b, first=i)
    return row[-1]
