"""The signatures in a loaded namespace, as JSON. `languages/signatures.py` names the fields."""

from __future__ import annotations

import inspect
import sys
from inspect import Parameter
from types import CodeType
from typing import Any, Callable

_SHAPES = {"str": "STRING", "int": "INTEGER", "float": "NUMBER"}


def _mentions(code: CodeType) -> set[str]:
    inner = (_mentions(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)


def _shape(parameter: Parameter) -> str:
    annotation = getattr(parameter.annotation, "__name__", parameter.annotation)
    if isinstance(annotation, str) and annotation in _SHAPES:
        return _SHAPES[annotation]
    return "ANY"


def _routine(name: str, value: Any, role: str, owner: str = "") -> list[dict[str, Any]]:
    try:
        parameters = list(inspect.signature(value).parameters.values())[role == "METHOD" :]
    except (TypeError, ValueError):  # a builtin
        parameters = [Parameter("arguments", Parameter.VAR_POSITIONAL)]
    body = inspect.unwrap(value.__init__ if role == "CONSTRUCTOR" else value)
    code = getattr(body, "__code__", None)
    listed = [
        {
            "name": each.name,
            "shape": _shape(each),
            "declared": each.kind.name,
            "optional": each.default is not each.empty,
        }
        for each in parameters
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    variants = [listed]
    if not listed and any(each.kind is each.VAR_POSITIONAL for each in parameters):
        variants = [[{"name": ""}] * count for count in (1, 2, 3)]
    mentions = sorted(_mentions(code)) if code else []
    shared = {"name": name, "role": role, "owner": owner, "mentions": mentions}
    return [{**shared, "parameters": each, "private": name.startswith("_")} for each in variants]


def _members(name: str, kind: type) -> list[dict[str, Any]]:
    found = _routine(name, kind, "CONSTRUCTOR", name)
    for member in dir(kind):
        static = inspect.getattr_static(kind, member, None)
        if member.startswith("__") and member != "__call__":
            continue
        if isinstance(static, (staticmethod, classmethod)):
            found += _routine(member, getattr(kind, member), "FUNCTION", name)
        elif isinstance(static, property):
            found.append({"name": member, "role": "FIELD", "owner": name, "parameters": []})
        elif callable(static) and inspect.isfunction(inspect.unwrap(static)):
            found += _routine(member, static, "METHOD", name)
    return found


def routines(
    namespace: dict[str, Any], wanted: str, is_users: Callable[[object], bool]
) -> list[dict[str, Any]]:
    """Those that are defined here or imported from the user's other files, and the `wanted` one."""
    found = []
    for name, value in list(namespace.items()):
        module = getattr(value, "__module__", None) if callable(value) else None
        is_own = module == namespace["__name__"] or name == wanted.partition(".")[0]
        is_near = is_users(sys.modules.get(module or ""))
        if callable(value) and (is_own or is_near) and name.isidentifier():
            is_class = inspect.isclass(value)
            made = _members(name, value) if is_class else _routine(name, value, "FUNCTION")
            found += [{**each, "imported": not is_own} for each in made]
    return found
