"""The types that a parameter may have, and how an input is spelled as each."""

from conformance.spec.problem import Kind
from conformance.targets.languages.language import Buffer
from conformance.targets.languages.signatures import Parameter, Shape

_LISTS = ("List", "ArrayList", "Collection", "Iterable")
_COLLECTIONS = {
    **dict.fromkeys(_LISTS, "ArrayList"),
    **dict.fromkeys(("LinkedList", "Queue", "Deque"), "LinkedList"),
    **dict.fromkeys(("Set", "HashSet", "LinkedHashSet"), "LinkedHashSet"),
    **dict.fromkeys(("SortedSet", "TreeSet"), "TreeSet"),
    "Vector": "Vector",
}
"""The class to make for a parameter of each type."""
_CHARACTERS = "{}.chars().mapToObj(c -> (char) c)"
_FROM_STRING = {
    "String": "{}",
    "CharSequence": "{}",
    "StringBuilder": "new StringBuilder({})",
    "StringBuffer": "new StringBuffer({})",
    "char[]": "{}.toCharArray()",
    "byte[]": '{}.getBytes("ISO-8859-1")',
    "Character[]": _CHARACTERS + ".toArray(Character[]::new)",
}
_AS_CODES = {
    "int[]": "{}.chars().toArray()",
    "long[]": "{}.chars().asLongStream().toArray()",
    "Integer[]": "{}.chars().boxed().toArray(Integer[]::new)",
}
_FROM_NUMBER = {"double": "{}", "Double": "(double) {}", "float": "(float) {}"}
_FROM_INTEGER = {"int": "{}", "Integer": "{}", "long": "{}", "Long": "(long) {}"}
_FROM_STRINGS = {
    "String[]": "{}",
    "CharSequence[]": "{}",
    "char[][]": "java.util.Arrays.stream({}).map(String::toCharArray).toArray(char[][]::new)",
}
_FORMS = {
    Kind.STRING: _FROM_STRING | _AS_CODES,
    Kind.STRINGS: _FROM_STRINGS,
    Kind.NAMES: _FROM_STRINGS,
    Kind.INTEGER: _FROM_INTEGER | _FROM_NUMBER,
    Kind.NUMBER: _FROM_NUMBER,
    Kind.TRUTH: {"boolean": "{}"},
}
_SHAPES = {
    **dict.fromkeys(_FROM_STRING, Shape.STRING),
    **dict.fromkeys(_AS_CODES, Shape.INTEGERS),
    **dict.fromkeys(_FROM_NUMBER, Shape.NUMBER),
    **dict.fromkeys(_FROM_INTEGER, Shape.INTEGER),
    **dict.fromkeys(_FROM_STRINGS, Shape.STRINGS),
}


def collection_of(declared: str) -> tuple[str, str]:
    """The class to make for a collection, and the type of its items."""
    outer, _, inner = declared.removesuffix(">").partition("<")
    return (_COLLECTIONS[outer], inner) if outer in _COLLECTIONS else ("", "")


def shape_of(declared: str) -> Shape:
    made, item = collection_of(declared)
    return _SHAPES.get(f"{item}[]" if made else declared, Shape.OTHER)


def conversion(kind: Kind, declared: str) -> str | None:
    """The expression that makes a type of `{}`."""
    made, item = collection_of(declared)
    form = _FORMS.get(kind, {}).get(f"{item}[]" if made else declared)
    return f"new java.util.{made}<>(java.util.Arrays.asList({form}))" if form and made else form


def holds(parameter: Parameter, buffer: Buffer) -> bool:
    if buffer is Buffer.OUT and collection_of(parameter.declared)[1] == "Integer":
        return True
    return parameter.declared in (("int[]",) if buffer is Buffer.COUNT else ("int[]", "long[]"))
