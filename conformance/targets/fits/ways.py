"""The two ways in which inputs go in: as the arguments of a call, or as what a program reads."""

import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from string import Formatter
from typing import Any, ClassVar

from conformance.errors import UsageError, unknown
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.fits.arguments import DERIVED, Argument, variable_for
from conformance.targets.languages.language import Buffer, Language, Snippet

_HOLE = re.compile(r"\b_(\d+)\b")
_BUFFER = re.compile(rf"\b({'|'.join(Buffer)})\b")
_FIELD = re.compile(r"(?P<minus>-)?(?P<len>len\()?(?P<name>\w+)(?:\[(?P<item>\d)\])?(?(len)\))")
_FILE_FORMS = {"fasta": "fasta", "file": "txt"}
"""An argument in one of these forms is written to a file with this suffix, and names it."""
_BYTE_VALUES = 256
_ESCAPES = {"\\n": "\n", "\\t": "\t", "\\r": "\r", "\\\\": "\\"}


@dataclass(frozen=True)
class Call:
    snippet: Snippet
    arguments: tuple[Argument, ...]
    """One for each of the snippet's variables."""

    @classmethod
    def pinned(cls, problem: Problem, code: str, number: Kind, is_typed: bool) -> "Call":
        """From `--call`. `number` is the kind of the scores, which a typed language must know."""
        words = set(re.findall(r"(?:(?<![\w.])|(?<=\.\.\.))\w+(?!\w|\s*=[^=]|\()", code))
        kinds = {
            name: number if kind is Kind.NUMBER else kind
            for name, kind in (DERIVED | problem.kinds).items()
            if name in words and (kind is not Kind.MATRIX or "matrix" in problem.kinds)
        }
        arguments = (variable_for(problem, name, kind, is_typed) for name, kind in kinds.items())
        return cls(Snippet(code, tuple(kinds.items())), tuple(arguments))

    @cached_property
    def gives(self) -> frozenset[str]:
        """The inputs that the code learns. An item of a list is as in `texts[0]`."""
        given = frozenset().union(*(each.gives for each in self.arguments))
        items = set(re.findall(r"\btexts(?:\[|\.get\()([01])", self.snippet.code))
        return given - {"texts"} | {f"texts[{i}]" for i in items} if len(items) == 2 else given

    @cached_property
    def has_buffer(self) -> bool:
        return bool(_BUFFER.search(self.snippet.code))

    @cached_property
    def is_afresh(self) -> bool:
        """Whether it sets up globals, as a main program would. Such code expects to run once."""
        return ";" in self.snippet.code and not re.match(r"[\w &*]+=", self.snippet.code)

    def order(self, problem: Problem, case: Case) -> dict[str, Any]:
        """Its part of an `Order`."""
        values = tuple(each.value(problem, case) for each in self.arguments)
        room = max(problem.lengths(case), default=0)
        if Kind.STRINGS in problem.inputs.values() and self.has_buffer:
            room *= len(problem.words(case))
        if self.has_buffer and dispensable(problem) == "alphabet" and "alphabet" not in self.gives:
            room = _BYTE_VALUES
        return {"snippet": self.snippet, "values": values, "room": room, "isolated": self.is_afresh}

    def flags(self, language: Language) -> list[str]:
        code = self.snippet.code
        if any(_HOLE.fullmatch(name) for name, _ in self.snippet.variables):
            code = _HOLE.sub(lambda hole: self.arguments[int(hole[1])].spelled(language), code)
        return ["--call", code]


def _fields(template: str) -> list[tuple[str, re.Match[str] | None, str]]:
    """Each stretch of text, with the field that follows it, and that field's format."""
    try:
        parts = list(Formatter().parse(template))
    except ValueError as error:
        raise UsageError(f"cannot read the layout {template!r}: {error}") from None
    for _, name, _, _ in parts:
        if name is not None and not _FIELD.fullmatch(name):
            raise UsageError(f"{{{name}}} should be like {{text}}, {{len(text)}} or {{-gap}}")
    return [(text, _FIELD.fullmatch(name or ""), form or "") for text, name, form, _ in parts]


