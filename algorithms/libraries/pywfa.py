"""pywfa, with its heuristics off. Its pattern is the reference, and it minimises penalties.

It searches from one end, or from both (BiWFA), which is quicker at a high total and needs less
memory. An aligner that has been used has its memory ready, so a few are kept.
"""

from functools import lru_cache
from threading import get_ident
from typing import Any

from algorithms.guards import OutsideDomainError, require_size
from algorithms.libraries.conventions import require

_SHORT = 1000
"""Symbols in both strings, up to which a distance is sought from one end."""
_STEPS = 5000
"""The total penalty up to which an alignment is sought from one end."""
_OUT_OF_STEPS = -100
_POINTS = 100
"""Its time and memory grow with the scores, since each point of the total penalty is a step."""


def _aligner(one_ended: bool, **settings: Any) -> Any:
    from pywfa import WavefrontAligner

    mode = "high" if one_ended else "biwfa"
    return WavefrontAligner(span="end-to-end", heuristic=None, memory_mode=mode, **settings)


@lru_cache(maxsize=4)
def _for_distance(symbols: int) -> Any:
    """No distance needs more steps than there are symbols."""
    return _aligner(symbols <= _SHORT, distance="levenshtein", scope="score", max_steps=symbols + 1)


@lru_cache(maxsize=4)
def _for_cigar(
    thread: int, one_ended: bool, match: int, mismatch: int, gap: int, gap_open: int
) -> Any:
    """An aligner holds its last CIGAR, so threads do not share one."""
    return _aligner(
        one_ended,
        distance="affine" if gap_open else "linear",
        match=-match,
        mismatch=-mismatch,
        gap_opening=-gap_open,
        gap_extension=-gap,
        max_steps=_STEPS if one_ended else 0,
    )


def _require_symbols(both: str) -> None:
    """It turns its input into capitals, which is harmless unless two symbols become one."""
    if not both.isascii():
        raise OutsideDomainError("pywfa takes ASCII")
    if both != both.upper():
        symbols = "".join(set(both))
        require(len(set(symbols.upper())) == len(symbols), "pywfa ignores case")


def distance(a: str, b: str) -> int:
    _require_symbols(both := a + b)
    aligner = _for_distance(len(both) if len(both) > _SHORT else _SHORT)
    found: int = aligner.wavefront_align(a, b)
    if found < 0:
        raise RuntimeError(aligner.status_message)
    return found


def cigar(
    a: str, b: str, match: int, mismatch: int, gap: int, gap_open: int = 0
) -> tuple[int, str]:
    _require_symbols(both := a + b)
    require(match >= 0 > max(mismatch, gap), "pywfa needs match >= 0, mismatch < 0 and gap < 0")
    largest = max(match, -mismatch, -gap, -gap_open)
    require_size(largest, _POINTS, "pywfa", "points in one score")
    require(6 * largest * len(both) < 2**31, "pywfa's penalties are C ints")
    for one_ended in (True, False):
        aligner = _for_cigar(get_ident(), one_ended, match, mismatch, gap, gap_open)
        score = aligner.wavefront_align(a, b)
        if aligner.status != _OUT_OF_STEPS:
            break
    if aligner.status:
        raise RuntimeError(aligner.status_message)
    return score, aligner.cigarstring
