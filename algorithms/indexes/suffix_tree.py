"""The suffix tree: a suffix trie whose unbranched paths are single edges.

An edge is a (start, length) in the text, so the tree has at most 2n nodes of constant size. An end
mark that is no symbol makes every suffix end in a leaf. Locating takes O(m + occ).

Here it is built by compressing the trie, in O(n^2). `suffix_insertion` needs no trie, and
`ukkonen` takes O(n).

>>> tree = CompressedTrie("papa")
>>> sorted(tree.locate("pa")), len(list(tree.leaves(tree.root)))
([0, 2], 5)
"""

from collections.abc import Hashable, Iterator, Sequence

from algorithms.guards import require_pattern, require_size
from algorithms.indexes.suffix_trie import SuffixTrie

END = None


class Node:
    __slots__ = ("children", "depth", "length", "link", "start")

    def __init__(self, start: int, length: int, depth: int) -> None:
        self.start, self.length = start, length
        """The label of the edge from its parent."""
        self.depth = depth
        """The length of the word that it spells."""
        self.children: dict[Hashable, Node] = {}
        self.link: Node | None = None

    @property
    def position(self) -> int:
        """A place in the text at which its word starts. For a leaf, that is its suffix."""
        return self.start + self.length - self.depth


class SuffixTree:
    """The queries, and the step that builders share. A subclass builds the tree."""

    def __init__(self, text: Sequence[Hashable]) -> None:
        self.text = [*text, END]
        self.root = Node(0, 0, 0)

    def split(self, parent: Node, child: Node, depth: int) -> Node:
        """A new node at this depth, on the edge between the two."""
        fork = Node(child.start, depth - parent.depth, depth)
        child.start += fork.length
        child.length -= fork.length
        parent.children[self.text[fork.start]] = fork
        fork.children[self.text[child.start]] = child
        return fork

    def find(self, pattern: str) -> Node | None:
        """The highest node whose word starts with the pattern."""
        require_pattern(pattern)
        node = self.root
        for matched, symbol in enumerate(pattern):
            if matched == node.depth:
                if symbol not in node.children:
                    return None
                node = node.children[symbol]
            elif self.text[node.position + matched] != symbol:
                return None
        return node

    def nodes(self, top: Node) -> list[Node]:
        """The subtree, each parent before its children."""
        found = [top]
        for node in found:
            found.extend(node.children.values())
        return found

    def leaves(self, top: Node) -> Iterator[Node]:
        return (node for node in self.nodes(top) if not node.children)

    def labels(self, end_mark: str) -> Iterator[str]:
        """The word on each edge. In most texts they have about n^2 / 2 symbols together."""
        below = self.nodes(self.root)[1:]
        require_size(sum(node.length for node in below), 10**8, "spelling out the edges")
        text = "".join(end_mark if symbol is END else str(symbol) for symbol in self.text)
        return (text[node.start : node.start + node.length] for node in below)

    def locate(self, pattern: str) -> list[int]:
        node = self.find(pattern)
        return [leaf.position for leaf in self.leaves(node)] if node else []

    def count(self, pattern: str) -> int:
        return len(self.locate(pattern))


class CompressedTrie(SuffixTree):
    def __init__(self, text: str) -> None:
        trie = SuffixTrie(text)
        super().__init__(text)
        n = len(text)
        start_of = {0: n, **trie.start_of}
        some_start = dict(start_of)  # for each trie node, a suffix that passes through it
        for place in reversed(range(len(trie.children))):
            for below in trie.children[place].values():
                some_start.setdefault(place, some_start[below])
        unfinished = [(0, self.root)]
        while unfinished:
            place, node = unfinished.pop()
            if place in start_of:
                node.children[END] = Node(n, 1, node.depth + 1)
            for symbol, below in trie.children[place].items():
                length = 1
                while len(trie.children[below]) == 1 and below not in start_of:
                    [below] = trie.children[below].values()
                    length += 1
                if trie.children[below]:
                    child = Node(some_start[below] + node.depth, length, node.depth + length)
                    unfinished.append((below, child))
                else:  # a leaf, whose edge takes in the end mark
                    child = Node(n - length, length + 1, node.depth + length + 1)
                node.children[symbol] = child
