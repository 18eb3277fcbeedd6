"""Sets of texts and repeats, on a suffix array with its LCP array.

A node of the suffix tree is a range of rows here, and its depth is the least LCP inside the range.

>>> sorted(collection_match(["banana", "ananas"], "nan"))
[(0, 2), (1, 1)]
>>> longest_common_substring(["banana", "ananas", "canal"])
'ana'
>>> sorted(maximal_repeats("aabcbabacabcc"))
['a', 'ab', 'abc', 'b', 'ba', 'c']
>>> longest_repeat("banana")
'ana'
"""

from bisect import bisect_left, bisect_right
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from algorithms.guards import require_pattern
from algorithms.indexes.lcp import kasai
from algorithms.indexes.sais import sorted_suffixes, suffix_array


class GeneralizedSuffixArray:
    """Text i is followed by the mark i, and the symbols are numbered after the marks."""

    def __init__(self, texts: Sequence[str]) -> None:
        code = {c: i for i, c in enumerate(sorted(set().union(*texts)), start=len(texts))}
        self.codes = [c for i, text in enumerate(texts) for c in (*map(code.__getitem__, text), i)]
        self.order = sorted_suffixes(self.codes)
        places = [(i, start) for i, text in enumerate(texts) for start in range(len(text) + 1)]
        self.places = [places[position] for position in self.order]
        """For each row: the text, and the position in it."""


def collection_match(texts: Sequence[str], pattern: str) -> list[tuple[int, int]]:
    require_pattern(pattern)
    places = GeneralizedSuffixArray(texts).places

    def prefix(place: tuple[int, int]) -> str:
        return texts[place[0]][place[1] : place[1] + len(pattern)]

    return places[
        bisect_left(places, pattern, key=prefix) : bisect_right(places, pattern, key=prefix)
    ]


def longest_common_substring(texts: Sequence[str]) -> str:
    """Slide a window over the rows that holds every text, and maximise its least LCP."""
    if len(texts) == 1:
        return texts[0]
    array = GeneralizedSuffixArray(texts)
    lcp, places = kasai(array.codes, array.order), array.places
    inside: Counter[int] = Counter()
    minima: deque[int] = deque()  # rows after the window's first, with rising LCPs
    first = best_length = best_row = 0
    for last, (owner, _) in enumerate(places):
        inside[owner] += 1
        while minima and lcp[minima[-1]] >= lcp[last]:
            minima.pop()
        minima.append(last)
        while inside[places[first][0]] > 1:
            inside[places[first][0]] -= 1
            first += 1
        while minima and minima[0] <= first:
            minima.popleft()
        if len(inside) == len(texts) and lcp[minima[0]] > best_length:
            best_length, best_row = lcp[minima[0]], last
    i, start = places[best_row]
    return texts[i][start : start + best_length]


def maximal_repeats(text: str) -> Iterator[str]:
    """The ranges of rows that cannot be extended to the right, and whose left symbols differ."""
    order = suffix_array(text)
    left = [text[start - 1] if start > 0 else None for start in order]
    changes = list(accumulate((x != y for x, y in pairwise(left)), initial=0))
    open_ranges = [(0, 0)]  # depth and first row
    for row, shared in enumerate([*kasai(text, order)[1:], 0]):  # shared with the next row
        first = row
        while open_ranges[-1][0] > shared:
            depth, first = open_ranges.pop()
            if changes[row] > changes[first]:
                yield text[order[row] : order[row] + depth]
        if open_ranges[-1][0] < shared:
            open_ranges.append((shared, first))


def longest_repeat(text: str) -> str:
    """The two suffixes that share most are neighbours in the array, so it is the largest LCP."""
    order = suffix_array(text)
    length, start = max(zip(kasai(text, order), order), default=(0, 0))
    return text[start : start + length]
