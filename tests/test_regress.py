import json
import os
import shlex
import sys
from types import SimpleNamespace

import pytest
from repositories import LINEAR, MORE_COMPARISONS, PROBLEM, Scratch, registry, with_line

from asv_benchmarks.workloads import Workload, workloads_of
from conformance.spec.problems import problem_named
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.outcome import Outcome, Status
from reports.measure.history import examiner
from reports.measure.history.changes import Pair
from reports.measure.history.fingerprints import Fingerprints
from reports.measure.history.timing import Race, surviving
from reports.measure.history.versions import selected

TARGET = "mine.py:table"


@pytest.fixture
def repo(tmp_path):
    return Scratch(tmp_path / "my repo")


@pytest.fixture
def regress(cli, repo, tmp_path):
    def run(*arguments, cwd=repo.folder, **keywords):
        file = tmp_path / "out.json"
        done = cli("regress", *arguments, "--json", file, "--jobs", 1, cwd=cwd, **keywords)
        done.results = json.loads(file.read_text())["results"] if done.returncode != 2 else []
        return done

    return run


@pytest.fixture
def changes(repo, monkeypatch):
    """The changes between two sources of one function."""

    def compare(before, after, problem=PROBLEM, target=TARGET):
        commits = [repo.commit({"mine.py": source}) for source in (before, after)]
        monkeypatch.chdir(repo.folder)
        with selected(problem, [target]) as selection:
            old, new = (selection.at(selection.repository.commit(each)) for each in commits)
            return Pair(old[problem, target], new[problem, target]).compare().changes

    return compare


@pytest.fixture
def one_family(monkeypatch):
    """For tests of one meter, whose races are long."""
    for module in ("changes", "readings"):
        place = f"reports.measure.history.{module}.workloads_of"
        monkeypatch.setattr(place, lambda problem: workloads_of(problem)[:1])


def test_more_comparisons_are_named_and_the_working_tree_is_left_alone(repo, regress):
    repo.commit({"mine.py": LINEAR, "algorithms.py": "1 / 0", "reports/__init__.py": "1 / 0"})
    repo.commit({"mine.py": MORE_COMPARISONS})
    (repo.folder / "mine.py").write_text(LINEAR)
    before = repo.git("status", "--porcelain", "--ignored"), repo.git("reflog")
    done = regress("HEAD~", "HEAD", PROBLEM, TARGET)
    assert done.returncode == 1
    assert "uncommitted changes were not measured: mine.py" in done.stderr
    [line] = [line for line in done.stdout.splitlines() if TARGET in line]
    worst = max(done.results, key=lambda result: result["factor"])
    assert line.startswith(f"regressed {PROBLEM} {TARGET}: {worst['family']}: {worst['meter']} x")
    found = next(r for r in done.results if (r["family"], r["meter"]) == ("all-a", "comparisons"))
    assert (found["before"], found["after"]) == (1021, 1021 + 205)
    assert (repo.git("status", "--porcelain", "--ignored"), repo.git("reflog")) == before
    assert (repo.folder / "mine.py").read_text() == LINEAR


def test_a_comment_changes_nothing(changes):
    assert changes(LINEAR, with_line("# a comment")) == []


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("border = 0", "wrong"),
        ("1 / 0", "error"),
        ("__import__('os').abort()", "crash"),
        ("while True: pass", "timeout"),
    ],
)
def test_a_new_failure_is_a_finding(changes, monkeypatch, line, verdict):
    monkeypatch.setattr(examiner, "LIMIT", 0.3)
    found = changes(LINEAR, with_line(line))
    assert (verdict, "all-a") in {(change.verdict, change.family) for change in found}


def test_beyond_the_oracle_the_base_gives_the_answer(changes, monkeypatch):
    def beyond(workload, scale=1):
        trial = Trial(problem_named(PROBLEM), workload.family.case())
        trial.expected = UNKNOWN
        return trial

    monkeypatch.setattr(Workload, "trial", beyond)
    found = changes(LINEAR, with_line("border = 0"))
    assert (
        "differs from the earlier answer" in next(c for c in found if c.family == "all-a").message
    )


def test_each_version_runs_among_the_files_of_its_commit(changes, repo):
    repo.commit({"shift.txt": "0"})
    (repo.folder / "shift.txt").unlink()
    repo.git("update-index", "--assume-unchanged", "shift.txt")
    source = "SHIFT = int(open('shift.txt').read())\n" + LINEAR
    assert changes(source, source + "# a comment") == []


def test_an_answer_too_long_to_carry_is_an_error(changes, monkeypatch):
    monkeypatch.setattr("conformance.targets.process.LONGEST_LINE", 2**17)
    found = changes(LINEAR, "def table(pattern): return ['x' * 2**20]")
    assert {change.verdict for change in found} == {"error"}


def test_work_inside_a_builtin_is_timed(changes):
    source = "def table(pattern):\n    sum(range({} * (set(pattern) == set('A'))))\n"
    source += "    return _table(pattern)\n" + LINEAR.replace("table", "_table")
    (found,) = changes(source.format(1), source.format("1000 * len(pattern)"))
    assert (found.verdict, found.family, found.meter) == ("regressed", "all-a", "seconds")


