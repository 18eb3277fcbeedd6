"""The problems. Each module here that has `PROBLEMS` adds its own.

Oracles import nothing from `algorithms`, so that a bug cannot agree with itself.
"""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from conformance.errors import unknown
from conformance.spec.own import PREFIX, own_problem, require_prefix
from conformance.spec.problem import Problem

_FIRST = (
    *("exact-match", "first-match", "multi-match", "leftmost-longest-match"),
    *("collection-match", "approximate-match", "hamming-match"),
    *("suffix-array", "bwt", "inverse-bwt", "longest-common-substring", "maximal-repeats"),
    *("longest-repeat", "longest-palindrome", "edit-distance", "longest-common-subsequence"),
    *("global-alignment", "local-alignment", "semiglobal-alignment"),
    *("alignment-count", "read-mapping", "median-string", "motif-search", "planted-motif"),
)


@cache
def all_problems() -> tuple[Problem, ...]:
    """The main problems in the manual's order, then the tables behind the algorithms."""
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    found = [problem for module in modules for problem in getattr(module, "PROBLEMS", ())]
    order = {name: i for i, name in enumerate(_FIRST)}
    return tuple(sorted(found, key=lambda problem: order.get(problem.name, len(order))))


def problem_named(name: str) -> Problem:
    """One of ours, or with `problem:FILE` the one in a user's file."""
    problems = {problem.name: problem for problem in all_problems()}
    if name.startswith(PREFIX):
        return own_problem(name, taken={*problems, "text-index"})
    if name not in problems:
        require_prefix(name)
        raise unknown("problem", name, problems, "`stringcheck list` shows them all.")
    return problems[name]
