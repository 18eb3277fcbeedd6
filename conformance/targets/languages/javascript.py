"""JavaScript, run by Node.

A file can export a function in too many ways to read them off its syntax. So the runner evaluates
it and sends back the text of each function that it finds, and tree-sitter reads those.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from enum import StrEnum, auto
from functools import cached_property, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from conformance.errors import LoadError
from conformance.spec.problem import Kind
from conformance.targets import protocol
from conformance.targets.languages.language import (
    MOST_PRINTED,
    Buffer,
    Language,
    Order,
    Purpose,
    Runner,
    Snippet,
)
from conformance.targets.languages.signatures import Parameter, Role, Routine, Survey
from conformance.targets.languages.syntax import descendants, parsed, source_text, text_of
from conformance.targets.languages.toolchain import tool
from conformance.targets.process import NoReplyError, Process, Silence

if TYPE_CHECKING:
    from tree_sitter import Node

_RUNNER = Path(__file__).parent / "runners" / "javascript" / "main.cjs"
_FLAGS = ("--experimental-vm-modules", "--no-warnings", "--random-seed=1")
# Node cannot move a descriptor, so the shell does.
_PRIVATE_PIPES = ("/bin/sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh")
_SURVEY_SECONDS = 10.0
_SURVEY_MEGABYTES = 2048

_PROMISE = "Promise"
_ON_STRINGS = "String.prototype"
_FUNCTIONS = {"function_expression", "generator_function", "arrow_function", "method_definition"}
_NAMES = {"identifier", "property_identifier", "shorthand_property_identifier"}
_UNKNOWN_PARAMETERS = tuple(Parameter(f"argument{n}", optional=True) for n in (1, 2, 3))


def _tree(text: str) -> "Node":
    import tree_sitter_javascript

    return parsed(text, tree_sitter_javascript.language())


def _children(node: "Node | None") -> list["Node"]:
    return [child for child in node.named_children if not child.is_extra] if node else []


def _field(node: "Node", name: str) -> str:
    return text_of(node.child_by_field_name(name))


class Part(StrEnum):
    """What a top-level statement is, which decides how the runner gets past its failure."""

    PROLOGUE = auto()
    """Nothing may come before it: `#!` and `"use strict"`."""
    IMPORT = auto()
    EXPORTS = auto()
    """A list of names that are declared elsewhere."""
    DECLARATION = auto()
    STATEMENT = auto()


@dataclass(frozen=True)
class Piece:
    """A top-level statement, with the space and comments before it."""

    part: Part
    text: str
    line: int
    names: tuple[str, ...] = ()


def _bound(node: "Node | None") -> Iterator[str]:
    """The names that a statement or a pattern declares, or that a list exports."""
    if node is None:
        return
    if node.type in ("identifier", "shorthand_property_identifier_pattern"):
        yield text_of(node)
    elif node.type == "import_specifier":
        yield _field(node, "alias") or _field(node, "name")
    elif inner := next(filter(None, map(node.child_by_field_name, ("name", "left"))), None):
        yield from _bound(inner)
    elif node.type != "export_statement" or not node.child_by_field_name("value"):
        yield from (name for child in node.named_children for name in _bound(child))


def _part(node: "Node", is_first: bool) -> Part:
    inner = [child.type for child in _children(node)]
    if node.type == "hash_bang_line" or (
        is_first and node.type == "expression_statement" and inner == ["string"]
    ):
        return Part.PROLOGUE
    if node.child_by_field_name("source"):
        return Part.IMPORT
    if inner == ["export_clause"]:
        return Part.EXPORTS
    declares = node.type.endswith("declaration") or node.type == "export_statement"
    return Part.DECLARATION if declares else Part.STATEMENT


def _end(node: "Node") -> int:
    """Without the comment that a statement takes in if it has no semicolon."""
    while inner := [child for child in node.children if not child.is_extra]:
        node = inner[-1]
    return node.end_byte


def _pieces(text: str) -> list[Piece]:
    """They join to the whole text. If its syntax is in doubt, it is not cut."""
    data, root = text.encode(), _tree(text)
    pieces: list[Piece] = []
    start = 0
    for node in _children(root):
        part = _part(node, not pieces or pieces[-1].part is Part.PROLOGUE)
        is_passed_on = part is Part.IMPORT and node.type == "export_statement"
        names = () if part is Part.STATEMENT or is_passed_on else tuple(_bound(node))
        end = _end(node) + (node.type == "hash_bang_line")
        line = data.count(b"\n", 0, node.start_byte) + 1
        pieces.append(Piece(part, data[start:end].decode(), line, names))
        start = end
    if root.has_error:
        names = tuple(name for piece in pieces for name in piece.names)
        head = [piece for piece in pieces if piece.part is Part.PROLOGUE]
        rest = text[sum(len(piece.text) for piece in head) :]
        return [*head, Piece(Part.DECLARATION, rest, 1, names)]
    return [*pieces, Piece(Part.DECLARATION, data[start:].decode(), text.count("\n") + 1)]


def _definition(text: str) -> "Node | None":
    """The function, method or class that `toString` wrote. A bound function has no text."""
    for form in (f"({text})", f"({{{text}}})"):
        if not (root := _tree(form)).has_error:
            return next(descendants(root, {*_FUNCTIONS, "class"}), None)
    return None


def _may_be_absent(name: str, function: "Node") -> bool:
    """Whether the body asks if a parameter was given, as in `options || {}`."""
    for use in descendants(function, {"identifier"}):
        if text_of(use) == name and (around := use.parent):
            operator = _field(around, "operator") or _field(around, "optional_chain")
            is_left = use != around.child_by_field_name("right")
            if is_left and operator in ("||", "||=", "&&", "??", "??=", "?.", "typeof", "!"):
                return True
            if "==" in operator and _field(around, "right") in ("undefined", "null"):
                return True
    return False


def _parameters(function: "Node") -> tuple[Parameter, ...]:
    lone = function.child_by_field_name("parameter")
    nodes = [lone] if lone else _children(function.child_by_field_name("parameters"))
    found: list[Parameter] = []
    for node in nodes:
        if node.type == "rest_pattern":
            return (*found, *_UNKNOWN_PARAMETERS[len(found) :])
        has_default = node.type == "assignment_pattern"
        name = _field(node, "left") if has_default else text_of(node)
        optional = has_default or (len(found) > 1 and _may_be_absent(name, function))
        found.append(Parameter(name, optional=optional))
    # Only those at the end can be left out.
    needed = max((n + 1 for n, each in enumerate(found) if not each.optional), default=0)
    return tuple(replace(each, optional=n >= needed) for n, each in enumerate(found))


def _routine(name: str, role: Role, owner: str, function: "Node | None") -> Routine:
    routine = Routine(name, role, owner, _UNKNOWN_PARAMETERS, private=name.startswith("_"))
    if function is None:
        return routine
    body = function.child_by_field_name("body") or function
    marks = {child.type for child in function.children}
    return replace(
        routine,
        parameters=_parameters(function),
        returns=_PROMISE if "async" in marks and "*" not in marks else "",
        mentions=frozenset(map(text_of, descendants(body, _NAMES))),
    )


def _constructor(definition: "Node") -> "Node | None":
    if definition.type != "class":
        return definition
    members = _children(definition.child_by_field_name("body"))
    return next((each for each in members if _field(each, "name") == "constructor"), None)


def _members(definition: "Node") -> Iterator[tuple[str, "Node"]]:
    """What is given to each object as it is made: `this.scan = ...`, and a class's fields."""
    for node in descendants(definition, {"assignment_expression", "field_definition"}):
        target = node.child_by_field_name("left") or node
        value = node.child_by_field_name("right") or node.child_by_field_name("value")
        is_field = target == node and node.children[0].type != "static"
        name = _field(target, "property")
        if value and name.isidentifier() and (is_field or _field(target, "object") == "this"):
            yield name, value


