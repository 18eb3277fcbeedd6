"""Wrong answers are drawn, and shortened values keep their lengths."""

import json
from contextlib import suppress
from dataclasses import replace
from random import Random
from textwrap import dedent
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from conformance.checking.explanation import drawing_of
from conformance.checking.judge import judge
from conformance.checking.results import Result
from conformance.output.shortening import shown
from conformance.spec.problem import MalformedError, TooCostlyError, equal
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.problems.alignment_oracle import Scheme
from conformance.spec.problems.alignment_traceback import best_alignment
from conformance.spec.trial import Trial
from conformance.spec.words import fibonacci, random_word
from conformance.targets.outcome import Outcome, Status

SCORES = {"match": 1, "mismatch": -1, "gap": -1}
DNA = random_word(Random(1), 300, "ACGT")
NEAR = {"text": "xxGATCAyy", "pattern": "GATTCA", "k": 1}


def drawn(problem, got, **case):
    trial = Trial(problem_named(problem) if isinstance(problem, str) else problem, case)
    return drawing_of(judge(trial, Outcome(Status.ANSWER, got)))


DRAWINGS = [
    (
        "hamming-match",
        {"text": "xGCTAAy", "pattern": "GATTA", "k": 2},
        [],
        """
        text    xGCTAAy
        missed   GATTA   at 1, 2 mismatches
                  ^ ^
        """,
    ),
    (
        "exact-match",
        {"text": "abaabaa", "pattern": "abaa"},
        [0, 0, 2],
        """
        text      abaabaa
        repeated  abaa     at 0
        false       abaa   at 2
                     ^
        missed       abaa  at 3
        """,
    ),
    (
        "first-match",
        {"text": "ababa", "pattern": "aba"},
        2,
        """
        text    ababa
        missed  aba    at 0
        """,
    ),
    (
        "multi-match",
        {"text": "ushers", "patterns": ["she", "he"]},
        [[1, 0], [0, 7]],
        """
        text    ushers
        missed    he    at 2, pattern 1
        """,
    ),
    (
        "collection-match",
        {"texts": ["ba", "aba"], "pattern": "ba"},
        [[0, 0], [-1, 0]],
        """
        text 1  aba
        missed   ba  at 1
        """,
    ),
    (
        "approximate-match",
        NEAR,
        [[7, 0]],
        """
        text     xxGA-TCAyy
                   || |||
        pattern    GATTCA    ends at 7 with 1 edit, not 0
        """,
    ),
    (
        "edit-distance",
        {"a": "a-b", "b": "-bc"},
        3,
        """
        a  a-b_
            ||
        b  _-bc  2 edits
        """,
    ),
    (
        "global-alignment",
        {"a": "GATTACA", "b": "GTACA", **SCORES},
        [-3, "GATTACA", "GTACA--"],
        """
        best a  GATTACA
                |  ||||
        best b  G--TACA  score 3
        your a  GATTACA
                |   |
        your b  GTACA--  score -3
        """,
    ),
    (
        "local-alignment",
        {"a": "xxGATTACA", "b": "GATACAy", **SCORES},
        0,
        """
        best a  GATTACA
                || ||||
        best b  GA-TACA  score 5, from a[2] and b[0]
        """,
    ),
    (
        "lcp-array",
        {"text": "banana"},
        [0, 1, 4, 0, 0, 9],
        """
        index  0 1 2 3 4 5
        right  0 1 3 0 0 2
        yours  0 1 4 0 0 9
                   ^
        suffix 3  ana
        suffix 1  anana  3 in common
                     ^
        """,
    ),
    (
        "alignment-matrix",
        {"a": "G", "b": "GT", **SCORES, "gap": -0.1},
        [[0, -0.1 + 1e-12, -0.2], [-0.1, 1, 1]],
        """
        column        0    1    2
        b                  G    T
        row 0         0 -0.1 -0.2
        row 1 (G)  -0.1    1  0.9  right
        row 1 (G)  -0.1    1    1  yours
                                ^
        """,
    ),
]


@pytest.mark.parametrize(
    ("problem", "case", "got", "lines"), DRAWINGS, ids=[d[0] for d in DRAWINGS]
)
def test_the_fault_is_drawn(problem, case, got, lines):
    assert drawn(problem, got, **case) == dedent(lines).strip()


@pytest.mark.parametrize("odd", ["日", "😀", "\n", "\t", "\x1b", " ", "\u0301", "א", "\ud800", "🇩"])
def test_odd_symbols_keep_the_columns(odd):
    text, missed = drawn("exact-match", [], text=f"{odd}a{odd}Q", pattern=f"{odd}Q").split("\n")
    assert (text + missed).isprintable()
    assert cell_len(text[: text.index("Q")]) == cell_len(missed[: missed.index("Q")])


def test_a_long_input_is_drawn_around_the_fault():
    text, missed = drawn("exact-match", [], text=DNA * 50 + "Q" + DNA, pattern="Q").split("\n")
    assert (text.index("Q"), text.count("..."), len(text)) == (missed.index("Q"), 2, 74)
    table = problem_named("failure-function").oracle(fibonacci(300))
    table[150] = 999
    index, *_, yours, mark = drawn("failure-function", table, pattern=fibonacci(300)).split("\n")
    assert index[: len(mark)].endswith(" 150")
    assert yours[: len(mark)].endswith(" 999")


