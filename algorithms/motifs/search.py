"""Motif search: try every choice of one start a sequence, in O(t l n^t).

Branch and bound drops a partial choice that perfect remaining sites could not make the best.

>>> exhaustive(["ACGT", "CGAA"], 2), branch_and_bound(["ACGT", "CGAA"], 2)
([1, 0], [1, 0])
"""

from collections.abc import Iterable, Sequence
from itertools import product
from math import prod

from algorithms.guards import require_size
from algorithms.motifs.words import score, windows


def _rows(sequences: Sequence[str], length: int, limit: int) -> list[list[str]]:
    choices = prod(max(len(s) - length + 1, 0) for s in sequences)
    require_size(choices, limit, "motif search", "choices of starts")
    return windows(sequences, length)


def _score(rows: list[list[str]], starts: Iterable[int]) -> int:
    return score([row[start] for row, start in zip(rows, starts, strict=False)])


def exhaustive(sequences: Sequence[str], length: int) -> list[int]:
    rows = _rows(sequences, length, 10**7)
    choices = product(*(range(len(row)) for row in rows))
    return list(max(choices, key=lambda starts: _score(rows, starts)))


def branch_and_bound(sequences: Sequence[str], length: int) -> list[int]:
    rows = _rows(sequences, length, 10**9)
    best: list[int] = []
    highest = 0
    stack: list[list[int]] = [[]]
    while stack:
        starts = stack.pop()
        hope = _score(rows, starts) + length * (len(rows) - len(starts))
        if hope <= highest:
            continue
        if len(starts) == len(rows):
            best, highest = starts, hope
        else:
            stack.extend([*starts, i] for i in reversed(range(len(rows[len(starts)]))))
    return best