def test_an_index_is_blamed_for_the_phase_that_changed(changes):
    index = """
class Index:
    def __init__(self, text):
        self.text = text
        for _ in range({}): pass
    def locate(self, pattern):
        text, starts = str(self.text), [-1]
        while (start := text.find(pattern, starts[-1] + 1)) >= 0: starts.append(start)
        return starts[1:]
"""
    found = changes(index.format(100), index.format(1000), "text-index", "mine.py:Index")
    assert {change.family.split()[1] for change in found if change.meter == "steps"} == {"build"}


def test_an_old_failure_is_no_regression_and_no_pass(repo, regress):
    for comment in ("", "# a comment"):
        repo.commit({"mine.py": f"def table(pattern): return []\n{comment}"})
    done = regress("HEAD~", "HEAD", PROBLEM, TARGET)
    assert (done.returncode, {result["verdict"] for result in done.results}) == (3, {"known"})


def test_the_registry_is_read_at_each_commit(repo, regress):
    repo.add_frame()
    repo.commit(registry(gone=LINEAR, same=LINEAR, slow=LINEAR, broken=LINEAR))
    after = registry(added=LINEAR, broken="def (", slow=MORE_COMPARISONS, same=f"# hi\n{LINEAR}")
    repo.commit(after)
    done = regress("HEAD~", "HEAD")
    assert done.returncode == 1
    assert {(result["target"], result["verdict"]) for result in done.results} == {
        ("gone", "vanished"),
        ("same", "unchanged"),
        ("slow", "regressed"),
        ("broken", "error"),
        ("added", "new"),
    }
    repo.commit({"algorithms/own/entries.py": "def ("}, "Break it")
    done = regress("HEAD~", "HEAD")
    assert done.returncode == 2
    assert "(Break it) does not build" in done.stderr
    assert "algorithms/own/entries.py" in done.stderr


@pytest.mark.parametrize("target", ["lib.api:table", "lib/api.py:table"])
def test_a_package_is_imported_from_the_commit(repo, regress, target):
    api = {"src/lib/__init__.py": "", "src/lib/api.py": "from lib.core import table"}
    repo.commit(api | {"src/lib/core.py": LINEAR})
    repo.commit({"src/lib/core.py": "def table(pattern): return []"})
    source = repo.folder / "src"
    environment = os.environ | {"PYTHONPATH": str(source)}
    done = regress("HEAD~", "HEAD", PROBLEM, target, cwd=source, env=environment)
    assert (done.returncode, {result["verdict"] for result in done.results}) == (1, {"wrong"})


def test_code_that_comes_from_the_working_tree_is_refused(repo, regress):
    stray = f"import sys\nsys.path.append({str(repo.folder / 'lib')!r})\nfrom core import table"
    repo.commit({"mine.py": stray, "lib/core.py": LINEAR})
    repo.commit({"lib/core.py": MORE_COMPARISONS})
    done = regress("HEAD~", "HEAD", PROBLEM, TARGET)
    assert done.returncode == 2
    assert "core.py from the working tree" in done.stderr


@pytest.mark.parametrize(
    ("source", "arguments", "code", "message"),
    [
        (None, ["HEAD~", "HEAD", PROBLEM, TARGET], 1, "vanished"),
        ("x = 1", ["HEAD~", "HEAD", PROBLEM, TARGET], 1, "vanished"),
        ("def (", ["HEAD~", "HEAD", PROBLEM, TARGET], 2, "does not build"),
        ("x = 1", ["HEAD~", "HEAD", PROBLEM, "mine.py:tabel"], 2, "no function 'tabel'"),
        ("x = 1", ["HEAD~", "HEAD", PROBLEM, "other.py:table"], 2, "no such file"),
        ("x = 1", ["HEAD~", "HEAD", PROBLEM, "cmd:./matcher"], 2, "as in --build make"),
        ("x = 1", ["HEAD~", "HEAD"], 2, "Name what to measure"),
        ("x = 1", ["nowhere", "HEAD", PROBLEM, TARGET], 2, "unknown commit 'nowhere'"),
        ("x = 1", ["HEAD~..HEAD", "HEAD", PROBLEM, TARGET], 2, "give two commits"),
    ],
)
def test_what_cannot_be_compared_is_explained(repo, regress, source, arguments, code, message):
    repo.commit({"mine.py": LINEAR})
    repo.commit({"mine.py": source})
    done = regress(*arguments)
    assert (done.returncode, message in done.stdout + done.stderr) == (code, True), done


def test_a_shallow_clone_and_no_repository_are_explained(repo, regress, tmp_path):
    for source in (LINEAR, MORE_COMPARISONS):
        repo.commit({"mine.py": source})
    repo.git("clone", "-q", "--depth=1", repo.folder.as_uri(), tmp_path / "shallow")
    assert "git fetch --unshallow" in regress("HEAD~", "HEAD", cwd=tmp_path / "shallow").stderr
    assert "is not in a git repository" in regress("HEAD~", "HEAD", cwd=tmp_path).stderr


