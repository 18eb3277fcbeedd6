"""Exhaustive mapping: fill Sellers' table of each read against the whole genome, and trace back.

It costs O(nm) time and memory, and needs no index.

>>> map_reads("GATTACAGGC", ["TTCCA", "CCCCC"], 1)
[(2, '2=1X2='), None]
"""

from collections.abc import Sequence

import numpy as np

from algorithms.guards import require_size
from algorithms.mapping.placement import Alignment, Placement, place_all
from algorithms.nucleotides import is_rna


def map_reads(
    genome: str, reads: Sequence[str], k: int, both_strands: bool = False
) -> list[Placement | None]:
    longest = max(map(len, reads), default=0)
    require_size(len(genome) * longest, 5 * 10**7, "exhaustive mapping", "cells a read")
    require_size(len(genome) * sum(map(len, reads)), 10**10, "exhaustive mapping", "cells")
    symbols = np.fromiter(map(ord, genome), np.int32)
    ends = np.arange(len(genome) + 1, dtype=np.int32)

    def align(read: str, k: int) -> Alignment | None:
        table = [np.zeros_like(ends)]
        for symbol in read:
            row = table[-1] + 1
            row[1:] = np.minimum(row[1:], table[-1][:-1] + (symbols != ord(symbol)))
            table.append(np.minimum.accumulate(row - ends) + ends)  # runs of deletions
        i, j = len(read), int(table[-1].argmin())
        if table[i][j] > k:
            return None
        columns = []
        while i:
            if j and table[i][j] == table[i - 1][j - 1] + (read[i - 1] != genome[j - 1]):
                column = "=" if read[i - 1] == genome[j - 1] else "X"
            else:
                column = "I" if table[i][j] == table[i - 1][j] + 1 else "D"
            columns.append(column)
            i, j = i - (column != "D"), j - (column != "I")
        return j, "".join(reversed(columns))

    return place_all(align, reads, k, both_strands, is_rna(genome))
