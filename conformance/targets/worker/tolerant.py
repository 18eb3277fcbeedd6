"""Load Python as people write it: a statement at a time, passing over those that fail."""

from __future__ import annotations
import __future__

import ast
import dis
import linecache
import threading
import warnings
from contextlib import suppress
from types import CodeType
from typing import Any, Callable, ContextManager, NamedTuple

_IMPORTS = (ast.Import, ast.ImportFrom)
_DEFINITIONS = (*_IMPORTS, ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "IMPORT_NAME")
_SHAPES = {str: "STRING", int: "INTEGER", float: "NUMBER"}
_DEFINITION_SECONDS = 5.0
_NEEDED_SECONDS = 3.0
_DEMO_SECONDS = 0.15


class Statement(NamedTuple):
    place: str
    node: ast.stmt
    code: CodeType

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, _IMPORTS)


def literal(node: ast.stmt) -> dict[str, str]:
    """The variable that a statement sets to a value that is written out, with its shape."""
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
        with suppress(ValueError, TypeError):
            value = ast.literal_eval(node.value)
            is_list = isinstance(value, list) and set(map(type, value)) == {str} and all(value)
            if value != "" and (shape := "STRINGS" if is_list else _SHAPES.get(type(value))):
                return {node.targets[0].id: shape}
    return {}


def statements(file: str, source: str | bytes) -> list[Statement]:
    """A file's or a cell's top-level statements, each compiled apart."""
    if isinstance(source, str):
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        nodes, flags, found = ast.parse(source, file).body, 0, []
        for node in nodes:
            try:
                code = compile(ast.Module([node], []), file, "exec", flags, dont_inherit=True)
            except SyntaxError as error:  # such as an `await`, which a notebook allows
                if isinstance(source, bytes):
                    raise
                code = compile(f"raise SyntaxError({error.msg!r})", file, "exec")
            flags |= code.co_flags & __future__.annotations.compiler_flag
            found.append(Statement(f"{file.rpartition('/')[2]}, line {node.lineno}", node, code))
    return found


def _set_by(node: ast.stmt) -> set[str]:
    """The variables that it assigns to, or may change through an index or a method."""
    nodes = list(ast.walk(node))
    changed = [each.value for each in nodes if isinstance(each, (ast.Subscript, ast.Attribute))]
    return {
        each.id
        for each in nodes
        if isinstance(each, ast.Name) and (isinstance(each.ctx, ast.Store) or each in changed)
    }


def globals_read(code: CodeType) -> set[str]:
    inner = (globals_read(each) for each in code.co_consts if isinstance(each, CodeType))
    steps = dis.get_instructions(code)
    return {step.argval for step in steps if step.opname in _LOADS}.union(*inner)


def join_threads() -> None:
    """Contest code runs `main` in a thread, for the sake of a deeper stack."""
    if threading.active_count() > 1:
        for thread in threading.enumerate():
            if not thread.daemon and thread is not threading.current_thread():
                thread.join()


def _globals_set(function: ast.stmt, code: CodeType) -> set[str]:
    declared = {name for e in ast.walk(function) if isinstance(e, ast.Global) for name in e.names}
    return declared | (_set_by(function) & globals_read(code))


def needed(program: list[Statement]) -> set[int]:
    """The places of the definitions, and of the statements that may set up data for one."""
    defined = {i for i, each in enumerate(program) if isinstance(each.node, _DEFINITIONS)}
    bodies = [program[i] for i in defined if not program[i].is_import]
    imported = {
        a.asname or a.name for e in program if isinstance(e.node, _IMPORTS) for a in e.node.names
    }
    used = set().union(*(globals_read(each.code) for each in bodies)) - imported
    setters = {getattr(e.node, "name", "") for e in bodies if _globals_set(e.node, e.code) & used}
    setters -= {"main"}
    return defined | {
        i
        for i, each in enumerate(program)
        if _set_by(each.node) & used or globals_read(each.code) & setters
    }


def load(
    program: list[Statement],
    namespace: dict[str, Any],
    limit: Callable[[float], ContextManager[None]],
    skip: list[int],
) -> dict[int, BaseException]:
    """Run the statements, and return what stopped each of those that did not finish.

    A statement that may set up data for a function gets time. A demonstration gets little.
    """
    stopped, important = {}, needed(program)
    for i, statement in enumerate(program):
        seconds = _NEEDED_SECONDS if i in important else _DEMO_SECONDS
        try:
            if i not in skip:
                with limit(
                    _DEFINITION_SECONDS if isinstance(statement.node, _DEFINITIONS) else seconds
                ):
                    exec(statement.code, namespace)
                    join_threads()
        except BaseException as error:
            stopped[i] = error
    return stopped


def run(
    program: list[Statement], namespace: dict[str, Any], given: dict[str, Any], forgiving: bool
) -> None:
    """Run a file from top to bottom, with the `given` values in place of its own example's.

    An import that fails is passed over, and if `forgiving`, as in a notebook, so is any statement.
    """
    for statement in program:
        names = [name for name in literal(statement.node) if name in given] if given else []
        try:
            if names:
                namespace[names[0]] = given[names[0]]
            else:
                exec(statement.code, namespace)
        except Exception:
            if not (forgiving or statement.is_import):
                raise
    join_threads()
