"""C, and with it what C++ does in the same way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import ClassVar

from conformance.spec.problem import Kind
from conformance.targets.languages.c_family.building import build
from conformance.targets.languages.c_family.compiler import C_DIALECTS, Compiler, Dialects
from conformance.targets.languages.c_family.declarations import TypedParameter
from conformance.targets.languages.c_family.glue import holder
from conformance.targets.languages.c_family.survey import survey
from conformance.targets.languages.c_family.types import CHAR, INT, Type
from conformance.targets.languages.c_family.unit import Unit
from conformance.targets.languages.language import Buffer, Language, Order, Purpose, Runner, Snippet
from conformance.targets.languages.signatures import Parameter, Shape, Survey
from conformance.targets.languages.toolchain import as_words

_TAKEN_BY = {
    Kind.STRING: (Shape.STRING, Shape.INTEGERS),
    Kind.STRINGS: (Shape.STRINGS,),
    Kind.NAMES: (Shape.STRINGS,),
    Kind.INTEGER: (Shape.INTEGER, Shape.NUMBER),
    Kind.TRUTH: (Shape.INTEGER,),
    Kind.NUMBER: (Shape.NUMBER,),
}


@dataclass(frozen=True)
class C(Language):
    name = "C"
    suffixes: ClassVar[tuple[str, ...]] = (".c",)
    template = Path(__file__).with_suffix(".jinja")
    compiled = True
    widest = 0xFF
    dialects: ClassVar[Dialects] = C_DIALECTS

    @cached_property
    def _unit(self) -> Unit:
        return Unit(self.path, Compiler(self.dialects))

    def survey(self) -> Survey:
        return survey(self._unit)

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        return build(self._unit, snippets, purpose)

    def encode(self, order: Order, runner: Runner) -> bytes:
        return as_words(order, runner, "latin-1")

    def holds_nul(self, snippet: Snippet) -> bool:
        return False

    def passed(self, parameter: Parameter, kind: Kind, variable: str) -> str | None:
        if not isinstance(parameter, TypedParameter) or parameter.shape is Shape.ANY:
            return variable
        if kind is Kind.TRUTH and str(parameter.type) in ("bool", "_Bool"):
            return variable
        if parameter.shape not in _TAKEN_BY.get(kind, ()):
            return None
        wanted = parameter.type.of(CHAR if parameter.shape is Shape.STRING else INT)
        return self._converted(wanted, variable)

    def _converted(self, wanted: Type, variable: str) -> str | None:
        if wanted.shape is Shape.INTEGERS:
            return f"stringcheck_codes({replace(wanted, pointers=0)}, {variable})"
        if wanted.shape is Shape.STRING and wanted.name != "char":
            return f"({wanted}){variable}"
        if wanted.shape is Shape.STRINGS and str(wanted) != "char **":
            return f"({wanted}){variable}"
        return variable

    def buffer(self, parameter: Parameter, buffer: Buffer) -> str | None:
        if not isinstance(parameter, TypedParameter):
            return None
        if not (held := holder(parameter.type, buffer)):
            return None
        return "&" * (parameter.type.pointers - held.pointers) + buffer

    def let(self, variable: str, expression: str) -> str:
        return f"__auto_type {variable} = {expression}"

    def each(self, strings: str, statement: str) -> str:
        loop = f"for (int i = 0; i < {self.length(strings, Kind.STRINGS)}; i++)"
        return f"{loop} {{ {self.let('word', f'{strings}[i]')}; {statement}; }}"

    def length(self, variable: str, kind: Kind) -> str:
        if kind is Kind.STRING:
            return f"(int)strlen({variable})"
        return f"stringcheck_count({variable})"


LANGUAGES = [C]
