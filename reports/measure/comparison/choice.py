"""Which registered implementations to rely on for a job, the likely quickest first."""

from algorithms import registry
from algorithms.implementation import Implementation
from conformance.targets.target import Target, registered
from reports.measure.comparison.job import Job
from reports.measure.complexity.bounds import parse_bound
from reports.measure.trust import is_trusted

# Steps of plain Python from which numba's start-up is repaid, against Python and against a library.
_REPAID = 5 * 10**6
_REPAID_AGAINST_LIBRARY = 10**9
_STEPS_A_SYMBOL = {"suffix-array": 10, "bwt": 10, "approximate-match": 3}
# Textbook methods that are far quicker on ordinary input than their worst-case bounds say.
_QUICK = ("kmer-seeds", "fm-seeds", "myers", "median", "branch-and-bound", "mitra")


def _steps(job: Job) -> int:
    """A rough count: the cells of a table where two sequences are aligned, else the symbols."""
    cells = sum(len(case.get("a", "")) * len(case.get("b", "")) for case in job.cases)
    return job.size * _STEPS_A_SYMBOL.get(job.problem.name, 1) + cells


def _traces_too_much(entry: Implementation, job: Job) -> bool:
    """sassy aligns each hit, which costs more than our scan if hits are long or everywhere."""
    return entry.name == "sassy-rs" and not all(
        3 * case.get("k", 0) <= len(case["pattern"]) <= 64 for case in job.cases
    )


def trusted_targets(job: Job) -> list[Target]:
    steps = _steps(job)
    origins = ["library", "textbook"]
    origins.insert(2 - (steps > _REPAID) - (steps > _REPAID_AGAINST_LIBRARY), "compiled")
    problem = job.problem
    sizes = problem.sizes(max(job.cases, key=problem.size), None)

    def cost(entry: Implementation) -> tuple[float, ...]:
        bound = sum(parse_bound(entry.time, sizes, entry.where).values(sizes))
        quick = _QUICK.index(entry.name) if entry.name in _QUICK else len(_QUICK)
        by_method = () if entry.origin == "library" else (quick, bound)
        return _traces_too_much(entry, job), origins.index(entry.origin), len(entry.via), *by_method

    entries = (entry for entry in registry.implementations(problem.name) if entry.installed)
    return list(filter(is_trusted, map(registered, sorted(entries, key=cost))))
