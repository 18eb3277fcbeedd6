"""The suffix trie: the trie of all suffixes of the text.

Every substring is a path from the root, so counting takes O(m). The price is a node for each
distinct substring: n of them for A^n, but about n^2 / 2 for most texts.

>>> trie = SuffixTrie("panamabananas")
>>> sorted(trie.locate("ana")), trie.count("na")
([1, 7, 9], 3)
"""

from algorithms.guards import require_pattern, require_size

LIMIT = 1500


class SuffixTrie:
    def __init__(self, text: str) -> None:
        require_size(len(text), LIMIT, "the suffix trie")
        self.children: list[dict[str, int]] = [{}]
        self.suffixes = [len(text)]
        """For each node, how many suffixes pass through it."""
        self.start_of: dict[int, int] = {}
        """The nodes at which suffixes end."""
        for start in range(len(text)):
            node = 0
            for symbol in text[start:]:
                node = self.children[node].setdefault(symbol, len(self.children))
                if node == len(self.children):
                    self.children.append({})
                    self.suffixes.append(0)
                self.suffixes[node] += 1
            self.start_of[node] = start

    def _find(self, pattern: str) -> int | None:
        require_pattern(pattern)
        node = 0
        for symbol in pattern:
            if symbol not in self.children[node]:
                return None
            node = self.children[node][symbol]
        return node

    def count(self, pattern: str) -> int:
        node = self._find(pattern)
        return 0 if node is None else self.suffixes[node]

    def locate(self, pattern: str) -> list[int]:
        top = self._find(pattern)
        below = [] if top is None else [top]
        for node in below:
            below.extend(self.children[node].values())
        return [self.start_of[node] for node in below if node in self.start_of]
