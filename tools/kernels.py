"""Have numba compile the kernels now, as part of installing, and not at their first use."""

from algorithms.registry import implementations
from conformance.checking.check import check
from conformance.checking.settings import Settings
from conformance.grading.pool import in_parallel
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.target import registered


def _exercise(problem: str) -> None:
    """A brief check reaches the kernels for each width of symbol and score."""
    for entry in implementations(problem):
        if entry.origin == "compiled" and entry.installed:
            check(problem_named(problem), registered(entry), Settings(effort=0.02, patience=0.5))


if __name__ == "__main__":
    list(in_parallel(_exercise, [problem.name for problem in all_problems()]))