@pytest.mark.parametrize(
    ("entry", "edited", "matters"),
    [
        ("from algorithms.a import helper", "a/helper.py", True),
        ("def f():\n    from . import helper", "a/helper.py", True),
        ("from ..a.helper import x", "deep.py", True),
        ("import importlib", "a/helper.py", True),
        ("", "a/__init__.py", True),
        ("", "a/table.csv", True),
        ("", "implementation.py", True),
        ("", "a/helper.py", False),
    ],
)
def test_a_fingerprint_covers_all_that_an_entry_can_reach(tmp_path, entry, edited, matters):
    package = tmp_path / "algorithms"
    (package / "a").mkdir(parents=True)
    (package / "a/entry.py").write_text(entry)
    (package / "a/helper.py").write_text("import algorithms.deep")
    prints = set()
    for value in (1, 2):
        (package / edited).write_text(f"x = {value}")
        prints.add(Fingerprints(tmp_path).of("algorithms.a.entry", ""))
    assert len(prints) == 1 + matters


class Scripted:
    """An examiner whose speed is fixed for the life of each process."""

    def __init__(self, *seconds):
        self.seconds = list(seconds)

    def call(self, *_):
        return Outcome(Status.ANSWER, reading=self.seconds[0])

    def restart(self):
        self.seconds = self.seconds[1:] or self.seconds


@pytest.mark.parametrize(
    ("head", "survives"),
    [([0.02], True), ([0.011], False), ([0.02] * 4 + [0.01], False), ([0.02, 0.005], False)],
)
def test_a_timing_counts_only_if_every_fresh_process_repeats_it(head, survives):
    race = Race(SimpleNamespace(), Scripted(0.01), Scripted(*head))
    assert bool(surviving({race: 1.25})) == survives


def test_a_commit_that_breaks_an_edge_case_is_found(changes):
    broken = LINEAR.replace("return failure", "return failure if len(pattern) > 1 else []")
    [change] = [each for each in changes(LINEAR, broken) if each.meter != "seconds"]
    assert (change.verdict, change.family) == ("wrong", "small inputs")
    assert ("fixed", "small inputs") in {(c.verdict, c.family) for c in changes(broken, LINEAR)}


def test_a_new_wrong_answer_comes_shrunk_with_a_replay_and_as_markdown(
    repo, regress, cli, tmp_path
):
    old_bug = LINEAR.replace("return failure", "return failure if len(pattern) != 4 else []")
    repo.commit({"mine.py": old_bug})
    repo.commit({"mine.py": old_bug.replace("] = border", "] = min(border, 2)")}, "<b>|`x`")
    (repo.folder / "mine.py").write_text(LINEAR)
    done = regress("HEAD~", "HEAD", PROBLEM, TARGET, "--markdown", tmp_path / "pr.md")
    [shrunk] = [result for result in done.results if "input" in result]
    assert len(shrunk["input"]["pattern"]) == 5  # at four symbols the base is wrong too
    assert done.stdout.count(f"{PROBLEM} {TARGET}:") == 1
    assert shrunk["replay"] in done.stdout
    again = cli(*shlex.split(shrunk["replay"])[1:], cwd=repo.folder)
    assert (again.returncode, shrunk["input"]["pattern"] in again.stdout) == (1, True)
    summary = (tmp_path / "pr.md").read_text()
    assert summary.startswith("### stringcheck: 1 wrong\n")
    assert r"\<b\>\|\`x\`" in summary
    assert shrunk["replay"] in summary


def test_more_comparisons_in_less_time_are_no_finding(changes, one_family):
    slow = with_line("sum(range(400))")
    verdicts = {
        change.verdict
        for change in changes(
            slow, with_line("pattern[i] == pattern[0]; pattern[i] == pattern[0]\n        pass")
        )
    }
    assert verdicts == {"improved"}


def test_a_higher_peak_of_memory_is_a_finding(changes, one_family):
    greedy = LINEAR.replace(
        "    return failure", "    bytes(200 * len(pattern))\n    return failure"
    )
    found = changes(LINEAR, greedy)
    assert {(change.verdict, change.meter) for change in found} == {("regressed", "memory")}


def test_a_program_s_peak_of_memory_is_seen_from_outside(changes, one_family, monkeypatch):
    serve = """
import json, sys
input(); print('{"protocol": 1}', flush=True)
for line in sys.stdin:
    request = json.loads(line)
    pattern = request["input"]["pattern"]
    spare = b"x" * (SPARE * len(pattern))
    print(json.dumps({"id": request["id"], "answer": table(pattern)}), flush=True)
    del spare
"""
    monkeypatch.setattr("conformance.targets.callgrind.is_installed", lambda: False)
    sources = (f"SPARE = {spare}\n{LINEAR}{serve}" for spare in (0, 500))
    found = changes(*sources, target=f"cmd:{sys.executable} mine.py")
    assert ("regressed", "memory") in {(change.verdict, change.meter) for change in found}
