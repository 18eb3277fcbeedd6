"""Conventions for a trie's edges and a bad-character table. Each raises on another form."""

import re
from string import ascii_lowercase
from typing import Any

from conformance.spec.problem import Case

_EDGE = re.compile(r"(\d+) ?(?:->| ) ?(\d+)(?:: ?| )(.)\n?", re.DOTALL)


def symbol_last(_: Case, edges: Any) -> list[list[Any]]:
    if any(type(edge[-1]) is not int for edge in edges):
        raise ValueError
    return [sorted(edge, key=lambda part: isinstance(part, str)) for edge in edges]


def _child_and_symbol(one: Any, other: Any) -> list[Any]:
    """In either order. A mapping's keys come as strings, whatever they were."""
    return [other, one] if type(other) is int else [int(one), other]


def edges_by_node(_: Case, nodes: Any) -> list[list[Any]]:
    """From a list or a mapping of nodes, each with a mapping or with pairs."""
    return [
        [int(parent), *_child_and_symbol(*pair)]
        for parent, children in (nodes.items() if isinstance(nodes, dict) else enumerate(nodes))
        for pair in (children.items() if isinstance(children, dict) else children)
    ]


def edges_in_lines(_: Case, lines: Any) -> list[list[Any]]:
    """Each as `0->1:A` or `1 2 A`."""
    edges = [*filter(None, map(_EDGE.fullmatch, lines))]
    if len(edges) < len(lines):
        raise ValueError
    return [[int(edge[1]), int(edge[2]), edge[3]] for edge in edges]


def lowered(_: Case, table: Any) -> Any:
    if isinstance(table, dict):
        return {symbol: position - 1 for symbol, position in table.items()}
    return [position - 1 for position in table]


def filled(case: Case, table: dict[str, int]) -> dict[str, int] | list[int]:
    """A symbol outside the alphabet may have an entry too, if that says it is absent."""
    present = {symbol: position for symbol, position in table.items() if position != -1}
    whole = dict.fromkeys(case["alphabet"], -1) | present
    return list(whole.values()) if len(whole) == len(case["alphabet"]) else whole


def by_code(case: Case, table: list[int]) -> list[int]:
    return [table[ord(symbol)] for symbol in case["alphabet"]]


def by_letter(case: Case, table: list[int]) -> list[int]:
    entries = dict(zip(ascii_lowercase, table))
    return [entries[symbol.lower()] for symbol in case["alphabet"]]
