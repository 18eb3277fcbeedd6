"""Alignment libraries in plain Python."""

from algorithms.guards import require_size

_CELLS = 10**7


def textdistance_score(
    a: str, b: str, match: float, mismatch: float, gap: float, *, measure: str
) -> float:
    import textdistance

    require_size(len(a) * len(b), _CELLS, "textdistance", "cells")
    aligner = getattr(textdistance, measure)(
        gap_cost=-gap, sim_func=lambda x, y: match if x == y else mismatch, external=False
    )
    return float(aligner(a, b))


def minineedle_rows(
    a: str, b: str, match: int, mismatch: int, gap: int, *, local: bool
) -> tuple[float, str, str]:
    from minineedle import core, needle, smith

    require_size(len(a) * len(b), _CELLS, "minineedle", "cells")
    aligner = (smith.SmithWaterman if local else needle.NeedlemanWunsch)(a, b)
    aligner.change_matrix(core.ScoreMatrix(match, mismatch, gap))
    aligner.align()
    return aligner.get_score(), *aligner.get_aligned_sequences("str")
