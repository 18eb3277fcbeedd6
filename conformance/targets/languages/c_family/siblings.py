"""The files beside a source file that define what it lacks."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from conformance.errors import LoadError
from conformance.targets.languages.c_family.compiler import C_DIALECTS, CPP_DIALECTS, Compiler
from conformance.targets.languages.c_family.survey import main_of
from conformance.targets.languages.c_family.unit import Unit
from conformance.targets.languages.syntax import source_text

_SOURCES = (".c", ".cpp", ".cc", ".cxx", ".c++", ".C")
_UNDEFINED = re.compile(r"undefined (?:reference to [`']|symbol: )(?:vtable for )?([^'\n]+)")


def undefined(linker_output: str) -> list[str]:
    return list(dict.fromkeys(_UNDEFINED.findall(linker_output)))


def _candidates(unit: Unit) -> list[Path]:
    homes = {file.parent for file in unit.expansion.files}
    homes |= {home.parent / "src" for home in homes if home.name == "include"}
    files = {file.resolve() for home in homes for file in home.glob("*") if file.suffix in _SOURCES}
    return sorted(files - {file.resolve() for file in unit.expansion.files})


def _definers(unit: Unit, symbol: str, linked: Collection[Path]) -> Iterator[Unit]:
    *owner, name = re.sub(r"<.*>|\[.*?]", "", symbol.partition("(")[0]).replace("~", "").split("::")
    for file in (each for each in _candidates(unit) if each not in linked):
        is_c = file.suffix == ".c" and "(" not in symbol  # else it was declared as C++
        compiler = unit.compiler
        if is_c != unit.is_c:
            compiler = Compiler(C_DIALECTS if is_c else CPP_DIALECTS)
        with suppress(LoadError):
            if name not in source_text(file):
                continue
            found = (sibling := Unit(file, compiler)).declarations
            defined = (each.routine for each in found.functions if each.is_defined)
            if name in found.variables or any(
                (each.name, each.owner) == (name, "::".join(owner)) or each.owner == symbol
                for each in defined
            ):
                yield sibling


def definer(unit: Unit, symbol: str, linked: Collection[Path]) -> Unit | None:
    """Best is one named after a header that the file includes, then one that shares a header."""
    headers = {file.resolve() for file in unit.expansion.files}

    def rank(sibling: Unit) -> tuple[bool, ...]:
        is_named = sibling.path.stem in {header.stem for header in headers}
        shares = any(file.resolve() in headers for file in sibling.expansion.files)
        return is_named, shares, main_of(sibling) is None

    ranked = sorted(_definers(unit, symbol, linked), key=rank, reverse=True)
    if len(ranked) > 1 and rank(ranked[0]) == rank(ranked[1]):
        first, second = (each.path.name for each in ranked[:2])
        raise LoadError(f"it needs {symbol}, which both {first} and {second} define")
    return next(iter(ranked), None)
