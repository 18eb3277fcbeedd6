"""MITRA (Eskin and Pevzner, 2002): walk the mismatch tree of all words, in O(t n l 4^l) at worst.

A node keeps the windows within d of its prefix, and is dropped once a sequence has none.
Left out: pruning by the graph of pairwise similarities, and composite motifs.

>>> mitra(["ACGT", "CGAA"], 2, 0), by_neighbourhoods(["ACGT", "CGAA"], 2, 0)
(['CG'], ['CG'])
"""

from collections.abc import Iterator, Sequence
from math import comb

from algorithms.guards import require_size
from algorithms.motifs.words import DNA, windows


def _rows(sequences: Sequence[str], length: int, d: int) -> list[list[str]]:
    if d < 0:
        raise ValueError("d is negative")
    require_size(length, 64, "planted motif search", "motif symbols")
    ball = sum(comb(length, i) * 3**i for i in range(min(d, length) + 1))
    require_size(ball * sum(map(len, sequences)), 10**8, "planted motif search", "neighbours")
    return windows(sequences, length)


def mitra(sequences: Sequence[str], length: int, d: int) -> list[str]:
    def below(prefix: str, alive: list[list[tuple[str, int]]]) -> Iterator[str]:
        if (depth := len(prefix)) == length:
            yield prefix
            return
        for base in DNA:
            kept = [
                [(w, now) for w, spent in row if (now := spent + (w[depth] != base)) <= d]
                for row in alive
            ]
            if all(kept):
                yield from below(prefix + base, kept)

    return list(below("", [[(w, 0) for w in set(row)] for row in _rows(sequences, length, d)]))


def _neighbours(word: str, d: int) -> Iterator[str]:
    if d == 0 or not word:
        yield word
        return
    for base in DNA:
        yield from (base + rest for rest in _neighbours(word[1:], d - (base != word[0])))


def by_neighbourhoods(sequences: Sequence[str], length: int, d: int) -> list[str]:
    """The plain method: intersect the sets of words near each sequence."""
    near = ({v for w in set(row) for v in _neighbours(w, d)} for row in _rows(sequences, length, d))
    common = next(near)
    for words in near:
        common &= words
    return sorted(common)
