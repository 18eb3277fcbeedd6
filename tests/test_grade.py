"""`stringcheck grade`, from the command line to the pages and Gradescope."""

import csv
import json
import os
import shutil
import subprocess
import sys
import sysconfig
from zipfile import ZipFile

import pytest
from courses import (
    KMP,
    NAIVE,
    NO_OVERLAPS,
    PART,
    lay_out,
    local_cluster,
    wait_until,
    zipped,
)

pytestmark = pytest.mark.xdist_group("grade")

HOSTILE = "=1+<img src=x onerror=alert(1)> #é"
RAISES = NAIVE.replace(
    "    return", "    if not text: raise ValueError('<script>alert(1)</script>\\x1b')\n    return"
)
DOWNLOAD = {
    f"{HOSTILE}_1_assignsubmission_file/kmp.py": RAISES,
    f"{HOSTILE}_1_assignsubmission_file/<b>.txt": "",
    "b_2_assignsubmission_file/kmp.py.txt": NO_OVERLAPS,
    "B_3_assignsubmission_file/KMP.PY": NO_OVERLAPS + "\n",
    "c_4_assignsubmission_file/hw.py": KMP,
    "d_5_assignsubmission_file/kmp.py": RAISES.replace("not text", "not text.isascii()"),
    "index.html": "",
}
HIDING = PART.replace("empty = 1", "empty = 1, unicode = 0.5") + 'hidden = ["unicode"]\n'


