"""The harness against wrong, unruly and unusual matchers."""

import pytest
from support import QUICK, SUBJECTS, caught, checked, functions_in, searched

from conformance.output.describe import describe
from conformance.spec.problems import problem_named
from conformance.targets.session import Session
from conformance.targets.target import resolve

pytestmark = pytest.mark.xdist_group("matchers")

HINTS = {
    "one_based": "1-based",
    "ends": "these are ends",
    "no_overlaps": "overlapping",
    "first_only": "only the first",
    "byte_offsets": "byte offsets",
    "misses_the_last": "very end",
    "prints_instead": "printing",
    "ignores_case": "letter case",
    "shared_default": "earlier call",
    "stale_cache": "earlier call",
}
TRAITS = {
    **dict.fromkeys(("byte_offsets", "normalises", "low_byte", "low_half"), "unicode"),
    **dict.fromkeys(("unescaped", "strips", "rare_separator"), "punctuation"),
    **dict.fromkeys(("recursive", "capped_hits", "short_positions"), "large"),
    "fails_on_empty_text": "empty",
}
SMALLEST = {
    "one_based": {"text": "a", "pattern": "a"},
    "no_overlaps": {"text": "aaa", "pattern": "aa"},
    "reports_twice": {"text": "a" * 21, "pattern": "a"},
    "one_word_of_pattern": {"text": "a" * 65, "pattern": "a" * 64 + "b"},
    "capped_hits": {"text": "a" * 10_001, "pattern": "a"},
}


@pytest.mark.parametrize("name", functions_in("wrong_matchers"))
def test_a_wrong_matcher_is_caught_and_explained(name):
    how = searched if name in SMALLEST or name in HINTS else caught
    result = how("exact-match", f"wrong_matchers:{name}")
    assert result.verdict in ("wrong", "error"), describe(result)
    failure = result.failure
    assert HINTS[name] in failure.hint if name in HINTS else not failure.hint, describe(result)
    if name in TRAITS:
        assert failure.traits == [TRAITS[name]]
        assert f"--without {TRAITS[name]}" in describe(result)
    if name in SMALLEST:
        assert failure.input == SMALLEST[name]


@pytest.mark.parametrize("name", [*functions_in("unusual_matchers"), "Index", "Solution.search"])
def test_an_unusual_matcher_passes(name):
    result = checked("exact-match", f"unusual_matchers:{name}", effort=QUICK)
    assert result.verdict == "pass", describe(result)
    if name in ("cubic", "exponential", "sleepy"):
        assert "for time" in describe(result)


@pytest.mark.parametrize(
    ("name", "verdict", "says"),
    [
        ("spins", "timeout", "in spins"),
        ("sleeps", "timeout", "no answer"),
        ("swallows_interruptions", "timeout", "no answer"),
        ("floods", "timeout", "xxx"),
        ("never_ends", "error", "never ends"),
        ("raises", "error", "IndexError"),
        ("asks_for_input", "error", "EOFError"),
        ("exits", "crash", "exit(0)"),
        ("exits_at_once", "crash", "exited with code 0"),
        ("segfaults", "crash", "Segmentation fault"),
        ("eats_memory", "crash", "200 MB"),
    ],
)
def test_an_unruly_matcher_gets_a_verdict(name, verdict, says):
    timeout = 0.5 if verdict == "timeout" else 2
    result = checked("exact-match", f"unruly_matchers:{name}", timeout=timeout, memory=200)
    assert result.verdict == verdict, describe(result)
    assert says in describe(result)
    assert len(result.failure.input["pattern"]) >= 2


@pytest.mark.parametrize("name", ["waits_for_a_hoarder", "works_beside_a_hoarder"])
def test_a_childs_memory_counts(name):
    problem = problem_named("exact-match")
    target = resolve(problem, f"{SUBJECTS}/unruly_matchers.py:{name}")
    with Session(problem, target, memory=200) as session:
        assert session.ask({"text": "aa", "pattern": "aa"}, limit=30).status == "memory"


@pytest.mark.parametrize("name", ["spins_on_long_patterns", "spins_on_long_texts"])
def test_a_hang_on_large_input_is_not_taken_for_slowness(name):
    result = caught("exact-match", f"unruly_matchers:{name}")
    assert result.verdict == "timeout", describe(result)


@pytest.mark.parametrize(
    ("name", "settings", "says"),
    [
        ("byte_offsets", {"without": frozenset({"unicode"})}, "unicode inputs (--without)"),
        ("recursive", {"without": frozenset({"large"})}, "large inputs (--without)"),
        ("ignores_case", {"alphabet": "ACGT"}, "symbols other than ACGT"),
    ],
)
def test_what_is_left_out_is_not_asked_and_is_named(name, settings, says):
    result = checked("exact-match", f"wrong_matchers:{name}", effort=QUICK, **settings)
    assert result.verdict == "pass", describe(result)
    assert says in describe(result)


def test_slowness_on_one_kind_of_input_hides_no_fault_on_a_larger_one():
    result = caught("exact-match", "wrong_matchers:_slow_on_runs", effort=QUICK, timeout=0.6)
    assert result.verdict == "wrong", describe(result)
    assert len(result.failure.input["text"]) > 5000


def test_a_plain_failure_is_shown_before_one_that_needs_a_trait():
    result = checked("exact-match", "wrong_matchers:_two_faults")
    assert result.failure.traits == []


def test_a_counterexample_stays_inside_the_alphabet():
    result = checked("exact-match", "wrong_matchers:no_overlaps", effort=QUICK, alphabet="ACGT")
    assert result.failure.input == {"text": "AAA", "pattern": "AA"}
