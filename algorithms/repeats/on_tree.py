"""Sets of texts and repeats, on a suffix tree.

The generalized suffix tree is the tree of the texts joined by distinct end marks. No inner node's
word holds a mark, since each occurs once. Each problem is then one pass over the nodes.

>>> sorted(collection_match(["banana", "ananas"], "nan"))
[(0, 2), (1, 1)]
>>> longest_common_substring(["banana", "ananas", "canal"])
'ana'
>>> sorted(maximal_repeats("aabcbabacabcc"))
['a', 'ab', 'abc', 'b', 'ba', 'c']
>>> longest_repeat("banana")
'ana'
"""

from collections.abc import Hashable, Iterator, Sequence

from algorithms.indexes.suffix_tree import Node
from algorithms.indexes.ukkonen import UkkonenTree


class GeneralizedSuffixTree(UkkonenTree):
    def __init__(self, texts: Sequence[str]) -> None:
        joined: list[Hashable] = []
        self.places: list[tuple[int, int]] = []
        """For each position of the joined text: the text, and the position in it."""
        for i, text in enumerate(texts):
            joined += [*text, i]  # a number is no symbol
            self.places += [(i, start) for start in range(len(text) + 1)]
        super().__init__(joined)


def collection_match(texts: Sequence[str], pattern: str) -> list[tuple[int, int]]:
    tree = GeneralizedSuffixTree(texts)
    return [tree.places[position] for position in tree.locate(pattern)]


def longest_common_substring(texts: Sequence[str]) -> str:
    """The deepest node with a leaf from every text. Sets of texts are kept as bits."""
    if len(texts) == 1:
        return texts[0]
    tree = GeneralizedSuffixTree(texts)
    everyone, best = (1 << len(texts)) - 1, tree.root
    below: dict[Node, int] = {}
    for node in reversed(tree.nodes(tree.root)):
        below[node] = 0
        if not node.children and node.position < len(tree.places):
            below[node] = 1 << tree.places[node.position][0]
        for child in node.children.values():
            below[node] |= below.pop(child)
        if below[node] == everyone and node.depth > best.depth:
            best = node
    i, start = tree.places[best.position]
    return texts[i][start : start + best.depth]


def maximal_repeats(text: str) -> Iterator[str]:
    """The left-diverse inner nodes: those whose leaves do not all follow the same symbol."""
    tree = UkkonenTree(text)
    left: dict[Node, str | None] = {}  # None means diverse; the text's start differs from all
    for node in reversed(tree.nodes(tree.root)):
        if not node.children:
            left[node] = text[node.position - 1] if node.position > 0 else None
            continue
        symbols = {left.pop(child) for child in node.children.values()}
        left[node] = symbols.pop() if len(symbols) == 1 else None
        if left[node] is None and node is not tree.root:
            yield text[node.position : node.position + node.depth]


def longest_repeat(text: str) -> str:
    """The deepest inner node, since a word occurs once for each leaf below it."""
    tree = UkkonenTree(text)
    inner = (node for node in tree.nodes(tree.root) if node.children)
    deepest = max(inner, key=lambda node: node.depth)
    return text[deepest.position : deepest.position + deepest.depth]
