"""Aho-Corasick: KMP on a trie.

A node's failure link leads to the longest proper suffix of its word that is also in the trie. Its
output link leads to the longest such suffix that is a whole pattern, so each step along output
links reports a hit. O(n + m + occ) in every case.

>>> list(search("xpotatox", ["potato", "tat"]))
[(3, 1), (1, 0)]
>>> failure_links(["potato", "tat"])
{'pot': 't', 'tat': 't', 'pota': 'ta', 'potat': 'tat'}
"""

from collections import deque
from collections.abc import Iterator, Sequence

from algorithms.multi.trie import ROOT, Trie


class Automaton(Trie):
    def __init__(self, patterns: Sequence[str]) -> None:
        super().__init__(patterns)
        self.lengths = [len(pattern) for pattern in patterns]
        self.failure = [ROOT] * len(self.children)
        self.output = [ROOT] * len(self.children)
        queue = deque(self.children[ROOT].values())  # by depth: a link leads to a shallower node
        while queue:
            node = queue.popleft()
            for symbol, child in self.children[node].items():
                link = self.failure[child] = self.step(self.failure[node], symbol)
                self.output[child] = link if link in self.ending else self.output[link]
                queue.append(child)

    def step(self, node: int, symbol: str) -> int:
        while node != ROOT and symbol not in self.children[node]:
            node = self.failure[node]
        return self.children[node].get(symbol, ROOT)

    def search(self, text: str) -> Iterator[tuple[int, int]]:
        node = ROOT
        for end, symbol in enumerate(text, start=1):
            suffix = node = self.step(node, symbol)
            while suffix != ROOT:
                for i in self.ending.get(suffix, ()):
                    yield end - self.lengths[i], i
                suffix = self.output[suffix]


def search(text: str, patterns: Sequence[str]) -> Iterator[tuple[int, int]]:
    return Automaton(patterns).search(text)


def failure_links(patterns: Sequence[str]) -> dict[str, str]:
    """The links that do not lead to the root, from word to word."""
    automaton = Automaton(patterns)
    labels = automaton.labels()
    links = {labels[node]: labels[to] for node, to in enumerate(automaton.failure) if to != ROOT}
    return dict(sorted(links.items(), key=lambda link: len(link[0])))
