"""Libraries for edit distance and the longest common subsequence.

A call on two reads takes about as long as an import statement, so the quick ones import once.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from algorithms.alignment.scoring import require_cells
from algorithms.guards import OutsideDomainError
from algorithms.libraries.conventions import require

_UNBANDED = 400
"""Symbols up to which a band saves rapidfuzz little, even on similar strings."""
_WORD = 12


@cache
def _edlib() -> Any:
    import edlib

    return edlib


@cache
def _polyleven() -> Any:
    import polyleven

    return polyleven


@cache
def _rapidfuzz() -> Any:
    import rapidfuzz.distance

    return rapidfuzz.distance


@cache
def _levenshtein() -> Callable[..., int]:
    distance: Callable[..., int] = _rapidfuzz().Levenshtein.distance
    return distance


def edlib_distance(a: str, b: str, cutoff: int | None = None) -> int:
    if not (a.isascii() and b.isascii()):
        require(len({*a, *b}) <= 256, "edlib takes at most 256 symbols")
    if cutoff is not None and cutoff >= 2**31:
        raise OutsideDomainError("edlib's k is a C int")
    found: int = _edlib().align(a, b, k=-1 if cutoff is None else cutoff)["editDistance"]
    return cutoff + 1 if found == -1 and cutoff is not None else found


def polyleven_distance(a: str, b: str, cutoff: int | None = None) -> int:
    if cutoff is not None and cutoff >= 2**63:
        raise OutsideDomainError("polyleven's threshold has 64 bits")
    found: int = _polyleven().levenshtein(a, b, -1 if cutoff is None else cutoff)
    return found


def look_alike(a: str, b: str) -> bool:
    """Whether one of a few words of a is near the same place in b.

    >>> from string import ascii_letters as letters
    >>> look_alike(letters, "a" + letters), look_alike(letters, letters[::-1])
    (True, False)
    """
    reach = _WORD + len(a) // 8
    for i in range(0, len(a) - _WORD, max(128, len(a) // 32)):
        if b.find(a[i : i + _WORD], max(0, i - reach), i + reach) >= 0:
            return True
    return False


def rapidfuzz_distance(
    a: str, b: str, cutoff: int | None = None, osa: bool = False, damerau: bool = False
) -> int:
    """A score hint makes it double a band, which pays only on long, similar strings."""
    if cutoff is None and len(a) <= _UNBANDED and not (osa or damerau):
        return _levenshtein()(a, b)  # a keyword would slow it
    if cutoff is not None and cutoff >= 2**63:
        raise OutsideDomainError("rapidfuzz's cutoff has 64 bits")
    if osa or damerau:
        metric = _rapidfuzz().OSA if osa else _rapidfuzz().DamerauLevenshtein
        found: int = metric.distance(a, b, score_cutoff=cutoff)
    elif len(a) > _UNBANDED and look_alike(a, b):
        found = _levenshtein()(a, b, score_cutoff=cutoff, score_hint=31)
    else:
        found = _levenshtein()(a, b, score_cutoff=cutoff)
    return found


def textdistance_distance(a: str, b: str) -> int:
    """Its own code: by default it would hand the work to whatever else is installed."""
    from textdistance import Levenshtein

    return int(Levenshtein(external=False).distance(a, b))


def rapidfuzz_subsequence(a: str, b: str) -> int:
    length: int = _rapidfuzz().LCSseq.similarity(a, b)
    return length


def textdistance_subsequence(a: str, b: str) -> str:
    from textdistance import LCSSeq

    require_cells(a, b, "textdistance")
    return str(LCSSeq(external=False)(a, b))
