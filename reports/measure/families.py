"""The families on which a problem's solutions are measured."""

from collections.abc import Sequence
from random import Random
from string import ascii_uppercase

from asv_benchmarks.families import families_of
from asv_benchmarks.family import ONLY_N, Family, Symbols
from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt
from conformance.errors import UsageError, unknown
from conformance.inputs.disguises import into_alphabet
from conformance.spec.problem import Case, Planted, Problem, Series
from reports.measure.fitted import trial_in

UNTAKEN_SYMBOLS = "it does not take these symbols, and is right on capitals in their place"


def _family(problem: Problem, series: Series) -> Family:
    """Its usual size is one that the oracle can verify."""

    def make(n: int, _: int) -> Case:
        made = series.make(Random(0), n)
        return made.case if isinstance(made, Planted) else made

    return Family(series.kind, (problem.name,), "", make, [ONLY_N], series.top)


def chosen_families(
    problem: Problem, names: Sequence[str] = (), wide: bool = False
) -> list[Family]:
    """Those named, or else all: with thousands of symbols only if `wide`. There is at least one."""
    own = (_family(problem, series) for series in problem.families)
    families = {family.name: family for family in (*families_of(problem.name), *own)}
    if not families:
        advice = '. Add one to its decorator: families={"name": lambda n: inputs}' * bool(
            problem.file
        )
        raise UsageError(
            f"{problem.name} has no family of growing inputs to measure cost on{advice}"
        )
    for name in names:
        if name not in families:
            raise unknown("family", name, families, f"{problem.name} has {', '.join(families)}.")
    usual = (name for name, f in families.items() if wide or f.symbols is not Symbols.THOUSANDS)
    return [families[name] for name in names or usual]


def in_capitals(problem: Problem, case: Case) -> Case:
    """A target that fails on a case and passes on this one does not take the case's symbols."""
    return into_alphabet(problem, case, ascii_uppercase)


def lacks_the_symbols(examiner: Examiner, family: Family, failure: Attempt) -> bool:
    """Whether a family's symbols alone make an attempt fail."""
    if family.symbols is Symbols.USUAL or not failure.failed or failure.outcome.exhausted:
        return False
    problem = examiner.problem
    return examiner.attempt(trial_in(problem, in_capitals(problem, failure.trial.case))).passed
