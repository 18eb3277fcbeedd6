"""The wrong subjects of the other tests, when their call and their answer are left to a fit."""

import re
from unittest.mock import patch

import pytest
from fitting import usually
from support import SUBJECTS, check_unhurried, functions_in

from conformance.checking.settings import Settings
from conformance.errors import MisfitError
from conformance.output.describe import describe
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.fits.domain import Domain
from conformance.targets.fits.resolving import Resolver

PROBLEM_OF_FILE = {"wrong_matchers": "exact-match", "wrong_mappers": "read-mapping"}
PROBLEM_OF_PREFIX = {each.name.partition("-")[0]: each.name for each in all_problems()} | {
    "count": "alignment-count",
    "matrix": "alignment-matrix",
    "failure": "failure-links",
    "starts": "motif-search",
    "longest": "longest-common-substring",
    "suffix": "suffix-array",
}
WRONG = [
    f"{file.stem}:{name}"
    for file in sorted(SUBJECTS.glob("wrong_*.py"))
    for name in functions_in(file.stem)
]
CONVENTIONS = {
    "wrong_matchers:one_based": "returned,one-based",
    "wrong_matchers:ends": "returned,ends",
    "wrong_matchers:prints_instead": "printed",
}
"""Those whose only fault is one that a fit may name."""
NEAR_A_CONVENTION = [
    *(f"wrong_matchers:{name}" for name in ("first_only", "misses_the_last", "ignores_case")),
    *("wrong_indexes:suffix_with_a_dollar", "wrong_aligners:global_with_a_transposed_matrix"),
]


def fitted(subject):
    file, name = subject.split(":")
    problem = problem_named(PROBLEM_OF_FILE.get(file) or PROBLEM_OF_PREFIX[name.partition("_")[0]])
    with patch.object(Resolver, "needs_search", return_value=True):
        return problem, Resolver().one(problem, f"{SUBJECTS}/{file}.py:{name}")


def changes_nothing(problem, target, subject):
    """Whether it passes the inputs as they are, and takes what is returned as it is."""
    file, name = subject.split(":")
    signature = re.search(rf"def {name}\((.*)\):", (SUBJECTS / f"{file}.py").read_text())[1]
    inputs = [word for word in re.findall(r"\w+", signature) if word in problem.kinds]
    flags = [re.sub(r"\b(\w+)=\1\b", r"\1", each) for each in target.flags]
    plain = ["--call", f"{name}({', '.join(inputs)})", "--answer", "returned"]
    return flags == plain and target.domain == Domain()


@pytest.mark.parametrize("subject", usually(NEAR_A_CONVENTION, sorted({*WRONG} - {*CONVENTIONS})))
def test_a_fit_leaves_the_fault_in_sight(subject):
    """The other tests catch each of them as it is, so only a fit that says more needs a check."""
    try:
        problem, target = fitted(subject)
    except MisfitError as error:
        assert "tried" in str(error)  # noqa: PT017
        return
    if not changes_nothing(problem, target, subject):
        result = check_unhurried(problem, target, Settings(effort=0.5))
        assert result.failed, describe(result)


@pytest.mark.parametrize(("subject", "answer"), CONVENTIONS.items())
def test_a_habit_that_is_no_fault_is_named(subject, answer):
    _, target = fitted(subject)
    assert target.flags[-2:] == ["--answer", answer]
