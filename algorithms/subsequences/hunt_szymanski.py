"""Hunt-Szymanski: visit only the pairs of equal symbols, in O(n + m + occ log n) for occ pairs.

A row of the table never falls, and rises by 1 at a time, so it is known from its thresholds: the
positions of b at which it rises. A match at j lowers the first threshold that is not below j, and
binary search finds that one.

Best case O(n log n), where symbols hardly repeat, as with the lines of two files. Worst case
O(nm log n), for A^n against A^m.

>>> subsequence("ABCBDAB", "BDCABA")
'BDAB'
"""

from bisect import bisect_left
from typing import NamedTuple

from algorithms.exact.extended_bad_character import positions_from_right
from algorithms.guards import require_size

LIMIT = 10**7


class Link(NamedTuple):
    """A common subsequence, as its last symbol and all that comes before."""

    symbol: str
    before: "Link | None"


def spelled(link: Link | None) -> str:
    backwards = []
    while link:
        backwards.append(link.symbol)
        link = link.before
    return "".join(reversed(backwards))


def subsequence(a: str, b: str) -> str:
    matches = positions_from_right(b)  # from the left, one symbol of a could be used twice
    pairs = sum(len(matches.get(symbol, ())) for symbol in a)
    require_size(pairs, LIMIT, "Hunt-Szymanski", "pairs of equal symbols")
    thresholds = [-1]  # for each length, the first position of b at which that many can end
    links: list[Link | None] = [None]  # and a subsequence that ends there
    for symbol in a:
        for j in matches.get(symbol, ()):
            length = bisect_left(thresholds, j)
            if length == len(thresholds):
                thresholds.append(j)
                links.append(Link(symbol, links[-1]))
            elif j < thresholds[length]:
                thresholds[length] = j
                links[length] = Link(symbol, links[length - 1])
    return spelled(links[-1])
