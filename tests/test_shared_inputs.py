"""The hard cases that all problems share: wide alphabets, scripts, collisions and padding."""

import json
from functools import cache

import pytest
from subjects import alphabet_faults

from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.problem import Kind
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Source

FULL, FAN = "an alphabet that fills a table", "children that fill a node"
SCRIPT, COLLIDING = "text in a real script", "symbols that collide in a table"
LONE, PADDING = "one wide symbol in plain text", "padding past an end"
OPEN = [problem for problem in all_problems() if not problem.alphabet]


@cache
def shared(name, seed=0, round_=0, alphabet=""):
    plan = Plan(problem_named(name), seed, 0.02, alphabet)
    made = (plan.trial(case, Source.HARD, kind) for kind, case in plan._shared_cases(round_))
    return [trial for trial in made if trial]


def fails(solve, trial):
    try:
        answer = solve(**trial.case)
    except (IndexError, OverflowError):
        return True
    return bool(trial.fault(json.loads(json.dumps(answer))))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("problem", "subject", "kind", "area"),
    [
        ("exact-match", "count_of_32", FULL, Area.CORE),
        ("exact-match", "count_of_128", FULL, Area.PUNCTUATION),
        ("suffix-array", "count_of_256", FULL, Area.UNICODE),
        ("bwt", "count_of_255_and_the_sentinel", FULL, Area.UNICODE),
        ("exact-match", "ranks_of_9_bits", FULL, Area.LARGE),
        ("multi-match", "children_counted_in_a_byte", FAN, Area.LARGE),
        ("exact-match", "probes_past_the_table", COLLIDING, Area.UNICODE),
        ("exact-match", "gives_up_probing", COLLIDING, Area.UNICODE),
        ("exact-match", "hangul_by_its_jamo", SCRIPT, Area.UNICODE),
        ("exact-match", "tail_taken_for_ascii", LONE, Area.UNICODE),
        ("exact-match", "nul_padding", PADDING, Area.PUNCTUATION),
        ("exact-match", "space_padding", PADDING, Area.PUNCTUATION),
        ("exact-match", "high_padding", PADDING, Area.UNICODE),
        ("suffix-array", "nul_padded_suffixes", PADDING, Area.PUNCTUATION),
    ],
)
def test_each_kind_catches_its_fault_in_its_area(problem, subject, kind, area, seed):
    solve = getattr(alphabet_faults, subject)
    failed = [t.area for t in shared(problem, seed) if t.kind == kind and fails(solve, t)]
    assert min(failed, key=list(Area).index) is area


def test_more_effort_reaches_16_bits():
    solve = alphabet_faults.ranks_of_16_bits
    vast = [trial for trial in shared("exact-match", round_=1) if trial.kind == FULL]
    assert next(trial for trial in vast[::-1] if fails(solve, trial)).area is Area.LARGE


def test_a_check_holds_them_all():
    plan = Plan(problem_named("trie-edges"), 0, 1, "")
    planned = {repr(trial.case) for trial in (*plan.small, *plan.large)}
    assert {repr(trial.case) for trial in shared("trie-edges")} <= planned


@pytest.mark.parametrize("problem", OPEN, ids=lambda problem: problem.name)
def test_every_problem_meets_them(problem):
    trials = shared(problem.name)
    has_list = Kind.STRINGS in problem.inputs.values()
    assert {t.kind for t in trials} == {FULL, SCRIPT, COLLIDING, LONE, PADDING, *[FAN] * has_list}
    if problem.name != "good-suffix-shifts":  # its patterns are cut short
        sizes = {len(problem.symbols(trial.case)) for trial in trials}
        assert sizes >= {2**k + step for k in range(2, 10) for step in (-1, 0, 1)}
    assert not any(trial.traits & {Area.FRACTIONAL, Area.AFFINE, Area.MATRIX} for trial in trials)


def test_the_sizes_that_fill_ascii_and_a_byte_keep_within_them():
    texts = [trial.case["text"] for trial in shared("suffix-array") if trial.kind == FULL]
    for size, symbols in ((127, range(1, 128)), (128, range(128)), (256, range(256))):
        assert any(set(map(ord, text)) == set(symbols) for text in texts), size


def test_a_given_alphabet_is_filled_and_padded():
    trials = shared("exact-match", alphabet="wxyz")
    assert {trial.kind for trial in trials} == {FULL, PADDING}
    assert {"ww", "zz"} <= {trial.case["pattern"] for trial in trials}