def _routines(found: Mapping[str, Any]) -> Iterator[Routine]:
    """Those of a function that the runner found, which may be a class."""
    *outer, name = found["path"]
    lineage = [node for text in found["lineage"] if (node := _definition(text))]
    members = {key: value for node in reversed(lineage) for key, value in _members(node)}
    is_class = any(node.type == "class" for node in lineage) or found["methods"]
    if not is_class and not (members and (name[0].isupper() or not outer)):
        routine = _routine(name, Role.FUNCTION, ".".join(outer), next(iter(lineage), None))
        if routine.owner == _ON_STRINGS:
            routine = replace(routine, parameters=(Parameter("this"), *routine.parameters))
        yield routine
        return
    owner = ".".join(found["path"])
    if constructor := next(filter(None, map(_constructor, lineage)), None):
        yield _routine(name, Role.CONSTRUCTOR, owner, constructor)
    else:
        yield Routine(name, Role.CONSTRUCTOR, owner)
    methods = {key: _definition(text) for key, text in found["methods"].items()}
    methods |= {key: value for key, value in members.items() if value.type in _FUNCTIONS}
    yield from (_routine(key, Role.METHOD, owner, node) for key, node in methods.items())
    yield from (Routine(key, Role.FIELD, owner) for key in found["getters"])


