"""A problem of one's own: a brute-force function and a strategy in a user's file."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given

import stringcheck
from conformance.checking.check import check
from conformance.checking.settings import Settings
from conformance.errors import LoadError, UsageError
from conformance.grading.batch import Request
from conformance.inputs.plan import Plan, plan_for
from conformance.spec.areas import Area
from conformance.spec.own import building, inputs, oracle
from conformance.spec.own.forms import reader_for
from conformance.spec.problem import Kind, MalformedError, Problem, TooCostlyError
from conformance.spec.problems import problem_named
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.languages.starter import Form
from conformance.targets.target import resolve
from reports.measure.complexity.verdict import Question, complexity, variables
from stringcheck.commands import new, run
from stringcheck.commands.fit_flags import FitFlags
from stringcheck.commands.input_flags import InputFlags
from stringcheck.starter import exercise

EXAMPLE = Path(__file__).parents[1] / "examples" / "nonshared.py"
NONSHARED = f"problem:{EXAMPLE}"
HEAD = """\
import os, sys, time, itertools
import stringcheck
from hypothesis import strategies as st
dna = st.text("ACGT", min_size=1, max_size=12)
"""
LAST_SHORTEST = """\
def solve(s, t):
    for k in range(1, len(s) + 1):
        for i in reversed(range(len(s) - k + 1)):
            if s[i : i + k] not in t:
                return s[i : i + k]
"""
COMPLEMENT = """
@stringcheck.problem(dna, hints={"it is not reversed": lambda dna: reverse_complement(dna)[::-1]})
def reverse_complement(dna):
    print("talk", dna)
    return "".join(dict(zip("ACGT", "TGCA"))[c] for c in reversed(dna))
"""
HAMMING = """
@st.composite
def pairs(draw):
    p = draw(dna)
    return {"q": draw(st.text("ACGT", min_size=len(p), max_size=len(p))), "p": p}

@stringcheck.problem(pairs()%s)
def edit_distance(p, q):
    return sum(x != y for x, y in zip(p, q))
"""
OVERLAPS = """
reads = st.lists(st.text("AC", min_size=3, max_size=5), min_size=1, max_size=5, unique=True)

@stringcheck.problem(reads, st.integers(1, 3), unordered=True)
def overlaps(reads, gap):
    return [(s, t) for s in reads for t in reads if s != t and s[-gap:] == t[:gap]]
