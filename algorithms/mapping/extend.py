"""Extension by diagonals (Landau and Vishkin, 1989): how far do e edits get on each diagonal?

A diagonal is a position in the genome less the position in the read. Each edit costs O(m) for each
diagonal at worst, and O(1) for one that leads nowhere.

>>> extend("GATTACAGGC", "TTCCA", [1, 2, 3], 1)
(2, '==X==')
"""

from collections.abc import Iterable

from algorithms.mapping.placement import Alignment

Front = dict[int, tuple[int, str]]
"""For each diagonal, the position in the read just after the last edit, and that edit."""
_STEP = {"X": 0, "D": 1, "I": -1}


def extend(genome: str, read: str, starts: Iterable[int], k: int) -> Alignment | None:
    """A best alignment of the whole read from one of these starts, if it has at most k edits."""
    fronts: list[Front] = [dict.fromkeys(starts, (0, ""))]
    for _ in range(k + 1):
        following: Front = {}
        for diagonal, (i, _) in fronts[-1].items():
            end = min(len(read), len(genome) - diagonal)
            while i < end and read[i] == genome[diagonal + i]:
                i += 1
            if i == len(read):
                return _trace(fronts, diagonal, i)
            for edit in "XDI" if i < end else "I":
                target, reach = diagonal + _STEP[edit], i + (edit != "D")
                following[target] = max(following.get(target, (0, "")), (reach, edit))
        # Of equally good ends, one reached by a substitution is the likelier.
        fronts.append(dict(sorted(following.items(), key=lambda item: item[1][1] != "X")))
    return None


def _trace(fronts: list[Front], diagonal: int, end: int) -> Alignment:
    pieces = []
    for front in reversed(fronts):
        i, edit = front[diagonal]
        pieces.append(edit + "=" * (end - i))
        diagonal, end = diagonal - _STEP.get(edit, 0), i - (edit != "D")
    return diagonal, "".join(reversed(pieces))
