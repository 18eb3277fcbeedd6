"""The source that follows the user's file, with one function for each snippet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from conformance.spec.problem import Kind
from conformance.targets.languages.c_family.declarations import TypedParameter
from conformance.targets.languages.c_family.types import INT, Type
from conformance.targets.languages.c_family.unit import Unit
from conformance.targets.languages.language import Buffer, Snippet
from conformance.targets.languages.signatures import Shape
from conformance.targets.languages.syntax import descendants, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

SNIPPET = "stringcheck_snippet_"
"""With a number, the name of a snippet's function, and of its file in a compiler's messages."""
RENAMED = "stringcheck_variable_"
VOID_MAIN = "stringcheck_void_main"
_OPENING = "void snippet() {"
_READING = {"data", "c_str", "size", "length", "begin", "end"}
# A user's macro must not change these, in our macros or in what a language's hooks write.
_RESERVED = {
    *("auto", "char", "const", "default", "double", "else", "for", "if", "int", "long", "short"),
    *("signed", "sizeof", "static", "unsigned", "void", "true", "false", "std", "string", "vector"),
    *("as", "i", "it", "made", "word", *_READING, *Buffer),
}
# Functions that the header for C++ brings in, which a user's variable may be named after.
_BROUGHT_IN = {"clock", "div", "rand", "random", "remove", "select", "system", "time"}
# The fields that may give the length of a neighbouring array, the likeliest last.
_LENGTHS = (r"n", r".*size", r".*len(gth)?", r"(num|n_).*|.*(count|cnt|found)")


def holder(parameter: Type, buffer: Buffer) -> Type | None:
    """The type of a buffer that can be passed as a parameter, by value or by its address."""
    if buffer is Buffer.COUNT:
        number = parameter if parameter.is_reference else parameter.item
        is_count = parameter.pointers + parameter.is_reference == 1 and not parameter.is_const
        return number if is_count and number and number.shape is Shape.INTEGER else None
    row = parameter.of(INT)
    if row.pointers == 2 and row.shape is Shape.OTHER and not row.has_rows:
        row = replace(row, pointers=1) if buffer is Buffer.OUT else row
    row = replace(row, is_const=False, is_reference=False)
    if buffer is Buffer.TABLE:
        return row if row.shape is Shape.INTEGERS and row.name != "span" else None
    if parameter.is_const or row.name == "void" or row.has_rows:
        return None
    whole = replace(row, pointers=0)
    if whole.is_container or whole.name == "string":
        return whole if parameter.pointers + parameter.is_reference == 1 else None
    return row if row.pointers == 1 else None


def _callee(call: "Node") -> "Node | None":
    node = call.child_by_field_name("function") or call.child_by_field_name("type")
    while node and (inner := node.child_by_field_name("field") or node.child_by_field_name("name")):
        node = inner
    return node


class _Code:
    """A snippet's syntax: where its variables go, and where its last expression starts."""

    def __init__(self, snippet: Snippet, unit: Unit) -> None:
        self._unit = unit
        self._source = f"{_OPENING}{snippet.code.strip().rstrip(';')}".encode()
        self._root = unit.parse(f"{self._source.decode()}\n;}}")
        self._uses: dict[str, list[Node]] = {}
        self._called: set[str] = set()
        for node in descendants(self._root, ["identifier"]):
            if node.parent and node.parent.type == "call_expression":
                self._called.add(text_of(node))
            elif node.parent and node.parent.type != "qualified_identifier":
                self._uses.setdefault(text_of(node), []).append(node)

    def local(self, variable: str) -> str:
        """A variable `match` must not hide the function `match`."""
        return RENAMED + variable if variable in self._called else variable

    def _parameters(self, argument: "Node") -> list[Type]:
        """The types of those that the expression may be passed as."""
        listed = argument.parent
        if not listed or listed.type != "argument_list" or not listed.parent:
            return []
        name, place = text_of(_callee(listed.parent)), listed.named_children.index(argument)
        routines = [each.routine for each in self._unit.declarations.functions]
        routines.sort(key=lambda each: len(each.parameters) != listed.named_child_count)
        return [
            parameter.type
            for routine in routines
            for parameter in routine.parameters[place : place + 1]
            if routine.name == name and isinstance(parameter, TypedParameter)
        ]

    def buffer(self, buffer: Buffer) -> Type | None:
        """Its type, if it is passed. Otherwise the name is left to a global of the user's."""
        uses = self._uses.get(buffer, [])
        passed = [
            u.parent if u.parent and u.parent.type == "pointer_expression" else u for u in uses
        ]
        holders = (holder(each, buffer) for use in passed for each in self._parameters(use))
        if found := next(filter(None, holders), None):
            return found
        if not uses or buffer in self._unit.declarations.variables:
            return None
        if buffer is Buffer.COUNT:
            return INT
        return replace(INT, pointers=1) if self._unit.is_c else Type("vector", (INT,))

    def is_only_read(self, variable: str) -> bool:
        def reads(use: "Node") -> bool:
            if use.parent and use.parent.type == "field_expression":
                return text_of(use.parent.child_by_field_name("field")) in _READING
            parameters = self._parameters(use)
            return bool(parameters) and not any(each.is_changeable for each in parameters)

        return all(map(reads, self._uses.get(variable, [])))

    def parts(self, variables: Sequence[str]) -> tuple[str, str]:
        """The statements, and the expression."""
        body = next(descendants(self._root, ["compound_statement"]), self._root)
        steps = [each for each in body.named_children if each.type != "comment"]
        split = steps[-1].start_byte if steps else len(_OPENING)
        hidden = [
            use for name in variables if name in self._called for use in self._uses.get(name, [])
        ]

        def between(start: int, end: int) -> str:
            cuts = sorted(use.start_byte for use in hidden if start <= use.start_byte < end)
            pieces = zip([start, *cuts], [*cuts, end])
            return RENAMED.join(self._source[a:b].decode() for a, b in pieces)

        return between(len(_OPENING), split), between(split, len(self._source))