"""


@pytest.fixture(autouse=True)
def _small_samples(monkeypatch, shared_builds):
    for module in (building, inputs):
        monkeypatch.setattr(module, "SAMPLE", 150)
    monkeypatch.setattr(inputs, "_POWERS", range(3, 9))
    monkeypatch.setattr(oracle, "PATIENT", 300_000)
    monkeypatch.setattr(oracle, "_STEPS", 30_000)


@pytest.fixture
def own(tmp_path):
    """The reference of a problem with this source."""

    def written(source):
        (tmp_path / "own.py").write_text(HEAD + source)
        return f"problem:{tmp_path / 'own.py'}"

    return written


@pytest.fixture
def solved(tmp_path):
    def checked(reference, source, name="solution.py:solve", **settings):
        (tmp_path / name.partition(":")[0]).write_text(source)
        return Request(reference, str(tmp_path / name), Settings(effort=0.05, **settings)).run()

    return checked


def all_trials(problem):
    plan = Plan(problem, 1, 0.2, "")
    rungs = (plan.rung(each, size) for each in problem.series for size in plan.large_sizes(each))
    return [*plan.small, *plan.large, *filter(None, rungs)]


def test_four_fields_make_a_problem_that_is_checked(tmp_path):
    kinds = {"text": Kind.STRING, "words": Kind.STRINGS, "k": Kind.INTEGER}

    def counts(text, words, k):
        return [(word, text.count(word)) for word in words if len(word) >= k]

    problem = Problem(name="counts", summary="each long word's count", inputs=kinds, oracle=counts)
    (tmp_path / "s.py").write_text(
        "def right(text, words, k): return [[w, text.count(w)] for w in words if len(w) >= k]\n"
        "def wrong(text, words, k): return right(text[:63], words, k)\n"
    )
    targets = [resolve(problem, f"{tmp_path}/s.py:{name}") for name in ("right", "wrong")]
    assert [check(problem, each, Settings(effort=0.05)).failed for each in targets] == [False, True]
    assert variables(problem) == ["n", "m", "t", "sigma", "k"]
    assert variables(replace(problem, inputs={"word": Kind.STRING})) == ["n", "sigma"]
    with pytest.raises(UsageError, match="no family"):
        list(complexity(problem, targets[0], Question()))


def test_every_tie_passes_and_nothing_else_does(solved):
    result = solved(NONSHARED, LAST_SHORTEST)
    assert (result.problem, result.verdict) == ("shortest-nonshared", "pass")
    assert result.areas.keys() == {"core", "tiny", "large"}
    trial = Trial(problem_named(NONSHARED), {"a": "ACGT", "b": "TGCA"})
    answers = ["AC", "CG", "GT", "AA", "ACG", "A", "", None, ["AC", "CG", "GT"]]
    assert [each for each in answers if not trial.fault(each)] == ["AC", "CG", "GT"]


def test_a_failure_is_shrunk_to_a_valid_input_and_replays(solved, monkeypatch):
    monkeypatch.chdir(EXAMPLE.parent)
    failure = solved(NONSHARED, "def solve(a, b): return a").failure
    assert failure.input == {"a": "AC", "b": "A"}
    assert failure.replay.startswith("stringcheck check problem:nonshared.py ")


@pytest.mark.skipif(not shutil.which("c++"), reason="c++ is not installed")
def test_a_starter_in_another_language_fits(own, solved, tmp_path):
    reference = own(OVERLAPS)
    new.command(reference, tmp_path / "start.cpp")
    body = """std::vector<std::vector<std::string>> found;
        for (auto& t : reads) for (auto& s : reads)
            if (s != t && s.substr(s.size() - gap) == t.substr(0, gap)) found.push_back({s, t});
        return found;"""
    unwritten = 'throw std::logic_error("write your solution here");'
    source = (tmp_path / "start.cpp").read_text().replace(unwritten, body)
    assert solved(reference, source, "graph.cpp:solve").verdict == "pass"


def test_a_program_fits_and_may_not_repeat_an_item(own, solved):
    source = """\
k, *reads = open(0).read().split()
for s in reads:
    for t in reads:
        for _ in range((s != t and s[-int(k) :] == t[: int(k)]) * (1 + (t == s + s[0]))):
            print(s, "->", t)
