"""The functions and records that preprocessed source declares."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from conformance.targets.languages.c_family.types import GENERIC, Type, described, type_of
from conformance.targets.languages.signatures import Parameter, Role, Routine
from conformance.targets.languages.syntax import descendants, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

_NAMES = ("identifier", "field_identifier", "type_identifier", "namespace_identifier")
_RECORDS = ("struct_specifier", "class_specifier")
_GROUPS = ("translation_unit", "declaration_list", "linkage_specification", "ERROR")


@dataclass(frozen=True)
class TypedParameter(Parameter):
    type: Type = field(default=Type(GENERIC), compare=False)


@dataclass(frozen=True)
class Function:
    routine: Routine
    is_defined: bool
    is_own: bool
    """Whether the file itself has it, and not only a header that it includes."""


@dataclass
class Record:
    name: str
    """With its namespaces and outer classes."""
    spelling: str
    """As C names its type."""
    is_own: bool
    bases: list[str]
    fields: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Scope:
    aliases: dict[str, Type]
    path: tuple[str, ...] = ()
    record: Record | None = None
    is_private: bool = False


def names_in(node: "Node | None") -> frozenset[str]:
    return frozenset(map(text_of, descendants(node, _NAMES))) if node else frozenset()


def _parts(name: "Node | None") -> list[str]:
    """Those of a qualified name, without any template's arguments."""
    if name is None:
        return []
    if name.type in ("template_type", "template_function"):
        return _parts(name.child_by_field_name("name"))
    if name.type in ("qualified_identifier", "nested_namespace_specifier"):
        return [part for each in name.named_children for part in _parts(each)]
    return [text_of(name)]


def _bare(declared: Type) -> str:
    """The same for a type as it is returned, and as any parameter takes it."""
    return str(replace(declared, is_const=False, tag=""))


