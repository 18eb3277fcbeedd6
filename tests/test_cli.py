import json
import os
import shlex
import signal
import subprocess
import sys
import time
import uuid

import psutil
import pytest
from support import QUICK, SUBJECTS

RIGHT = "def search(text, pattern):\n    return [i for i in range(len(text)) if text.startswith(pattern, i)]\n"  # noqa: E501
WRONG = f"{SUBJECTS}/wrong_matchers.py"


def test_help_imports_nothing_heavy():
    heavy = "{'hypothesis', 'matplotlib', 'numpy', 'pandas', 'rich', 'psutil'}"
    code = f"import sys, stringcheck.cli, stringcheck.app; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_list(cli):
    assert "exact-match" in cli("list").stdout
    assert "O(n + m)" in cli("list", "exact-match").stdout


def test_a_failure_is_the_same_for_a_seed_and_replays(cli, tmp_path, monkeypatch):
    rows = []
    for run in "12":
        monkeypatch.setenv("STRINGCHECK_CACHE", str(tmp_path / run))
        target = f"{WRONG}:table_without_fall_back"
        done = cli(
            "check", "exact-match", target, "--seed", 7, "--effort", QUICK, "--json", "r.json"
        )
        assert done.returncode == 1
        stored = json.loads((tmp_path / "r.json").read_text())
        rows += stored["results"]
    assert (stored["format"], stored["seed"]) == (1, 7)
    assert rows[0]["input"] == rows[1]["input"]
    assert (rows[0]["verdict"], rows[0]["origin"]) == ("wrong", "user")
    assert rows[0]["expected"] != rows[0]["got"]
    replay = shlex.split(rows[0]["replay"])[1:]
    assert cli(*replay).returncode == 1
    assert cli(*[word.replace(target, "kmp") for word in replay]).returncode == 0


