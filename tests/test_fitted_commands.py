"""Fitted targets in every command but a plain check, and in the API."""

import csv
import json
import pickle
import shlex
import shutil
from contextlib import nullcontext
from dataclasses import replace

import pytest
from repositories import LINEAR, PROBLEM, Scratch

import stringcheck
from conformance.checking.settings import Settings
from conformance.grading.batch import Request
from conformance.grading.cluster import run_on_cluster
from conformance.grading.submissions import expand
from conformance.spec.problem import TooCostlyError
from conformance.spec.problems import problem_named
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from reports.measure.comparison.job import Budget
from reports.measure.comparison.ranking import compare
from reports.measure.complexity.verdict import Question, complexity
from reports.measure.history.changes import Pair
from reports.measure.history.fitting import fitted
from reports.measure.history.versions import selected
from reports.measure.report import gather, tasks
from reports.measure.report.jobs import jobs_of
from reports.measure.report.recent import Recent
from reports.render.pages import write_pages

pytestmark = pytest.mark.usefixtures("shared_builds")

EXACT = problem_named("exact-match")
CASE = {"text": "GATATATC", "pattern": "ATA"}
STARTS = "[i for i in range(len(text)) if text.startswith(pattern, i)]"
FILES = {
    "prints.py": f"def search(pattern, text):\n    for i in {STARTS}:\n        print('at', i)\n",
    "count.py": f"text, pattern = input(), input()\nprint(len({STARTS}))\n",
    "capped.py": f"def count(text, pattern):\n    return min(50, len({STARTS}))\n",
    "dna.py": "def search(text, pattern):\n"
    "    text = ''.join(str('ACGT'.index(c)) for c in text)\n"
    "    pattern = ''.join(str('ACGT'.index(c)) for c in pattern)\n"
    f"    return {STARTS}\n",
    "align.py": """
def align(s, t):
    row = [-2 * j for j in range(len(t) + 1)]
    for i, x in enumerate(s, 1):
        new = [-2 * i]
        for j, y in enumerate(t, 1):
            new.append(max(row[j - 1] + (2 if x == y else -3), row[j] - 2, new[-1] - 2))
        row = new
    return row[-1]
""",
    "find.js": """
function search(text, pattern) {
  const starts = [];
  for (let i = 0; i < text.length; i++) if (text.startsWith(pattern, i)) starts.push(i);
  return starts;
}
""",
    "count.c": """
#include <string.h>
int count(const char *text, const char *pattern) {
    int found = 0;
    for (; (text = strstr(text, pattern)); text++) found++;
    return found;
}
""",
    "a.txt": "GATTACA",
    "b.txt": "GATACA",
}
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)


def timed(*names, problem=EXACT, **pins):
    return Resolver(pins=Pins(**pins), purpose=Purpose.TIMING).all(problem, names)


def ranking(targets, case, problem=EXACT):
    return {row["target"]: row for row in compare(problem, targets, case, Budget(runs=1))}


def test_run_takes_the_scores_that_are_built_in_and_refuses_others(cli):
    command = "run", "global-alignment", "align.py", "--a", "a.txt", "--b", "b.txt"
    done = cli(*command)
    assert (done.returncode, done.stdout) == (0, "10\n")
    assert "--mismatch -3" in done.stderr
    done = cli(*command, "--gap", "-5")
    assert done.returncode == 2
    assert "gap=-2" in done.stderr.splitlines()[-1]


def test_run_prints_a_weaker_answer_and_says_so(cli):
    done = cli("run", "exact-match", "count.py", "--text", "a.txt", "--pattern", "A")
    assert done.stdout == "3\n"
    assert "only the number of occurrences" in done.stderr


def test_a_comparison_judges_each_target_on_what_it_gives():
    targets = timed("prints.py", "count.py", "capped.py", "dna.py", "kmp")
    rows = ranking(targets, {"text": "a" * 100, "pattern": "aa"})
    assert {name: row["verdict"] for name, row in rows.items()} == {
        **dict.fromkeys(("prints.py", "count.py", "kmp"), "pass"),
        "capped.py": "wrong",
        "dna.py": "skipped",
    }
    assert rows["capped.py"]["seconds"] is None
    assert rows["count.py"]["weaker"] == "the number of occurrences"
    assert "whole run" in rows["count.py"]["time_covers"]
    assert "search(pattern, text)" in rows["prints.py"]["fitted_as"]
    assert rows["kmp"]["fitted_as"] is None


