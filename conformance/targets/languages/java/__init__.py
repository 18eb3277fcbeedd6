"""Java, and its way to write a call."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from conformance.spec.problem import Kind
from conformance.targets.languages.java.building import build
from conformance.targets.languages.java.files import File, with_siblings
from conformance.targets.languages.java.jdk import ENCODING
from conformance.targets.languages.java.signatures import survey
from conformance.targets.languages.java.types import conversion, holds
from conformance.targets.languages.language import Buffer, Language, Order, Purpose, Runner, Snippet
from conformance.targets.languages.signatures import Parameter, Role, Routine, Survey
from conformance.targets.languages.toolchain import as_words


@dataclass(frozen=True)
class Java(Language):
    name = "Java"
    suffixes = (".java",)
    template = Path(__file__).with_name("starter.jinja")
    compiled = True
    has_jit = True
    widest = 0xFFFF

    @classmethod
    def file_name(cls, problem: str) -> str:
        return f"{problem.title().replace('-', '')}.java"

    @cached_property
    def _files(self) -> list[File]:
        return with_siblings(self.path)

    def survey(self) -> Survey:
        if self._files[0].root.has_error:
            self.build([], Purpose.CHECK)  # for the compiler's word on it
        return survey(self._files)

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        return build(self._files, snippets, purpose)

    def encode(self, order: Order, runner: Runner) -> bytes:
        return as_words(order, runner, ENCODING)

    def widest_in(self, snippet: Snippet) -> int:
        return 0xFF if ".getBytes(" in snippet.code else self.widest

    def passed(self, parameter: Parameter, kind: Kind, variable: str) -> str | None:
        if not (form := conversion(kind, parameter.declared)):
            return None
        return re.sub(r"java\.util\.(\w+)", lambda name: self._util(name[1]), form).format(variable)

    def _util(self, name: str) -> str:
        """A class of java.util, by its short name if that can mean no other."""
        file = self._files[0]
        rivals = {full.rpartition(".")[2] for each in self._files for full in each.classes}
        rivals |= {i.name.rpartition(".")[2] for i in file.imports if "java.util." not in i.name}
        return name if file.takes_implied and name not in rivals else f"java.util.{name}"

    def buffer(self, parameter: Parameter, buffer: Buffer) -> str | None:
        return buffer.value if holds(parameter, buffer) else None

    def invoked(self, routine: Routine, receiver: str, arguments: Sequence[str]) -> str:
        if routine.role is Role.CONSTRUCTOR:
            return f"{self._files[0].new(routine.owner)}({', '.join(arguments)})"
        return super().invoked(routine, receiver, arguments)

    def let(self, variable: str, expression: str) -> str:
        return f"var {variable} = {expression}"

    def each(self, strings: str, statement: str) -> str:
        loop = f"for (int i = 0; i < {strings}.length; i++)"
        return f"{loop} {{ String word = {strings}[i]; {statement}; }}"

    def length(self, variable: str, kind: Kind) -> str:
        return f"{variable}.length()" if kind is Kind.STRING else f"{variable}.length"


LANGUAGES = [Java]
