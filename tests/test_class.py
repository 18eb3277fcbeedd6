import csv
import io
import json
import os
import signal
import subprocess
import sys
import threading
from xml.etree import ElementTree

import pytest
from courses import local_cluster, wait_until

from conformance.checking.results import Failure, Result
from conformance.checking.settings import Settings
from conformance.grading.batch import Request
from conformance.grading.cluster import run_on_cluster
from conformance.grading.submissions import expand
from conformance.output.exports import as_csv, as_junit
from stringcheck.exits import fault_line

RIGHT = """def search(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]
"""
WRONG = "def search(text, pattern):\n    return []\n"
# Run in a checking process, this makes it kill itself over eve, and fail over a `planted` target.
SABOTAGE = """
import os, signal, time
from conformance.grading.batch import Request

def run(request, *arguments, honest=Request.run):
    if "/eve/" in request.target:
        while not os.path.exists({begun!r}): time.sleep(0.02)
        signal.raise_signal(signal.SIGKILL)
    if request.target == "planted":
        raise KeyError("planted")
    return honest(request, *arguments)

Request.run = run
"""
MAIN = """
if __name__ == "__main__":
    from stringcheck.cli import main
    main()
"""
PATTERN = "class/*/kmp.py:search"
CASE = {"text": "aaa", "pattern": "aa"}
ONE_INPUT = ["check", "exact-match", PATTERN, "--input", json.dumps(CASE)]


def hand_in(folder, **codes):
    for student, code in codes.items():
        (folder / "class" / student).mkdir(parents=True, exist_ok=True)
        (folder / "class" / student / "kmp.py").write_text(code)


def waiting_for(folder):
    """A right submission that says when it has begun, and then waits to be let go."""
    return (
        "import os, time\n"
        "def search(text, pattern):\n"
        f"    open({str(folder / 'begun')!r}, 'a').write(__file__ + '\\n')\n"
        f"    while not os.path.exists({str(folder / 'go')!r}): time.sleep(0.02)\n"
        "    return [0, 1]\n"
    )