def book(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return {row.pop("submission"): row for row in csv.DictReader(stream)}


def scores(path):
    return {name: row["score"] for name, row in book(path).items()}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = lay_out(
        tmp_path_factory.mktemp("course"), {"a.toml": HIDING, "s.zip": zipped(DOWNLOAD)}
    )
    command = [sys.executable, "-m", "stringcheck", "grade", "a.toml", "s.zip", "--json", "g.json"]
    environment = os.environ | {"STRINGCHECK_CACHE": str(folder / "cache")}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 3, done.stderr
    return folder, done.stdout


def test_every_student_and_every_file_is_accounted_for(course):
    folder, printed = course
    rows = book(folder / "grades/grades.csv")
    assert scores(folder / "grades/grades.csv") == {
        **{f"'{HOSTILE}": "6.5", "b": "0", "B": "0", "c": "0", "d": "7"}
    }
    assert [rows[name]["exact-match core"] for name in "bcd"] == ["0", "", "6"]
    assert rows["c"]["review"] == "exact-match core, exact-match empty, exact-match unicode"
    assert (rows["c"]["passed_over"], rows["c"]["id"], rows["c"]["out_of"]) == ("hw.py", "4", "7.5")
    assert all(name in printed for name in ("hw.py", "<b>.txt", "index.html"))
    results = json.loads((folder / "g.json").read_text())["results"]
    assert [row["for_review"] for row in results] == [0, 0, 0, 7.5, 0]


@pytest.mark.parametrize("width", [1100, 360])
def test_the_pages_in_a_browser(course, browser, width):
    page, fetched, alerts = browser.new_page(viewport={"width": width, "height": 700}), [], []
    page.on("request", lambda request: fetched.append(request.url))
    page.on("dialog", lambda dialog: (alerts.append(dialog.message), dialog.dismiss()))

    def opened(address):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert not page.query_selector("script, img, b")
        return page.text_content("main")

    teachers = opened((course[0] / "grades/class.html").as_uri())
    assert "2 students: overlapping occurrences are skipped" in teachers
    assert "there is hw.py" in teachers
    assert "unicode (hidden)" in teachers
    links = page.eval_on_selector_all("table a", "all => all.map(a => [a.textContent, a.href])")
    own = {name: opened(address) for name, address in links}
    assert len({address.casefold() for _, address in links}) == 5
    assert all(f"a: {name}" in text for name, text in own.items())
    assert all(part in own["B"] for part in ("KMP.PY", "text='aaa', pattern='aa'", "[0, 1]"))
    assert "<script>alert(1)</script>\\x1b" in own[HOSTILE]
    assert "Your teacher will decide" in own["c"]
    assert "the inputs are hidden" in own["d"]
    assert own["d"].isascii()
    assert "ValueError" not in own["d"]
    assert (len(fetched), alerts) == (6, [])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["class/*", "--csv", "a.toml"], "already uses that file"),
        (["class/*", "--json", "class/a/kmp.py"], "already uses that file"),
        (["class/*", "--gradescope", "r.json"], "takes one submission"),
        (["class/c.zip", "--autograder", "class/c.zip"], "already uses that file"),
        ([], "name the submissions"),
    ],
)
def test_a_slip_in_the_command_stops_it_before_any_work(cli, tmp_path, arguments, cause):
    lay_out(tmp_path, {"a.toml": PART, "class/a/kmp.py": KMP, "class/c.zip": zipped({})})
    done = cli("grade", "a.toml", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.toml", "class"]


def test_an_interrupted_run_resumes_on_a_cluster(cli, tmp_path):
    begun, go = tmp_path / "begun", tmp_path / "go"
    waits = f"import os, time\ndef search(text, pattern):\n    open({str(begun)!r}, 'w')\n"
    waits += f"    while not os.path.exists({str(go)!r}): time.sleep(0.02)\n    return []"
    files = {"a/kmp.py": "(", "b/kmp.py": "(1", "c/kmp.py": waits, "c/helper.py": NAIVE}
    lay_out(tmp_path, {"a.toml": PART.replace("kmp.*", "kmp.py:search") + "timeout = 200"})
    lay_out(tmp_path / "class", files)
    command = [sys.executable, "-m", "stringcheck", "grade", "a.toml", "class", "--jobs", "1"]
    with subprocess.Popen(command, cwd=tmp_path) as run:
        wait_until(begun.exists)
        run.terminate()
    assert not (tmp_path / "grades").exists()
    go.touch()
    lay_out(tmp_path / "class", {"b/kmp.py": "from b import naive as search", "b/b.py": NAIVE})
    with local_cluster(tmp_path, threads_per_worker=2) as cluster:
        done = cli("grade", "a.toml", "class", "--scheduler", cluster.scheduler_address)
    assert "resuming, with 1 of 3 done" in done.stderr
    assert scores(tmp_path / "grades/grades.csv") == {"a": "0", "b": "7", "c": "0"}


def test_the_autograder_zip_on_gradescopes_layout(cli, tmp_path):
    """The dependencies are ours, so that no index is asked. stringcheck is the zip's own."""
    part = 'supply = ["lib/given.py"]' + HIDING.replace("kmp.*", "kmp.py")
    lay_out(tmp_path, {"hw/a.toml": part, "hw/lib/given.py": NAIVE})
    assert cli("grade", "hw/a.toml", "--autograder", "a.zip").returncode == 0
    shutil.rmtree(tmp_path / "hw")
    root = tmp_path / "auto grader"
    with ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(root / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    code = "from given import naive\ndef search(text, pattern):\n    assert text.isascii(), text\n"
    code += "    return naive(text, pattern)"
    old = "#!/bin/sh\nexit 1\n"  # as a Python that is too old answers
    lay_out(root, {"submission/kmp.py": code, "results/": "", "bin/python3.13": old})
    (root / "bin/python3.13").chmod(0o755)
    (root / "bin/python3.12").symlink_to(os.path.realpath(sys.executable))
    environment = os.environ | {
        "PATH": f"{root / 'bin'}:{os.defpath}",
        "PYTHONPATH": sysconfig.get_path("purelib"),
        **dict.fromkeys(("PIP_NO_INDEX", "PIP_NO_DEPS", "PIP_IGNORE_INSTALLED"), "1"),
    }
    shutil.copy(root / "source/run_autograder", root)
    for script in ("source/setup.sh", "run_autograder"):
        done = subprocess.run(["bash", script], cwd=root, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
    results = json.loads((root / "results/results.json").read_text())
    tests = [(t["name"], t["score"], t["max_score"], t["status"]) for t in results["tests"]]
    assert (results["score"], results["stdout_visibility"]) == (7, "hidden")
    assert tests == [
        ("exact-match: core", 6, 6, "passed"),
        ("exact-match: empty", 1, 1, "passed"),
        ("exact-match: unicode", 0, 0.5, "failed"),
    ]
    assert results["tests"][2]["output"] == "error: the inputs are hidden"
    assert b"AssertionError" in done.stdout
