"""`stringcheck.solver` and `stringcheck.prepare`."""

import ast
import doctest
import inspect
import json
import os
import pickle
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from itertools import islice, zip_longest
from pathlib import Path
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

import stringcheck
from algorithms.registry import entries, implementations
from asv_benchmarks import meters
from conformance.checking.judge import judge
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Trial
from conformance.targets.outcome import Outcome, Status
from conformance.targets.worker.values import plain
from stringcheck import CheckError, prepare, solver

ROOT = Path(__file__).parents[1]
ENTRIES = [entry for problem in all_problems() for entry in implementations(problem.name)]
PREPARED = [entry for entry in ENTRIES if entry.matcher]


def each(chosen):
    return pytest.mark.parametrize("entry", chosen, ids=lambda e: f"{e.problem}-{e.name}")


@cache
def cases_of(name):
    """Small valid cases, of the required inputs alone."""
    problem, rng = problem_named(name), Random(0)
    drawn = ({key: case[key] for key in problem.inputs} for case in map(problem.draw, [rng] * 40))
    return [case for case in drawn if not problem.objection(case)]


def assert_right(entry, case, answer):
    outcome = Outcome(Status.ANSWER, json.loads(json.dumps(plain(answer))))
    attempt = judge(Trial(problem_named(entry.problem), case), outcome, entry.heuristic)
    assert not attempt.failed, (case, answer, attempt.reason)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_entry_takes_the_problems_inputs_in_order_and_by_name(problem):
    for entry in filter(lambda entry: entry.installed, implementations(problem.name)):
        parameters = inspect.signature(solver(problem.name, entry.name)).parameters.values()
        required = [(each.name, each.kind) for each in parameters if each.default is each.empty]
        either_way = inspect.Parameter.POSITIONAL_OR_KEYWORD
        assert required == [(name, either_way) for name in problem.inputs], entry.name


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_textbook_entry_gives_a_whole_right_answer(problem):
    for entry in implementations(problem.name):
        if entry.origin == "textbook":
            solve = solver(problem.name, entry.name)
            first, second, *_ = cases_of(problem.name)
            for case, answer in (first, solve(*first.values())), (second, solve(**second)):
                assert not isinstance(answer, Iterator), entry.name
                assert_right(entry, case, answer)


def test_a_librarys_generator_comes_as_a_list():
    assert solver("exact-match", "re")("aaa", "aa") == [0, 1]


def test_optional_inputs_go_by_name():
    assert solver("edit-distance", "table")("ab", "ba", osa=True) == 1
    by_reduction = solver("global-alignment", "semiglobal")
    assert by_reduction("A", "A", 1, -1, -1, matrix={"A": {"A": 7}}) == (7, "A", "A")
    with pytest.raises(TypeError, match=r"gotoh\(\) .* 'osa'"):
        solver("edit-distance", "gotoh")("ab", "ba", osa=True)


def test_nothing_stands_between_the_caller_and_a_plain_function():
    for entry in entries():
        if entry.problem == "edit-distance" and entry.installed and not entry.options:
            code = solver(entry.problem, entry.name).__code__
            assert code.co_qualname == entry.load().__code__.co_qualname
            assert code.co_filename == entry.load().__code__.co_filename


@pytest.mark.parametrize(
    ("problem", "name", "words"),
    [
        ("exact_mach", "kmp", "unknown problem 'exact_mach'. Did you mean 'exact-match'"),
        ("sudoku", "kmp", "stringcheck list"),
        ("exact-match", "Boyer_More", "'Boyer_More'. Did you mean 'boyer-moore'"),
        ("edit-distance", "kmp", "There are table, "),
        ("problem:mine.py", "kmp", "problem of your own"),
    ],
)
def test_an_unknown_name_is_an_error_with_advice(problem, name, words):
    for make in solver, prepare:
        with pytest.raises(CheckError, match=words):
            make(problem, name)


