"""Every registered implementation.

Each subpackage lists its own in `entries.py`, as `ENTRIES`. An entry written for a problem takes
the place of one of the same name that a reduction would supply.
"""

from functools import cache
from importlib import import_module
from pathlib import Path

from algorithms.implementation import Implementation
from algorithms.reductions import REDUCTIONS

_ORIGINS = ("textbook", "compiled", "library")


@cache
def entries() -> tuple[Implementation, ...]:
    """The entries as written, ours first."""
    files = sorted(Path(__file__).parent.glob("*/entries.py"))
    modules = [import_module(f".{file.parent.name}.entries", __package__) for file in files]
    found = [entry for module in modules for entry in module.ENTRIES]
    return tuple(sorted(found, key=lambda entry: _ORIGINS.index(entry.origin)))


@cache
def _by_problem_and_name() -> dict[tuple[str, str], Implementation]:
    table = {(entry.problem, entry.name): entry for entry in entries()}
    for reduction in REDUCTIONS:
        for entry in list(table.values()):
            if entry.problem == reduction.general and not entry.heuristic:
                table.setdefault((reduction.special, entry.name), reduction.apply(entry))
    return table


def problems() -> list[str]:
    """The names of those that have an implementation."""
    return list(dict.fromkeys(problem for problem, _ in _by_problem_and_name()))


def implementations(problem: str) -> list[Implementation]:
    """All that solve the problem: those written for it, then those that serve it by reduction."""
    return [entry for entry in _by_problem_and_name().values() if entry.problem == problem]


def lookup(problem: str, name: str) -> Implementation:
    """The named implementation of a problem, else `KeyError`."""
    return _by_problem_and_name()[problem, name]
