"""The flags that pin a fit, and what the command line says of code that cannot be called."""

import json
import os
import re
import shlex
import shutil

import pytest
from fitting import EFFORT, TWINS, only_core, saved, thorough, usually
from typer.testing import CliRunner

from conformance.errors import UsageError
from stringcheck.app import app

pytestmark = pytest.mark.usefixtures("shared_builds")

SEARCH = """
def find(text, pattern, first=0):
    return [i + first for i in range(len(text)) if text.startswith(pattern, i)]

def from_one(text, pattern):
    return find(text, pattern, 1)
"""
MARKS = """
def search(text, pattern):
    return "".join("^" if text.startswith(pattern, i) else " " for i in range(len(text)))
"""
ONE_ENTRY = [name for name in TWINS if name not in ("two-entries", "coursera-trie-matching")]
GUESSED = ("z-array-with-no-clue", "labels-in-one-string")
"""Their wrong twins get no probe right, so the fit is a guess, which the right twins belie."""


class Run:
    """`stringcheck check` in this process, on `core`. A `UsageError` is exit code 2."""

    def __init__(self, *words, report):
        report.unlink(missing_ok=True)
        words = ["check", *words, "--effort", EFFORT, "--fresh", "--json", report]
        with only_core():
            done = CliRunner().invoke(app, list(map(str, words)))
        self.code, self.text = done.exit_code, done.output
        if isinstance(done.exception, UsageError):
            self.code, self.text = 2, str(done.exception)
        elif not isinstance(done.exception, SystemExit | None):
            raise done.exception
        self.rows = json.loads(report.read_text())["results"] if report.exists() else []

    def printed(self, label):
        """The words on the line with this label."""
        [line] = [each for each in self.text.splitlines() if each.startswith(f"  {label} ")]
        return shlex.split(line)[1:]


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: Run(*words, report=tmp_path / "report.json")


def gist(row):
    return [row.get(key) for key in ("verdict", "input", "got", "areas", "cases")]


@pytest.mark.parametrize(
    "name", usually(["built-in-scores", "bad-characters-in-a-dict"], ONE_ENTRY)
)
def test_the_printed_flags_and_the_replay_give_the_same_verdict(name, check, tmp_path):
    twins = TWINS[name]
    target = twins.wrong(tmp_path / "it's here")
    found = check(twins.problem, target)
    pinned = check(twins.problem, target, *found.printed("fit"))
    assert (found.code, pinned.code) == (1, 1), pinned.text
    assert gist(pinned.rows[0]) == gist(found.rows[0])
    assert pinned.printed("fit")[:4] == found.printed("fit")[:4]
    replayed = check(*found.printed("replay")[2:])
    assert replayed.code == 1, replayed.text
    assert gist(replayed.rows[0])[:3] == gist(found.rows[0])[:3]

    twins.right(tmp_path / "it's here")
    assert check(*found.printed("replay")[2:]).code == int(name in GUESSED)


@pytest.mark.parametrize(
    ("name", "flags", "code"),
    [
        ("count", "--call 'PatternCount(pattern, text)' --answer count", 1),
        ("ends", "--call 'shift_and(text, pattern)' --answer ends", 1),
        ("rosalind-data-file", r"--stdin '{text} {pattern}' --opens rosalind_subs.txt", 0),
        ("arguments", "--args '{b} {a}'", 0),
        ("score-alone", "--fix gap=-1", 1),
    ],
)
def test_what_is_pinned_is_not_inferred(name, flags, code, check, tmp_path):
    twins, words = TWINS[name], shlex.split(flags)
    run = check(twins.problem, twins.right(tmp_path), *words)
    assert run.code == code, run.text
    assert all(word in " ".join(run.printed("fit")) for word in words), run.text


def test_where_narrows_the_job_and_says_so(check, tmp_path):
    target = TWINS["ends"].wrong(tmp_path, ("state = 0", "state = 0; assert len(pattern) < 9"))
    run = check("exact-match", target, "--where", "len(pattern) < 9")
    assert run.code == 0, run.text
    assert "len(pattern) < 9 is false" in run.text