class Declarations:
    def __init__(self, root: "Node", own_rows: frozenset[int]) -> None:
        self._own_rows = own_rows
        self._functions: dict[tuple[str, ...], Function] = {}
        self.records: dict[str, Record] = {}
        self.variables: set[str] = set()
        """The global ones that it defines."""
        self._visit(root, _Scope({}))

    @property
    def functions(self) -> list[Function]:
        return list(self._functions.values())

    def _is_own(self, node: "Node") -> bool:
        return node.start_point.row in self._own_rows

    def _visit(self, node: "Node", scope: _Scope) -> None:
        child = node.child_by_field_name
        if node.type in _GROUPS:
            for each in node.named_children:
                self._visit(each, scope)
        elif node.type == "namespace_definition" and (body := child("body")):
            self._visit(body, replace(scope, path=(*scope.path, *_parts(child("name")))))
        elif node.type == "template_declaration":
            opened = dict.fromkeys(_type_parameters(node), Type(GENERIC))
            self._visit(node.named_children[-1], replace(scope, aliases=scope.aliases | opened))
        elif node.type == "alias_declaration" and (meaning := child("type")):
            scope.aliases[text_of(child("name"))] = described(meaning, scope.aliases)
        elif node.type == "type_definition":
            self._type_definition(node, scope)
        elif node.type in _RECORDS:
            self._record(node, scope)
        elif node.type in ("function_definition", "declaration", "field_declaration"):
            self._declaration(node, scope)

    def _type_definition(self, node: "Node", scope: _Scope) -> None:
        base = type_of(node, scope.aliases)
        declared = [base.declaring(each) for each in node.children_by_field_name("declarator")]
        plain = next((text_of(name) for meaning, name in declared if meaning == base), "")
        if (record := node.child_by_field_name("type")) and record.type in _RECORDS:
            self._record(record, scope, plain)
        for meaning, name in declared:
            named = meaning if base.name else replace(meaning, name=plain or text_of(name), tag="")
            scope.aliases[text_of(name)] = named

    def _record(self, node: "Node", scope: _Scope, alias: str = "") -> None:
        body, tag = node.child_by_field_name("body"), _parts(node.child_by_field_name("name"))
        if not body or not (tag or alias):
            return
        path = (*scope.path, *(tag or [alias]))
        clauses = [each for each in node.children if each.type == "base_class_clause"]
        bases = [name for clause in clauses for name in sorted(names_in(clause))]
        spelling = f"struct {tag[-1]}" if tag else alias
        record = Record("::".join(path), spelling, self._is_own(node), bases)
        self.records[record.name] = record
        inside = _Scope(scope.aliases, path, record, node.type == "class_specifier")
        for member in body.named_children:
            if member.type == "access_specifier":
                inside = replace(inside, is_private=text_of(member) != "public")
            self._visit(member, inside)

    def _declaration(self, node: "Node", scope: _Scope) -> None:
        if (record := node.child_by_field_name("type")) and record.type in _RECORDS:
            self._record(record, scope)
        base, storage = type_of(node, scope.aliases), _storage(node)
        has_bits = any(each.type == "bitfield_clause" for each in node.children)
        for declarator in node.children_by_field_name("declarator"):
            declared, inner = base.declaring(declarator)
            value = declarator.child_by_field_name("value")
            if inner and inner.type == "function_declarator":
                self._function(
                    node, declared, inner.child_by_field_name("declarator"), inner, scope
                )
            elif value and value.type == "lambda_expression":
                if signature := value.child_by_field_name("declarator"):
                    self._function(value, Type(GENERIC), inner, signature, scope)
            elif not scope.record:
                self.variables |= set() if "extern" in storage else set(_parts(inner)[-1:])
            elif "static" not in storage and inner and inner.type in _NAMES and not has_bits:
                scope.record.fields.append(text_of(inner))

    def _function(
        self, node: "Node", returns: Type, name: "Node | None", signature: "Node", scope: _Scope
    ) -> None:
        *outer, own_name = *scope.path, *(_parts(name) or [""])
        is_deleted = any(each.type == "delete_method_clause" for each in node.children)
        if not own_name.isidentifier() or is_deleted:
            return
        owner = "::".join(outer)
        if not scope.record and len(outer) > len(scope.path):  # `using namespace` may shorten it
            known = (*self.records, *(each.routine.owner for each in self.functions))
            owner = min(
                (each for each in known if f"::{each}".endswith(f"::{owner}")),
                key=len,
                default=owner,
            )
        role = Role.FUNCTION
        if owner in self.records and "static" not in _storage(node):
            role = Role.CONSTRUCTOR if own_name == outer[-1] else Role.METHOD
        for trailing in (
            each for each in signature.children if each.type == "trailing_return_type"
        ):
            returns = described(trailing.named_children[0], scope.aliases)
        result = "" if returns.is_generic else _bare(returns)
        routine = Routine(
            own_name,
            role,
            owner,
            tuple(_parameters(signature, node, scope.aliases)),
            own_name if role is Role.CONSTRUCTOR else result,
            scope.is_private,
            names_in(node) - {own_name} if node.child_by_field_name("body") else frozenset(),
        )
        self._add(Function(routine, bool(node.child_by_field_name("body")), self._is_own(node)))

    def _add(self, new: Function) -> None:
        """A declaration has the defaults, the access and `static`, and a definition the rest."""
        routine = new.routine
        key = (routine.owner, routine.name, *(each.declared for each in routine.parameters))
        if old := self._functions.get(key):
            first, full = old.routine, (new if new.is_defined else old).routine
            parameters = tuple(
                replace(
                    each, name=each.name or early.name, optional=early.optional or late.optional
                )
                for each, early, late in zip(full.parameters, first.parameters, routine.parameters)
            )
            routine = replace(full, parameters=parameters, role=first.role, private=first.private)
            new = Function(routine, old.is_defined or new.is_defined, old.is_own or new.is_own)
        self._functions[key] = new


def _storage(node: "Node") -> set[str]:
    return {text_of(each) for each in node.children if each.type == "storage_class_specifier"}


def _type_parameters(template: "Node") -> Iterator[str]:
    listed = template.child_by_field_name("parameters")
    for each in listed.named_children if listed else ():
        if "type_parameter" in each.type and each.named_children:
            yield text_of(each.named_children[0])


def _parameters(
    signature: "Node", function: "Node", aliases: Mapping[str, Type]
) -> Iterator[TypedParameter]:
    old_style = {
        text_of(name): declared
        for each in function.children
        if each.type == "declaration"
        for declared, name in map(
            type_of(each, aliases).declaring, each.children_by_field_name("declarator")
        )
    }
    listed = signature.child_by_field_name("parameters")
    for node in listed.named_children if listed else ():
        if node.type == "identifier":
            declared, name = old_style.get(text_of(node), Type("int")), text_of(node)
        elif node.type in ("parameter_declaration", "optional_parameter_declaration"):
            declared, inner = type_of(node, aliases).declaring(
                node.child_by_field_name("declarator")
            )
            name = text_of(inner)
            if inner and "function" in inner.type:
                declared, name = Type(text_of(node)), ""
        else:
            continue
        if str(declared) != "void":
            is_optional = node.type.startswith("optional")
            yield TypedParameter(name, declared.shape, _bare(declared), is_optional, declared)
