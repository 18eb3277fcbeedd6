"""The suffix array by induced sorting (SA-IS, of Nong, Zhang and Chan), in O(n) in every case.

A suffix is small if it sorts before the next one, and else large. A valley is a small suffix after
a large one. Given the valleys in order, one pass places all large suffixes and another all small
ones. To get that order, the same two passes first sort the stretches between valleys, which are
then named. The text of names is at most half as long, so the recursion is at most log n deep.

>>> suffix_array("banana")
[5, 3, 1, 0, 4, 2]
"""

from itertools import accumulate, pairwise

from algorithms.indexes.doubling import dense_ranks


def _smallness(codes: list[int]) -> list[bool]:
    small = [False] * len(codes)  # the last suffix is larger than the empty one
    for i in reversed(range(len(codes) - 1)):
        small[i] = codes[i] < codes[i + 1] or (codes[i] == codes[i + 1] and small[i + 1])
    return small


def _induced(codes: list[int], small: list[bool], valleys: list[int]) -> list[int]:
    n = len(codes)
    counts = [0] * (max(codes) + 1)
    for code in codes:
        counts[code] += 1
    edges = [0, *accumulate(counts)]
    order = [-1] * n

    tails = edges[1:]
    for start in reversed(valleys):
        tails[codes[start]] -= 1
        order[tails[codes[start]]] = start

    heads = edges[:-1]
    for row in range(-1, n):  # row -1 stands for the empty suffix
        start = (order[row] if row >= 0 else n) - 1
        if start >= 0 and not small[start]:
            order[heads[codes[start]]] = start
            heads[codes[start]] += 1

    tails = edges[1:]
    for row in reversed(range(n)):
        start = order[row] - 1
        if start >= 0 and small[start]:
            tails[codes[start]] -= 1
            order[tails[codes[start]]] = start
    return order


def sorted_suffixes(codes: list[int]) -> list[int]:
    """The suffix array of a text of small non-negative numbers."""
    if not codes:
        return []
    small = _smallness(codes)
    valleys = [i for i in range(1, len(codes)) if small[i] and not small[i - 1]]
    next_valley = dict(pairwise([*valleys, len(codes)]))

    def stretch(valley: int) -> list[int]:
        """Up to the next valley inclusive. The last ends in a mark, and so equals no other."""
        end = next_valley[valley]
        return [*codes[valley:end], codes[end] if end < len(codes) else -1]

    in_order = [start for start in _induced(codes, small, valleys) if start in next_valley]
    name = dict.fromkeys(in_order[:1], 0)
    for before, valley in pairwise(in_order):
        name[valley] = name[before] + (stretch(valley) != stretch(before))
    if len(set(name.values())) < len(valleys):
        in_order = [valleys[i] for i in sorted_suffixes([name[valley] for valley in valleys])]
    return _induced(codes, small, in_order)


def suffix_array(text: str) -> list[int]:
    return sorted_suffixes(dense_ranks(text))