def test_beyond_the_oracle_a_count_is_verified_and_verifies_nothing(monkeypatch):
    def declines(**_):
        raise TooCostlyError

    hard, case = replace(EXACT, oracle=declines), {"text": "A" * 100, "pattern": "AA"}
    targets = timed("count.py", "capped.py", "kmp")
    monkeypatch.setattr("reports.measure.comparison.verify.trusted_targets", lambda job: [])
    rows = ranking(targets, case, hard)
    assert rows["count.py"]["verified_by"] == "agrees with kmp"
    assert (rows["capped.py"]["verdict"], rows["kmp"]["verdict"]) == ("wrong", "unverified")


@needs_node
def test_javascript_is_timed_warm_and_its_memory_is_not_judged():
    [target] = timed("find.js")
    assert "warm-up" in ranking([target], CASE)["find.js"]["time_covers"]
    [row] = complexity(EXACT, target, Question(space="1"))
    assert (row["verdict"], row["curves"]) == ("inconclusive", [])


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler is installed")
def test_a_compiled_target_can_be_timed_in_another_process():
    [target] = timed("count.c")
    [row] = ranking([pickle.loads(pickle.dumps(target))], CASE).values()
    assert (row["verdict"], row["time_covers"]) == ("pass", "the call")


def test_families_are_moved_into_the_domain():
    [target] = timed("dna.py", where="len(pattern) >= 5")
    [row] = complexity(EXACT, target, Question("n + m", families=["xxxxy"], effort=0.1))
    assert row["verdict"] == "within"
    assert min(point["m"] for curve in row["curves"] for point in curve["points"]) >= 5


def test_a_report_checks_one_build_and_times_another(tmp_path, monkeypatch):
    def progress(*_):
        return nullcontext(lambda: None)

    def in_turn(run, jobs):
        yield from enumerate(map(run, jobs))

    monkeypatch.setattr(gather, "FULL", gather.Depth(0.02, 0.02, 1, 0.02, Budget(runs=1)))
    monkeypatch.setattr(tasks, "as_finished", in_turn)
    monkeypatch.setattr(gather, "jobs_of", lambda problem: jobs_of(problem)[:1])
    monkeypatch.setattr(gather, "claims", list)
    problem = problem_named("global-alignment")
    [target] = timed("align.py", problem=problem)
    guarded = replace(target, fit=replace(target.fit, notes=("guarded",)))
    run = gather.Run(False, 0, {"align.py": guarded})
    data = gather.whole_report([(problem, [target])], run, Recent(0, ()), progress, print)
    assert [(r["verdict"], r["fit"]["notes"]) for r in data["results"]] == [("pass", ["guarded"])]
    assert [row["verdict"] for job in data["rankings"] for row in job["rows"]] == ["pass"]
    write_pages(json.loads(json.dumps(data)), tmp_path / "report", progress)
    assert (tmp_path / "report/global-alignment.html").read_text().count("--fix match=2") == 3


def versions(folder, monkeypatch, *texts):
    repository = Scratch(folder / "repository")
    monkeypatch.chdir(repository.folder)
    return [repository.commit({"code.py": text}) for text in texts]


def test_a_new_fit_excuses_no_new_bug(tmp_path, monkeypatch):
    right = FILES["prints.py"]
    texts = right, right.replace("'at', i", "'at', i + 1"), right.replace("search", "find")
    commits = versions(tmp_path, monkeypatch, *texts)
    with selected("exact-match", ["code.py"]) as selection:
        base, shifted, renamed = (
            selection.at(selection.repository.commit(each))["exact-match", "code.py"]
            for each in commits
        )
        assert "one-based" in fitted(shifted).target.fit.reading.conventions
        base = fitted(base)
        assert fitted(shifted, base).target.flags == base.target.flags
        assert "find(pattern, text)" in fitted(renamed, base).target.flags


def test_history_names_the_commit_at_which_a_program_went_wrong(cli, tmp_path, monkeypatch):
    program = f"{LINEAR}\nprint(*table(input()))\n"
    wrong = program.replace("failure[i] = border", "failure[i] = min(border, 20)")
    commits = versions(tmp_path, monkeypatch, program, wrong)
    flags = "--stdin", "{pattern}\\n"
    done = cli("history", PROBLEM, "code.py", *flags, cwd=tmp_path / "repository")
    assert done.returncode == 1
    assert f"wrong   at {commits[1][:8]}" in done.stdout
    assert "a whole run" in done.stdout


