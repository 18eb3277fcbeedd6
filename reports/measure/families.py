"""The families on which a problem's solutions are measured."""

from collections.abc import Sequence

from asv_benchmarks.families import families_of
from asv_benchmarks.family import Family
from conformance.errors import UsageError, unknown
from conformance.spec.problem import Problem


def chosen_families(problem: Problem, names: Sequence[str] = ()) -> list[Family]:
    """Those named, or else all. There is at least one."""
    families = {family.name: family for family in families_of(problem.name)}
    if not families:
        raise UsageError(f"{problem.name} has no family of growing inputs to measure cost on")
    for name in names:
        if name not in families:
            raise unknown("family", name, families, f"{problem.name} has {', '.join(families)}.")
    return [families[name] for name in names or families]
