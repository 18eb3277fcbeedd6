"""Ukkonen's algorithm: grow the suffix tree one symbol at a time, in O(n) in every case.

Three ideas make it linear. A leaf stays a leaf, so its edge is given the text's end at once. The
suffixes that still lack a leaf are the shortest ones, so only the first of them is tracked. And a
suffix link leads from the node for xw to the node for w, from where whole edges can be skipped.

>>> sorted(UkkonenTree("mississippi").locate("ssi"))
[2, 5]
"""

from collections.abc import Hashable, Iterator, Sequence

from algorithms.indexes.suffix_tree import Node, SuffixTree


class UkkonenTree(SuffixTree):
    def __init__(self, text: Sequence[Hashable]) -> None:
        super().__init__(text)
        text, size = self.text, len(self.text)
        suffix = 0  # the first suffix without a leaf
        node = self.root  # the deepest node known to be on its path
        for end, symbol in enumerate(text):
            unlinked: Node | None = None
            while suffix <= end:
                node = self._descend(node, suffix, end)
                matched = end - suffix
                if node.depth == matched:
                    fork, present = node, symbol in node.children
                else:
                    child = node.children[text[suffix + node.depth]]
                    present = text[child.position + matched] == symbol
                    fork = node if present else self.split(node, child, matched)
                if unlinked:
                    unlinked.link = fork
                if present:  # and so are all the shorter suffixes
                    break
                fork.children[symbol] = Node(end, size - end, size - suffix)
                unlinked = None if fork is node else fork
                node = node.link or self.root
                suffix += 1

    def _descend(self, node: Node, suffix: int, end: int) -> Node:
        """The deepest node on the path of text[suffix:end], which is known to be in the tree."""
        while node.depth < end - suffix:
            child = node.children[self.text[suffix + node.depth]]
            if child.depth > end - suffix:
                break
            node = child
        return node


def edge_labels(text: str) -> Iterator[str]:
    return UkkonenTree(text.removesuffix("$")).labels("$")
