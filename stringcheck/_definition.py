"""A problem's file, run: its function, its strategy, and the inputs in one form."""

import ast
import inspect
import linecache
import sys
from collections.abc import Callable
from difflib import get_close_matches
from importlib.util import decode_source
from types import ModuleType
from typing import Any

from hypothesis import strategies as st

FILE = "<the problem's file>"
_MODULE = "_stringcheck_problem"
_PLAIN = {"text", "integers", "lists", "tuples", "fixed_dictionaries", "sampled_from"}

Case = dict[str, Any]


class DefinitionError(Exception):
    """The file runs, and does not define what it should."""


def _run(source: bytes) -> ModuleType:
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):
        raise DefinitionError("it is saved as UTF-16, which Python cannot run. Use UTF-8")
    code = compile(source, FILE, "exec", dont_inherit=True)
    linecache.cache[FILE] = (0, None, decode_source(source).splitlines(keepends=True), FILE)
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    exec(code, vars(module))
    return module


def _chosen(module: ModuleType, name: str) -> tuple[str, Callable[..., Any]]:
    found: dict[Callable[..., Any], str] = {}
    for key, value in vars(module).items():
        if callable(value) and "__stringcheck__" in getattr(value, "__dict__", ()):
            found.setdefault(value, key)
    by_name = {key: function for function, key in found.items()}
    if not by_name:
        raise DefinitionError("no function in it has the decorator @stringcheck.problem(...)")
    if not name and len(by_name) > 1:
        raise DefinitionError(f"it has several problems. Add one of :{', :'.join(by_name)}")
    name = name or next(iter(by_name))
    if name not in by_name:
        close = get_close_matches(name, by_name, n=1)
        advice = f"Did you mean {close[0]!r}?" if close else f"It has: {', '.join(by_name)}"
        raise DefinitionError(f"it has no problem {name!r}. {advice}")
    return name, by_name[name]


def _is_plain(strategy: st.SearchStrategy[Any]) -> bool:
    """Whether it binds only symbols, lengths and numbers, each on its own, as a sample shows."""
    try:
        calls = [node for node in ast.walk(ast.parse(repr(strategy))) if isinstance(node, ast.Call)]
        for call in calls:
            name = ast.unparse(call.func)
            if name not in _PLAIN or any(each.arg == "unique_by" for each in call.keywords):
                return False
            values = ast.literal_eval(call.args[0]) if name == "sampled_from" else ()
            if not all(
                type(each) is int or (type(each) is str and not each[1:]) for each in values
            ):
                return False
    except (SyntaxError, ValueError, IndexError):
        return False
    return bool(calls)


class Definition:
    def __init__(self, source: bytes, name: str) -> None:
        """`name` may be empty, if the file has one problem."""
        self.name, self.function = _chosen(_run(source), name)
        self.notes: dict[str, Any] = vars(self.function)["__stringcheck__"]
        self.inputs = [
            each.name
            for each in inspect.signature(self.function).parameters.values()
            if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
        ]
        given = self.notes["strategies"]
        self.is_plain = all(map(_is_plain, given))
        drawn = given[0] if len(given) == 1 else st.tuples(*given)
        self.strategy = drawn.map(lambda value: self.case(value, "the strategy"))

    def case(self, value: Any, giver: str) -> Case:
        """From a dict, a tuple in the function's order, or the only input as it is."""
        names = self.inputs
        if isinstance(value, dict):
            value = tuple(value[name] for name in names) if value.keys() == {*names} else value
        elif len(names) == 1 and len(self.notes["strategies"]) == 1:
            is_wrapped = isinstance(value, tuple) and len(value) == 1
            value = value if is_wrapped else (value,)
        if not (isinstance(value, tuple) and len(value) == len(names)):
            takes = f"{self.name} takes ({', '.join(names)})"
            raise DefinitionError(f"{giver} gives {value!r:.100}, but {takes}")
        case = {n: list(v) if isinstance(v, tuple) else v for n, v in zip(names, value)}
        for name, each in case.items():
            is_list = isinstance(each, list) and all(type(word) is str for word in each)
            if not (is_list or type(each) in (str, int)):
                raise DefinitionError(
                    f"{giver} gives {name}={each!r:.100}. An input must be a string, a list of "
                    "strings or a whole number"
                )
        return case