@lru_cache(maxsize=1024)
def _as_function(snippet: Snippet) -> tuple[str, tuple[Buffer, ...]]:
    """A function of a snippet's variables and then of its buffers, and which those are."""
    code, root = snippet.code.encode(), _tree(snippet.code)
    body, variables = snippet.code, [name for name, _ in snippet.variables]
    last = next(reversed(_children(root)), None)
    if last and last.type == "expression_statement" and not root.has_error:
        body = f"{code[: last.start_byte].decode()} return {text_of(last)}"
    # Only an argument is a buffer, since the file may have a function named `table`.
    passed = {text_of(each) for node in descendants(root, {"arguments"}) for each in node.children}
    buffers = tuple(b for b in (Buffer.TABLE, Buffer.OUT) if b in passed and b not in variables)
    prefix = "async " * any(descendants(root, {"await_expression"}))
    return f"{prefix}({', '.join([*variables, *buffers])}) => {{{body}\n}}", buffers


class JavaScript(Language):
    name = "JavaScript"
    suffixes = (".js", ".mjs", ".cjs")
    template = Path(__file__).with_suffix(".jinja")
    has_jit = True
    widest = 0xFFFF
    redirects = True

    @classmethod
    def file_name(cls, problem: str) -> str:
        return f"{problem}.js"

    @cached_property
    def _text(self) -> str:
        return source_text(self.path)

    @cached_property
    def _plain_runner(self) -> Runner:
        first, *others = "".join(c if c.isalnum() else " " for c in self.path.stem).split() or [""]
        hello = {
            "file": str(self.path.resolve()),
            "stem": first + "".join(map(str.capitalize, others)),
            "pieces": [asdict(piece) for piece in _pieces(self._text)],
            "endless": [],
            "most_printed": MOST_PRINTED,
        }
        return Runner((*_PRIVATE_PIPES, tool("node", "nodejs"), *_FLAGS, str(_RUNNER)), hello=hello)

    @cached_property
    def _found(self) -> dict[str, Any]:
        """What the runner makes of the file."""
        runner = self._plain_runner
        with TemporaryDirectory() as folder:
            process = Process(runner.command, _SURVEY_MEGABYTES, {}, Path(folder))
            try:
                process.send(protocol.encode({**runner.hello, "survey": True}))
                found = protocol.decode(process.receive(_SURVEY_SECONDS))
            except NoReplyError as silence:
                raise LoadError(_why_silent(process, silence.cause)) from None
            finally:
                process.close()
        if "error" in found:
            raise LoadError(found["error"])
        return found

    def survey(self) -> Survey:
        root = _tree(self._text)
        routines = [each for found in self._found["functions"] for each in _routines(found)]
        main = Routine("main", mentions=frozenset(map(text_of, descendants(root, _NAMES))))
        return Survey(
            tuple(each for each in routines if each.label != "main" or each.parameters),
            main if self._found["reads"] else None,
            tuple(dict.fromkeys(map(text_of, descendants(root, {"string_fragment"})))),
            tuple(self._found["notes"]),
        )

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        runner = self._plain_runner
        return replace(runner, hello={**runner.hello, "endless": self._found["endless"]})

    def encode(self, order: Order, runner: Runner) -> bytes:
        message = {key: value for key, value in vars(order).items() if key != "snippet"}
        if order.snippet:
            message["code"], message["buffers"] = _as_function(order.snippet)
        return protocol.encode(message)

    def invoked(self, routine: Routine, receiver: str, arguments: Sequence[str]) -> str:
        if routine.owner == _ON_STRINGS:
            receiver, *arguments = arguments
        if receiver.startswith("await "):
            receiver = f"({receiver})"
        call = super().invoked(routine, receiver, arguments)
        if routine.role is Role.CONSTRUCTOR:
            return f"new {call}"
        return f"await {call}" if routine.returns == _PROMISE else call

    def let(self, variable: str, expression: str) -> str:
        return f"const {variable} = {expression}"

    def each(self, strings: str, statement: str) -> str:
        return f"for (const [i, word] of {strings}.entries()) {statement}"

    def length(self, variable: str, kind: Kind) -> str:
        return f"{variable}.length"


def _why_silent(process: Process, cause: Silence) -> str:
    if cause is Silence.MEMORY:
        return f"its top-level code uses more than {_SURVEY_MEGABYTES} MB of memory"
    if cause is not Silence.EXITED:
        return "its top-level code does not finish"
    ending = f"node, which must be version 18 or later, {process.ending()}"
    return "\n".join([ending, *process.output.strip().splitlines()[:8]])


LANGUAGES = [JavaScript]
