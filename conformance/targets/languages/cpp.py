"""C++. A header counts as C++, which can compile nearly any header of C too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from conformance.spec.problem import Kind
from conformance.targets.languages.c import C
from conformance.targets.languages.c_family.compiler import CPP_DIALECTS
from conformance.targets.languages.c_family.survey import HEADERS
from conformance.targets.languages.c_family.types import Type
from conformance.targets.languages.language import Snippet
from conformance.targets.languages.signatures import Routine, Shape

_AS_DECLARED = {"std::string", "std::string_view", "std::vector<std::string>"}


@dataclass(frozen=True)
class Cpp(C):
    name = "C++"
    suffixes = (".cpp", ".cc", ".cxx", ".c++", ".cp", ".C", ".tpp", ".ipp", *HEADERS)
    template = Path(__file__).with_suffix(".jinja")
    dialects = CPP_DIALECTS

    def holds_nul(self, snippet: Snippet) -> bool:
        return not any(sign in snippet.code for sign in (".data()", ".c_str()", "char *"))

    def _converted(self, wanted: Type, variable: str) -> str | None:
        if wanted.is_changeable and (wanted.pointers or wanted.name == "string_view"):
            return None
        if wanted.pointers and wanted.shape is Shape.STRING:
            if wanted.name != "char":
                return f"({wanted}){variable}.data()"
            return f"{variable}.c_str()" if wanted.is_const else f"(char *){variable}.data()"
        if (item := wanted.item) and (wanted.pointers or wanted.name == "span"):
            row = self._converted(Type("vector", (replace(item, is_reference=False),)), variable)
            return f"{row}.data()" if wanted.pointers else row
        is_number = wanted.shape in (Shape.INTEGER, Shape.NUMBER)
        if str(wanted) in _AS_DECLARED or (is_number and not wanted.is_changeable):
            return variable
        return f"stringcheck::as<{wanted}>({variable})"

    def invoked(self, routine: Routine, receiver: str, arguments: Sequence[str]) -> str:
        if receiver:
            return super().invoked(routine, receiver, arguments)
        return f"{routine.label.replace('.', '::')}({', '.join(arguments)})"

    def let(self, variable: str, expression: str) -> str:
        return f"auto {variable} = {expression}"

    def length(self, variable: str, kind: Kind) -> str:
        return f"(int){variable}.size()"


LANGUAGES = [Cpp]