def test_the_users_folder_may_have_our_package_names(cli, tmp_path):
    (tmp_path / "algorithms.py").write_text(RIGHT)
    (tmp_path / "reports").mkdir()
    (tmp_path / "reports" / "__init__.py").write_text("raise SystemExit(9)")
    (tmp_path / "mine.py").write_text("from algorithms import search")
    before = sorted(tmp_path.rglob("*"))
    targets = ["kmp", "mine.py:search", "algorithms:search"]
    done = cli("check", "exact-match", *targets, "--effort", 0.02)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "3 pass")
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["exact-mach"], "Did you mean 'exact-match'?"),
        (["exact-match", "kpm"], "Did you mean 'kmp'?"),
        (["exact-match", "mien.py:search"], "Did you mean 'mine.py'?"),
        (["exact-match", "mine.py:serach"], "Did you mean 'search'?"),
        (["exact-match", "absent:search"], "no module 'absent'"),
        (["exact-match", "broken.py:search"], "line 1"),
        (["exact-match", "wide.py:search"], "UTF-16"),
        (["exact-match", "script.py:search"], "__main__"),
        (["failure-function", "mine.py:search"], "takes (text, pattern)"),
        (["exact-match", "kmp", "--without", "unicod"], "Did you mean 'unicode'?"),
        (["exact-match", "kmp", "--heuristic"], "no optimum"),
        (["exact-match", "kmp", "--effort", "nan"], "effort"),
        (["exact-match", "class/*/kmp.py:search"], "no file matches"),
        (["exact-match", "kmp", "--known", "absent.toml"], "cannot read absent.toml"),
        (["exact-match", "kmp", "--scheduler", "nonsense://"], "Dask"),
        (["exact-match", "kmp", "--add-known"], "needs --known"),
        (["exact-match", "kmp", "--json", "."], "folder"),
        (["exact-match", "mine.py:search", "--python", ""], "the value after --python is empty"),
        (["exact-match", "kmp", "--known="], "the value after --known is empty"),
        (["exact-match", "kmp", "--input", '{"text": "a", "pattern": ""}'], "empty"),
        (["exact-match", "kmp", "--input", '{"text": 1, "pattern": "a"}'], "must be a string"),
        (["exact-match", "kmp", "--input", "[" * 100_000], "nested"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_mistake_gets_exit_code_2_and_a_message(cli, tmp_path, arguments, says):
    (tmp_path / "mine.py").write_text(RIGHT)
    (tmp_path / "wide.py").write_text(RIGHT, encoding="utf-16")
    (tmp_path / "broken.py").write_text("def search(text, pattern)\n")
    (tmp_path / "script.py").write_text("text = input()\n")
    done = cli("check", *arguments)
    assert done.returncode == 2
    assert says in done.stderr


def test_python_runs_a_function_where_nothing_of_ours_is_installed(cli, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    guard = "import importlib.util\nassert not importlib.util.find_spec('hypothesis')\n"
    (tmp_path / "mine.py").write_text(guard + RIGHT)
    command = ["check", "exact-match", "mine.py:search", "--effort", 0.02]
    assert cli(*command, "--python", "bare/bin/python", "--json", "r").returncode == 0
    versions = json.loads((tmp_path / "r").read_text())["versions"]
    assert versions["target-python"] == versions["python"]


def marked(mark):
    return [
        process
        for process in psutil.process_iter(["environ", "cmdline"])
        if (process.info["environ"] or {}).get("TEST_MARK") == mark
    ]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("functions", "stop"),
    [
        (["starts_a_daemon"], signal.SIGINT),
        (["starts_a_daemon"], signal.SIGTERM),
        (["starts_a_child"], signal.SIGKILL),
        (["starts_a_daemon", "starts_a_child"], signal.SIGINT),
    ],
)
def test_no_process_is_left_behind(functions, stop):
    mark = uuid.uuid4().hex
    targets = [f"{SUBJECTS}/unruly_matchers.py:{name}" for name in functions]
    command = [sys.executable, "-m", "stringcheck", "check", "exact-match", *targets]
    with subprocess.Popen(
        [*command, "--timeout", "100", "--effort", "0.02"],
        env={**os.environ, "TEST_MARK": mark},
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as harness:
        wait_until(lambda: any(mark in (p.info["cmdline"] or ()) for p in marked(mark)))
        os.killpg(harness.pid, stop)
        assert b"Traceback" not in harness.communicate(timeout=60)[1]
    wait_until(lambda: not marked(mark))


RESTARTING_KMP = """
def search(text, pattern):
    border, k = [0, 0], 0
    for symbol in pattern[1:]:
        border.append(border[-1] + 1 if symbol == pattern[border[-1]] else 0)
    for i, symbol in enumerate(text):
        while k == len(pattern) or (k > 0 and symbol != pattern[k]):
            k = border[k]
        k += symbol == pattern[k]
        if k == len(pattern):
            yield i - k + 1
"""


def test_a_remembered_counterexample_alone_gives_no_hint(cli, tmp_path):
    (tmp_path / "kmp.py").write_text(RESTARTING_KMP)
    assert "missing [3]" in cli("check", "kmp.py").stdout
    again = cli("check", "kmp.py").stdout
    assert "an earlier run" in again
    assert "hint" not in again  # its one counterexample looks like a skipped overlap


@pytest.mark.parametrize(
    "arguments",
    [
        "check exact-match kept.py:search --json ./kept.py",
        "check exact-match kmp --json same --csv same",
        "compare exact-match kmp --text kept.py --pattern A --csv kept.py",
        "complexity exact-match kept.py:search --json kept.py",
        "report last-to-first --out .",
    ],
)
def test_no_output_replaces_what_the_user_has(cli, tmp_path, arguments):
    for name in ("kept.py", "index.html"):
        (tmp_path / name).write_text("search = max")
    assert cli(*arguments.split()).returncode == 2
    assert {path.read_text() for path in tmp_path.glob("*.*")} == {"search = max"}


def test_hypothesis_keeps_its_table_in_a_cache_that_has_been_used_before(cli, tmp_path):
    (home := tmp_path / "cache" / "hypothesis").mkdir(parents=True)
    command = "check", "failure-function", "kmp", "--effort", 0.01, "--without", "large"
    assert cli(*command, env=os.environ | {"STRINGCHECK_CACHE": str(home.parent)}).returncode == 0
    assert any(home.iterdir())
