"""The suffix tree by insertion: follow each suffix down from the root, and fork where it leaves.

A suffix costs the length that it shares with an earlier one. That makes O(n log n) on random text,
and n^2 / 2 comparisons on A^n. Unlike the trie, the tree never takes more than O(n) space.

>>> sorted(edge_labels("papa$"))
['$', '$', '$', 'a', 'pa', 'pa$', 'pa$']
"""

from collections.abc import Iterator

from algorithms.guards import require_size
from algorithms.indexes.suffix_tree import Node, SuffixTree

LIMIT = 5000


class InsertionTree(SuffixTree):
    def __init__(self, text: str) -> None:
        require_size(len(text), LIMIT, "inserting every suffix")
        super().__init__(text)
        size = len(self.text)
        for suffix in range(size):
            fork = self._fork_for(suffix)
            rest = suffix + fork.depth
            fork.children[self.text[rest]] = Node(rest, size - rest, size - suffix)

    def _fork_for(self, suffix: int) -> Node:
        """The node at which a suffix leaves the tree. If that is inside an edge, it is made."""
        node = self.root
        while child := node.children.get(self.text[suffix + node.depth]):
            for depth in range(node.depth + 1, child.depth):
                if self.text[child.position + depth] != self.text[suffix + depth]:
                    return self.split(node, child, depth)
            node = child
        return node


def edge_labels(text: str) -> Iterator[str]:
    return InsertionTree(text.removesuffix("$")).labels("$")
