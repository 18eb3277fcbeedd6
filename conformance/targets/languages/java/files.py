"""A source file, and the others that it needs."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from conformance.errors import LoadError
from conformance.targets.languages.java.edits import (
    edited,
    insert,
    local_paths,
    without_demonstrations,
)
from conformance.targets.languages.java.nodes import (
    CLASSES,
    children_of,
    classes_in,
    compact,
    field_text,
    modifiers_of,
    names_in,
    tree,
)
from conformance.targets.languages.syntax import descendants, source_text, text_of

if TYPE_CHECKING:
    from tree_sitter import Node

_DOTTED = {"scoped_identifier", "scoped_type_identifier", "field_access"}
IMPLIED = ("java.util", "java.util.function", "java.util.stream", "java.io", "java.math")
"""Packages that an online judge imports for its users."""
HARMLESS = ("java.util", "java.io", "java.math", "java.lang", "java.nio", "java.text")
"""Packages with no class that has the name of an implied one."""


class _Import(NamedTuple):
    node: "Node"
    name: str
    is_wild: bool


class File:
    def __init__(self, path: Path) -> None:
        self.path, self.saved = path, source_text(path)
        self.text = self.saved.rstrip("\x1a")
        self.text = edited(self.text, local_paths(tree(self.text)))
        self.root = tree(self.text)
        header = children_of(self.root, "package_declaration", "import_declaration")
        if children_of(self.root, "method_declaration"):  # methods without a class
            name = path.stem if path.stem.isidentifier() else "Main"
            name = "$Main" if name in dict(classes_in(self.root.children)) else name
            opening = insert(header[-1].end_byte if header else 0, f"class {name} {{")
            self.text = edited(self.text, [opening]) + "\n}"
            self.root = tree(self.text)
        self.classes = dict(classes_in(self.root.children))
        self.tops = children_of(self.root, *CLASSES)
        self.types = children_of(self.root, *CLASSES, "annotation_type_declaration")
        self.used = frozenset(name for node in self.types for name in names_in(node))
        packages = children_of(self.root, "package_declaration")
        self.package = self._dotted(packages[0]) if packages else ""
        self.header_end = packages[0].end_byte if packages else 0
        self.imports = [
            _Import(node, self._dotted(node), bool(children_of(node, "asterisk")))
            for node in children_of(self.root, "import_declaration")
        ]

    @staticmethod
    def _dotted(node: "Node") -> str:
        return "".join(map(compact, children_of(node, "identifier", "scoped_identifier")))

    def needs(self, line: _Import, used: frozenset[str] | None = None) -> bool:
        return line.is_wild or line.name.rpartition(".")[2] in (self.used if used is None else used)

    @property
    def used_beyond_demonstrations(self) -> frozenset[str]:
        rest = tree(edited(self.text, without_demonstrations(self.root)))
        return frozenset().union(*map(names_in, children_of(rest, *CLASSES)))

    @property
    def takes_implied(self) -> bool:
        """Not if they could clash with an import, or stand in for a library that is missing."""
        return all(line.name.startswith(HARMLESS) for line in self.imports if line.is_wild)

    def declares(self, package: str, name: str) -> bool:
        return package == self.package and any(field_text(t, "name") == name for t in self.types)

    def new(self, owner: str) -> str:
        """What makes an object, up to its arguments. An inner class needs one of the outer."""
        outer, _, name = owner.rpartition(".")
        classes = self.classes
        if outer and classes[owner].type == "class_declaration":
            is_static = "static" in modifiers_of(classes[owner])
            if not is_static and classes[outer].type != "interface_declaration":
                return f"{self.new(outer)}().new {name}"
        return f"new {owner}"

    def wanted(self) -> set[tuple[str, str]]:
        """The package and name of each class that it may take from another file."""
        dotted = [line.name for line in self.imports if self.needs(line)]
        dotted += [compact(node) for top in self.types for node in descendants(top, _DOTTED)]
        paths = [parts for name in dotted if all(map(str.isidentifier, parts := name.split(".")))]
        bare = set(map(text_of, descendants(self.root, {"type_identifier"})))
        variables = {"variable_declarator", "formal_parameter", "enhanced_for_statement"}
        uses = {"method_invocation", "field_access", "method_reference", "marker_annotation"}
        owners = {
            text_of(node.named_children[0])
            for node in descendants(self.root, uses)
            if node.type != "method_invocation" or node.child_by_field_name("object")
        }
        bare |= owners - {field_text(node, "name") for node in descendants(self.root, variables)}
        bare -= {field_text(node, "name") for node in descendants(self.root, CLASSES)}
        bare -= {line.name.rpartition(".")[2] for line in self.imports if not line.is_wild}
        packages = [self.package, *(line.name for line in self.imports if line.is_wild)]
        found = {(package, name) for package in packages for name in bare if name.isidentifier()}
        return found | {
            (".".join(path[:i]), path[i]) for path in paths for i in range(1, len(path))
        }

    def folders(self, package: str) -> list[Path]:
        """Where the files of a package may be, whether or not the folders match the packages."""
        here, own = self.path.parent, Path(*self.package.split("."))
        roots = [here, *here.parents][: len(own.parts) + 1]
        folders = [root.joinpath(*package.split(".")) for root in reversed(roots)]
        if package == self.package:
            return [here, *filter(os.path.isdir, folders)]
        found = [*filter(os.path.isdir, folders)]
        if not found and own.parts and roots[-1].name == "src":
            # Another module of the project. One that has our package too is a rival copy.
            others = roots[-1].parent.parent.glob(f"*/src/{package.replace('.', '/')}")
            depth = package.count(".")
            found = [each for each in others if not os.path.isdir(each.parents[depth] / own)]
            found = found if len(found) == 1 else []
        return [*found, here]


def with_siblings(path: Path) -> list[File]:
    """A file, and the others that it needs. Those that it does not need may be broken."""

    @cache
    def text(path: Path) -> str:
        with suppress(LoadError):
            return source_text(path) if os.path.isfile(path) else ""
        return ""

    def homes(paths: Iterable[Path], package: str, name: str) -> list[File]:
        declaration = re.compile(rf"(class|interface|enum|record)\s+{re.escape(name)}\b")
        likely = (File(path) for path in paths if declaration.search(text(path)))
        return [file for file in likely if file.declares(package, name)]

    files = [File(path)]
    for file in files:
        beside = sorted(file.path.parent.glob("*.java"))
        for package, name in sorted(file.wanted()):
            if package.startswith("java.") or any(f.declares(package, name) for f in files):
                continue
            if named := homes((f / f"{name}.java" for f in file.folders(package)), package, name):
                files.append(named[0])
            elif package == file.package and len(others := homes(beside, package, name)) == 1:
                files += others
    return files
