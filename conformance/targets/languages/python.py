"""Python: files, modules and notebooks. `worker/runner.py` runs them."""

import ast
import json
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from conformance.errors import LoadError, OldPythonError
from conformance.spec.problem import Kind
from conformance.targets.languages.language import Language, Order, Purpose, Runner, Snippet
from conformance.targets.languages.signatures import Parameter, Role, Routine, Shape, Survey
from conformance.targets.languages.starter import Exercise
from conformance.targets.languages.syntax import source_text
from conformance.targets.scratch import start_folder

_PYTHON_2 = re.compile(
    r"\bprint( +[^\s(=]|[\"'])|\bexcept [\w.]+ *, *\w+ *:|<>|`.+`|\braise \w+ *,"
)
_ONLY_IN_2 = {"xrange", "raw_input", "iteritems", "has_key", "maxint", "basestring", "izip"}
_PORT = "and only Python 3 is checked. 2to3 or fissix can convert it"
_MAGIC = re.compile(r"^(\s*)(?:%time +(?=\w)|(?:\w+ *= *)?[%!] *[A-Za-z./%].*|[\w.]+\?\??$)", re.M)
_PYTHON_MAGICS = ("%%time", "%%capture", "%%prun")
_DRY_RUN_SECONDS = 0.3
_MOST_EXAMPLES = 9
SCRIPT = "script"


def _is_old(source: str, line: int) -> bool:
    """Whether a line that does not parse is written in Python 2."""
    return any(
        _PYTHON_2.search(each.partition("#")[0]) for each in source.split("\n")[line - 1 : line]
    )


def _routine(row: dict[str, Any]) -> Routine:
    parameters = [
        Parameter(**{**p, "shape": Shape[p.get("shape", "ANY")]}) for p in row["parameters"]
    ]
    more = {"role": Role[row["role"]], "mentions": frozenset(row.get("mentions", ()))}
    return Routine(**{**row, **more, "parameters": tuple(parameters)})


@dataclass(frozen=True)
class Python(Language):
    module: str = ""
    """If the target is a module, `path` is only a name in the folder from which it is imported."""

    name = "Python"
    suffixes: ClassVar[tuple[str, ...]] = (".py", ".pyw")
    template = Path(__file__).with_suffix(".jinja")
    redirects = True
    has_keywords = True

    def text(self) -> str:
        return "" if self.module else super().text()

    def _source(self) -> dict[str, Any]:
        return {"module": self.module} if self.module else {"file": str(self.path)}

    def _runner(self, **hello: Any) -> Runner:
        from conformance.targets.target import WORKER, executable

        interpreter = executable(self.python) if self.python else sys.executable
        hello |= {"runner": "runner", "start": str(start_folder()), "wanted": self.entry}
        environment = {"MPLBACKEND": "Agg", "PYTHONWARNINGS": "ignore", "PYTHONIOENCODING": "utf-8"}
        return Runner(
            (interpreter, str(WORKER)), environment=environment, hello=hello | self._source()
        )

    @cached_property
    def _loaded(self) -> dict[str, Any]:
        """What the runner found in it, and the files that it opens as a program."""
        from conformance.targets.session import runner_session

        try:
            with runner_session(self, self._runner(survey=True)) as session:
                found = session.greeting
                if found["runs"] and self.entry in ("", "main"):
                    session.put(Order(0, _DRY_RUN_SECONDS))
                return found | {"opened": session.last_reply.get("opened", [])}
        except LoadError as error:
            line = re.match(r"syntax error.*?, line (\d+):", str(error))
            if line and _is_old(self.text(), int(line[1])):
                raise OldPythonError(f"it is Python 2 (line {line[1]}), {_PORT}") from None
            raise

    def _notes(self) -> Iterator[str]:
        """A demonstration that fails is no news. What a function may rely on is."""
        for each in self._loaded["stopped"]:
            if each["needed"] and not each["why"].startswith(("EOFError", "SystemExit")):
                why = "it takes too long" if each["slow"] else each["why"]
                yield f"{each['place']} was passed over: {why}"

    def survey(self) -> Survey:
        found = self._loaded
        routines = list(map(_routine, found["routines"]))
        mentions = frozenset(found["mentions"])
        examples = [(name, Shape[shape]) for name, shape in found["examples"].items()]
        if any(shape is Shape.STRING for _, shape in examples) and found["runs"]:
            named = (Parameter(*each, optional=True) for each in examples[:_MOST_EXAMPLES])
            routines.append(Routine(SCRIPT, parameters=tuple(named), mentions=mentions, last=True))
        old = sorted(_ONLY_IN_2 & mentions.union(*(each.mentions for each in routines)))
        old = [name for name in old if name not in found["names"]]
        return Survey(
            tuple(routines),
            Routine("main", mentions=mentions) if found["runs"] else None,
            tuple(found["literals"]),
            tuple(self._notes()),
            tuple(found["opened"]),
            f"it is Python 2 (it uses {old[0]}), {_PORT}" if old else "",
        )

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        rejected = {}
        for snippet in snippets:
            try:
                *_, last = ast.parse(snippet.code.strip()).body
                if not isinstance(last, ast.Expr):
                    rejected[snippet] = "it must end in an expression"
            except (SyntaxError, ValueError, RecursionError) as error:
                rejected[snippet] = f"syntax error: {getattr(error, 'msg', error)}"
        slow = [each["index"] for each in self._loaded["stopped"] if each["slow"]]
        return replace(self._runner(skip=slow), rejected=rejected)

    def passed(self, parameter: Parameter, kind: Kind, variable: str) -> str:
        if parameter.shape is Shape.INTEGERS:
            variable = f"[*map(ord, {variable})]"
        by_name = parameter.optional or parameter.declared == "KEYWORD_ONLY"
        return (
            f"{parameter.name}={variable}"
            if by_name and parameter.declared != "POSITIONAL_ONLY"
            else variable
        )

    def let(self, variable: str, expression: str) -> str:
        return f"{variable} = {expression}"

    def each(self, strings: str, statement: str) -> str:
        return f"[{statement} for i, word in enumerate({strings})]"

    def length(self, variable: str, kind: Kind) -> str:
        return f"len({variable})"