def grades(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return {row["submission"]: row["verdict"] for row in csv.DictReader(stream)}


def test_a_broken_submission_costs_only_its_row(tmp_path):
    hand_in(
        tmp_path,
        ada="from helper import search",
        bob=WRONG,
        cy="def search(text pattern):",
        dee="import os\ndef search(text, pattern): os.abort()",
        eve=RIGHT,
        zed=RIGHT,
    )
    (tmp_path / "class" / "ada" / "helper.py").write_text(RIGHT)
    (tmp_path / "class" / "late").mkdir()
    (tmp_path / "class" / "late" / "KMP.PY").touch()
    (tmp_path / "main.py").write_text(SABOTAGE.format(begun=".") + MAIN)
    options = ["--csv", "g.csv", "--junit", "j.xml", "--jobs", "2"]
    command = [sys.executable, "main.py", *ONE_INPUT, *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    assert done.returncode == 1
    assert list(grades(tmp_path / "g.csv").items()) == [
        *[("ada", "pass"), ("bob", "wrong"), ("cy", "error")],
        *[("dee", "crash"), ("eve", "error"), ("zed", "pass")],
    ]
    assert "syntax error" in done.stdout
    assert "was checking it died" in done.stdout
    assert "no row, for: class/late\n" in done.stderr
    assert "would take: class/late/KMP.PY\n" in done.stderr
    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["6", "2", "2"]


def test_an_interrupted_run_resumes_but_for_what_was_edited(cli, tmp_path):
    hand_in(tmp_path, ada=RIGHT, bob="from helper import search", cy=waiting_for(tmp_path))
    (tmp_path / "class" / "bob" / "helper.py").write_text(RIGHT)
    arguments = [*ONE_INPUT, "--csv", "g.csv", "--jobs", "1", "--timeout", "200"]
    command = [sys.executable, "-m", "stringcheck", *arguments]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as run:
        wait_until((tmp_path / "begun").exists)
        assert grades(tmp_path / "g.csv") == {"ada": "pass", "bob": "pass"}
        run.terminate()
    (tmp_path / "go").touch()
    (tmp_path / "class" / "bob" / "helper.py").write_text(WRONG)
    assert "resuming" not in cli(*arguments, "--seed", 1).stderr
    assert "resuming, with 1 of 3 done" in cli(*arguments).stderr
    assert grades(tmp_path / "g.csv") == {"ada": "pass", "bob": "wrong", "cy": "pass"}
    assert "resuming" not in cli(*arguments).stderr


@pytest.mark.parametrize(
    ("pattern", "target", "label", "folder"),
    [
        ("c/*/src/k.py:f", "c/a [b]/src/k.py:f", "a [b]", "c/a [b]"),
        ("c/**/k.py:f", "c/a [b]/src/k.py:f", "a [b]/src", "c/a [b]/src"),
        ("cmd:python c/*/src/k.py", "cmd:python 'c/a [b]/src/k.py'", "a [b]", "c/a [b]"),
    ],
)
def test_patterns(tmp_path, monkeypatch, pattern, target, label, folder):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "c/a [b]/src").mkdir(parents=True)
    (tmp_path / "c/a [b]/src/k.py").touch()
    (found,) = expand(pattern)
    assert (found.target, found.label, found.folder) == (target, label, str(tmp_path / folder))


@pytest.mark.parametrize("text", ["=1+1", " @SUM(A1)", "\t-1+1", "x;=1", "<a>\0\x1b\ud800]]>"])
def test_a_students_text_stays_text(text):
    failure = Failure(CASE, -1, text, text, hint=text, traceback=text)
    results = [Result("exact-match", text, "user", "wrong", failure=failure)]
    _, row = csv.reader(io.StringIO(as_csv(results, {})))
    assert "-1" in row
    pieces = [piece.strip() for cell in row if cell != "-1" for piece in cell.split(";")]
    assert not [piece for piece in pieces if piece.startswith(tuple("=+-@"))]
    assert ElementTree.fromstring(as_junit(results).encode()).find(".//failure") is not None


@pytest.mark.parametrize(("verdict", "got"), [("wrong", "None"), ("error", "")])
def test_the_grade_book_tells_none_from_no_answer(verdict, got):
    result = Result("exact-match", "f", "user", verdict, failure=Failure(CASE, [0, 1], None, ""))
    [row] = csv.DictReader(io.StringIO(as_csv([result], {})))
    assert row["got"] == got


@pytest.fixture
def _patient_cluster():
    """A local cluster drops a worker that is not back in 15 s, which a busy machine may need."""
    pytest.importorskip("distributed")
    with pytest.importorskip("dask").config.set({"distributed.deploy.lost-worker-timeout": "1h"}):
        yield


def class_requests():
    settings = Settings(timeout=200)
    return [
        Request("exact-match", each.target, settings, cases=(CASE,), folder=each.folder)
        for each in expand(PATTERN)
    ]


@pytest.mark.usefixtures("_patient_cluster")
def test_a_cluster_blames_no_submission_for_another_or_for_us(cli, tmp_path, monkeypatch):
    pytest.importorskip("distributed")  # first, or undoing our setting would undo its defaults
    dask, begun = pytest.importorskip("dask"), str(tmp_path / "begun")
    hangs_the_first_time = (
        "import os, time\n"
        "def search(text, pattern):\n"
        f"    if not os.path.exists({begun!r}):\n"
        f"        open({begun!r}, 'w').close()\n"
        "        time.sleep(100)\n"
        "    return [0, 1]\n"
    )
    hand_in(tmp_path, ada=hangs_the_first_time, eve=RIGHT)
    (tmp_path / "sabotage.py").write_text(SABOTAGE.format(begun=begun))
    monkeypatch.chdir(tmp_path)
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        local_cluster(tmp_path, threads_per_worker=2, preload=str(tmp_path / "sabotage.py")) as c,
    ):
        address = c.scheduler_address
        results = dict(run_on_cluster(class_requests(), address))
        with pytest.raises(KeyError) as raised:
            list(run_on_cluster([Request("exact-match", "planted", Settings())], address))
        done = cli(*ONE_INPUT, "--scheduler", address, "--python", "./absent")
    assert [results[i].verdict for i in range(2)] == ["pass", "error"]
    assert results[1].notes == ["every worker that took it died"]
    assert "KeyError: 'planted' (in conformance.grading.batch" in fault_line(raised.value)
    assert (done.returncode, done.stdout) == (2, "")
    assert "'./absent' was not found" in done.stderr


@pytest.mark.usefixtures("_patient_cluster")
def test_a_cluster_gets_the_files_and_survives_a_killed_worker(tmp_path, monkeypatch):
    hand_in(tmp_path, ada="from lib.helper import search", bob=WRONG, cy=waiting_for(tmp_path))
    (tmp_path / "class" / "ada" / "lib").mkdir()
    (tmp_path / "class" / "ada" / "lib" / "helper.py").write_text(RIGHT)
    with local_cluster(tmp_path, threads_per_worker=1) as cluster:
        monkeypatch.chdir(tmp_path)  # only now, so that the worker cannot follow our paths
        requests = class_requests()
        results = {}
        collector = threading.Thread(
            target=lambda: results.update(run_on_cluster(requests, cluster.scheduler_address)),
            daemon=True,
        )
        collector.start()
        begun = tmp_path / "begun"
        wait_until(lambda: begun.exists() and begun.read_text())
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        wait_until(lambda: len(begun.read_text().splitlines()) == 2)
        (tmp_path / "go").touch()
        collector.join(120)
    assert [results[i].verdict for i in range(3)] == ["pass", "wrong", "pass"]
    assert "class/bob/kmp.py:search" in results[1].failure.replay
    assert str(tmp_path / "class") not in begun.read_text()
