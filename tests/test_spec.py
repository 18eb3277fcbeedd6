"""The spec, run over every registered implementation."""

import os

import pytest
from fitting import thorough
from support import QUICK, checked

from algorithms.registry import implementations
from conformance.output.describe import describe
from conformance.spec.problems import all_problems

EFFORT = float(os.environ.get("STRINGCHECK_EFFORT", QUICK))
SEED = int(os.environ.get("STRINGCHECK_SEED", 0))


def entries():
    """Each entry on its own problem, and each reduction once. A thorough run has every pair."""
    for problem in all_problems():
        reductions = set()
        for entry in implementations(problem.name):
            is_repeat = entry.via and entry.via in reductions
            reductions.add(entry.via)
            marks = [pytest.mark.xdist_group(problem.name), *([thorough] if is_repeat else [])]
            yield pytest.param(entry, id=f"{problem.name}-{entry.name}", marks=marks)


@pytest.mark.parametrize("entry", list(entries()))
def test_conforms(entry):
    if not entry.installed:
        pytest.skip("not installed")
    effort = EFFORT / 4 if entry.via else EFFORT  # its own problem is where it is checked deeply
    result = checked(entry.problem, entry.name, effort=effort, seed=SEED)
    allowed = ("pass", "known") if entry.origin == "library" else ("pass",)
    assert result.verdict in allowed, describe(result)
