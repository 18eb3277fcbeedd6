"""Control symbols from a user or a target are spelled out, except in JSON, which escapes them."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from courses import PART, lay_out
from matplotlib.figure import Figure
from repositories import LINEAR, PROBLEM, Scratch

from reports.render.figures import save_figure
from reports.render.style import plain
from stringcheck import terminal

IN_A_NAME = "\x1b[2J\x7f\x9b\u202e"
TEXT = f"{IN_A_NAME}\0\r\x08\u2066\ud800"
SPELLED = r"\x1b[2J\x7f\x9b\u202e"
FILE = f"a{IN_A_NAME}.py"
RAISES = f"""
def table(pattern):
    print({TEXT!a})
    raise ValueError({TEXT!a})
"""
CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)")


def assert_spelled(done, *files):
    for name, text in [("terminal", done.stdout + done.stderr), *((f, read(f)) for f in files)]:
        assert not CONTROL.search(text), name
        assert "x1b" in text or "u001b" in text, (name, text)


def read(file):
    return file.read_bytes().decode()


def test_check(cli, tmp_path):
    (tmp_path / FILE).write_text(RAISES)
    outputs = "--csv", "r.csv", "--junit", "r.xml", "--json", "r.json"
    done = cli("check", PROBLEM, f"{FILE}:table", "--input", '{"pattern": "a\\u001b"}', *outputs)
    assert done.returncode == 1
    assert_spelled(done, *(tmp_path / name for name in outputs[1::2]))
    assert SPELLED in ElementTree.parse(tmp_path / "r.xml").find(".//failure").get("message")
    assert json.dumps(TEXT)[1:-1] in read(tmp_path / "r.json")


def test_compare_and_complexity(cli, tmp_path):
    (tmp_path / FILE).write_text(RAISES)
    outputs = "--csv", "r.csv", "--markdown", "r.md", "--plot", "r.svg"
    done = cli("compare", PROBLEM, f"{FILE}:table", "--pattern", "abab", *outputs)
    assert_spelled(done, *(tmp_path / name for name in outputs[1::2]))
    assert_spelled(cli("complexity", PROBLEM, f"{FILE}:table"))


def test_grade(cli, tmp_path):
    work = RAISES.replace("table(pattern)", "search(text, pattern)")
    lay_out(tmp_path, {"a.toml": f"format = 1\n{PART}", f"class/s{IN_A_NAME}/kmp.py": work})
    done = cli("grade", "a.toml", "class", "--out", "out", "--csv", "r.csv", "--jobs", 1)
    [feedback] = (tmp_path / "out" / "feedback").iterdir()
    assert_spelled(done, tmp_path / "r.csv", tmp_path / "out" / "class.html", feedback)


@pytest.mark.parametrize("command", [("regress", "HEAD~", "HEAD"), ("history", "HEAD")])
def test_regress_and_history(cli, tmp_path, command):
    repository = Scratch(tmp_path)
    repository.commit({FILE: LINEAR})
    repository.commit({FILE: RAISES}, f"Raise {IN_A_NAME}")
    done = cli(*command, PROBLEM, f"{FILE}:table", "--markdown", "r.md", "--jobs", 1)
    assert done.returncode == 1, done.stderr
    assert_spelled(done, tmp_path / "r.md")


def test_a_redrawn_report(cli, tmp_path):
    data = json.loads((Path(__file__).parent / "released/format-1/results.json").read_text())
    data["costs"] = [data["costs"][0] | {"reason": TEXT, "curves": []}]
    for row in data["results"]:
        row |= {"target": row["target"] + TEXT, "notes": [TEXT], "left_out": [TEXT]}
    data["history"]["rows"] = data["history"]["rows"][:1]
    for row in (*data["history"]["steps"], *data["history"]["rows"]):
        row |= {"target": TEXT, "subject": TEXT}
    first = {key: data["results"][0][key] for key in ("problem", "target")}
    said = dict.fromkeys(("library", "version", "reason", "reproduce"), TEXT)
    data["known"] = [first | said | {"inputs": [{"pattern": TEXT}]}]
    data["results"][0]["verdict"] = TEXT
    (tmp_path / "results.json").write_text(json.dumps(data))
    done = cli("report", "--redraw", "--out", ".")
    assert done.returncode == 0, done.stderr
    tables = (tmp_path / f"{name}.csv" for name in ("conformance", "bounds", "history"))
    assert_spelled(done, *tmp_path.glob("*.html"), *tables)
    assert json.loads(read(tmp_path / "results.json")) == data


@pytest.mark.parametrize(
    "words", [[f"--{IN_A_NAME}"], ["list", f"--{IN_A_NAME}"], ["list", "a", FILE]]
)
def test_a_mistake_on_the_command_line(cli, words):
    done = cli(*words)
    assert done.returncode == 2
    assert_spelled(done)


def test_any_line_on_the_terminal():
    with terminal.out.capture() as captured:
        terminal.out.print(f"{IN_A_NAME}\n\té")
    assert captured.get().split() == [SPELLED, "é"]


def test_any_text_in_a_plot(tmp_path):
    figure = Figure()
    figure.suptitle(TEXT)
    figure.text(0, 0, plain(f"${TEXT}$"))
    save_figure(figure, tmp_path / "plot.svg")
    ElementTree.parse(tmp_path / "plot.svg")
    assert not CONTROL.search(text := read(tmp_path / "plot.svg"))
    assert text.count(SPELLED) == 2
