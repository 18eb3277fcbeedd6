import hashlib
import json
import math
import shlex
import subprocess
import sys

import pytest
from asv.results import Results, get_existing_hashes
from asv.runner import BenchmarkResult
from repositories import LINEAR, MORE_COMPARISONS, PROBLEM, Scratch, registry

from asv_benchmarks.workloads import workloads_of
from conformance.errors import UsageError
from reports.measure.history.store import load_history
from reports.measure.history.versions import selected
from reports.measure.history.walk import Walk
from reports.render.history_plot import draw_history

TARGET = "mine.py:table"


@pytest.fixture
def repo(tmp_path):
    return Scratch(tmp_path / "my repo")


def blamed(folder):
    return {(s["commit"], s["target"], s["verdict"]) for s in load_history(folder)["steps"]}


def test_steps_are_blamed_stored_drawn_and_published(repo, cli):
    repo.commit({"README": ""})
    repo.commit({"mine.py": LINEAR})
    broken = repo.commit({"mine.py": "def ("})
    slower = repo.commit({"mine.py": MORE_COMPARISONS}, "[bold]$x$")
    done = cli("history", PROBLEM, TARGET, "--details", cwd=repo.folder)
    assert done.returncode == 1
    assert f"regressed at {slower[:8]}, {PROBLEM} {TARGET}: " in done.stdout
    assert "  regressed all-a: comparisons x1.20" in done.stdout
    assert "([bold]$x$)" in done.stdout
    assert "syntax error in mine.py" in done.stdout
    assert blamed(repo.folder) == {(broken, TARGET, "error"), (slower, TARGET, "regressed")}

    again = cli("history", "HEAD~3..", PROBLEM, TARGET, cwd=repo.folder)
    assert (again.returncode, again.stdout.count("already stored")) == (1, 3)

    history = json.loads(json.dumps(load_history(repo.folder), allow_nan=False))
    (line,) = draw_history(history["rows"], PROBLEM).axes[0].lines
    largest = max(step["factor"] for step in history["steps"] if step["meter"] == "comparisons")
    assert list(line.get_ydata()) == pytest.approx([1, largest])
    assert draw_history(history["rows"], "exact-match") is None

    publish = shlex.split(done.stdout.split("`")[-2])
    subprocess.run([sys.executable, "-m", *publish], cwd=repo.folder, check=True)
    graphs = repo.folder / ".git/stringcheck/asv/html/graphs"
    (graph,) = graphs.glob("branch-*/**/*.track_comparisons.json")
    assert [values[0] for _, values in json.loads(graph.read_text())] == [1021, 1226]
    assert repo.git("status", "--porcelain", "--ignored") == ""


def test_a_registry_is_followed_past_a_commit_that_does_not_build(repo, cli):
    repo.add_frame()
    repo.commit(registry(a=LINEAR, b=LINEAR, c=LINEAR))
    repo.commit({"algorithms/own/entries.py": "def ("}, "Break it")
    last = repo.commit(registry(b=MORE_COMPARISONS, c=LINEAR))
    assert cli("history", "HEAD~..", "--jobs", 1, cwd=repo.folder).returncode == 1
    done = cli("history", "--jobs", 1, cwd=repo.folder)
    assert "(Break it) does not build" in done.stdout
    assert blamed(repo.folder) == {(last, "a", "vanished"), (last, "b", "regressed")}


def test_an_interruption_loses_no_finished_commit(repo, monkeypatch):
    first, _ = (repo.commit({"mine.py": source}) for source in (LINEAR, MORE_COMPARISONS))
    monkeypatch.chdir(repo.folder)

    def interrupt():
        raise KeyboardInterrupt

    with selected(PROBLEM, [TARGET]) as selection:
        commits, walk = selection.repository.line("HEAD"), Walk(selection)
        walk.visit(commits[0])
        with pytest.raises(KeyboardInterrupt):
            walk.visit(commits[1], interrupt)
        assert [each["commit"] for each in load_history()["commits"]] == [first]
        walk = Walk(selection)
        assert [walk.visit(commit).measured for commit in commits] == [0, 1]


@pytest.mark.parametrize(
    ("source", "released_error", "absent"),
    [
        ("x = 1", f"{TARGET} does not load: it has no function 'table'.", True),
        ("def (", f"{TARGET} does not load: syntax error in mine.py, line 1", False),
        (LINEAR, "", False),
    ],
    ids=["absent", "broken", "sound"],
)
def test_a_record_of_the_release_still_counts_as_stored(
    repo, monkeypatch, source, released_error, absent
):
    file = repo.folder / f".git/stringcheck/history/{repo.commit({'mine.py': source})}.json"
    monkeypatch.chdir(repo.folder)
    with selected(PROBLEM, [TARGET]) as selection:
        commit = selection.repository.commit("HEAD")
        measured = Walk(selection).visit(commit)
        stored = json.loads(file.read_text())
        assert stored["targets"][0].pop("absent") is absent
        stored["targets"][0]["error"] = released_error
        file.write_text(json.dumps(stored))
        visit = Walk(selection).visit(commit)
    assert (visit.stored, visit.measured, visit.records[0]["absent"]) == (True, 0, absent)
    assert visit.builds == measured.builds == (source != "def (")


