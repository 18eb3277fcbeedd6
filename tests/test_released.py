"""What was released keeps working. Add to the files in `released/`, and never take from them."""

import json
import shlex
import shutil
from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest
from repositories import Scratch
from typer.main import get_command

import stringcheck
from algorithms.registry import implementations
from asv_benchmarks.families import families_of
from conformance.checking.judge import FAILING
from conformance.checking.known import Entry, read_known
from conformance.checking.settings import Settings
from conformance.grading.assignment import Assignment, Part, read_assignment
from conformance.grading.students import Student
from conformance.spec.areas import Area
from conformance.spec.faults import Way
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.fits.fit import Pins
from conformance.targets.session import Session
from conformance.targets.target import resolve_all
from reports.measure.fitted import fit_fields
from reports.measure.history.store import load_history
from reports.measure.marking.course import Grade
from reports.measure.marking.marks import Mark, Marked, Standing
from reports.render.gradebook import grade_book, json_row
from stringcheck.app import app

RELEASED = Path(__file__).with_name("released")
FORMAT_1 = RELEASED / "format-1"


def public_names():
    names = {
        "areas": list(Area),
        "fails_by": [*FAILING, *Way],
        "api": stringcheck.__all__,
        "api Options": list(stringcheck.Options.__annotations__),
        "api Result": [field.name for field in fields(stringcheck.Result)],
        "api Failure": [field.name for field in fields(stringcheck.Failure)],
        "json fit": list(fit_fields(problem := all_problems()[0], resolve_all(problem, [])[0])),
    }
    grade = Grade(Student("a"), {"p": Marked((Mark("core", 1, Standing.EARNED, "pass"),))}, {})
    row, book = json_row(grade), grade_book(Assignment(Path(), "", ()), [])
    names["json grade"] = [*row, *row["parts"]["p"], *row["parts"]["p"]["marks"][0], *Standing]
    names["csv grade"] = book.strip().split(",")
    for name, command in get_command(app).commands.items():
        names[f"command {name}"] = [o for p in command.params for o in p.opts if o[0] == "-"]
    for problem in all_problems():
        names[f"targets {problem.name}"] = [entry.name for entry in implementations(problem.name)]
        names[f"families {problem.name}"] = [family.name for family in families_of(problem.name)]
    return names


def test_no_public_name_is_lost():
    today = public_names()
    for line in (RELEASED / "names.txt").read_text().splitlines():
        group, names = line.split(":")
        assert set(names.split()) <= set(today[group]), group


def test_a_saved_report_keeps_its_examples(cli, tmp_path):
    shutil.copy(FORMAT_1 / "results-with-examples.json", tmp_path / "results.json")
    assert cli("report", "--redraw", "--out", ".").returncode == 0
    assert list(pd.read_csv(tmp_path / "examples.csv")["verdict"]) == ["pass"] * 6
    page = (tmp_path / "last-to-first.html").read_text()
    assert "smnpbnnaaaaa$a" in page
    assert page.count("The sorted rotations") == 3


def test_a_saved_report_is_redrawn_whole(cli, tmp_path):
    shutil.copy(FORMAT_1 / "results.json", tmp_path)
    assert cli("report", "--redraw", "--out", ".").returncode == 0
    checks = pd.read_csv(tmp_path / "conformance.csv").set_index("target")["verdict"].to_dict()
    assert checks == {"kmp": "pass", "z": "pass", "w.py:wrong": "wrong"}
    stored = json.loads((FORMAT_1 / "results.json").read_text())
    points = [p for row in stored["costs"] for curve in row["curves"] for p in curve["points"]]
    assert list(pd.read_csv(tmp_path / "costs.csv")["cost"]) == [p["cost"] for p in points]
    assert "mine.py:table" in (tmp_path / "index.html").read_text()


@pytest.mark.parametrize(
    ("name", "meter"), [("history", "comparisons"), ("history-native", "instructions")]
)
def test_stored_history_opens_whole(tmp_path, name, meter):
    repository = Scratch(tmp_path)
    file = tmp_path / f".git/stringcheck/history/{repository.commit({})}.json"
    file.parent.mkdir(parents=True)
    shutil.copy(FORMAT_1 / f"{name}.json", file)
    history = load_history(tmp_path)
    [record] = json.loads(file.read_text())["targets"]
    assert {row["family"]: row[meter] for row in history["rows"]} == {
        family: reading[meter] for family, reading in record["readings"].items()
    }
    assert [step["factor"] for step in history["steps"]] == [c["factor"] for c in record["changes"]]
    assert history["steps"]


def test_known_failures_open_whole():
    inputs = {"text": "aaa", "pattern": "aa"}, {"text": "ababa", "pattern": "aba"}
    texts = "mine", "1.0", "It skips overlaps.", "assert search('aaa', 'aa') == [0, 1]"
    expected = Entry("exact-match", "kmp.py:search", inputs, *texts, any_shape=True)
    assert read_known(FORMAT_1 / "known.toml") == (expected,)
    [entry] = read_known(FORMAT_1 / "known-with-ways.toml")
    assert entry.fails_by == ("missing", "IndexError")


def test_a_programs_replies_keep_their_meaning():
    problem = problem_named("edit-distance")
    script = 'while read -r _ && read -r reply <&3; do echo "$reply"; done 3<"$0"'
    name = "cmd:" + shlex.join(["sh", "-c", script, str(FORMAT_1 / "replies.jsonl")])
    with Session(problem, resolve_all(problem, [name])[0]) as session:
        outcomes = [session.ask({"a": "a", "b": "b"}, 5) for _ in range(3)]
    assert session.accepts == {"cutoff", "osa", "damerau"} <= problem.optional.keys()
    assert [each.status for each in outcomes] == ["answer", "error", "declined"]


def test_an_assignment_opens_whole():
    assignment = read_assignment(FORMAT_1 / "assignment.toml")
    assert (assignment.title, assignment.supply) == ("Every key", (FORMAT_1 / "known.toml",))
    first, second = assignment.parts
    assert first == Part(
        *("first", "exact-match", "kmp.*", "search", {"core": 6, "unicode": 0.5, "bound": 3}),
        *("n + m", ("all-a",), {"unicode"}, True, Settings(7, 0.05, timeout=3, memory=512)),
        Pins("search(text, pattern)", answer="returned", where="len(pattern) >= 2"),
    )
    fix = "match=1", "gap=-2"
    assert second.pins == Pins("", "{a}\n{b}\n", "in.txt", "in.txt", fix=fix, alphabet="ACGT")
