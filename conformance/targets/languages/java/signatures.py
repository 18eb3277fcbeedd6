"""A file's signatures."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from conformance.targets.languages.java.files import File
from conformance.targets.languages.java.nodes import (
    CLASSES,
    children_of,
    field_text,
    members_of,
    modifiers_of,
    names_in,
)
from conformance.targets.languages.java.types import shape_of
from conformance.targets.languages.signatures import VOID, Parameter, Role, Routine, Survey
from conformance.targets.languages.syntax import descendants, text_of

if TYPE_CHECKING:
    from tree_sitter import Node


def type_name(node: "Node | None") -> str:
    """Without spaces, qualifiers or wildcards."""
    spelled = re.sub(r"\?\s*(extends|super)\b", "", text_of(node))
    return re.sub(r"[\w$]+\.", "", "".join(spelled.split()))


def _declared(node: "Node", kind: "Node | None") -> str:
    """Lists have one spelling, and a row of any symbol `T` is given characters."""
    dimensions = "[]" if node.type == "spread_parameter" else field_text(node, "dimensions")
    spelled = re.sub(r"^ArrayList\b", "List", type_name(kind)) + "".join(dimensions.split())
    return re.sub(r"\b[A-Z]\b(?=\[]$|>$)", "Character", spelled)


def _parameter(node: "Node") -> Parameter:
    kind, named = node.child_by_field_name("type"), node
    if node.type == "spread_parameter":
        kind, named = [child for child in node.named_children if not child.is_extra][-2:]
    declared = _declared(node, kind)
    return Parameter(field_text(named, "name"), shape_of(declared), declared)


def _routine(node: "Node", owner: str, role: Role) -> Routine:
    name, listed = field_text(node, "name"), node.child_by_field_name("parameters")
    parameters = tuple(map(_parameter, children_of(listed, "formal_parameter", "spread_parameter")))
    returns = (
        name if role is Role.CONSTRUCTOR else _declared(node, node.child_by_field_name("type"))
    )
    body = None if node.type in CLASSES else node.child_by_field_name("body")
    mentions = names_in(body) if body else frozenset()
    return Routine(
        name, role, owner, parameters, returns, "private" in modifiers_of(node), mentions
    )


def _methods(declaration: "Node", owner: str) -> Iterator[Routine]:
    for member in members_of(declaration):
        if member.type == "method_declaration" and member.child_by_field_name("body"):
            is_static = "static" in modifiers_of(member)
            yield _routine(member, owner, Role.FUNCTION if is_static else Role.METHOD)


def _constructors(declaration: "Node", owner: str) -> list[Routine]:
    is_record = declaration.type == "record_declaration"
    if "abstract" in modifiers_of(declaration):
        return []
    if declaration.type != "class_declaration" and not is_record:
        return []
    nodes = [
        member for member in members_of(declaration) if member.type == "constructor_declaration"
    ]
    if is_record or not nodes:
        nodes.append(declaration)
    return [_routine(node, owner, Role.CONSTRUCTOR) for node in nodes]


def _routines(files: Sequence[File]) -> list[Routine]:
    """Those of the first file. A class has the instance methods that it inherits, too."""
    known = {field_text(n, "name"): n for file in reversed(files) for n in file.classes.values()}
    found: dict[object, Routine] = {}
    for owner, declaration in files[0].classes.items():
        routines = [*_constructors(declaration, owner), *_methods(declaration, owner)]
        lineage = [declaration]
        while extends := lineage[-1].child_by_field_name("superclass"):
            parent = known.get(type_name(extends.named_children[-1]).partition("<")[0])
            if parent is None or parent in lineage:
                break
            lineage.append(parent)
            routines += [
                r for r in _methods(parent, owner) if r.role is Role.METHOD and not r.private
            ]
        for routine in routines:
            types = (parameter.declared for parameter in routine.parameters)
            found.setdefault((owner, routine.name, *types), routine)
    return list(found.values())


def _is_main(routine: Routine) -> bool:
    types = [parameter.declared for parameter in routine.parameters]
    return routine.name == "main" and routine.returns == VOID and types in ([], ["String[]"])


def survey(files: Sequence[File]) -> Survey:
    file, routines = files[0], _routines(files)
    public = [field_text(node, "name") for node in file.tops if "public" in modifiers_of(node)]
    made = {r.owner for r in routines if r.role is Role.CONSTRUCTOR and not r.parameters}
    mains = [r for r in filter(_is_main, routines) if r.role is Role.FUNCTION or r.owner in made]
    mains.sort(key=lambda r: (r.owner != file.path.stem, r.owner not in public, not r.parameters))
    literals = descendants(file.root, {"string_literal"})
    return Survey(
        tuple(routine for routine in routines if not _is_main(routine)),
        mains[0] if mains else None,
        tuple(dict.fromkeys(text_of(node).strip('"') for node in literals)),
    )
