"""Windows, distances and consensus, which every motif finder uses."""

from collections.abc import Iterable, Sequence
from operator import ne

DNA = "ACGT"


def windows(sequences: Sequence[str], length: int) -> list[list[str]]:
    """The words of this length in each sequence. Input with no answer is refused."""
    if not sequences or not 1 <= length <= min(map(len, sequences)):
        raise ValueError("the length must be from 1 to that of the shortest sequence")
    if foreign := set().union(*sequences) - set(DNA):
        raise ValueError(f"sequences must be over ACGT; found {min(foreign)!r}")
    return [[s[i : i + length] for i in range(len(s) - length + 1)] for s in sequences]


def hamming(a: str, b: str) -> int:
    """Mismatches over the length of the shorter word."""
    return sum(map(ne, a, b))


def total_distance(word: str, rows: list[list[str]]) -> int:
    return sum(min(hamming(word, window) for window in row) for row in rows)


def score(sites: Iterable[str]) -> int:
    """The count of the commonest base, summed over the columns."""
    return sum(max(map(column.count, DNA)) for column in zip(*sites, strict=True))
