"""Two-Way (Crochemore and Perrin): linear time in constant space.

Cut the pattern at a critical position, where the shortest repetition across the cut is as long as
the period of the whole pattern. Match the right part rightwards, then the left part leftwards. A
mismatch on the right shifts past it; anything else shifts by the period. The search makes at most
2n comparisons.

>>> critical_cut("abaabaa")
(2, 3)
>>> list(search("abaabaabaa", "abaabaa"))
[0, 3]
"""

from collections.abc import Callable, Iterator
from operator import gt, lt

from algorithms.guards import require_pattern


def maximal_suffix(pattern: str, precedes: Callable[[str, str], bool]) -> tuple[int, int]:
    """The start and the period of the greatest suffix in the given order of symbols."""
    best, rival, matched, period = 0, 1, 0, 1
    while rival + matched < len(pattern):
        ours, theirs = pattern[best + matched], pattern[rival + matched]
        if ours == theirs:
            matched += 1
            if matched == period:
                rival, matched = rival + period, 0
        elif precedes(theirs, ours):
            rival, matched = rival + matched + 1, 0
            period = rival - best
        else:
            best, rival, matched, period = rival, rival + 1, 0, 1
    return best, period


def critical_cut(pattern: str) -> tuple[int, int]:
    """A critical position, and the period of the part to its right."""
    require_pattern(pattern)
    return max(maximal_suffix(pattern, lt), maximal_suffix(pattern, gt))


class TwoWay:
    def __init__(self, pattern: str) -> None:
        cut, period = critical_cut(pattern)
        self.pattern, self.cut, m = pattern, cut, len(pattern)
        if all(pattern[j] == pattern[j + period] for j in range(cut)):
            self.shift, self.overlap = period, m - period
        else:  # the period is longer than both parts, so nothing is worth remembering
            self.shift, self.overlap = max(cut, m - cut) + 1, 0

    def search(self, text: str) -> Iterator[int]:
        pattern, cut, n, m = self.pattern, self.cut, len(text), len(self.pattern)
        start = known = 0  # pattern[:known] is known to match at start
        while start <= n - m:
            j = max(cut, known)
            while j < m and text[start + j] == pattern[j]:
                j += 1
            if j < m:
                start, known = start + j - cut + 1, 0
                continue
            j = cut
            while j > known and text[start + j - 1] == pattern[j - 1]:
                j -= 1
            if j <= known:
                yield start
            start, known = start + self.shift, self.overlap


def search(text: str, pattern: str) -> Iterator[int]:
    yield from TwoWay(pattern).search(text)
