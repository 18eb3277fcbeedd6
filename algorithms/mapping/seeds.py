"""Seed and extend: cut a read into k + 1 fragments, look them up in an index, and extend the hits.

k edits cannot touch all k + 1 fragments, so no place within k edits is missed. A read with few hits
costs about O(km); one that hits everywhere costs O(knm).

>>> with_kmer_index("GATTACAGGC", ["TTCCA", "CCCCC"], 1)
[(2, '2=1X2='), None]
>>> with_fm_index("GATTACAGGC", ["CCTGT"], 1, both_strands=True)
[(4, '5=', '-')]
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from algorithms.guards import require_size
from algorithms.indexes.fm_index import FMIndex
from algorithms.indexes.kmer_index import KmerIndex
from algorithms.mapping.extend import extend
from algorithms.mapping.placement import Alignment, Placement, place_all
from algorithms.nucleotides import is_rna

Locate = Callable[[str], Iterable[int]]


def candidate_starts(locate: Locate, n: int, read: str, k: int) -> Sequence[int]:
    """Every start from which the read could be within k edits of a genome of length n."""
    if len(read) <= k:  # too short to cut
        return range(n + 1)
    cuts = [i * len(read) // (k + 1) for i in range(k + 2)]
    diagonals = {hit - a for a, b in pairwise(cuts) for hit in locate(read[a:b])}
    return sorted({s for at in diagonals for s in range(max(0, at - k), min(n, at + k) + 1)})


def _aligner(genome: str, locate: Locate) -> Callable[[str, int], Alignment | None]:
    def align(read: str, k: int) -> Alignment | None:
        starts = candidate_starts(locate, len(genome), read, k)
        require_size(len(starts) * (k + 1), 2 * 10**7, "seed and extend", "diagonals a read")
        return extend(genome, read, starts, k)

    return align


def with_kmer_index(
    genome: str, reads: Sequence[str], k: int, both_strands: bool = False
) -> list[Placement | None]:
    return place_all(
        _aligner(genome, KmerIndex(genome).locate), reads, k, both_strands, is_rna(genome)
    )


def with_fm_index(
    genome: str, reads: Sequence[str], k: int, both_strands: bool = False
) -> list[Placement | None]:
    return place_all(
        _aligner(genome, FMIndex(genome).locate), reads, k, both_strands, is_rna(genome)
    )