def _filled(field: re.Match[str], form: str, case: Case) -> str:
    value = case[field["name"]]
    value = value[int(field["item"])] if field["item"] else value
    value = len(value) if field["len"] else value
    value = [value] if form == "fasta" and isinstance(value, str) else value
    if not isinstance(value, list | tuple):
        return str(-value if field["minus"] else int(value) if isinstance(value, bool) else value)
    if form == "fasta":
        return "\n".join(f">Rosalind_{i:04}\n{each}" for i, each in enumerate(value, 1))
    return ("\n" if form in ("", "file") else form).join(value)


@dataclass(frozen=True)
class Run:
    """One run of a program. Its texts are layouts, such as `{len(text)}\\n{text}\\n`."""

    stdin: str = ""
    arguments: str = ""
    reads: str = ""
    """A file that the program opens, and that is to hold the same as standard input."""
    snippet: Snippet | None = None
    """A call that reads the input and prints, in place of the main program."""

    is_afresh: ClassVar[bool] = True

    @classmethod
    def pinned(cls, problem: Problem, stdin: str, arguments: str, reads: str, call: str) -> "Run":
        layout = re.sub(r"\\[ntr\\]", lambda found: _ESCAPES[found[0]], stdin)
        run = cls(layout, arguments, reads, Snippet(call, ()) if call else None)
        for field in run._all_fields:
            if (kind := problem.kinds.get(field["name"])) is None:
                raise unknown("input", field["name"], problem.kinds, f"It has {[*problem.kinds]}.")
            is_number = kind in (Kind.INTEGER, Kind.NUMBER)
            if (
                kind is Kind.MATRIX
                or (field["len"] and (is_number or kind is Kind.TRUTH))
                or (field["minus"] and not is_number)
                or (field["item"] and (field["name"] != "texts" or field["item"] > "1"))
            ):
                raise UsageError(f"{{{field[0]}}} cannot be written: that input is {kind.value}")
        return run

    @cached_property
    def _layouts(self) -> list[list[tuple[str, re.Match[str] | None, str]]]:
        try:
            return [_fields(each) for each in (self.stdin, *shlex.split(self.arguments))]
        except ValueError as error:
            raise UsageError(f"cannot split {self.arguments!r}: {str(error).lower()}") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return Run, (self.stdin, self.arguments, self.reads, self.snippet)

    @property
    def _all_fields(self) -> list[re.Match[str]]:
        return [field for layout in self._layouts for _, field, _ in layout if field]

    @cached_property
    def gives(self) -> frozenset[str]:
        return frozenset(each[0].lstrip("-") for each in self._all_fields if not each["len"])

    def order(self, problem: Problem, case: Case) -> dict[str, Any]:
        case = case | {
            name: variable_for(problem, name, kind, is_typed=True).value(problem, case)
            for name, (kind, _) in problem.optional.items()
        }
        stdin, *arguments = (
            "".join(
                text + (_filled(field, form, case) if field else "") for text, field, form in of
            )
            for of in self._layouts
        )
        files = {self.reads: stdin} if self.reads else {}
        for i, layout in enumerate(self._layouts[1:]):
            if form := next((form for *_, form in layout if form in _FILE_FORMS), None):
                files[name := f"input{i + 1}.{_FILE_FORMS[form]}"] = arguments[i] + "\n"
                arguments[i] = name
        given = {"stdin": stdin, "arguments": tuple(arguments), "reads": self.reads, "files": files}
        return given | {"snippet": self.snippet, "isolated": bool(self.snippet)}

    def flags(self, language: Language) -> list[str]:
        escaped = self.stdin.translate({ord(c): escape for escape, c in _ESCAPES.items()})
        named = {"--call": self.snippet and self.snippet.code, "--stdin": escaped}
        named |= {"--args": self.arguments, "--opens": self.reads}
        return [word for flag, value in named.items() if value for word in (flag, value)]


Way = Call | Run


def dispensable(problem: Problem) -> str:
    """An input that code for this problem often does without."""
    return {"bad-character-table": "alphabet", "hamming-match": "k"}.get(problem.name, "")


def is_complete(problem: Problem, gives: frozenset[str]) -> bool:
    """Whether these hold every input that no code could have built in."""
    return all(
        name in gives or {f"{name}[0]", f"{name}[1]"} <= gives
        for name, kind in problem.inputs.items()
        if kind not in (Kind.NUMBER, Kind.NAMES) and name != dispensable(problem)
    )
