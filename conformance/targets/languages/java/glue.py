"""Each snippet as a class nested in the user's, where it can reach private members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from conformance.spec.problem import Kind
from conformance.targets.languages.java.edits import OURS, diversions, edited, instead, ticks
from conformance.targets.languages.java.files import File
from conformance.targets.languages.java.nodes import NAMES, field_text, tree
from conformance.targets.languages.java.signatures import type_name
from conformance.targets.languages.java.types import collection_of, holds
from conformance.targets.languages.language import Buffer, Snippet
from conformance.targets.languages.signatures import Role, Routine
from conformance.targets.languages.syntax import descendants, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

_COMMENTS = {"line_comment", "block_comment"}
_READERS = {
    Kind.STRING: "String {} = $.string();",
    Kind.STRINGS: "String[] {} = $.strings();",
    Kind.NAMES: "String[] {} = $.strings();",
    Kind.INTEGER: "int {} = $.integer();",
    Kind.TRUTH: "boolean {} = $.integer() != 0;",
    Kind.NUMBER: "double {} = $.number();",
}


@dataclass(frozen=True)
class Call:
    """A snippet, as a class on one line."""

    host: "Node"
    setup: str
    statements: str
    value: str = "null"

    def as_void(self) -> "Call":
        return replace(self, statements=f"{self.statements}{self.value};", value="null")

    def source(self, number: int | str) -> str:
        return (
            f";public static final class $Call{number} implements {OURS}.Call {{"
            f"public java.lang.Object $run({OURS}.Order $) throws Throwable {{"
            f"{self.setup} $.begin(); {self.statements} return {self.value}; }}}}"
        )


def _block(code: str) -> "Node | None":
    """The statements as one node, if they parse."""
    root = tree(f"{{{code}\n;}}")
    return None if root.has_error or root.child_count != 1 else root.children[0]


def _buffer_type(use: "Node", routines: Sequence[Routine]) -> str:
    """That of the parameter to which a buffer is passed."""
    if (arguments := use.parent) and arguments.type == "argument_list" and arguments.parent:
        call, given = arguments.parent, arguments.named_children
        name = (
            field_text(call, "name")
            or type_name(call.child_by_field_name("type")).partition("<")[0]
        )
        for routine in routines:
            if routine.name == name and len(routine.parameters) == len(given):
                parameter = routine.parameters[given.index(use)]
                if holds(parameter, Buffer(text_of(use))):
                    return parameter.declared
    return "List<Integer>" if text_of(use) == Buffer.OUT else "int[]"


def _setup(snippet: Snippet, block: "Node", routines: Sequence[Routine]) -> Iterator[str]:
    """The declarations of a snippet's variables, and of the buffers that it uses."""
    yield from (_READERS[kind].format(name) for name, kind in snippet.variables)
    taken = {name for name, _ in snippet.variables}
    taken |= {field_text(node, "name") for node in descendants(block, {"variable_declarator"})}
    for use in descendants(block, {"identifier"}):
        name, is_member = text_of(use), text_of(use.prev_sibling) == "."
        if name in taken or name not in list(Buffer) or is_member:
            continue
        taken.add(name)
        declared = _buffer_type(use, routines)
        if made := collection_of(declared)[0]:
            yield f"var {name} = new java.util.{made}<Integer>();"
        else:
            room = {Buffer.TABLE: "$.room", Buffer.OUT: "$.room + 1", Buffer.COUNT: "1"}
            yield f"var {name} = new {declared.removesuffix('[]')}[{room[Buffer(name)]}];"
        yield f"$.{name} = {name};"


def snippet_call(snippet: Snippet, file: File, routines: Sequence[Routine]) -> Call | None:
    if not (block := _block(snippet.code)):
        return None
    setup = "".join(_setup(snippet, block, routines))
    edits = [instead(comment, " ") for comment in descendants(block, _COMMENTS)]
    code = edited(text_of(block), [*edits, *ticks(block), *diversions(block)])
    block = tree(code.replace("\n", " ")).children[0]
    statements = [*map(text_of, block.named_children)]
    value = "null"
    if statements and block.named_children[-1].type == "expression_statement":
        value = statements.pop().removesuffix(";")
    owners = {routine.name: routine.owner.partition(".")[0] for routine in reversed(routines)}
    tops = {field_text(node, "name"): node for node in file.tops}
    names = [*map(text_of, descendants(block, NAMES))]
    hosts = [name for name in names if name in tops] + [owners[n] for n in names if n in owners]
    return Call(tops[hosts[0]] if hosts else file.tops[0], setup, "".join(statements), value)


def main_call(file: File, main: Routine) -> Call:
    receiver = f"{file.new(main.owner)}()" if main.role is Role.METHOD else main.owner
    statement = f"{receiver}.main({'$arguments' if main.parameters else ''});"
    host = file.classes[main.owner.partition(".")[0]]
    return Call(host, "var $arguments = $.strings();", statement)
