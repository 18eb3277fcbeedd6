"""Trie matching: walk the tree of all patterns from every start in the text.

Patterns share their common prefixes, so a start costs at most the longest pattern, however many
there are: O(nl + m + occ) if that has l symbols, and O(n + m) at best. A node lists the patterns
that end at it, so one may be a prefix of another and no end mark is needed.

>>> list(search("panamabananas", ["ananas", "nab", "pan", "pa"]))
[(0, 3), (0, 2), (7, 0)]
>>> list(edges(["to", "tea"]))
[(0, 1, 't'), (1, 2, 'o'), (1, 3, 'e'), (3, 4, 'a')]
"""

from collections.abc import Iterator, Sequence

from algorithms.guards import require_pattern

ROOT = 0


class Trie:
    """Nodes are numbers."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self.children: list[dict[str, int]] = [{}]
        self.ending: dict[int, list[int]] = {}
        for i, pattern in enumerate(patterns):
            require_pattern(pattern)
            self.ending.setdefault(self._insert(pattern), []).append(i)

    def _insert(self, pattern: str) -> int:
        node = ROOT
        for symbol in pattern:
            if symbol not in self.children[node]:
                self.children[node][symbol] = len(self.children)
                self.children.append({})
            node = self.children[node][symbol]
        return node

    def labels(self) -> list[str]:
        """The word that each node spells."""
        spelled = [""] * len(self.children)
        for node, children in enumerate(self.children):  # a parent is older than its children
            for symbol, child in children.items():
                spelled[child] = spelled[node] + symbol
        return spelled

    def walk(self, text: str, start: int) -> Iterator[int]:
        """The nodes that spell prefixes of text[start:]."""
        node = ROOT
        for position in range(start, len(text)):
            node = self.children[node].get(text[position], ROOT)
            if node == ROOT:
                return
            yield node

    def search(self, text: str) -> Iterator[tuple[int, int]]:
        for start in range(len(text)):
            for node in self.walk(text, start):
                for i in self.ending.get(node, ()):
                    yield start, i


def search(text: str, patterns: Sequence[str]) -> Iterator[tuple[int, int]]:
    yield from Trie(patterns).search(text)


def edges(patterns: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    for parent, children in enumerate(Trie(patterns).children):
        for symbol, child in children.items():
            yield parent, child, symbol


def failure_links(patterns: Sequence[str]) -> dict[str, str]:
    """Aho-Corasick's links the slow way: thread every proper suffix of every pattern."""
    trie = Trie(patterns)
    labels = trie.labels()
    links: dict[str, str] = {}
    for pattern in patterns:
        path = list(trie.walk(pattern, 0))
        for start in range(1, len(pattern)):  # the longest suffix comes first, and stays
            for end, node in enumerate(trie.walk(pattern, start), start):
                links.setdefault(labels[path[end]], labels[node])
    return links