def test_a_file_that_stops_loading_is_an_error_of_its_commit(tmp_path, monkeypatch):
    [commit] = versions(tmp_path, monkeypatch, "def search(:")
    with selected("exact-match", ["code.py"]) as selection:
        [head] = selection.at(selection.repository.commit(commit)).values()
        error = str(Pair(None, head).compare().head_error)
        assert error.startswith("code.py does not load")
        assert str(head.root) not in error


def hand_in(folder, **files):
    for student, own in files.items():
        (folder / "class" / student).mkdir(parents=True)
        for name, text in own.items():
            (folder / "class" / student / name).write_text(text)


def test_a_pattern_takes_each_students_source(tmp_path):
    built = dict.fromkeys(("kmp.cpp", "kmp.h", "kmp.o"), "")
    hand_in(tmp_path, ann=built, bob={"kmp.java": "", "kmp.class": ""}, cy={"kmp.rs": ""})
    assert [(each.label, each.target) for each in expand("class/*/kmp.*:find")] == [
        ("ann", "class/ann/kmp.cpp:find"),
        ("bob", "class/bob/kmp.java:find"),
        ("cy", "class/cy/kmp.rs:find"),
    ]


@needs_node
def test_a_class_in_several_languages_needs_no_problem_named(cli, tmp_path):
    skips = FILES["find.js"].replace("starts.push(i)", "{ starts.push(i); i += i > 40; }")
    hand_in(tmp_path, ann={"kmp.py": FILES["prints.py"]}, bob={"kmp.js": skips}, cy={"kmp.rs": ""})
    done = cli("check", "class/*/kmp.*", "--effort", "0.05", "--csv", "grades.csv")
    assert done.returncode == 1
    rows = list(csv.DictReader((tmp_path / "grades.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["submission"], row["problem"], row["verdict"]) for row in rows] == [
        ("ann", "exact-match", "pass"),
        ("bob", "exact-match", "wrong"),
        ("cy", "", "error"),
    ]
    assert cli(*shlex.split(rows[1]["replay"])[1:]).returncode == 1


def test_a_cluster_fits_the_files_that_it_is_sent(tmp_path):
    hand_in(tmp_path, ann={"kmp.py": FILES["count.py"]}, bob={"kmp.rs": ""})
    requests = [
        Request("exact-match", each.target, Settings(), cases=(CASE,), folder=each.folder)
        for each in expand("class/*/kmp.*")
    ]
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"),
    ) as cluster:
        results = dict(run_on_cluster(requests, cluster.scheduler_address))
    assert (results[0].target, results[0].verdict) == ("class/ann/kmp.py", "pass")
    assert results[0].fit["weaker"]
    assert f"{tmp_path}/class/bob/kmp.rs is in none of the languages" in results[1].notes[0]


def test_the_api_takes_files_and_the_options_of_a_fit(tmp_path):
    result = stringcheck.check("exact-match", tmp_path / "count.py", input=CASE)
    assert result
    assert result.fit["weaker"] == "the number of occurrences"
    case = {"a": "GATTACA", "b": "GATACA", "match": 2, "mismatch": -3, "gap": -1}
    pins = {"call": "align(a, b)", "answer": "returned"}
    fix = {"match": 2, "mismatch": -3, "gap": -1}
    with pytest.raises(AssertionError, match="--fix gap=-1"):
        stringcheck.assert_conforms("global-alignment", "align.py", input=case, fix=fix, **pins)


def test_the_api_fits_a_function_and_its_replay_keeps_the_options():
    def search(text, pattern):
        return [text.find(pattern) + 1] * (pattern in text)

    result = stringcheck.check("exact-match", search, answer="one-based", input=CASE)
    assert result.failure.got == [1]
    assert result.failure.replay.endswith(", answer='one-based')")


def test_the_memory_of_a_python_program_is_not_read_from_its_runner(tmp_path):
    (script := tmp_path / "search.py").write_text(
        f"text, pattern = input(), input()\nprint(*{STARTS})"
    )
    target = Resolver(purpose=Purpose.TIMING).one(EXACT, str(script))
    [row] = complexity(EXACT, target, Question(space="1"))
    assert row["verdict"] == "inconclusive"
    assert "starts afresh" in row["reason"]