"""
    result = solved(own(OVERLAPS), source, "graph.py")
    assert (result.verdict, result.failure.fails_by) == ("wrong", ["repeated"])


def test_our_inputs_stay_inside_the_strategy_and_only_large_ones_are_longer(own):
    trials = all_trials(problem_named(own(OVERLAPS)))
    assert {trial.area for trial in trials} == {Area.CORE, Area.TINY, Area.LARGE}
    for trial in trials:
        reads = trial.case["reads"]
        assert trial.expected is not UNKNOWN
        assert len(set(reads)) == len(reads) >= 1
        assert 1 <= trial.case["gap"] <= 3
        assert all(len(read) >= 3 and set(read) <= {*"AC"} for read in reads)
        assert (max(len(reads), *map(len, reads)) > 5) == (trial.area is Area.LARGE)


def test_a_function_that_prints_and_knows_only_its_alphabet_gives_hints(own, solved):
    source = "def solve(s): return s[0] and s.translate(str.maketrans('ACGT', 'TGCA'))"
    assert solved(own(COMPLEMENT), source + "[::-1]").verdict == "pass"
    assert solved(own(COMPLEMENT), source).failure.hint == "it is not reversed"


def test_a_rule_hidden_in_the_strategy_is_never_broken(own, solved):
    reference = own(HAMMING % "")
    source = "def solve(p, q): return sum(x != y for x, y in zip(p, q, strict=True))"
    result = solved(reference, source)
    assert (result.problem, result.verdict) == ("own-edit-distance", "pass")
    assert result.areas["large"] == "skipped"
    assert "valid=" in result.left_out[0]
    failure = solved(reference, "def solve(p, q): return int(p != q)").failure
    assert len(failure.input["p"]) == len(failure.input["q"]) <= 3


def test_with_valid_such_a_problem_gets_large_inputs(own, solved):
    reference = own(HAMMING % ", valid=lambda p, q: len(p) == len(q)")
    source = "def solve(p, q): return sum(x != y for x, y in zip(p[:64], q[:64], strict=True))"
    result = solved(reference, source)
    assert result.areas == {"core": "pass", "tiny": "pass", "large": "wrong"}


def test_any_symbol_brings_the_other_areas_and_a_constant_truth_fails(own, solved):
    reference = own(
        "@stringcheck.problem(st.text(max_size=9), st.text(max_size=9))\n"
        "def is_rotation(s, t): return len(s) == len(t) and t in s + s"
    )
    source = "def solve(s, t): return len(s.encode()) == len(t) and t in s + s"
    areas = solved(reference, source).areas
    assert (areas["core"], areas["empty"], areas["unicode"]) == ("pass", "pass", "wrong")
    assert solved(reference, "def solve(s, t): return False").areas["core"] == "wrong"
    assert exercise(problem_named(reference)).form is Form.TRUTH


def test_a_language_without_none_may_say_minus_one(own, solved):
    reference = own(
        '@stringcheck.problem(st.text("()", min_size=1, max_size=9))\n'
        'def first_pair(text): return text.index("()") if "()" in text else None'
    )
    assert solved(reference, 'def f(s): return s.find("()")', "found.py").verdict == "pass"
    assert solved(reference, 'def f(s): return s.rfind("()")', "found.py").verdict == "wrong"


def test_equal_content_is_one_problem_wherever_it_lies(own, tmp_path):
    first = problem_named(own(COMPLEMENT))
    plan, copy = plan_for(first, 0, 0.05, ""), tmp_path / "a: b" / "other.py"
    copy.parent.mkdir()
    (tmp_path / "own.py").rename(copy)
    second = problem_named(f"problem:{copy}")
    assert plan_for(second, 0, 0.05, "") is plan
    assert problem_named(second.reference) is first
    copy.write_bytes(b"\xef\xbb\xbf" + copy.read_bytes().replace(b"\n", b"\r\n"))
    resaved = problem_named(f"problem:{copy}:reverse_complement")
    assert resaved is not first
    assert [t.case for t in Plan(resaved, 0, 0.05, "").small] == [t.case for t in plan.small]


def test_what_is_too_costly_is_counted_and_never_asked(own):
    source = """
@stringcheck.problem(st.text("AC", min_size=1, max_size=6))
def subsequences(text):
    found = set()
    try:
        for mask in range(2 ** len(text)):
            found.add(bin(mask).count("1") * text[mask % len(text)])
    except:
        pass
    return len(found)
