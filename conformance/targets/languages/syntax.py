"""Reading a source file, and walking the tree that tree-sitter makes of it."""

import codecs
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from conformance.errors import LoadError

if TYPE_CHECKING:
    from tree_sitter import Node

LONGEST_SOURCE = 2**25


def source_text(path: Path) -> str:
    """The file's text with plain line ends, however it was saved."""
    try:
        if path.stat().st_size > LONGEST_SOURCE:
            raise LoadError(f"it is longer than {LONGEST_SOURCE >> 20} MB")
        data = path.read_bytes()
    except OSError as error:
        raise LoadError(f"cannot read {path}: {error.strerror}") from None
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parsed(text: str, grammar: object) -> "Node":
    """`grammar` is what a tree-sitter package's `language()` returns."""
    from tree_sitter import Language, Parser

    return Parser(Language(grammar)).parse(text.encode()).root_node


def text_of(node: "Node | None") -> str:
    return node.text.decode() if node and node.text else ""


def descendants(node: "Node", types: Collection[str]) -> Iterator["Node"]:
    """Those of the given types, in the order of the source."""
    waiting = [node]
    while waiting:
        if (node := waiting.pop()).type in types:
            yield node
        waiting += reversed(node.named_children)
