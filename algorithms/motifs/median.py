"""Median string: try all 4^l words, in O(t n l 4^l).

Branch and bound drops a prefix that is already as far away as the best whole word.

>>> exhaustive(["ACGT", "TCGA"], 2), branch_and_bound(["ACGT", "TCGA"], 2)
('CG', 'CG')
"""

from collections.abc import Sequence
from itertools import product

from algorithms.guards import require_size
from algorithms.motifs.words import DNA, hamming, total_distance, windows


def exhaustive(sequences: Sequence[str], length: int) -> str:
    require_size(length, 10, "exhaustive median string", "motif symbols")
    require_size(4**length * sum(map(len, sequences)), 10**8, "median string", "comparisons")
    rows = windows(sequences, length)
    words = map("".join, product(DNA, repeat=length))
    return min(words, key=lambda word: total_distance(word, rows))


def branch_and_bound(sequences: Sequence[str], length: int) -> str:
    require_size(length, 12, "median string by branch and bound", "motif symbols")
    require_size(4**length * sum(map(len, sequences)), 10**10, "median string", "comparisons")
    rows = windows(sequences, length)
    best, least = "", length * len(rows) + 1
    stack = [""]
    while stack:
        prefix = stack.pop()
        if (distance := total_distance(prefix, rows)) >= least:
            continue
        if len(prefix) == length:
            best, least = prefix, distance
        else:
            stack.extend(prefix + base for base in reversed(DNA))
    return best


def starts(sequences: Sequence[str], length: int) -> list[int]:
    """The windows nearest to a median string have the best consensus score."""
    word = branch_and_bound(sequences, length)
    rows = windows(sequences, length)
    return [row.index(min(row, key=lambda window: hamming(word, window))) for row in rows]
