"""The longest common subsequence by a table, in O(nm) time and space in every case.

If two words end in the same symbol, a longest common subsequence ends in it too. If not, one of
the two last symbols is of no use. Walking back along these choices spells the subsequence.

>>> [list(row) for row in lengths("ABC", "BAC")]
[[0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 1, 1], [0, 1, 1, 2]]
>>> subsequence("ABCBDAB", "BDCABA")
'BCBA'
"""

from array import array
from collections.abc import Sequence

from algorithms.alignment.scoring import require_cells


def lengths(a: str, b: str) -> Sequence[Sequence[int]]:
    """For each i and j, the length of a longest common subsequence of a[:i] and b[:j]."""
    require_cells(a, b, "the table of subsequences")
    table = [array("i", [0]) * (len(b) + 1)]  # 4 bytes a cell, where a list may take 40
    for x in a:
        above, row = table[-1], array("i", [0])
        for j, y in enumerate(b):
            row.append(above[j] + 1 if x == y else max(above[j + 1], row[j]))
        table.append(row)
    return table


def subsequence(a: str, b: str) -> str:
    table = lengths(a, b)
    i, j, backwards = len(a), len(b), []
    while i and j:
        if a[i - 1] == b[j - 1]:
            i, j = i - 1, j - 1
            backwards.append(a[i])
        elif table[i - 1][j] >= table[i][j - 1]:
            i -= 1
        else:
            j -= 1
    return "".join(reversed(backwards))
