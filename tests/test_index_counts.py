"""A text index's `count` is judged beside its `locate`."""

import pytest
from support import SUBJECTS, checked, searched

from algorithms import registry
from conformance.checking.check import replay
from conformance.checking.settings import Settings
from conformance.spec.problems import problem_named
from conformance.targets.fits.resolving import Resolver
from conformance.targets.session import Session
from conformance.targets.target import registered

CASES = {
    "exact-match": [{"text": "aaab", "pattern": word} for word in ("b", "aa", "c")],
    "first-match": [{"text": "aaab", "pattern": word} for word in ("b", "aa", "c")],
    "multi-match": [{"text": "aaab", "patterns": ["b", "aa", "c", "b"]}],
}


def replayed(problem, index):
    return checked(problem, f"counting_indexes:{index}", lambda *how: replay(*how, CASES[problem]))


@pytest.mark.parametrize(
    "index", ["NoCount", "Right", "Tally", "OfNodes", "OfSmallerSymbols", "AList"]
)
def test_a_count_that_is_right_absent_or_for_another_job_passes(index):
    assert replayed("multi-match", index).verdict == "pass"


@pytest.mark.parametrize("problem", CASES)
def test_a_wrong_count_fails_every_problem_that_the_index_serves(problem):
    result = replayed(problem, "SkipsOverlaps")
    assert (result.verdict, result.failure.reason) == ("wrong", "count('aa') is 1, not 2")
    assert (result.failure.fails_by, result.failure.drawing) == (["miscounted"], "")


@pytest.mark.parametrize(
    ("index", "verdict", "reason"),
    [
        ("GivesTruth", "wrong", "count('b'): True is not a whole number"),
        ("RaisesIfAbsent", "error", "in count: KeyError: 0"),
    ],
)
def test_any_failure_of_count_names_it(index, verdict, reason):
    result = replayed("exact-match", index)
    assert (result.verdict, result.failure.reason) == (verdict, reason)


@pytest.mark.xdist_group("exact-match")
def test_the_search_shrinks_a_wrong_count_and_blames_no_habit_of_locate():
    failure = searched("exact-match", "counting_indexes:SkipsOverlaps", effort=0.02).failure
    assert failure.input == {"text": "aaa", "pattern": "aa"}
    assert failure.hint.startswith("locate is right")


@pytest.mark.parametrize("name", ["fm-index", "fm-index-rs"])
def test_a_registered_index_is_asked_too(name):
    entry = registry.lookup("multi-match", name)
    if not entry.installed:
        pytest.skip("not installed")
    with Session(problem_named("multi-match"), registered(entry)) as session:
        assert session.ask(CASES["multi-match"][0], 10).counts == [1, 2, 0, 1]


def test_a_fitted_count_is_checked_even_if_it_is_never_right(tmp_path):
    (tmp_path / "index.py").write_text(
        (SUBJECTS / "counting_indexes.py").read_text().partition("\n\n\nclass Right")[0]
        + "\n\n    def count(self, pattern):\n        return len(self.locate(pattern)) + 1\n"
    )
    problem = problem_named("exact-match")
    verdicts = {
        target.fit.entry: replay(problem, target, Settings(), CASES[problem.name]).verdict
        for _, target in Resolver().resolve(problem, str(tmp_path / "index.py"))
    }
    assert verdicts == {"NoCount.locate": "pass", "NoCount.count": "wrong"}