"""
    problem = problem_named(own(source))
    assert 6 < max(trial.size for trial in all_trials(problem)) < 20
    with pytest.raises(TooCostlyError):
        problem.oracle(text="AC" * 20)


BODY = "@stringcheck.problem(dna%s)\ndef f(text):\n    %s\n    return text[::-1]"
FAULTS = {
    "def f(:": "syntax error in line 5",
    "import helpers_beside_it": "must stand alone",
    "def f(text): pass": "no function in it has the decorator",
    "@stringcheck.problem\ndef f(text): pass": "needs Hypothesis strategies",
    BODY % ("", "pass") + "\n" + BODY.replace("f(", "g(") % ("", "pass"): "Add one of :f, :g",
    BODY % (", dna", "pass"): r"but f takes \(text\)",
    BODY % (".map(str.encode)", "pass"): "An input must be a string",
    BODY % ("", "1 / (len(text) - 3)"): "from the strategy: ZeroDivisionError.*\n  line 7",
    BODY % ("", "os._exit(4)"): "exits with code 4",
    BODY % ("", "while len(text) == 3: pass"): "takes too long",
    BODY % ("", "return print(text)"): "None is right on every",
    BODY % (", ties=True", "pass"): "one or more answers",
    BODY % (", valid=lambda text: text == 'A'", "pass"): "a check needs 20",
    BODY % (", examples=[('AC', 'AC')]", "pass"): "an example and the function disagree",
    BODY % (", families={'flat': lambda n: 'AC'}", "pass"): "does not grow",
}


@pytest.mark.parametrize(("source", "words"), FAULTS.items(), ids=list(FAULTS.values()))
def test_a_fault_of_the_file_is_never_the_solutions(own, solved, source, words):
    with pytest.raises(
        UsageError, match=f"(?s)the problem's file .* is at fault: .*{words}"
    ) as raised:
        solved(own(source), "def solve(text): return text[::-1]")
    assert not isinstance(raised.value, LoadError)


def test_answers_are_read_by_the_form_of_the_functions():
    read = reader_for([{"tuple": [1, [2, 1], {"set": ["b", "a"]}]}, None])
    assert read([3.0, [2, 1], ["z", "y"]]) == [3, [2, 1], ["y", "z"]]
    assert read(None) is None
    counts = reader_for([{"dict": {"A": 1}}])
    assert counts([["C", 2], ["A", 1]]) == counts({"A": 1, "C": 2}) == {"A": 1, "C": 2}
    for reader, value in [(read, [True, [], []]), (read, [1, []]), (counts, [["A", 1], ["A", 1]])]:
        with pytest.raises(MalformedError):
            reader(value)


def test_a_family_gives_a_verdict_on_cost(tmp_path):
    problem = problem_named(NONSHARED)
    (tmp_path / "s.py").write_text(LAST_SHORTEST)
    target = resolve(problem, f"{tmp_path}/s.py:solve")
    verdicts = [next(complexity(problem, target, Question(b, effort=0.2))) for b in ("n", "n^2")]
    assert [row["verdict"] for row in verdicts] == ["exceeds", "within"]


def test_run_gives_each_input_a_flag_and_refuses_what_the_function_cannot_take(
    own, capsys, tmp_path
):
    (tmp_path / "genome.fa").write_text(">one\naacg\n")
    flags = vars(InputFlags(text=f"{tmp_path}/genome.fa")) | vars(FitFlags())
    run.command(problem=own(COMPLEMENT), **flags)
    assert json.loads(capsys.readouterr().out) == "CGTT"
    with pytest.raises(UsageError, match="KeyError: 'N'"):
        problem_named(own(COMPLEMENT)).validate({"dna": "AN"})


def test_the_command_line_asks_for_the_prefix_and_keeps_known_failures(cli, tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    done = cli("check", "nonshared.py", "s.py")
    assert (done.returncode, "Name it as problem:nonshared.py" in done.stderr) == (2, True)
    (tmp_path / "s.py").write_text(LAST_SHORTEST.replace("s, t):", "s, t):\n    (s + t)[2]"))
    words = ("problem:nonshared.py", "s.py:solve", "--effort", 0.02, "--known", "known.toml")
    assert cli("check", *words, "--add-known").returncode == 1
    options = {"known": tmp_path / "known.toml", "effort": 0.02}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path)
        assert stringcheck.check(words[0], "s.py:solve", **options).verdict == "known"


@given(stringcheck.strategy(NONSHARED))
def test_its_strategy_gives_valid_cases(case):
    assert case.keys() == {"a", "b"}
    assert case["a"] not in case["b"]


def test_the_file_loads_none_of_our_other_packages():
    code = f"import runpy, sys; runpy.run_path({str(EXAMPLE)!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "stringcheck" in loaded.split()
    assert not {"algorithms", "conformance", "asv_benchmarks", "reports"} & {*loaded.split()}
