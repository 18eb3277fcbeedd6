"""The trie from sorted patterns, without looking up a single child.

In sorted order, no earlier pattern shares more with a pattern than the one just before it. So keep
only the path to that one, go back to where the two part, and add the rest as new nodes. The walk
takes O(m), and sorting t patterns O(m log t).

>>> list(edges(["to", "tea", "a"]))
[(0, 1, 'a'), (0, 2, 't'), (2, 3, 'e'), (3, 4, 'a'), (2, 5, 'o')]
"""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise

from algorithms.guards import require_pattern
from algorithms.multi.trie import ROOT


def edges(patterns: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    path, new_nodes = [ROOT], count(ROOT + 1)
    for before, pattern in pairwise(["", *sorted(patterns)]):
        require_pattern(pattern)
        shared = 0
        while shared < len(before) and before[shared] == pattern[shared]:
            shared += 1
        del path[shared + 1 :]
        for symbol in pattern[shared:]:
            path.append(next(new_nodes))
            yield path[-2], path[-1], symbol
