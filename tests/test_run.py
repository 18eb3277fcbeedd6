import json
from random import Random

import pytest
from lab import LAMBDA
from support import SUBJECTS

from conformance.errors import UsageError
from conformance.spec.problems import all_problems, problem_named
from reports.measure.comparison.choice import trusted_targets
from reports.measure.comparison.job import Job
from stringcheck.commands.input_flags import InputFlags
from stringcheck.inputs import read_inputs


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.fa").write_text(">x\nGGAC\n>y\nGTACGT\n")
    (tmp_path / "words").write_text("ACG\nGG\n")
    (tmp_path / "banana").write_text("banana$\n")


def answer(cli, *arguments, **keywords):
    done = cli("run", *arguments, **keywords)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("target", [["kmp"], []])
def test_the_ecori_sites_of_lambda(cli, target):
    done = cli("run", "exact-match", *target, "--text", LAMBDA, "--pattern", "GAATTC")
    assert (done.stdout, done.stderr) == ("[21225, 26103, 31746, 39167, 44971]\n", "")


def test_records_and_patterns_are_named_and_no_match_spans_two(cli):
    assert answer(cli, "exact-match", "--text", "two.fa", "--patterns", "words") == [
        {"record": "x", "pattern": "ACG", "answer": []},
        {"record": "x", "pattern": "GG", "answer": [0]},
        {"record": "y", "pattern": "ACG", "answer": [2]},
        {"record": "y", "pattern": "GG", "answer": []},
    ]
    found = answer(cli, "collection-match", "--texts", "two.fa", "--pattern", "AC", "--names")
    assert found == [["x", 2], ["y", 2]]


def test_standard_input_json_and_a_literal_column(cli):
    assert answer(cli, "first-match", "--text", "-", "--pattern", "na", input="banana") == 2
    assert answer(cli, "exact-match", "--input", '{"text": "aaa", "pattern": "aa"}') == [0, 1]
    assert answer(cli, "bwt", "--text", "banana") == "annb$aa"
    assert answer(cli, "inverse-bwt", "--column", "annb$aa") == "banana$"


def test_a_pattern_in_the_wrong_case_is_pointed_out(cli):
    done = cli("run", "exact-match", "--text", LAMBDA, "--pattern", "gaattc")
    assert done.stdout == "[]\n"
    assert "--keep-case" in done.stderr


def test_a_target_that_fails_or_declines(cli):
    dies = f"{SUBJECTS}/timed_matchers.py:dies"
    done = cli("run", "exact-match", dies, "--text", "banana", "--pattern", "a")
    assert (done.returncode, done.stdout) == (1, "")
    assert "exited with code 3" in done.stderr
    done = cli("run", "exact-match", "suffix-trie", "--text", LAMBDA, "--pattern", "A")
    assert done.returncode == 2
    assert "at most 1,500" in done.stderr


def test_a_sample_is_seeded_and_lies_within_records():
    def sample(seed):
        flags = InputFlags(text="two.fa", sample="40x4")
        return read_inputs(problem_named("multi-match"), flags, seed).cases[0]["patterns"]

    assert sample(0) == sample(0) != sample(1)
    assert set(sample(0)) == {"GGAC", "GTAC", "TACG", "ACGT"}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"text": "two.fa"}, "needs --pattern"),
        ({"text": "none.fa", "pattern": ["A"]}, "none.fa cannot be read: No such file"),
        ({"text": "two.fa", "pattern": [""]}, "the pattern is empty"),
        ({"text": "two.fa", "pattern": ["A"], "k": 0}, "does not take --k"),
        ({"text": "-", "patterns": ["-"]}, "only one file"),
        ({"text": "two.fa", "sample": "3"}, "as in 1000x20"),
        ({"text": "two.fa", "sample": "3x7"}, "no text has 7 symbols"),
        ({"text": "two.fa", "sample": "999999999x4"}, "--max-size"),
        ({"source": "{}", "text": "two.fa"}, "--text cannot be added"),
    ],
)
def test_bad_flags(flags, message):
    with pytest.raises(UsageError, match=message):
        read_inputs(problem_named("exact-match"), InputFlags(**flags), 0)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_input_has_a_flag_and_every_problem_a_default_target(problem):
    assert problem.kinds.keys() <= vars(InputFlags()).keys()
    chosen = trusted_targets(Job(problem, [problem.draw(Random(0))]))
    assert chosen
    assert not any(t.implementation.heuristic or t.name == "pybmoore" for t in chosen)


