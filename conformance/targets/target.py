"""Targets: what the user names on the command line, and how each is started."""

import os
import shlex
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from algorithms import registry
from algorithms.implementation import Implementation
from conformance.errors import LoadError, unknown
from conformance.spec.problem import Problem

WORKER = Path(__file__).with_name("worker") / "main.py"


@dataclass(frozen=True)
class Target:
    name: str
    """As the user wrote it."""
    command: tuple[str, ...]
    source: dict[str, Any] = field(default_factory=dict)
    """What our worker should load. It is empty for a `cmd:` program."""
    implementation: Implementation | None = None
    python: str | None = None
    home: Path | None = None
    """The folder in a copy of which it runs. With none, it runs where we do."""

    @property
    def origin(self) -> str:
        return self.implementation.origin if self.implementation else "user"

    @property
    def is_program(self) -> bool:
        return not self.source


def registered(implementation: Implementation) -> Target:
    source = {"registered": implementation.name, "root": str(Path(registry.__file__).parents[1])}
    return Target(implementation.name, (sys.executable, str(WORKER)), source, implementation)


def executable(name: str) -> str:
    found = shutil.which(os.path.expanduser(name))
    if found is None:
        cause = "is not executable" if os.path.exists(name) else "was not found"
        advice = f" Did you mean './{name}'?" if shutil.which(f"./{name}") else ""
        raise LoadError(f"the program {name!r} {'was not found' if advice else cause}.{advice}")
    return os.path.abspath(found)


def _program(name: str) -> Target:
    try:
        words = shlex.split(name.removeprefix("cmd:"))
    except ValueError as error:
        raise LoadError(f"cannot split the command {name!r}: {str(error).lower()}") from None
    if not words:
        raise LoadError("'cmd:' needs a program after it, as in cmd:./matcher")
    return Target(name, (executable(words[0]), *words[1:]), home=Path.cwd())


def _function(name: str, python: str | None) -> Target:
    where, _, function = name.rpartition(":")
    if not where or not function:
        raise LoadError(f"{name!r} should have the form file.py:function or module:function")
    source = {"module": where, "function": function}
    if where.lower().endswith(".py") or os.sep in where:
        path = Path(os.path.expanduser(where))
        if not os.path.isfile(path):
            beside = path.parent.glob("*.py") if os.path.isdir(path.parent) else ()
            raise LoadError(*unknown("file", where, map(str, beside), "It does not exist.").args)
        source = {"file": os.path.abspath(path), "function": function}
    interpreter = executable(python) if python else sys.executable
    home = Path(source["file"]).parent if "file" in source else Path.cwd()
    return Target(name, (interpreter, str(WORKER)), source, python=python, home=home)


def resolve(problem: Problem, name: str, python: str | None = None) -> Target:
    if name.startswith("cmd:"):
        return _program(name)
    if ":" in name:
        return _function(name, python)
    if name.lower().endswith(".py"):
        raise LoadError(f"name the function too, as in {name}:search")
    known = {entry.name: entry for entry in registry.implementations(problem.name)}
    if name not in known:
        advice = f"See `stringcheck list {problem.name}`, or give file.py:function."
        raise unknown(f"{problem.name} target", name, known, advice)
    return registered(known[name])


def resolve_all(problem: Problem, names: list[str], python: str | None = None) -> list[Target]:
    """The named targets, or with no name every registered one."""
    if names:
        return [resolve(problem, name, python) for name in dict.fromkeys(names)]
    return [registered(entry) for entry in registry.implementations(problem.name)]
