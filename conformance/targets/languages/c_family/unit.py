"""One source file as the compiler sees it: with its macros expanded and its own headers read."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from conformance.errors import LoadError
from conformance.targets.languages.c_family.compiler import (
    C_DIALECTS,
    PRELUDE,
    Compiler,
    first_lines,
)
from conformance.targets.languages.c_family.declarations import Declarations
from conformance.targets.languages.syntax import parsed, source_text
from conformance.targets.scratch import start_folder

if TYPE_CHECKING:
    from tree_sitter import Node

_MARKER = re.compile(r'# \d+ "(.*)"([ \d]*)')
_WIDE = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_COPY = "stringcheck_copy.h"


@dataclass
class Expansion:
    whole: str
    """With the system's headers too, so that it decides what is compiled."""
    lines: list[str] = field(default_factory=list)
    own_rows: set[int] = field(default_factory=set)
    files: set[Path] = field(default_factory=set)
    macros: set[str] = field(default_factory=set)
    """Those that only the user's files define."""
    includes_system: bool = False


def _is_wide(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(2) in _WIDE
    except OSError:
        return False


def _tokens(node: "Node") -> Iterator["Node"]:
    waiting = [node]
    while waiting:
        if (node := waiting.pop()).child_count:
            waiting += reversed(node.children)
        elif not node.is_missing:
            yield node


def _with_implicit_int(text: str, root: "Node") -> str:
    """The grammar of C has no place for a function without a type, as in `main() {`."""
    data, tokens, depth, starts = text.encode(), list(_tokens(root)), 0, [0]
    for before, token, after in zip([None, *tokens], tokens, tokens[1:]):
        depth += (token.type == "{") - (token.type == "}")
        is_first = before is None or before.type in (";", "}", "static", "inline")
        if not depth and is_first and token.type.endswith("identifier") and after.type == "(":
            starts.append(token.start_byte)
    return b"int ".join(data[a:b] for a, b in zip(starts, [*starts[1:], len(data)])).decode()


@dataclass(frozen=True)
class Unit:
    path: Path
    compiler: Compiler

    @property
    def is_c(self) -> bool:
        return self.compiler.dialects is C_DIALECTS

    def parse(self, text: str) -> "Node":
        import tree_sitter_c
        import tree_sitter_cpp

        return parsed(text, (tree_sitter_c if self.is_c else tree_sitter_cpp).language())

    def included(self, folder: Path) -> list[str]:
        """The flags that put it before whatever is compiled in a folder of ours."""
        home, source = self.path.parent, str(self.path)
        if _is_wide(self.path):
            name = "".join(f"\\{byte:03o}" for byte in bytes(self.path))
            (folder / _COPY).write_text(f'#line 1 "{name}"\n{source_text(self.path)}\n', "utf-8")
            source = _COPY
        start = start_folder()  # a driver may lie apart from its library
        library = (start, start / "include", start / "src")
        near = (home, home / "include", home.parent / "include", home.parent, *library)
        quoted = [word for each in near for word in ("-iquote", str(each))]
        angled = [word for each in (home, *library) for word in ("-idirafter", str(each))]
        return [*quoted, *angled, "-include", source]

    @property
    def dialects(self) -> list[tuple[str, ...]]:
        """A file that includes nothing most likely counts on a prelude."""
        choices = list(self.compiler.dialects.choices)
        if not self.expansion.includes_system:
            choices.insert(
                0, choices.pop(next(i for i, c in enumerate(choices) if PRELUDE[1] in c))
            )
        return choices

    @cached_property
    def expansion(self) -> Expansion:
        source_text(self.path)
        with TemporaryDirectory() as name:
            folder = Path(name)
            dialect = self.compiler.dialects.choices[0]
            flags = [*dialect, *self.included(folder), "-E", "-dD", "/dev/null", "-o", "whole"]
            if (done := self.compiler.translate(flags, folder)).returncode:
                raise self.refusal(done.stdout)
            expansion = self._read(
                (folder / "whole").read_bytes().decode("utf-8", "surrogateescape")
            )
        for header in expansion.files - {self.path}:
            if _is_wide(header):
                raise LoadError(f"{header} is saved as UTF-16. The compiler needs it as UTF-8")
        return expansion

    def refusal(self, output: str) -> LoadError:
        return LoadError(f"it does not compile:\n{first_lines(output)}")

    def _read(self, whole: str) -> Expansion:
        found = Expansion(ascii(whole), files={self.path})
        system_macros: set[str] = set()
        entered: list[Path | None] = [None]  # None for a file of the system's
        for line in whole.split("\n"):
            current = entered[-1]
            if not line.startswith("#"):
                if current:
                    found.own_rows |= {len(found.lines)} if current == self.path else set()
                    found.lines.append(line.encode("utf-8", "replace").decode())
            elif line.startswith("#define "):
                (found.macros if current else system_macros).add(re.split(r"[ (]", line)[1])
            elif marker := _MARKER.fullmatch(line):
                flags = marker[2].split()
                if "2" in flags:
                    del entered[max(1, len(entered) - 1) :]
                elif "1" in flags:
                    entered.append(file := self._users_file(marker[1], "3" in flags))
                    found.files |= {file} if file else set()
                    found.includes_system |= bool(current and not file)
        found.macros -= system_macros
        return found

    def _users_file(self, spelling: str, is_system: bool) -> Path | None:
        unescaped, _ = codecs.escape_decode(spelling.encode("utf-8", "surrogateescape"))
        file = Path(bytes(unescaped).decode("utf-8", "surrogateescape"))
        if file.name == _COPY:
            return self.path
        is_theirs = file.is_absolute() and (not is_system or file.parent == self.path.parent)
        return file if is_theirs else None

    @cached_property
    def tree(self) -> "Node":
        root = self.parse(text := "\n".join(self.expansion.lines))
        return self.parse(_with_implicit_int(text, root)) if self.is_c and root.has_error else root

    @cached_property
    def declarations(self) -> Declarations:
        return Declarations(self.tree, frozenset(self.expansion.own_rows))