def _buffer_lines(buffer: Buffer, name: str, held: Type) -> tuple[str, str]:
    """What declares it, and what reports it."""
    if buffer is Buffer.COUNT:
        return f"STRINGCHECK_COUNT({name}, {held})", ""
    if held.pointers:
        return (
            f"STRINGCHECK_ARRAY({name}, {int(buffer is Buffer.OUT)}, {held.item})",
            f"stringcheck_put_{buffer}(STRINGCHECK_POINTEE({name}), {name});",
        )
    size = "(stringcheck_room())" if buffer is Buffer.TABLE else ""
    return f"{held} {name}{size};", f"::stringcheck::put({name});"


def _function(index: int, snippet: Snippet, unit: Unit) -> Iterator[str]:
    code, declared, report = _Code(snippet, unit), [], ""
    names = [name for name, _ in snippet.variables]
    for name, kind in snippet.variables:
        if kind is Kind.STRING:
            declared.append(f"STRINGCHECK_STRING({code.local(name)}, {code.is_only_read(name):d})")
        else:
            macro = {Kind.NAMES: Kind.STRINGS, Kind.TRUTH: Kind.INTEGER}.get(kind, kind)
            declared.append(f"STRINGCHECK_{macro.name}({code.local(name)})")
    for buffer in Buffer:
        if buffer not in names and (held := code.buffer(buffer)):
            declaration, reporting = _buffer_lines(buffer, code.local(buffer), held)
            declared.append(declaration)
            report = reporting or report
            names.append(buffer)
    statements, expression = code.parts(names)
    yield f'#line 1 "{SNIPPET}{index}"'
    yield f"STRINGCHECK_PLAIN static void {SNIPPET}{index}(void) {{ {' '.join(declared)}"
    yield f"stringcheck_start(); {{ {statements}"
    yield f"STRINGCHECK_RETURN({expression}\n) stringcheck_begin_out(); {report} }} }}"


def _fields(names: Sequence[str]) -> str:
    lengths = [name for form in _LENGTHS for name in names if re.fullmatch(form, name.lower())]
    return " ".join(
        [*(f"STRINGCHECK_LENGTH({each})" for each in lengths)]
        + [f"STRINGCHECK_FIELD({each})" for each in names]
    )


def _writers(unit: Unit) -> Iterator[str]:
    """The glue's header, with what it needs to write the user's structs."""
    records = list(unit.declarations.records.values())
    if unit.is_c:
        listed = " ".join(f"X(record{i}, {each.spelling})" for i, each in enumerate(records))
        yield f"#define STRINGCHECK_RECORDS(X) {listed}"
        yield "#include <stringcheck/glue.h>"
        for i, each in enumerate(records):
            yield f"STRINGCHECK_RECORD(record{i}, {each.spelling}, {_fields(each.fields)})"
    else:
        names = dict.fromkeys(name for each in records for name in each.fields)
        taken = sorted(_BROUGHT_IN & unit.declarations.variables)
        yield from (f"#define {name} stringcheck_unused_{name}" for name in taken)
        yield "#include <stringcheck/glue.hpp>"
        yield from (f"#undef {name}" for name in taken)
        yield f"STRINGCHECK_FIELDS({_fields(list(names))})"


def glue(unit: Unit, snippets: Mapping[int, Snippet], void_main: bool) -> str:
    """The user's macros are put aside while our header is read, and brought back for a `--call`."""
    macros = sorted(unit.expansion.macros)
    variables = {name for each in snippets.values() for name, _ in each.variables}
    lines = [f'#pragma push_macro("{name}")\n#undef {name}' for name in macros]
    lines += _writers(unit)
    if void_main:
        lines += ["#undef main", f"STRINGCHECK_CALL_MAIN({VOID_MAIN})"]
    lines += [
        f'#pragma pop_macro("{name}")' for name in macros if name not in _RESERVED | variables
    ]
    lines += [line for index, each in snippets.items() for line in _function(index, each, unit)]
    listed = "".join(f"{SNIPPET}{index}, " for index in snippets)
    lines += ['#line 1 "stringcheck_glue"', f"STRINGCHECK_SNIPPETS({listed}0)", ""]
    return "\n".join(lines)
