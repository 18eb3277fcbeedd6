"""A target may decline an input. That is counted and shown, and earns it nothing."""

import csv
import json
import shlex
import sys
import venv
from xml.etree import ElementTree

import pytest
from courses import BOUND, PART, lay_out
from support import checked

import stringcheck
from conformance.grading.assignment import read_assignment
from conformance.grading.students import Student
from conformance.output.describe import describe
from conformance.spec.problems import problem_named
from conformance.targets.session import Session
from conformance.targets.target import resolve
from reports.measure.comparison.job import Budget
from reports.measure.comparison.ranking import compare
from reports.measure.marking.course import Course

pytestmark = pytest.mark.xdist_group("exact-match")

EXACT = problem_named("exact-match")
ADAPTER = """
from stringcheck import DeclinedError

def search(text, pattern):
    if {declines}:
        raise DeclinedError("not for me")
    return [i for i in range(len(text)) if text.startswith(pattern, i) and {reports}]
"""
PROGRAM = """
import json, sys
input()
print('{"protocol": 1}', flush=True)
for line in sys.stdin:
    print(json.dumps({"id": json.loads(line)["id"], **%r}), flush=True)
"""
NARROW = """
import parasail
import stringcheck

def score(a, b, match, mismatch, gap):
    if not (a and b and gap < 0 and max(abs(match), -mismatch, -gap) < 128):
        raise stringcheck.DeclinedError("its scores are bytes")
    matrix = parasail.matrix_create("".join({*a, *b}), match, mismatch, case_sensitive=True)
    result = parasail.sw_scan_8(a, b, -gap, -gap, matrix)
    if result.saturated:
        raise stringcheck.DeclinedError("saturated")
    return result.score
"""


def adapter(folder, declines, reports="True"):
    (folder / "a.py").write_text(ADAPTER.format(declines=declines, reports=reports))
    return f"{folder}/a.py:search"


def outcome_of(target, python=None):
    with Session(EXACT, resolve(EXACT, target, python)) as session:
        return session.ask({"text": "aa", "pattern": "a"}, 2)


def test_declined_inputs_are_counted_in_every_output(tmp_path, cli):
    target = adapter(tmp_path, "not (text + pattern).isascii() or len(text) == 9")
    files = "--json", "r.json", "--csv", "r.csv", "--junit", "r.xml"
    run = cli("check", "exact-match", target, "--effort", 0.05, "--without", "large", *files)
    [row] = json.loads((tmp_path / "r.json").read_text())["results"]
    assert (run.returncode, row["verdict"]) == (0, "pass")
    assert (row["areas"]["core"], row["areas"]["unicode"]) == ("pass", "declined")
    core, total = row["declined"]["core"], sum(row["declined"].values())
    assert f"{total:,} declined" in run.stdout
    assert f"{core} in core" in run.stdout
    assert "it declines: not for me" in run.stdout
    [line] = csv.DictReader((tmp_path / "r.csv").read_text().splitlines())
    assert (line["unicode"], line["declined.core"]) == ("declined", str(core))
    found = ElementTree.parse(tmp_path / "r.xml").find(".//property[@name='declined.core']")
    assert found.get("value") == str(core)


def test_declining_most_of_core_is_no_pass_even_beside_one(tmp_path, cli):
    target = adapter(tmp_path, "len(text) > 3")
    options = "--effort", 0.02, "--without", "large", "--jobs", 1, "--junit", "r.xml"
    run = cli("check", "exact-match", "kmp", target, *options)
    assert run.returncode == 3
    assert "declined exact-match" in run.stdout
    assert ElementTree.parse(tmp_path / "r.xml").find(".//error").get("type") == "declined"


def test_a_function_declines_through_the_api():
    class BusyError(stringcheck.DeclinedError):
        pass

    def search(text, pattern):
        raise BusyError

    result = stringcheck.check("exact-match", search, input={"text": "ab", "pattern": "ab"})
    assert (bool(result), result.verdict, result.declined) == (False, "declined", {"core": 1})


