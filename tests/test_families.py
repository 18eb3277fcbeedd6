import json
from collections import Counter

import pytest
from support import SUBJECTS

from asv_benchmarks.families import all_families, families_of
from asv_benchmarks.family import Symbols
from asv_benchmarks.texts import LAMBDA_LENGTH, english_text, lambda_genome
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Trial
from conformance.targets.target import resolve
from reports.measure.complexity.trend import Meter
from reports.measure.complexity.verdict import Question, complexity
from reports.measure.families import UNTAKEN_SYMBOLS, chosen_families

EXACT = problem_named("exact-match")
NARROW = f"{SUBJECTS}/narrow_matchers.py"


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_problem_has_families_with_distinct_names(problem):
    names = [family.name for family in families_of(problem.name)]
    assert names
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("family", all_families(), ids=lambda f: f"{f.problems[0]}-{f.name}")
def test_cases_are_valid_and_the_same_every_time(family):
    for problem in map(problem_named, family.problems):
        for growth in family.growths:
            size = min(32, growth.top)
            case = family.case(size, growth)
            assert problem.validate(case) == family.case(size, growth)
            if family.answer:
                assert Trial(problem, case).fault(family.answer(*growth.lengths(size))) is None


def test_lambda_is_whole():
    assert len(lambda_genome()) == LAMBDA_LENGTH
    assert set(lambda_genome()) == set("ACGT")


def test_english_follows_zipfs_law():
    text = english_text(200_000)
    assert text.startswith(english_text(999))
    counts = sorted(Counter(text.split()).values(), reverse=True)
    assert all(0.7 < rank * counts[rank - 1] / counts[0] < 1.4 for rank in (2, 10, 100, 1000))


def test_thousands_of_symbols_are_tracked():
    wide = [family for family in all_families() if family.symbols is Symbols.THOUSANDS]
    assert wide
    for family in wide:
        assert len(problem_named(family.problems[0]).symbols(family.case())) > 2000


def test_the_root_and_a_node_below_it_fan_out():
    [family] = chosen_families(problem_named("multi-match"), ["fan-out"])
    children = Counter(word[0] for word in set(family.case()["patterns"]))
    assert min(len(children), max(children.values())) > 2000


def judged(name, bound, *families, effort=1):
    question = Question(bound, families=families, effort=effort)
    [row] = complexity(EXACT, resolve(EXACT, f"{NARROW}:{name}"), question)
    return row


def test_only_a_bound_with_sigma_meets_thousands_of_symbols(monkeypatch):
    [wide] = chosen_families(EXACT, ["random-4096"])
    both = [*chosen_families(EXACT, ["disjoint"]), wide]
    monkeypatch.setattr("reports.measure.families.families_of", lambda _: both)
    monkeypatch.setattr("reports.measure.complexity.verdict._meters", lambda *_: [Meter.STEPS])
    assert judged("lists_the_symbols", "n + m")["verdict"] == "within"
    row = judged("lists_the_symbols", "n + m + |Σ|")
    assert (row["verdict"], row["family"]) == ("exceeds", wide.name)


def test_a_failure_is_excused_only_if_the_symbols_cause_it(cli, tmp_path):
    row = judged("table_of_256", "n * m + sigma", "all-a", "random-4096", effort=0.1)
    assert (row["verdict"], UNTAKEN_SYMBOLS in row["reason"]) == ("within", True)
    assert judged("wrong_on_any_symbols", "n", "random-4096", effort=0.1)["verdict"] == "wrong"
    targets = f"{NARROW}:table_of_256", f"{NARROW}:wrong_on_any_symbols"
    flags = "--family", "random-4096", "--runs", 1, "--json", "rows.json"
    assert cli("compare", "exact-match", *targets, *flags).returncode == 1
    rows = json.loads((tmp_path / "rows.json").read_text())["results"]
    assert {r["target"]: r["verdict"] for r in rows} == dict(zip(targets, ("skipped", "wrong")))
