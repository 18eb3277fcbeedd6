"""Libraries for edit distance and the longest common subsequence."""

from algorithms.alignment.scoring import require_cells
from algorithms.libraries.conventions import require


def edlib_distance(a: str, b: str, cutoff: int | None = None) -> int:
    from edlib import align

    require(
        (a.isascii() and b.isascii()) or len({*a, *b}) <= 256, "edlib takes at most 256 symbols"
    )
    if cutoff is None:
        return int(align(a, b)["editDistance"])
    require(cutoff < 2**31, "edlib's k is a C int")
    found = int(align(a, b, k=cutoff)["editDistance"])
    return cutoff + 1 if found == -1 else found


def rapidfuzz_distance(
    a: str, b: str, cutoff: int | None = None, osa: bool = False, damerau: bool = False
) -> int:
    """A score hint makes it double a band, as its documentation advises for similar strings."""
    from rapidfuzz.distance import OSA, DamerauLevenshtein, Levenshtein

    require(cutoff is None or cutoff < 2**63, "rapidfuzz's cutoff has 64 bits")
    if osa or damerau:
        return int((OSA if osa else DamerauLevenshtein).distance(a, b, score_cutoff=cutoff))
    return int(Levenshtein.distance(a, b, score_cutoff=cutoff, score_hint=31))


def textdistance_distance(a: str, b: str) -> int:
    """Its own code: by default it would hand the work to whatever else is installed."""
    from textdistance import Levenshtein

    return int(Levenshtein(external=False).distance(a, b))


def rapidfuzz_subsequence(a: str, b: str) -> int:
    from rapidfuzz.distance import LCSseq

    return int(LCSseq.similarity(a, b))


def textdistance_subsequence(a: str, b: str) -> str:
    from textdistance import LCSSeq

    require_cells(a, b, "textdistance")
    return str(LCSSeq(external=False)(a, b))
