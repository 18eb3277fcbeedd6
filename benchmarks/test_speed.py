"""Quick local comparisons, as in `pytest benchmarks -k "exact-match and lambda"`."""

import pytest

from algorithms import registry
from asv_benchmarks.checked import CheckedCall, WrongAnswerError
from asv_benchmarks.workloads import workloads_of

COMBINATIONS = [
    (entry.problem, entry.name, workload.name)
    for entry in registry.entries()
    for workload in workloads_of(entry.problem)
]


@pytest.mark.benchmark(max_time=0.05, min_rounds=3)
@pytest.mark.parametrize(("problem", "target", "family"), COMBINATIONS)
def test_speed(benchmark, request, problem, target, family):
    if hasattr(request.config, "workerinput"):
        pytest.fail("pytest-benchmark measures nothing under xdist: leave out -n", pytrace=False)
    try:
        call = CheckedCall(problem, target, family)
    except NotImplementedError as reason:
        pytest.skip(str(reason))
    except WrongAnswerError as fault:
        if registry.lookup(problem, target).origin == "library":
            pytest.xfail(f"the library's answer is wrong, so it is not timed: {fault}")
        raise
    benchmark.group = f"{problem}: {family}"
    call.check(benchmark(call.run))
