"""Every problem's plan, under any options."""

from random import Random
from tempfile import mkdtemp

import pytest

from conformance.errors import UsageError
from conformance.inputs import plan as plans
from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import UNKNOWN, Source


def option_sets(problem):
    """From a seed, since a plan runs Hypothesis, which cannot run inside itself."""
    rng = Random(problem.name)
    yield 0, 0.1, "ACGT"
    yield -1, 1e-9, ""
    for symbols in (1, 2, 6):
        alphabet = "".join(rng.choices("AACGTNab01$$-- \0é😀", k=symbols))
        yield rng.getrandbits(80), rng.uniform(0.001, 0.06), alphabet


def whole(plan):
    yield from (*plan.small, *plan.large)
    for series in plan.problem.series:
        for size in plan.large_sizes(series)[:2]:
            if trial := plan.rung(series, size):
                yield from (trial, *plan.related(series, size, UNKNOWN))


@pytest.mark.parametrize(
    ("problem", "seed", "effort", "alphabet"),
    [(problem, *options) for problem in all_problems() for options in option_sets(problem)],
    ids=lambda value: getattr(value, "name", None),
)
def test_any_options_give_valid_inputs_or_a_refusal(problem, seed, effort, alphabet):
    usable = set(alphabet).intersection(problem.alphabet or alphabet) - set(problem.reserved)
    if alphabet and not usable:
        with pytest.raises(UsageError, match="no symbol of the alphabet"):
            Plan(problem, seed, effort, alphabet)
        return
    trials = list(whole(Plan(problem, seed, effort, alphabet)))
    assert trials
    for trial in trials:
        assert problem.validate(trial.case) == trial.case
        assert not alphabet or set(problem.symbols(trial.case)) <= set(alphabet)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_the_oracle_reaches_every_small_input(problem):
    plan = Plan(problem, 0, 0.05, "")
    assert {trial.area for trial in plan.small} >= {Area.CORE, Area.TINY}
    assert all(trial.expected is not UNKNOWN for trial in plan.small)


def test_the_seed_and_the_effort_fix_the_inputs(tmp_path, monkeypatch):
    def cases(seed):
        monkeypatch.setenv("STRINGCHECK_CACHE", mkdtemp(dir=tmp_path))
        return [trial.case for trial in whole(Plan(problem_named("multi-match"), seed, 0.05, ""))]

    assert cases(3) == cases(3) != cases(4)


def test_only_what_hypothesis_drew_bears_its_name(monkeypatch):
    case = {"text": "drawnbyit", "pattern": "by"}
    monkeypatch.setattr(plans, "problem_cases", lambda *_: [case])
    trials = Plan(problem_named("exact-match"), 0, 0.05, "").small
    assert [trial.case for trial in trials if trial.source is Source.HYPOTHESIS] == [case]


@pytest.mark.parametrize("seed", range(8))
def test_every_target_meets_the_empty_pair(seed):
    plan = Plan(problem_named("global-alignment"), seed, 0.02, "")
    assert any(trial.size == 0 and trial.traits == {Area.EMPTY} for trial in plan.small)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_large_has_series_and_no_two_share_a_name(problem):
    assert 0 < len(problem.series) == len({series.kind for series in problem.series})