@pytest.mark.parametrize(
    ("problem", "got", "case"),
    [
        ("exact-match", "0", {"text": "aa", "pattern": "a"}),
        ("exact-match", [0, 1, 10**30, -1], {"text": "aa", "pattern": "a"}),
        ("exact-match", [0], {"text": "", "pattern": "a"}),
        ("failure-function", [1], {"pattern": "a"}),
        ("edit-distance", 7, {"a": DNA * 2, "b": DNA * 2}),
        (replace(problem_named("bwt"), picture=None), "$a", {"text": "a$"}),
        (
            replace(problem_named("exact-match"), oracle=lambda **_: 2, read=int, judge=equal),
            1,
            NEAR,
        ),
    ],
)
def test_nothing_is_drawn_where_it_would_not_help(problem, got, case):
    assert drawn(problem, got, **case) == ""


@pytest.mark.parametrize("mode", ["global", "local", "semiglobal"])
def test_the_alignment_has_the_oracles_score(mode):
    problem, rng, traits = problem_named(f"{mode}-alignment"), Random(0), set()
    cases = [problem.draw(rng) for _ in range(600)]
    cases += [case | {name: ""} for case in cases[:40] for name in "ab"]
    cases += [series.make(rng, 64) for series in problem.series]
    for case in cases:
        trial = Trial(problem, case)
        scheme = Scheme(**{name: value for name, value in case.items() if name not in ("a", "b")})
        best = best_alignment(case["a"], case["b"], scheme, mode == "local")
        rows = ["".join(column[side] or "-" for column in best.columns) for side in (0, 1)]
        assert trial.fault([trial.expected, *rows]) is None, case
        for name, row, start in zip("ab", rows, best.start):
            assert case[name].startswith(row.replace("-", ""), start)
        traits |= trial.traits
    assert traits >= {"affine", "matrix", "fractional", "empty"}


def spoiled(rng, answer):
    if isinstance(answer, list) and answer:
        i = rng.randrange(len(answer))
        change = rng.choice(([], [answer[i]] * 2, [spoiled(rng, answer[i])]))
        return answer[:i] + change + answer[i + 1 :]
    if isinstance(answer, str | list):
        return rng.choice((answer[1:], answer[::-1], answer * 2))
    return rng.choice((answer + 1, answer - 1, -9, 10**40, [answer, "a-\n", "--"]))


@pytest.mark.parametrize("problem", [p for p in all_problems() if p.picture], ids=lambda p: p.name)
def test_any_readable_answer_can_be_drawn(problem):
    rng, drawings = Random(0), []
    for _ in range(200):
        trial = Trial(problem, problem.draw(rng))
        with suppress(MalformedError, TooCostlyError):
            if trial.fault(got := problem.read(spoiled(rng, trial.expected))):
                drawings.append(problem.picture(trial.case, got, trial.expected))
    assert sum(map(bool, drawings)) >= 20


def test_the_drawing_is_printed_under_the_input_and_stored(cli, tmp_path):
    (tmp_path / "k.py").write_text("def search(text, pattern): return []")
    given = "--input", '{"text": "a<b", "pattern": "<b"}', "--junit", "j.xml", "--json", "r.json"
    done = cli("check", "exact-match", "k.py:search", *given)
    lines = "pattern='<b'\n            text    a<b\n            missed   <b  at 1\n  expected"
    assert lines in done.stdout
    assert lines in ElementTree.parse(tmp_path / "j.xml").findtext(".//failure")
    [row] = json.loads((tmp_path / "r.json").read_text())["results"]
    assert Result.from_json(row).failure.drawing == "text    a<b\nmissed   <b  at 1"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("abc", "'abc'"),
        ([[0, 1], [2, 3]], "[[0, 1], [2, 3]]"),
        ("a" * 1000 + "b", "'a' * 1000 + 'b' (1,001 long)"),
        (DNA[:65], f"{DNA[:65]!r} (65 long)"),
        (("b" + "a" * 20) * 500, "('b' + 'a' * 20) * 500 (10,500 long)"),
        (["a" * 300, "b"], "['a' * 300 (300 long), 'b']"),
    ],
)
def test_a_value_on_one_line(value, text):
    assert shown(value) == text


def test_a_shortened_value_keeps_its_lengths():
    text = shown("x" * 1000 + DNA + "y" * 257 + DNA + "xy" * 99 + DNA)
    assert all(part in text for part in ("'x' * 1000", "'y' * 257", "'xy' * 99", "(2,355 long)"))
    assert len(text) < 300
    assert len(shown("".join("a" * n + "b" for n in range(16, 900)))) < 500
    assert shown(["ab"] * 257).endswith("'ab'] (257 items, each 2 long)")
    assert shown(["a", "abc"] * 99).endswith("(198 items, 1 to 3 long, 396 in all)")
    assert shown(list(range(1000))).endswith(", ..., 998, 999] (1,000 items)")
