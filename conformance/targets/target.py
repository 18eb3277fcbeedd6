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
from conformance.errors import LoadError, UsageError, about, unknown
from conformance.spec.problem import Problem
from conformance.targets.fits.domain import Domain
from conformance.targets.fits.fit import Fit, Link
from conformance.targets.fits.ways import Run
from conformance.targets.naming import existing_file, foreign_file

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
    link: Link | None = None
    """If its process is a language's runner."""
    fit: Fit | None = None
    domain: Domain = Domain()  # noqa: RUF009
    may_decline: bool = True
    """If not, as in work that is graded, to decline an input is an error."""

    @property
    def origin(self) -> str:
        return self.implementation.origin if self.implementation else "user"

    @property
    def is_program(self) -> bool:
        """Whether it is out of our worker's reach, so that only its time can be measured."""
        return not self.source

    @property
    def is_foreign(self) -> bool:
        """Whether the user's own code speaks the protocol."""
        return not (self.source or self.link)

    @property
    def runs_anew(self) -> bool:
        """Whether it is a program that reads one case."""
        return bool(self.fit and isinstance(self.fit.way, Run))

    @property
    def flags(self) -> list[str]:
        """Those that pin its fit and its domain."""
        fitted = self.fit.flags(self.link.language) if self.fit and self.link else []
        return fitted + self.domain.flags()


def registered(implementation: Implementation) -> Target:
    source = {"registered": implementation.name, "root": str(Path(registry.__file__).parents[1])}
    return Target(implementation.name, (sys.executable, str(WORKER)), source, implementation)


def executable(name: str) -> str:
    found = shutil.which(os.path.expanduser(name))
    if found is None:
        cause = "is not executable" if os.path.exists(name) else "was not found"
        advice = f" Did you mean './{name}'?" if shutil.which(f"./{name}") else ""
        with about(name):
            raise LoadError(f"the program {name!r} {'was not found' if advice else cause}.{advice}")
    return os.path.abspath(found)


def words_of(name: str) -> list[str]:
    """Of a `cmd:` target's command."""
    try:
        words = shlex.split(name.removeprefix("cmd:"))
    except ValueError as error:
        raise LoadError(f"cannot split the command {name!r}: {str(error).lower()}") from None
    if not words:
        raise LoadError("'cmd:' needs a program after it, as in cmd:./matcher")
    return words


def program(name: str) -> Target:
    words = words_of(name)
    return Target(name, (executable(words[0]), *words[1:]), home=Path.cwd())


def _function(name: str, python: str | None) -> Target:
    where, _, function = name.rpartition(":")
    if not where or not function:
        raise LoadError(f"{name!r} should have the form file.py:function or module:function")
    source = {"module": where, "function": function}
    if where.lower().endswith(".py") or os.sep in where:
        source = {"file": str(existing_file(where)), "function": function}
    interpreter = executable(python) if python else sys.executable
    home = Path(source["file"]).parent if "file" in source else Path.cwd()
    return Target(name, (interpreter, str(WORKER)), source, python=python, home=home)


def resolve(problem: Problem, name: str, python: str | None = None) -> Target:
    """A target that needs no fit. `fits/resolving.py` takes every name."""
    if name.startswith("cmd:"):
        return program(name)
    if ":" in name:
        return _function(name, python)
    known = {entry.name: entry for entry in registry.implementations(problem.name)}
    if name not in known:
        see = f"See `stringcheck list {problem.name}`, or name" if known else "Name"
        advice = f"{see} a source file."
        raise foreign_file(name) or unknown(f"{problem.name} target", name, known, advice)
    return registered(known[name])


def require_registered(problem: Problem) -> None:
    """For a command that was given a problem and no target."""
    if not registry.implementations(problem.name):
        raise UsageError(f"nothing is registered for {problem.name}, so name a solution's file")


def resolve_all(problem: Problem, names: list[str], python: str | None = None) -> list[Target]:
    """The named targets, or with no name every registered one."""
    if names:
        return [resolve(problem, name, python) for name in dict.fromkeys(names)]
    return [registered(entry) for entry in registry.implementations(problem.name)]