@pytest.mark.parametrize(
    ("name", "module", "extra"), [("fast", "numba", "fast"), ("edlib", "edlib", "peers")]
)
def test_a_missing_library_is_an_error_with_the_extra(monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(CheckError, match=rf"needs {module}, which is not installed.*\[{extra}\]"):
        solver("edit-distance", name)


def test_a_broken_library_is_an_error_with_the_cause(monkeypatch, tmp_path):
    (tmp_path / "edlib.py").write_text("raise ImportError('built for another Python')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "edlib", raising=False)
    with pytest.raises(CheckError, match="edlib does not load: built for another Python"):
        solver("edit-distance", "edlib")


def test_a_refused_input_is_a_value_error():
    with pytest.raises(ValueError, match="at most 1,500"):
        solver("exact-match", "suffix-trie")("a" * 2000, "a")
    with pytest.raises(ValueError, match="empty"):
        solver("exact-match", "kmp")("a", "")
    with pytest.raises(ValueError, match="Biopython takes no empty sequence"):
        solver("edit-distance", "biopython")("", "A")


@pytest.mark.parametrize(
    "page",
    [
        "library-authors/python-api.md",
        "problems/alignment.md",
        "problems/exact-matching.md",
        "problems/indexes.md",
        "problems/performance.md",
        "problems/read-mapping.md",
    ],
)
def test_the_manuals_examples(page):
    failed, tried = doctest.testfile(str(ROOT / "docs" / page), False, encoding="utf-8")
    assert tried
    assert not failed


def test_the_package_imports_itself_only_in_the_form_that_is_redirected():
    for file in (ROOT / "algorithms").rglob("*.py"):
        imports = [n for n in ast.walk(ast.parse(file.read_text())) if isinstance(n, ast.Import)]
        assert "algorithms" not in {a.name.split(".")[0] for n in imports for a in n.names}, file


def printed(code, folder, *path):
    """What a program in the folder prints."""
    path = os.pathsep.join(map(str, [*path, ROOT]))
    environment = os.environ | {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(folder / "kept")}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).strip()


BESIDE_THEIR_OWN = """
import sys, stringcheck
assert not {{"algorithms", "conformance", "reports", "asv_benchmarks"}} & set(sys.modules)
{before}
print(stringcheck.solver("exact-match", "fm-index")("abc", "bc"), end=" ")
import {module} as theirs
print(stringcheck.prepare("exact-match", "kmp", "aa")("aaa"), theirs.OWNER)
assert sys.modules["{module}"] is theirs
loaded = [name for name in sys.modules if name.partition(".")[0] == "algorithms"]
assert all("{module}".startswith(name) for name in loaded), loaded
assert not {{"conformance", "reports", "asv_benchmarks", "numba", "numpy"}} & set(sys.modules)
"""


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize("module", ["algorithms", "algorithms.exact.kmp"])
def test_beside_a_users_own_algorithms(tmp_path, module, is_first):
    file = tmp_path / f"{module.replace('.', '/')}.py"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("OWNER = 'student'")
    for package in file.relative_to(tmp_path).parents[:-1]:
        (tmp_path / package / "__init__.py").touch()
    code = BESIDE_THEIR_OWN.format(module=module, before=f"import {module}" * is_first)
    assert printed(code, tmp_path) == "[1] [0, 1] student"


PROBE = """
import numpy as np
from algorithms.compiled.kernels import kernel
from algorithms.compiled.vectors import popcount
from algorithms.implementation import Implementation

@kernel
def ones(word):
    return popcount(word)

def solve(word):
    return np.array([ones(word), len(ones.stats.cache_hits)])

ENTRIES = [Implementation("fast", "probe", "algorithms.probe.entries:solve", "1", "1", "compiled")]
"""


def test_kernels_are_kept_on_disk_beside_a_users_own_algorithms(tmp_path):
    """On a copy, with a kernel that is quick to compile. The plain package runs it first."""
    pytest.importorskip("numba")
    site = tmp_path / "site"
    for package in "algorithms", "stringcheck":
        shutil.copytree(ROOT / package, site / package, ignore=lambda *_: ["__pycache__"])
    (site / "algorithms/probe").mkdir()
    (site / "algorithms/probe/entries.py").write_text(PROBE)
    plainly = "from algorithms.probe.entries import solve; print(solve(7))"
    assert printed(plainly, tmp_path, site) == "[3 0]"
    (tmp_path / "algorithms.py").write_text("raise SystemExit('this one is not ours')")
    code = "import stringcheck; print(repr(stringcheck.solver('probe', 'fast')(7)))"
    assert [printed(code, tmp_path, site) for _ in range(2)] == ["array([3, 0])", "array([3, 1])"]


def test_functions_and_answers_can_be_sent_to_another_process(tmp_path):
    align = solver("global-alignment", "gotoh")
    by_reduction, find = solver("first-match", "z"), prepare("multi-match", "trie", ["b", "a"])
    sent = pickle.dumps((align("A", "A", 1, -1, -1), align, by_reduction, find))
    (tmp_path / "algorithms.py").write_text("raise SystemExit('this one is not ours')")
    code = f"import pickle; answer, align, first, find = pickle.loads({sent!r})\n"
    code += "print(answer == align('A', 'A', 1, -1, -1), first('ab', 'b'), find('a'))"
    assert printed(code, tmp_path) == "True 1 [(0, 1)]"


def texts_for(case):
    """Its own text, and others in which the pattern occurs, or nearly, or cannot."""
    word = case.get("pattern") or "".join(case["patterns"])
    return [case["text"], "", word[:-1], word * 2, word[1:] + "é" + word, case["text"][::-1]]


@each(PREPARED)
def test_a_prepared_function_is_right_on_text_after_text(entry):
    for case in cases_of(entry.problem)[:12]:
        find = prepare(entry.problem, entry.name, *islice(case.values(), 1, None))
        for text in texts_for(case):
            answer = find(text)
            assert isinstance(answer, int if entry.problem == "first-match" else list)
            assert_right(entry, case | {"text": text}, answer)


@each([entry for entry in PREPARED if not entry.via])
def test_searches_of_one_matcher_can_be_interleaved(entry):
    build = getattr(import_module(entry.entry.partition(":")[0]), entry.matcher)
    for case in cases_of(entry.problem)[:12]:
        matcher, texts = build(*islice(case.values(), 1, None)), texts_for(case)
        turns = list(zip_longest(*map(matcher.search, texts)))  # one hit from each, in turn
        for i, text in enumerate(texts):
            hits = [turn[i] for turn in turns if turn[i] is not None]
            assert_right(entry, case | {"text": text}, hits)


@each(PREPARED)
def test_a_search_does_not_prepare_again(entry):
    """On a short text, a pattern ten times as long costs not one step more."""

    def steps(m):
        known = {"pattern": "ab" * m, "patterns": ["ab" * m, "b" * m], "k": 1}
        inputs = [known[name] for name in problem_named(entry.problem).inputs if name != "text"]
        find = prepare(entry.problem, entry.name, *inputs)
        return meters.steps(SimpleNamespace(solve=find), "cab")[1]

    assert steps(10) == steps(100)


def test_what_was_prepared_is_safe_from_later_changes():
    patterns = ["ab", "b"]
    find = prepare("leftmost-longest-match", "trie", patterns=patterns)
    patterns.clear()
    assert find("abb") == pickle.loads(pickle.dumps(find))("abb") == [(0, 0), (2, 1)]


def test_a_text_of_bytes_is_refused_and_not_searched_in_vain():
    with pytest.raises(TypeError, match="the text must be a str, not bytes"):
        prepare("exact-match", "kmp", "ab")(b"abab")


def test_inputs_from_numpy_or_a_generator_can_be_prepared():
    assert prepare("multi-match", "trie", iter("ab"))("b") == [(0, 1)]
    assert prepare("hamming-match", "shift-add", np.str_("ab"), np.int64(1))("bb") == [0]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (("exact-match", "kmp", ""), ValueError, "empty"),
        (("first-match", "trie", ""), ValueError, "empty"),
        (("exact-match", "kmp", b"ab"), TypeError, "must be a str, not bytes"),
        (("exact-match", "kmp", "text", "pattern"), TypeError, "takes pattern: too many"),
        (("multi-match", "trie", "ab"), TypeError, "list of str"),
        (("multi-match", "trie", {"a", "b"}), TypeError, "list of str"),
        (("multi-match", "trie", [b"a"]), TypeError, "list of str"),
        (("approximate-match", "myers", "ab"), TypeError, "takes pattern, k: missing"),
        (("approximate-match", "myers", "ab", -1), ValueError, "0 or more"),
        (("approximate-match", "myers", "ab", 0.5), TypeError, "whole number"),
        (("approximate-match", "sellers", "ab", 1), CheckError, "one of bitap, myers"),
        (("bwt", "rotations"), CheckError, "prepares no pattern. Use stringcheck.solver$"),
        (("exact-match", len, "ab"), TypeError, "name"),
    ],
)
def test_a_mistake_is_refused_when_preparing(arguments, error, words):
    with pytest.raises(error, match=words):
        prepare(*arguments)


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        ("approximate-match", "bitap"),
        ("approximate-match", "myers"),
        ("hamming-match", "shift-add"),
    ],
)
def test_a_prepared_matcher_keeps_its_size_limit(problem, name):
    class Long(str):
        def __len__(self):
            return 10**13

    with pytest.raises(ValueError, match="takes at most"):
        stringcheck.prepare(problem, name, "ab", 1)(Long())
