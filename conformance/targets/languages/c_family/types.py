"""A declared type, reduced to what decides how a value can be passed as it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from conformance.targets.languages.signatures import Shape
from conformance.targets.languages.syntax import text_of

if TYPE_CHECKING:
    from tree_sitter import Node

GENERIC = "auto"
"""The name of a type that a template leaves open."""
_BYTES = {"char", "unsigned char", "signed char", "uint8_t", "int8_t", "u_char", "char8_t"}
_INTEGER_WORDS = {"int", "long", "short", "signed", "unsigned", "size_t", "ssize_t", "ptrdiff_t"}
_INTEGER_WORDS |= {"uint", "ulong", "wchar_t", "char16_t", "char32_t", "intptr_t", "uintptr_t"}
_INTEGER_WORDS |= {
    f"{sign}int{speed}{bits}_t"
    for sign in ("", "u")
    for speed in ("", "_fast", "_least")
    for bits in (16, 32, 64)
}
_STRINGS = {"string", "string_view"}
_WIDE_STRINGS = {"wstring", "u16string", "u32string"}
_SEQUENCES = {"vector", "deque", "list", "span", "basic_string"}
_SETS = {"set", "multiset", "unordered_set"}
_CONTAINERS = _SEQUENCES | _SETS | {"map", "multimap", "unordered_map", "queue"}
_STANDARD = _STRINGS | _WIDE_STRINGS | _CONTAINERS | {"pair", "tuple", "optional", "array"}
_WRAPPERS = ("pointer", "array", "reference", "parenthesized", "attributed", "init")


@dataclass(frozen=True)
class Type:
    name: str
    """Without `struct`, `const` or `std::`, and with the file's own aliases resolved."""
    arguments: tuple["Type", ...] = ()
    pointers: int = 0
    """An array counts as one."""
    is_reference: bool = False
    is_const: bool = False
    has_rows: bool = False
    """As `char words[][20]` has, which is no pointer to pointers."""
    tag: str = ""
    """`struct`, where C needs that word."""

    def __str__(self) -> str:
        """Without its reference, or a `const` that a copy would lose."""
        name = f"std::{self.name}" if self.name in _STANDARD else self.name
        if self.arguments:
            name += f"<{', '.join(map(str, self.arguments))}>"
        const = "const" if self.is_const and self.pointers else ""
        return " ".join(filter(None, (const, self.tag, name, "*" * self.pointers)))

    @property
    def is_changeable(self) -> bool:
        return self.is_reference and not self.is_const

    @property
    def is_container(self) -> bool:
        return not self.pointers and self.name in _CONTAINERS

    @property
    def is_byte(self) -> bool:
        return not self.pointers and self.name in _BYTES

    @property
    def is_generic(self) -> bool:
        return not self.pointers and self.name == GENERIC

    @property
    def item(self) -> "Type | None":
        """What it is a row of."""
        if self.pointers:
            return None if self.has_rows else replace(self, pointers=self.pointers - 1)
        return self.arguments[0] if self.arguments and self.name in _SEQUENCES | _SETS else None

    @property
    def shape(self) -> Shape:
        if item := self.item:
            if item.is_byte or (item.is_generic and self.name in (GENERIC, "basic_string")):
                return Shape.STRING
            if item.is_generic or item.shape is Shape.INTEGER:
                return Shape.INTEGERS
            return Shape.STRINGS if item.shape is Shape.STRING else Shape.OTHER
        if self.pointers:
            return Shape.OTHER
        if self.name in _STRINGS | _WIDE_STRINGS:
            return Shape.STRING
        if set(self.name.split()) <= _INTEGER_WORDS:
            return Shape.INTEGER
        if self.name in ("float", "double", "long double"):
            return Shape.NUMBER
        return Shape.ANY if self.is_generic else Shape.OTHER

    def of(self, item: "Type") -> Self:
        """With an item that it leaves open filled in."""
        if not (self.item and self.item.is_generic):
            return self
        return replace(self, name=item.name) if self.pointers else replace(self, arguments=(item,))

    def declaring(self, declarator: "Node | None") -> "tuple[Type, Node | None]":
        """The type of what a declarator declares, and its name or its function's declarator."""
        found = self
        while declarator and (kind := declarator.type.removeprefix("abstract_")).startswith(
            tuple(f"{wrapper}_declarator" for wrapper in _WRAPPERS)
        ):
            inner = declarator.child_by_field_name("declarator")
            if kind.startswith(("reference", "parenthesized", "attributed")):
                inner = next(iter(declarator.named_children), None)
            if kind.startswith("reference"):
                found = replace(found, is_reference=True)
            elif kind.startswith(("pointer", "array")):
                is_nested = inner is not None and ("array" in inner.type or "paren" in inner.type)
                has_rows = found.has_rows or (kind.startswith("array") and is_nested)
                found = replace(found, pointers=found.pointers + 1, has_rows=has_rows)
            declarator = inner
        return found, declarator


INT, CHAR = Type("int"), Type("char")


def type_of(holder: "Node", aliases: Mapping[str, Type]) -> Type:
    """The type before the declarators of a declaration. With none, it is `int`."""
    found = _named(holder.child_by_field_name("type"), aliases)
    if any(text_of(each) == "const" for each in holder.children if each.type == "type_qualifier"):
        return found if found.pointers else replace(found, is_const=True)
    return found


def described(descriptor: "Node", aliases: Mapping[str, Type]) -> Type:
    """A type that stands alone, as a template's argument does."""
    if descriptor.type != "type_descriptor":
        return Type(text_of(descriptor))
    return type_of(descriptor, aliases).declaring(descriptor.child_by_field_name("declarator"))[0]


def _named(node: "Node | None", aliases: Mapping[str, Type]) -> Type:
    if node is None:
        return INT
    name = node.child_by_field_name("name")
    match node.type:
        case "qualified_identifier":
            if text_of(name) == "size_type":
                return Type("size_t")
            is_standard = text_of(node.child_by_field_name("scope")) == "std"
            return _named(
                name, {k: v for k, v in aliases.items() if not is_standard or k != text_of(name)}
            )
        case "template_type":
            listed = node.child_by_field_name("arguments")
            arguments = (
                [described(each, aliases) for each in listed.named_children] if listed else []
            )
            return Type(text_of(name), tuple(arguments))
        case "struct_specifier" | "class_specifier" | "union_specifier" | "enum_specifier":
            return Type(text_of(name), tag=node.type.removesuffix("_specifier"))
    spelling = " ".join(text_of(node).split()) or "int"
    return aliases.get(spelling, Type(spelling))
