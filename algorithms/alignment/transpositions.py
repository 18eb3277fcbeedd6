"""Rows of the edit distance table where two neighbours may change places: O(nm) time.

In an optimal string alignment no symbol is edited twice, so a cell looks two rows back. Lowrance
and Wagner's method for the Damerau-Levenshtein distance also lets symbols be deleted or inserted
between the two. It keeps a row for each symbol of a, which is O(m sigma) space.

>>> [[*rows("CA", "ABC")][-1][-1] for rows in (osa_rows, damerau_rows)]
[3, 2]
"""

from collections.abc import Iterator


def osa_rows(a: str, b: str) -> Iterator[list[int]]:
    above: list[int] = []
    row = list(range(len(b) + 1))
    yield row
    for i, x in enumerate(a):
        earlier, above, row = above, row, [i + 1]
        for j, y in enumerate(b):
            cell = min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1)
            if i and j and x == b[j - 1] and y == a[i - 1]:
                cell = min(cell, earlier[j - 1] + 1)
            row.append(cell)
        yield row


def damerau_rows(a: str, b: str) -> Iterator[list[int]]:
    last_in_a: dict[str, tuple[int, list[int]]] = {}  # its position, and the row above it
    row = list(range(len(b) + 1))
    yield row
    for i, x in enumerate(a):
        above, row, last_in_b = row, [i + 1], None
        for j, y in enumerate(b):
            cell = min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1)
            if x == y:
                last_in_b = j
            elif last_in_b is not None and y in last_in_a:
                k, earlier = last_in_a[y]
                cell = min(cell, earlier[last_in_b] + (i - k - 1) + 1 + (j - last_in_b - 1))
            row.append(cell)
        last_in_a[x] = i, above
        yield row
