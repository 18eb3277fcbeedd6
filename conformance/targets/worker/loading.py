"""Find the function that a target names."""

from __future__ import annotations

import importlib
import importlib.machinery
import importlib.util
import inspect
import os
import sys
from difflib import get_close_matches
from types import ModuleType
from typing import Any, Callable


class NotFoundError(Exception):
    """The target names something that is not there."""


class NoSuchFunctionError(NotFoundError):
    """The module loads, and lacks the function."""


def source_of(path: str) -> bytes:
    with open(path, "rb") as file:
        source = file.read()
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):
        raise NotFoundError("the file is saved as UTF-16, which Python cannot run. Use UTF-8")
    return source


class _SourceLoader(importlib.machinery.SourceFileLoader):
    """Always reads the source: cached bytecode misses an edit made within the same second."""

    def get_code(self, fullname: str) -> Any:
        return compile(source_of(self.path), self.path, "exec", dont_inherit=True)


def bring_into_reach(path: str, start: str) -> list[str]:
    """Let a file import both its neighbours and its package, whose names are returned."""
    root = folder = os.path.dirname(path)
    packages: list[str] = []
    while os.path.isfile(os.path.join(root, "__init__.py")) and "." not in os.path.basename(root):
        root, package = os.path.split(root)
        packages.insert(0, package)
    sys.path[:0] = [root, folder] if packages else [folder]
    sys.path.append(start)
    return packages


def _import_file(path: str, start: str) -> ModuleType:
    name = os.path.basename(os.path.splitext(path)[0])
    if packages := bring_into_reach(path, start):
        return importlib.import_module(".".join(packages + [name] * (name != "__init__")))
    if name in sys.modules or "." in name:
        name = "_target_" + name.replace(".", "_")
    spec = importlib.util.spec_from_file_location(name, path, loader=_SourceLoader(name, path))
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def import_module(name: str, start: str) -> ModuleType:
    sys.path.insert(0, start)
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name and (name + ".").startswith(error.name + "."):
            raise NotFoundError(f"there is no module {name!r}") from None
        raise


def _attribute(owner: Any, path: str) -> Any:
    for name in path.split("."):
        if not hasattr(owner, name):
            names = [
                key for key, value in vars(owner).items() if callable(value) and key[:1] != "_"
            ]
            close = get_close_matches(name, names, n=1)
            advice = f"Did you mean {close[0]!r}?" if close else f"It has: {', '.join(names[:12])}"
            message = f"it has no function {name!r}. {advice if names else ''}"
            raise NoSuchFunctionError(message.strip())
        if inspect.isclass(owner) and inspect.isfunction(inspect.getattr_static(owner, name)):
            owner = owner()  # a method, as in Solution.search
        owner = getattr(owner, name)
    if not callable(owner):
        raise NotFoundError(f"{path!r} is no function, but of type {type(owner).__name__}")
    return owner


def _queries(index: Any, problem: str) -> Callable[..., Any]:
    """Solve a problem with a class that is built from a text and has `locate`."""
    solvers: dict[str, Callable[..., Any]] = {
        "exact-match": lambda text, pattern: index(text).locate(pattern),
        "first-match": lambda text, pattern: min(index(text).locate(pattern), default=-1),
        "multi-match": lambda text, patterns: [
            (start, i)
            for i, starts in enumerate(map(index(text).locate, patterns))
            for start in starts
        ],
    }
    if problem not in solvers:
        raise NotFoundError(f"a text index does not solve {problem}")
    return solvers[problem]


def load(source: dict[str, Any], problem: str) -> tuple[Any, Callable[[Any], Any] | None]:
    """The function that solves the problem. Or a text index, and what makes one of it."""
    if "registered" in source:
        sys.path.insert(0, source["root"])
        sys.dont_write_bytecode = False
        from algorithms import reductions, registry

        entry = registry.lookup(problem, source["registered"])
        is_index = reductions.TEXT_INDEX in entry.via
        return (entry.load_entry(), entry.adapted) if is_index else (entry.load(), None)
    start = source.get("start") or os.getcwd()  # where the user stands; we may be in a copy
    if "file" in source:
        module = _import_file(source["file"], start)
    else:
        module = import_module(source["module"], start)
    found = _attribute(module, source["function"])
    if inspect.isclass(found) and hasattr(found, "locate"):
        return found, lambda index: _queries(index, problem)
    return found, None