def test_a_job_without_inputs_is_no_pass(check, tmp_path):
    run = check("exact-match", TWINS["ends"].wrong(tmp_path), "--where", "len(pattern) < 0")
    assert run.code in (2, 3), run.text


BAD_FLAGS = [
    ("--call 'find(text, pattern'", "never closed"),
    ("--call 'fnid(text, pattern)'", "fnid"),
    ("--call 'fnid(text, pattern)' --answer returned", "fnid"),
    ("--call 'find(txt, pattern)' --answer returned", "txt"),
    ("--call 'find(text)' --answer returned", "pattern"),
    ("--call 'find(text, pattern, 0, 0)' --answer returned", "arguments"),
    ("--call 'find(text, pattern)' --stdin '{text}'", "--call is for a function"),
    ("--stdin '{txt} {pattern}'", "txt"),
    ("--stdin '{text'", "cannot read the layout"),
    ("--stdin '{-text} {pattern}'", "{-text}"),
    ("--stdin '{text.upper} {pattern}'", "{text.upper}"),
    ("--stdin '{text}'", "pattern"),
    ("--stdin '{text} {pattern}' --answer printed", "nothing"),
    ("--args '{text} \"{pattern}'", "quotation"),
    ("--args '{text} {motif}'", "motif"),
    ("--opens .", "--opens"),
    ("--answer one-basd", "one-based"),
    ("--answer one-based,ends", "both"),
    ("--answer printed,line=last", "number"),
    ("--answer written", "file's name"),
    ("--fix match=1", "match"),
    ("--fix pattern=ACGT", "cannot fix"),
    ("--where 'len(pattern) >'", "no expression"),
    ("--where 'len(motif) > 2'", "motif"),
]


@pytest.mark.parametrize(("flags", "says"), BAD_FLAGS, ids=[flags for flags, _ in BAD_FLAGS])
def test_a_bad_flag_is_named_and_is_no_finding(flags, says, check, tmp_path):
    run = check("exact-match", saved(tmp_path, "search.py", SEARCH), *shlex.split(flags))
    assert run.code == 2, run.text
    assert says in run.text


@pytest.mark.parametrize(
    ("fix", "says"),
    [("gap", "number"), ("gap=wide", "number"), ("gap=2", "gap"), ("matrix=BLOSSOM62", "BLOSUM62")],
)
def test_a_bad_score_is_named(fix, says, check, tmp_path):
    run = check("global-alignment", TWINS["score-alone"].right(tmp_path), "--fix", fix)
    assert run.code == 2, run.text
    assert says in run.text


def test_a_named_function_is_judged_on_its_value_and_the_hint_gives_the_flag(check, tmp_path):
    target = saved(tmp_path, "search.py", SEARCH) + ":from_one"
    run = check("exact-match", target)
    assert (run.code, run.rows[0]["verdict"], run.rows[0]["fit"]) == (1, "wrong", None)
    assert run.printed("hint")[-2:] == ["--answer", "one-based"]
    assert check("exact-match", target, "--answer", "one-based").code == 0


def test_the_hint_gives_no_flag_for_a_bug(check, tmp_path):
    run = check("exact-match", TWINS["two-entries"].wrong(tmp_path) + ":rabin_karp")
    assert run.code == 1
    assert "--" not in run.rows[0]["hint"]


@pytest.mark.parametrize(
    "bug",
    [
        ("range(n - m + 1)", "range(n - m)"),
        pytest.param(("pow(256, m - 1, q)", "pow(256, m, q)"), marks=thorough),
        ("if s < n - m:", "if s <= n - m:"),
    ],
    ids=["at an edge", "on most inputs", "raising on all"],
)
def test_a_right_entry_does_not_cover_for_a_wrong_one(bug, check, tmp_path):
    run = check("exact-match", TWINS["two-entries"].wrong(tmp_path, bug))
    passes = {row["fit"]["entry"]: row["verdict"] == "pass" for row in run.rows}
    assert (run.code, passes) == (1, {"naive": True, "rabin_karp": False}), run.text