def test_the_default_target_is_the_one_whose_bound_is_least_on_the_job():
    def textbook(patterns):
        job = Job(problem_named("multi-match"), [{"text": "ACGT" * 250, "patterns": patterns}])
        return [t.name for t in trusted_targets(job) if t.origin == "textbook"][:3]

    assert textbook(["ACG"] * 50) == ["aho-corasick", "trie", "brute-force"]
    assert textbook(["A"])[0] == "brute-force"


@pytest.mark.parametrize(("n", "first"), [(10**4, "suffix-array"), (10**6, "fast")])
def test_the_bwt_of_a_long_text_is_compiled(n, first):
    pytest.importorskip("numba")
    job = Job(problem_named("bwt"), [{"text": "A" * n + "$"}])
    assert next(t.name for t in trusted_targets(job) if t.origin != "library") == first


@pytest.mark.parametrize(("m", "k", "first"), [(24, 3, True), (24, 12, False), (500, 5, False)])
def test_sassy_is_the_default_only_for_a_short_pattern_with_few_edits(m, k, first):
    pytest.importorskip("sassy")
    job = Job(
        problem_named("approximate-match"), [{"text": "AC" * 500, "pattern": "A" * m, "k": k}]
    )
    assert (trusted_targets(job)[0].name == "sassy-rs") == first


def test_accents_in_another_locale_or_normal_form(tmp_path, capsys):
    (tmp_path / "nfd").write_text("cafe\u0301", encoding="utf-8")
    flags = InputFlags(text="nfd", pattern=["caf\udcc3\udca9"])
    assert read_inputs(problem_named("exact-match"), flags, 0).cases[0]["pattern"] == "café"
    assert "NFC or NFD" in capsys.readouterr().err


def test_scores_have_defaults_and_a_matrix_needs_a_target_that_takes_it(cli, tmp_path):
    (tmp_path / "a").write_text("WAW\n")
    (tmp_path / "b").write_text("WW\n")
    pair = "--a", "a", "--b", "b"
    assert answer(cli, "global-alignment", *pair) == [1, "WAW", "W-W"]
    affine = "--matrix", "blosum62", "--gap-open", -2.5
    assert answer(cli, "global-alignment", *pair, *affine) == [18.5, "WAW", "W-W"]
    done = cli("run", "global-alignment", "needleman-wunsch", *pair, *affine)
    assert (done.returncode, "does not take gap_open" in done.stderr) == (2, True)
    assert "BLOSUM62" in cli("run", "global-alignment", *pair, "--matrix", "blosum").stderr


def test_mutations_are_called_from_the_reverse_strand(cli, tmp_path):
    (tmp_path / "genome").write_text("AAACCGATTGCAGGCTTT")
    (tmp_path / "reads").write_text("@r1\nGCCTGGAATCGG\n+\nIIIIIIIIIIII\n" * 2)
    given = "read-mapping", "--genome", "genome", "--reads", "reads", "--k", 1, "--both-strands"
    assert answer(cli, *given, "--names") == [["r1", [3, "6=1X5=", "-"]]] * 2
    (tmp_path / "trimmed").write_text("@r0\n\n+\n\n")
    trimmed = *given[:3], "--reads", "trimmed", *given[3:]
    assert answer(cli, *trimmed, "--names")[:2] == [["r0", None], ["r1", [3, "6=1X5=", "-"]]]
    [call] = answer(cli, *given, "--mutations")
    assert (call["position"], call["reference"], call["variant"]) == (9, "G", "C")


@pytest.mark.parametrize("command", ["run", "compare"])
def test_a_memory_limit_of_nothing_is_not_blamed_on_the_target(cli, command):
    done = cli(command, "bwt", "rotations", "--input", '{"text": "a$"}', "--memory", 0)
    assert (done.returncode, "--memory" in done.stderr) == (2, True)