def test_an_error_that_only_sounds_like_a_missing_function_is_none(repo, cli):
    repo.commit({"mine.py": LINEAR})
    last = repo.commit({"mine.py": "raise ValueError('x does not load: it has no function')"})
    cli("history", PROBLEM, TARGET, cwd=repo.folder)
    assert blamed(repo.folder) == {(last, TARGET, "error")}


def test_stored_files_that_are_absent_damaged_or_newer(repo, tmp_path):
    empty = {"commits": [], "rows": [], "steps": []}
    assert load_history(tmp_path) == load_history(repo.folder) == empty
    file = repo.folder / f".git/stringcheck/history/{repo.commit({})}.json"
    file.parent.mkdir(parents=True)
    file.write_text('{"format": 1, "tar')
    assert load_history(repo.folder) == empty
    file.write_text('{"format": 2}')
    with pytest.raises(UsageError, match="newer stringcheck"):
        load_history(repo.folder)


@pytest.mark.parametrize(
    ("span", "message"),
    [("HEAD..HEAD~", "holds no commit"), ("v9..", "unknown commit 'v9'"), ("a...b", "two dots")],
)
def test_a_bad_range_is_explained(repo, cli, span, message):
    repo.commit({"mine.py": LINEAR})
    repo.commit({})
    done = cli("history", span, PROBLEM, TARGET, cwd=repo.folder)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_a_range_that_starts_at_a_broken_commit_looks_further_back(repo, cli):
    repo.commit({"mine.py": LINEAR})
    repo.commit({"mine.py": "def ("})
    slower = repo.commit({"mine.py": MORE_COMPARISONS})
    done = cli("history", "HEAD^!", PROBLEM, TARGET, cwd=repo.folder)
    assert f"Worse at: {slower[:8]}\n" in done.stdout
    assert (slower, TARGET, "regressed") in blamed(repo.folder)


def test_readings_from_before_a_family_was_added_are_still_drawn(repo, cli):
    first, _ = (repo.commit({"mine.py": LINEAR + comment}) for comment in ("", "# a comment"))
    cli("history", PROBLEM, TARGET, cwd=repo.folder)
    file = repo.folder / f".git/stringcheck/history/{first}.json"
    stored = json.loads(file.read_text())
    [record] = stored["targets"]
    record["readings"] = {"all-a": record["readings"]["all-a"]}
    family = next(each.family for each in workloads_of(PROBLEM) if each.name == "all-a")
    for case, commits in ((family.case(), 2), ({"pattern": "other"}, 1)):
        digest = hashlib.sha256(json.dumps([1, {"all-a": case}]).encode()).hexdigest()[:16]
        record["suite"] = digest + record["suite"][16:]
        file.write_text(json.dumps(stored))
        assert len({row["commit"] for row in load_history(repo.folder)["rows"]}) == commits


def test_asv_s_own_results_are_drawn_and_ours_are_kept_apart(repo, cli):
    config = {"version": 1, "repo": ".", "results_dir": ".asv/results"}
    repo.add_frame()
    old = repo.commit(
        registry(a=LINEAR) | {"asv.conf.json": json.dumps(config), ".gitignore": ".asv/"}
    )
    new = repo.commit({})
    name = "suites.failure_function__a.track_steps"
    benchmark = {"name": name, "params": [["'all-a'", "'skipped'"]], "version": "1"}
    (folder := repo.folder / ".asv/results/box").mkdir(parents=True)
    (folder / "machine.json").write_text('{"machine": "box", "version": 1}')
    (folder.parent / "benchmarks.json").write_text(json.dumps({name: benchmark, "version": 2}))
    for commit, environment in ((old, "virtualenv"), (new, "stringcheck")):
        results = Results({"machine": "box"}, {}, commit, 0, "3", environment, {})
        results.add_result(
            benchmark, BenchmarkResult([7, math.nan], [None] * 2, [None] * 2, 0, "", None)
        )
        results.save(folder.parent)
    cli("history", "--jobs", 1, cwd=repo.folder)
    assert get_existing_hashes(folder.parent) == [old]
    rows = load_history(repo.folder)["rows"]
    assert [(r["commit"], r["family"], r["steps"]) for r in rows if r["origin"] == "asv"] == [
        (old, "all-a", 7)
    ]
    labels = {line.get_label() for axes in draw_history(rows, PROBLEM).axes for line in axes.lines}
    assert labels == {"a", "a (asv)"}
