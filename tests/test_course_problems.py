"""The problems that courses set: what their judges take, and the slips that their inputs show."""

import json
import tomllib
from functools import cache

import pytest
from support import SUBJECTS

from conformance.checking.hints import _predicts
from conformance.checking.judge import judge
from conformance.inputs.plan import Plan
from conformance.spec.problems import longest_repeat, problem_named
from conformance.spec.trial import Source, Trial
from conformance.spec.words import fibonacci, thue_morse
from conformance.targets.outcome import Outcome, Status
from conformance.targets.worker.values import plain

SOLUTIONS = tomllib.loads((SUBJECTS / "course_solutions.toml").read_text())
SLIPS = [(name, *slip) for name, each in SOLUTIONS.items() for slip in each["slips"]]
PAIR = {"a": "abc", "b": "bac"}
WORDS = {"patterns": ["ab", "ac"]}
TABLE = {"pattern": "aba", "alphabet": "bca"}
TWICE = {"text": "abab", "patterns": ["ab", "a", "ab"]}
ANSWERS = [
    ("longest-common-subsequence", PAIR, ["ac", "bc", 2, 2.0], ["ab", "c", "2", 1, 3, 4, True]),
    ("longest-common-subsequence", {"a": "a", "b": "b"}, ["", 0], [None, False, [], -1]),
    ("hamming-match", {"text": "abb", "pattern": "aa", "k": 5}, [[1, 0]], [[0, 1, 2], [0, 1, 1]]),
    ("z-array", {"text": "aab"}, [[0, 1, 0], [3, 1, 0]], [[1, 1, 0], [1, 0], [], [3, 1, 0, 0]]),
    ("z-array", {"text": ""}, [[]], [[0]]),
    ("longest-repeat", {"text": "aaabcbc"}, ["aa", "bc"], ["ab", "a", "", "aaa", "zz", 2]),
    ("longest-palindrome", {"text": "abab"}, ["aba", "bab"], ["aaa", "abab", "a", "", 3]),
    (
        "trie-edges",
        WORDS,
        [[[0, 1, "a"], [1, 2, "b"], [1, 3, "c"]], [[0, -4, "c"], [9, 0, "a"], [0, 1, "b"]]],
        [
            [],
            [[0, 1, "a"], [1, 2, "b"], [1, 2, "c"]],
            [[0, 1, "a"], [1, 2, "b"], [1, 0, "c"]],
            [[0, 1, "a"], [1, 2, "b"], [2, 3, "c"]],
            [[0, 1, "a"], [1, 2, "b"], [0, 3, "a"], [3, 4, "c"]],
            [[0, 1, "a"], [1, 2, "b"], [1, 3, "c"], [1, 3, "c"]],
            [[0, 1, "a"], [1, 2, "b"], [1, 3, "c"], [7, 8, "a"]],
            [[0, 1, "a"], [1, 2, "b"], [1, 3, "c"], [7, 7, "a"]],
            [[0, 1, "a"], [1, 2, "b"], [1, 3, "c"], [3, 4, ""]],
        ],
    ),
    ("trie-edges", {"patterns": []}, [[]], [[[0, 1, "a"]], [[0, 0, "a"]]]),
    ("suffix-tree-edges", {"text": "aa$"}, [["a$", "$", "a", "$"]], [["a$", "$", "a"]]),
    (
        "bad-character-table",
        TABLE,
        [[1, -1, 2], {"a": 2, "b": 1, "c": -1}],
        [[2, 1, -1], [1, -1], {"a": 2, "b": 1}, {"a": 2, "b": 1, "c": -1, "d": -1}],
    ),
    (
        "leftmost-longest-match",
        TWICE,
        [[[0, 0], [2, 0]], [[2, 0], [0, 2]]],
        [[[0, 0], [0, 2], [2, 0]], [[0, 1], [2, 0]], [[0, -1], [2, 0]], [[0, 3], [2, 0]]],
    ),
]


@cache
def plan_of(name):
    return Plan(problem_named(name), 0, 0.1, "")


def attempts(source, trials):
    exec(source, names := {})
    for trial in trials:
        answer = json.loads(json.dumps(plain(names["solve"](**trial.case))))
        yield judge(trial, Outcome(Status.ANSWER, answer))


@pytest.mark.parametrize(("name", "case", "right", "wrong"), ANSWERS, ids=[e[0] for e in ANSWERS])
def test_every_tie_and_form_passes_and_nothing_else(name, case, right, wrong):
    trial = Trial(problem_named(name), case)
    assert [answer for answer in right if trial.fault(answer)] == []
    assert [answer for answer in wrong if not trial.fault(answer)] == []


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_plain_solution_agrees_with_the_oracle(name):
    assert all(each.passed for each in attempts(SOLUTIONS[name]["source"], plan_of(name).small))


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_is_caught_and_named(name, old, new, words):
    plan, source = plan_of(name), SOLUTIONS[name]["source"]
    assert source.count(old) == 1
    source = source.replace(old, new)
    failure = next(each for each in attempts(source, plan.small + plan.large) if each.failed)
    draws = [each for each in plan.small if each.source is Source.DRAWS and not each.traits]
    seen = [failure, *attempts(source, draws[:60])]
    hints = [hint for hint in plan.problem.habits if all(_predicts(hint, each) for each in seen)]
    assert words in hints[0] if words else not hints


@pytest.mark.parametrize("text", [fibonacci(300), thue_morse(300), "abcdefg", "a" * 50])
def test_both_ways_to_the_longest_repeat_agree(text, monkeypatch):
    trial = Trial(problem_named("longest-repeat"), {"text": text})
    assert trial.expected == longest_repeat._by_search(text)
    monkeypatch.setattr(longest_repeat, "_BY_DEFINITION", 0)
    assert trial.fault(longest_repeat.longest_repeat(text)) is None


def test_rosalinds_longest_repeat(data):
    text, word = (
        (data / f"published-answers/BA9D.{end}").read_text().strip() for end in ("in", "out")
    )
    trial = Trial(problem_named("longest-repeat"), {"text": text})
    assert trial.fault(word) is None
    assert trial.fault(word[1:])
