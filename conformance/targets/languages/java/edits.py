"""Changes to the copy of a source that javac is given. Every line keeps its number."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from conformance.targets.languages.java.nodes import compact, field_text
from conformance.targets.languages.syntax import descendants, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

OURS = "stringcheck.runner"
_FULL_PATH = re.compile(r'"(/|[A-Za-z]:[/\\])[^"]*[/\\](?P<name>[\w .()-]+\.[a-z]{2,5})"')
_LOOPS = {f"{kind}_statement" for kind in ("for", "enhanced_for", "while", "do")}


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def instead(node: "Node", text: str) -> _Edit:
    return _Edit(node.start_byte, node.end_byte, text + "\n" * text_of(node).count("\n"))


def insert(at: int, text: str) -> _Edit:
    return _Edit(at, at, text)


def edited(text: str, edits: Iterable[_Edit]) -> str:
    source, parts, done = text.encode(), [], 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        if start >= done:
            parts += [source[done:start], new.encode()]
            done = end
    return b"".join([*parts, source[done:]]).decode()


def without_demonstrations(root: "Node") -> Iterator[_Edit]:
    """Tests go, and `main` says why it cannot run."""
    refusal = 'throw new UnsupportedOperationException("main needs a jar that CLASSPATH lacks");'
    for node in descendants(root, {"method_declaration"}):
        marks = descendants(node, {"marker_annotation", "annotation"})
        if field_text(node, "name") == "main":
            yield instead(node, f"public static void main(String[] args) {{ {refusal} }}")
        elif any(re.search("Test|Before|After", field_text(mark, "name")) for mark in marks):
            yield instead(node, "")


def local_paths(root: "Node") -> Iterator[_Edit]:
    """A file on its author's machine becomes one of the same name in the current folder."""
    for node in descendants(root, {"string_literal"}):
        if (path := _FULL_PATH.fullmatch(text_of(node))) and not os.path.exists(path[0][1:-1]):
            yield instead(node, f'"{path["name"]}"')


def ticks(root: "Node") -> Iterator[_Edit]:
    """Let the runner stop any loop or recursion."""
    for node in descendants(root, {*_LOOPS, "method_declaration"}):
        if (body := node.child_by_field_name("body")) and not node.has_error:
            yield insert(body.start_byte, f"{{{OURS}.Guard.tick();")
            yield insert(body.end_byte, "}")


def diversions(root: "Node") -> Iterator[_Edit]:
    """Keep the code from ending the JVM, and from the streams that carry orders and replies."""
    for node in descendants(root, {"method_invocation", "field_access", "import_declaration"}):
        owner = node.child_by_field_name("object")
        name = node.child_by_field_name("name") or node.child_by_field_name("field")
        if node.type == "import_declaration":
            if compact(node) == "importstaticjava.lang.System.exit;":
                yield instead(node, f"import static {OURS}.Guard.exit;")
            elif compact(node) == "importstaticjava.lang.System.*;":
                yield insert(node.end_byte, f"import static {OURS}.Guard.exit;")
        elif owner and name:
            match (
                compact(owner).removeprefix("java.lang.").removeprefix("java.io."),
                text_of(name),
            ):
                case "System" | "Runtime.getRuntime()", "exit" | "halt":
                    yield from (instead(owner, f"{OURS}.Guard"), instead(name, "exit"))
                case "FileDescriptor", "in" | "out" as stream:
                    yield instead(node, f"{OURS}.Console.{stream}()")
