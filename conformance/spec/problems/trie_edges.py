"""The edges of the trie of some patterns."""

from collections.abc import Callable, Iterable
from random import Random

from conformance.spec.answers import bag_of, brief, integer, row_of, string
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, Kind, Problem, Relation, Series
from conformance.spec.problems import multi
from conformance.spec.words import random_word, small_alphabet

Edge = tuple[int, int, str]
Children = dict[int, dict[str, int]]


def trie_edges(patterns: Iterable[str]) -> list[Answer]:
    """A node for each distinct prefix, numbered as it is met."""
    child: dict[tuple[int, str], int] = {}
    for pattern in patterns:
        node = 0
        for symbol in pattern:
            node = child.setdefault((node, symbol), len(child) + 1)
    return [[parent, node, symbol] for (parent, symbol), node in child.items()]


def _children(edges: list[Edge]) -> Children:
    children: Children = {}
    for parent, child, symbol in edges:
        children.setdefault(parent, {})[symbol] = child
    return children


def _roots(edges: list[Edge]) -> list[int]:
    return sorted({parent for parent, _, _ in edges} - {child for _, child, _ in edges})


def _is_trie(case: Case, edges: list[Edge]) -> Fault | None:
    children, entered = _children(edges), set()
    for parent, child, symbol in edges:
        if len(symbol) != 1:
            return Fault(f"the label {brief(symbol)} is not one symbol", Way.INVALID)
        if child in entered:
            return Fault(f"two edges lead to node {child}", Way.INVALID)
        if children[parent][symbol] != child:
            return Fault(f"two edges leave node {parent} with {brief(symbol)}", Way.INVALID)
        entered.add(child)
    if len(reached := _roots(edges)) > 1:
        return Fault(f"nodes {reached[0]} and {reached[1]} both lack a parent", Way.INVALID)
    for node in reached:
        reached.extend(children.get(node, {}).values())
    return Fault("the edges form a cycle", Way.INVALID) if entered - {*reached} else None


def _spelled(edges: list[Edge], node: int) -> str:
    above, word = {child: (parent, symbol) for parent, child, symbol in edges}, []
    while node in above:
        node, symbol = above[node]
        word.append(symbol)
    return "".join(reversed(word))


def _same_trie(case: Case, got: list[Edge], expected: list[Edge]) -> Fault | None:
    """Walk down both at once, so that their numbers do not matter."""
    theirs, ours = _children(got), _children(expected)
    pairs = [(min(_roots(got), default=0), min(_roots(expected), default=0))]
    for their_node, our_node in pairs:
        have, want = theirs.get(their_node, {}), ours.get(our_node, {})
        for symbol in sorted(have.keys() ^ want.keys()):
            word = brief(_spelled(expected, our_node) + symbol)
            if symbol in want:
                return Fault(f"no path spells the prefix {word}", Way.MISSING)
            return Fault(f"a path spells {word}, which starts no pattern", Way.EXTRA)
        pairs += [(have[symbol], want[symbol]) for symbol in want]
    return None


def _shared_start(rng: Random, m: int) -> Case:
    start = random_word(rng, m, "ACGT")
    return {"patterns": [start + "A", start + "CG", start[: m // 2] + "x"]}


def _upwards(case: Case, right: list[Edge]) -> Callable[[list[Edge]], bool]:
    def is_so(got: list[Edge]) -> bool:
        edges = [(parent, child, symbol) for child, parent, symbol in got]
        return not (_is_trie(case, edges) or _same_trie(case, edges, right))

    return is_so


def _unshared(case: Case, _: list[Edge]) -> Callable[[list[Edge]], bool]:
    return lambda got: sorted(symbol for *_, symbol in got) == sorted("".join(case["patterns"]))


PROBLEMS = [
    Problem(
        name="trie-edges",
        summary="(parent, child, symbol) for every edge of the patterns' trie, under any numbering",
        inputs={"patterns": Kind.STRINGS},
        objection=multi.empty_patterns,
        oracle=trie_edges,
        read=bag_of(row_of(integer, integer, string)),
        certify=_is_trie,
        judge=_same_trie,
        hard=multi.hard_patterns,
        draw=lambda rng: {"patterns": multi.related_patterns(rng, small_alphabet(rng))},
        draws=1500,
        series=[
            Series("a long shared start", _shared_start, top=2**16),
            Series(
                "many patterns",
                lambda rng, t: {"patterns": [random_word(rng, 12, "ACGT") for _ in range(t)]},
                top=2**13,
            ),
        ],
        relations=[
            Relation(
                "the patterns in reverse order",
                lambda case: {"patterns": case["patterns"][::-1]},
                lambda _, edges: edges,
            )
        ],
        habits={
            "the nodes are swapped; an edge is (parent, child, symbol)": _upwards,
            "each pattern ends with an edge for $; none is added here": lambda case, _: trie_edges(
                pattern + "$" for pattern in case["patterns"]
            ),
            "the last symbol of each pattern has no edge": lambda case, _: trie_edges(
                pattern[:-1] for pattern in case["patterns"]
            ),
            "the last pattern is left out": lambda case, _: trie_edges(case["patterns"][:-1]),
            "the first pattern is left out": lambda case, _: trie_edges(case["patterns"][1:]),
            "the walk does not go back to the root for each pattern": lambda case, _: trie_edges(
                ["".join(case["patterns"])]
            ),
            "each pattern has a path of its own; a common prefix should be shared": _unshared,
        },
        sizes=multi.sizes,
    )
]
