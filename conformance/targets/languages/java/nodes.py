"""Reading the tree that tree-sitter makes of Java."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from conformance.targets.languages.syntax import descendants, parsed, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

CLASSES = {f"{kind}_declaration" for kind in ("class", "interface", "enum", "record")}
NAMES = {"identifier", "type_identifier"}


def tree(text: str) -> "Node":
    import tree_sitter_java

    return parsed(text, tree_sitter_java.language())


def field_text(node: "Node", name: str) -> str:
    return text_of(node.child_by_field_name(name))


def compact(node: "Node | None") -> str:
    return "".join(text_of(node).split())


def children_of(node: "Node | None", *types: str) -> list["Node"]:
    return [child for child in node.children if child.type in types] if node else []


def modifiers_of(node: "Node") -> set[str]:
    return {word.type for words in children_of(node, "modifiers") for word in words.children}


def names_in(node: "Node") -> frozenset[str]:
    return frozenset(map(text_of, descendants(node, NAMES)))


def members_of(declaration: "Node") -> list["Node"]:
    body = declaration.child_by_field_name("body")
    parts = [body, *children_of(body, "enum_body_declarations")] if body else []
    return [member for part in parts for member in part.named_children]


def classes_in(nodes: Iterable["Node"], outer: str = "") -> Iterator[tuple[str, "Node"]]:
    """Each with its name in full, but without the package."""
    for node in nodes:
        if node.type in CLASSES:
            yield (name := outer + field_text(node, "name")), node
            yield from classes_in(members_of(node), f"{name}.")
