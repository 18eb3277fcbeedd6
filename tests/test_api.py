import os
import subprocess
import sys

import pytest

import stringcheck

CASE = {"text": "aaa", "pattern": "aa"}
USERS_TESTS = """
import ctypes, functools, re, sys
import algorithms, stringcheck

CASE = {"text": "aaa", "pattern": "aa"}

@functools.cache
def starts(text, pattern, i=0):
    return [] if i > len(text) else [i] * text.startswith(pattern, i) + starts(text, pattern, i + 1)

def test_own_module():
    stringcheck.assert_conforms("exact-match", algorithms.search, effort=0.02)
    assert not {"conformance", "reports", "asv_benchmarks"} & set(sys.modules)

def test_cached_function_of_the_test_file():
    stringcheck.assert_conforms("exact-match", starts, input=CASE)

def test_segfault():
    stringcheck.assert_conforms("exact-match", lambda t, p: ctypes.string_at(0), input=CASE)

def test_overlaps():
    def search(pattern, text):
        return [hit.start() for hit in re.finditer(re.escape(pattern), text)]
    stringcheck.assert_conforms("exact-match", search, effort=0.02)
"""


@pytest.mark.parametrize("mode", ["prepend", "importlib"])
def test_in_a_project_with_its_own_algorithms_module(tmp_path, mode):
    (tmp_path / "algorithms.py").write_text(
        "def search(text, pattern):\n"
        "    return [i for i in range(len(text)) if text.startswith(pattern, i)]\n"
    )
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests" / "test_mine.py").write_text(USERS_TESTS)
    environment = {"PYTHONPATH": str(tmp_path), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", f"--import-mode={mode}"],
        cwd=tmp_path,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert "2 failed, 2 passed" in done.stdout, done.stdout
    for words in ("Segmentation fault", "text='aaa', pattern='aa'", "overlapping occurrences"):
        assert words in done.stdout
    assert "_api.py" not in done.stdout


def test_a_closure_fails_and_its_counterexample_is_tried_first_next_time():
    shift = 1

    def search(text, pattern):
        return [i + shift for i in range(len(text)) if text.startswith(pattern, i)]

    first = stringcheck.check("exact-match", search, effort=0.02)
    assert (bool(first), first.verdict, first.failure.got) == (False, "wrong", [1])
    assert first.failure.replay.startswith("stringcheck.check('exact-match', function, input={")
    again = stringcheck.check("exact-match", search, effort=0.02, seed=5)
    assert again.failure.input == first.failure.input
    assert "found by  an earlier run" in str(again)


def test_nothing_checked_is_no_pass():
    with pytest.raises(AssertionError, match="skipped"):
        stringcheck.assert_conforms(
            "exact-match", "kmp", input={"text": "é", "pattern": "é"}, without="unicode"
        )


def test_mistakes_raise_with_their_cause():
    with pytest.raises(stringcheck.CheckError, match="Did you mean 'exact-match'"):
        stringcheck.check("exact-mach", "kmp")
    with pytest.raises(stringcheck.CheckError, match=r"takes \(text\)"):
        stringcheck.check("exact-match", lambda text: [])
    generator = (i for i in ())
    with pytest.raises(stringcheck.CheckError, match="cannot send"):
        stringcheck.check("exact-match", lambda text, pattern: generator)
    with pytest.raises(TypeError, match="unknown option 'sead'"):
        stringcheck.check("exact-match", "kmp", sead=1)


def test_a_truth_value_still_serves_as_a_number():
    assert stringcheck.check("z-array", "z", seed=True, input={"text": "aa"}).verdict == "pass"
