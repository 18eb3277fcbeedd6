"""Leftmost-longest matching: take the longest pattern that starts first, and go on after its end.

On the trie, each start that is tried costs a walk, however short the hit: O(nl + m) for X and
XXXXY in X^n, and O(n + m) at best.

Aho-Corasick knows the longest pattern that ends at each position. Run on the reversed text and
patterns, it gives the longest that starts there, so nothing is read twice: O(n + m) in every case.

>>> patterns = ["he", "hers", "ers", "she"]
>>> list(on_trie("hershers", patterns)), list(on_automaton("hershers", patterns))
([(0, 1), (4, 1)], [(0, 1), (4, 1)])
"""

from collections.abc import Callable, Iterator, Sequence

from algorithms.multi.aho_corasick import Automaton
from algorithms.multi.trie import ROOT, Trie

Hits = Iterator[tuple[int, int]]


def _from_left(n: int, lengths: Sequence[int], longest_at: Callable[[int], int | None]) -> Hits:
    """`longest_at` gives the index of the longest pattern at a start, if any is there."""
    start = 0
    while start < n:
        if (i := longest_at(start)) is None:
            start += 1
        else:
            yield start, i
            start += lengths[i]


class OnTrie:
    def __init__(self, patterns: Sequence[str]) -> None:
        self.trie, self.lengths = Trie(patterns), list(map(len, patterns))

    def search(self, text: str) -> Hits:
        trie = self.trie

        def longest_at(start: int) -> int | None:
            found = [trie.ending[node][0] for node in trie.walk(text, start) if node in trie.ending]
            return found[-1] if found else None

        return _from_left(len(text), self.lengths, longest_at)


class OnAutomaton:
    def __init__(self, patterns: Sequence[str]) -> None:
        self.automaton = Automaton([pattern[::-1] for pattern in patterns])

    def search(self, text: str) -> Hits:
        longest: dict[int, int] = {}
        automaton, node = self.automaton, ROOT
        for start in reversed(range(len(text))):
            node = automaton.step(node, text[start])
            whole = node if node in automaton.ending else automaton.output[node]
            if whole != ROOT:
                longest[start] = automaton.ending[whole][0]
        return _from_left(len(text), automaton.lengths, longest.get)


def on_trie(text: str, patterns: Sequence[str]) -> Hits:
    return OnTrie(patterns).search(text)


def on_automaton(text: str, patterns: Sequence[str]) -> Hits:
    return OnAutomaton(patterns).search(text)
