"""The Hypothesis strategies: their cases are valid and varied, find bugs, and shrink."""

import json
import re
import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import Phase, given, seed, settings

import stringcheck
from conformance.inputs.drawing import hypothesis_cases
from conformance.inputs.strategies import PROBLEM_NAMES, strategy_for
from conformance.spec.areas import TRAIT_OF_INPUT, traits_of
from conformance.spec.problem import Kind
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import UNKNOWN, Trial

SCORED = [problem for problem in all_problems() if Kind.NUMBER in problem.inputs.values()]


def each(problems):
    return pytest.mark.parametrize("problem", problems, ids=lambda problem: problem.name)


def traits_of_valid(problem, cases):
    for case in cases:
        assert problem.validate(json.loads(json.dumps(case, ensure_ascii=False).encode())) == case
        assert all(len(word) < 30 for word in problem.words(case))
        assert Trial(problem, case).expected is not UNKNOWN
    traits = (traits_of(problem, case) - {"tiny"} for case in cases)  # a tiny case is a plain one
    return Counter(trait for each in traits for trait in each or ["none"])


def test_every_problem_has_a_strategy():
    assert sorted(PROBLEM_NAMES) == sorted(problem.name for problem in all_problems())


@each(all_problems())
def test_cases_are_valid_varied_and_mostly_plain(problem):
    cases = hypothesis_cases(stringcheck.strategy(problem.name), 150, seed=0)
    traits = traits_of_valid(problem, cases)
    assert all(case.keys() == problem.inputs.keys() for case in cases)
    assert len(set(map(repr, cases))) > 100
    assert traits["none"] > 60
    assert sum(not traits_of(problem, case) for case in cases) > 20
    assert problem.alphabet or {"punctuation", "unicode"} <= traits.keys()
    if problem in SCORED:
        assert "fractional" not in traits
        assert all(c["gap"] <= 0 < c["match"] > c["mismatch"] for c in cases)


@each(SCORED)
def test_extras_are_those_that_the_problem_takes(problem):
    cases = hypothesis_cases(strategy_for(problem.name, extras=True), 150, seed=0)
    extras = traits_of_valid(problem, cases).keys() & {"fractional", *TRAIT_OF_INPUT.values()}
    assert extras == {"fractional", *map(TRAIT_OF_INPUT.get, problem.optional)}


def right(problem, **case):
    return problem_named(problem).oracle(**case)


def skips_overlaps(text, pattern):
    return [hit.start() for hit in re.finditer(re.escape(pattern), text)]


def counts_bytes(text, pattern):
    return text.encode().find(pattern.encode())


def never_falls_back(pattern):
    borders = [0]
    for symbol in pattern[1:]:
        grows = symbol == pattern[borders[-1]]
        borders.append(borders[-1] + 1 if grows else int(symbol == pattern[0]))
    return borders


def one_hit_a_start(text, patterns):
    return [*map(list, dict(right("multi-match", text=text, patterns=patterns)).items())]


def appends_a_dollar(text):
    return sorted(range(len(text)), key=lambda start: text[start:] + "$")


def only_substitutes(a, b):
    return sum(x != y for x, y in zip(a, b)) + abs(len(a) - len(b))


def stays_near_the_diagonal(a, b, match, mismatch, gap):
    best = {(0, 0): 0}
    for i in range(len(a) + 1):
        for j in range(len(b) + 1):
            if (i or j) and abs(i - j) <= abs(len(a) - len(b)) + 1:
                pair = match if a[i - 1 : i] == b[j - 1 : j] else mismatch
                steps = {(i - 1, j - 1): pair, (i - 1, j): gap, (i, j - 1): gap}
                best[i, j] = max(best[cell] + s for cell, s in steps.items() if cell in best)
    return best[len(a), len(b)]


def tries_only_windows(sequences, length, d):
    words = right("planted-motif", sequences=sequences, length=length, d=d)
    return [word for word in words if any(word in sequence for sequence in sequences)]


BUGS = [
    ("exact-match", skips_overlaps, 6),
    ("first-match", counts_bytes, 4),
    ("failure-function", never_falls_back, 8),
    ("multi-match", one_hit_a_start, 5),
    ("suffix-array", appends_a_dollar, 3),
    ("edit-distance", only_substitutes, 4),
    ("global-alignment", stays_near_the_diagonal, 8),
    ("planted-motif", tries_only_windows, 2),
]


@pytest.mark.parametrize(("name", "mine", "symbols"), BUGS, ids=[bug[0] for bug in BUGS])
def test_a_users_property_finds_a_bug_and_shrinks_it(name, mine, symbols):
    problem, tried = problem_named(name), []

    @seed(0)
    @settings(max_examples=500, phases=[Phase.generate, Phase.shrink])
    @given(stringcheck.strategy(name))
    def agrees(case):
        tried.append(case)
        assert Trial(problem, case).fault(mine(**case)) is None

    with pytest.raises(AssertionError):
        agrees()
    assert problem.size(tried[-1]) <= symbols


@pytest.mark.parametrize(
    ("name", "advice"), [("Exact_Match", "Did you mean 'exact-match'"), ("zzz", "stringcheck list")]
)
def test_an_unknown_problem_gets_advice(name, advice):
    with pytest.raises(stringcheck.CheckError, match=advice):
        stringcheck.strategy(name)


USERS_SCRIPT = """
import sys
{first}
import stringcheck
assert "hypothesis" not in sys.modules
from hypothesis import find

assert find(stringcheck.strategy("bwt"), lambda case: True) == dict(text="$")
import algorithms, conformance
assert algorithms.OWNER == conformance.OWNER == "user"
assert not [name for name in sys.modules if name.startswith(("conformance.", "algorithms."))]
"""


@pytest.mark.parametrize("first", ["", "import algorithms, conformance"])
def test_in_a_project_with_packages_named_as_ours(tmp_path, first):
    for package in ("algorithms", "conformance"):
        (tmp_path / package).mkdir()
        (tmp_path / package / "__init__.py").write_text("OWNER = 'user'\n")
    (tmp_path / "mine.py").write_text(USERS_SCRIPT.format(first=first))
    done = subprocess.run([sys.executable, "mine.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