def test_when_nothing_fits_it_says_what_was_tried_and_what_to_edit(check, tmp_path):
    target = saved(tmp_path, "marks.py", MARKS)
    run = check("exact-match", target)
    assert run.code == 2, run.text
    assert run.printed("tried") == ["--call", "search(text, pattern)"]
    assert "it returned" in run.text
    assert "--call" in run.printed("next")
    edited = "[i for i, mark in enumerate(search(text, pattern)) if mark == '^']"
    assert check("exact-match", target, "--call", edited).code == 0


@pytest.mark.parametrize(
    ("file", "source", "says"),
    [
        ("kmp.c", "int find(char *t, char *p)\n{\n    return missing;\n}\n", "kmp.c:3"),
        pytest.param(
            "kmp.cpp", "int f(char *t)\n{\n    return q;\n}\n", "kmp.cpp:3", marks=thorough
        ),
        ("K.java", "class K {\n  int f(String t, String p) {\n    return q;\n}}\n", "K.java:3"),
        ("kmp.js", "function find(t, p) {\n  let i;\n  return (;\n}\n", "kmp.js, line 3"),
        ("kmp.py", "def find(t, p):\n    i = 0\n    return (]\n", "line 3"),
        ("kmp.py", "def find(t, p):\n    print 'at', t.find(p)\n", "Python 2"),
        ("kmp.py", "def find(t, p):\n    return [i for i in xrange(len(t))]\n", "Python 2"),
        ("kmp.py", "", "no function"),
        ("kmp.rs", "fn main() {}\n", "cmd:"),
    ],
)
def test_code_that_cannot_run_is_no_finding(file, source, says, check, tmp_path):
    run = check("exact-match", saved(tmp_path, file, source))
    assert run.code == 2, run.text
    assert says in run.text


@pytest.mark.parametrize("text", ["print('hello')\n", "[]", '{"cells": 3}', ""])
def test_a_file_that_is_no_notebook(text, check, tmp_path):
    (tmp_path / "hw.ipynb").write_text(text)
    run = check("edit-distance", "hw.ipynb")
    assert run.code == 2
    assert "no Jupyter notebook" in run.text


@pytest.mark.parametrize(
    ("file", "package"), [("a.c", "gcc"), ("a.cpp", "g++"), ("A.java", "jdk"), ("a.js", "nodejs")]
)
def test_a_missing_toolchain_names_its_package(file, package, cli, tmp_path):
    (tmp_path / file).write_text("class A {};\n")
    (tmp_path / "env").symlink_to(shutil.which("env"))
    done = cli("check", "exact-match", file, env={**os.environ, "PATH": str(tmp_path)})
    assert done.returncode == 2
    assert package in done.stderr.partition("package")[2]


def test_a_read_past_the_text_has_a_line_number(check, tmp_path):
    twins = TWINS["c-bytes"]
    run = check(twins.problem, twins.wrong(tmp_path))
    line = twins.source[: twins.source.index(twins.bug[0])].count("\n") + 1
    assert (run.code, run.rows[0]["verdict"]) == (1, "crash"), run.text
    assert re.search(rf"horspool\.c(:|, line )({line}|{line + 1})\b", run.text), run.text


def test_no_input_is_written_outside_the_scratch_copy(check, tmp_path):
    (kept := tmp_path / "kept.txt").write_text("mine")
    run = check("exact-match", "cmd:cat", "--opens", str(kept))
    assert (run.code, kept.read_text()) == (2, "mine")
    assert "--opens" in run.text


def test_code_with_letters_of_its_own_fits_once_they_are_given(check, tmp_path):
    source = SEARCH.partition("def from_one")[0].replace(
        "    return", "    assert set(text) <= set('wxyz')\n    return"
    )
    target = saved(tmp_path, "search.py", source)
    assert check("exact-match", target).code == 2
    assert check("exact-match", target, "--alphabet", "wxyz").code == 0