def test_shrinking_stops_short_of_what_is_declined(tmp_path):
    target = adapter(tmp_path, "len(text) < 6", reports="i > 0")
    result = checked("exact-match", target, effort=0.05, without=frozenset(["large"]))
    assert result.verdict == "wrong", describe(result)
    assert len(result.failure.input["text"]) == 6


def test_an_index_cannot_take_back_its_answer(tmp_path):
    (tmp_path / "i.py").write_text(
        "import stringcheck\n"
        "class Index:\n"
        "    def __init__(self, text): pass\n"
        "    def locate(self, pattern): return []\n"
        "    def count(self, pattern): raise stringcheck.DeclinedError('no')\n"
    )
    assert outcome_of(f"{tmp_path}/i.py:Index").status == "error"


def test_only_our_exception_declines(tmp_path):
    target = adapter(tmp_path, "True")
    source = (tmp_path / "a.py").read_text()
    own = source.replace("from stringcheck import DeclinedError", "class DeclinedError(OSError): 0")
    (tmp_path / "a.py").write_text(own)
    assert outcome_of(target).status == "error"


def test_a_python_without_stringcheck_can_decline(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create(tmp_path / "bare", symlinks=True)
    outcome = outcome_of(adapter(tmp_path, "True"), str(tmp_path / "bare/bin/python"))
    assert (outcome.refused, outcome.message) == (True, "it declines: not for me")


@pytest.mark.parametrize(
    ("reply", "status"),
    [
        ({"declined": "too long"}, "declined"),
        ({"declined": "too long", "answer": None, "error": None}, "declined"),
        ({"declined": "too long", "error": "broken"}, "error"),
        ({"declined": None, "answer": [0, 1]}, "answer"),
        ({"declined": ""}, "error"),
        ({"declined": ["too long"]}, "error"),
    ],
)
def test_a_program_declines_by_a_field(tmp_path, reply, status):
    (tmp_path / "p.py").write_text(PROGRAM % reply)
    assert outcome_of("cmd:" + shlex.join([sys.executable, f"{tmp_path}/p.py"])).status == status


def test_declining_part_of_a_job_wins_no_rank(tmp_path):
    targets = [resolve(EXACT, name) for name in (adapter(tmp_path, "'b' in text"), "kmp")]
    cases = [{"text": text, "pattern": "a"} for text in ("aa", "ab")]
    rows = compare(EXACT, targets, cases, Budget(runs=1))
    assert [(row["verdict"], row["rank"]) for row in rows] == [("pass", 1), ("skipped", None)]
    assert "not for me" in rows[1]["note"]


@pytest.mark.parametrize(
    ("declines", "lost"),
    [
        ("len(text) == 9", {"core", "empty", "bound"}),
        ("not text or len(text) > 400", {"empty", "bound"}),
    ],
)
def test_a_student_earns_nothing_by_declining(tmp_path, declines, lost):
    source = ADAPTER.format(declines=declines, reports="True")
    lay_out(tmp_path, {"a.toml": PART + BOUND})
    student = Student("a")
    student.add(lay_out(tmp_path / "a", {"kmp.py": source}), "", tmp_path)
    course = Course(read_assignment(tmp_path / "a.toml"), [student], None)
    [grade] = course.grades({i: job.run() for i, job in enumerate(course.jobs)})
    assert {mark.item for _, mark in grade.marks() if mark.points and not mark.earned} == lost


def test_an_aligner_of_eight_bits_passes_by_declining_when_it_saturates(tmp_path):
    pytest.importorskip("parasail")
    (tmp_path / "narrow.py").write_text(NARROW)
    without = frozenset(["unicode", "punctuation", "fractional", "large"])
    result = checked("local-alignment", f"{tmp_path}/narrow.py:score", effort=0.1, without=without)
    assert result.verdict == "pass", describe(result)
    assert result.areas["wide-scores"] == "declined"
    assert any("saturated" in each for each in result.left_out)