def _error_in(source: str) -> str:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            ast.parse(source)
    except (SyntaxError, ValueError, RecursionError) as error:
        is_old = _is_old(source, getattr(error, "lineno", None) or 0)
        return "it is Python 2" if is_old else "it has a syntax error"
    return ""


def _without_magics(cell: str) -> str:
    """IPython's own lines become `pass`, so that the others keep their numbers."""
    if cell.lstrip().startswith("%%") and not cell.lstrip().startswith(_PYTHON_MAGICS):
        return ""
    if not _error_in(cell):
        return cell
    return _MAGIC.sub(lambda found: found[1] + "pass" * ("%time " not in found[0]), cell)


@dataclass(frozen=True)
class Notebook(Python):
    """Its cells run in order, so of two definitions the later stands, as it would in Jupyter."""

    suffixes = (".ipynb",)

    @classmethod
    def starter(cls, exercise: Exercise, file: Path) -> str:
        from nbformat import v4, writes

        cell = v4.new_code_cell(super().starter(exercise, file).rstrip(), id="solution")
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        return f"{writes(v4.new_notebook(cells=[cell], metadata={'kernelspec': kernel}))}\n"

    @cached_property
    def _cells(self) -> list[tuple[str, str]]:
        import nbformat

        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                book = nbformat.convert(nbformat.reader.reads(source_text(self.path)), 4)
            language = book.metadata.get("kernelspec", {}).get("language", "python")
            sources = [cell.source for cell in book.cells if cell.cell_type == "code"]
            cells = list(map(_without_magics, sources))
        except LoadError:
            raise
        except Exception as error:  # nbformat raises many kinds
            why = "it is not JSON" if isinstance(error.__cause__, json.JSONDecodeError) else error
            raise LoadError(f"it is no Jupyter notebook: {str(why)[:200]}") from None
        if not language.lower().startswith("python"):
            raise LoadError(f"it is a notebook in {language}, and only those in Python are checked")
        return [(f"{self.path.name}, cell {i}", cell) for i, cell in enumerate(cells, 1)]

    def _source(self) -> dict[str, Any]:
        return super()._source() | {"cells": self._cells}

    def _notes(self) -> Iterator[str]:
        for place, source in self._cells:
            if why := _error_in(source):
                yield f"{place} was passed over: {why}"
        yield from super()._notes()

    def text(self) -> str:
        return "\n".join(source for _, source in self._cells)


LANGUAGES = [Python, Notebook]
