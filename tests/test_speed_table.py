"""The tool that writes the manual's speed table, and what the README says of that table."""

import re
from pathlib import Path

import pytest

pytest.importorskip("numba")

from algorithms.implementation import Implementation
from tools.speed import table, timing
from tools.speed.jobs import Race

ROOT = Path(__file__).parents[1]
RACE = Race("a job", "exact-match", [("abababa", "aba")], ["str-find", "re"], "kmp")


def broken(monkeypatch, *names):
    load = Implementation.load
    monkeypatch.setattr(
        Implementation,
        "load",
        lambda e: (lambda text, pattern: [0]) if e.name in names else load(e),
    )


def test_a_wrong_library_is_no_rival(monkeypatch):
    assert timing.correct_libraries(RACE) == ["str-find", "re"]
    broken(monkeypatch, "str-find")
    assert timing.correct_libraries(RACE) == ["re"]


@pytest.mark.parametrize(
    ("wrong", "cause"), [(["kmp"], "kmp is wrong: missing"), (["str-find", "re"], "no library")]
)
def test_wrong_answers_give_no_ratio(monkeypatch, wrong, cause):
    broken(monkeypatch, *wrong)
    with pytest.raises(timing.RaceError, match=cause):
        timing.correct_libraries(RACE)


def test_the_rival_is_the_fastest_library(monkeypatch):
    monkeypatch.setattr(timing, "_answers", lambda race, name: name)
    monkeypatch.setattr(timing, "_seconds", {"kmp": 4.0, "str-find": 3.0, "re": 2.0}.get)
    finish = timing.timed(RACE, ["str-find", "re"])
    assert (finish.library, finish.ratio) == ("re", 0.5)


def test_a_narrow_loss_is_shown_as_a_loss():
    assert table.row(timing.Finish(RACE, "re", 0.999, 1.0)).endswith("| **0.99, a loss** |")
    assert table.row(timing.Finish(RACE, "re", 12.9, 1.0)).endswith("| 12 |")


def test_only_the_marked_part_of_a_page_is_rewritten(tmp_path):
    (page := tmp_path / "page.md").write_text("a\n<!-- make speed -->\nold\n<!-- end -->\nb\n")
    table.put("new \\1\n", page)
    assert page.read_text() == "a\n<!-- make speed -->\nnew \\1\n<!-- end -->\nb\n"
    page.write_text("no marks")
    with pytest.raises(ValueError, match="needs one pair"):
        table.put("new\n", page)


def test_the_readme_says_no_more_than_the_table():
    manual = (ROOT / "docs/problems/performance.md").read_text("utf-8")
    marked = manual.partition("<!-- make speed -->")[2].partition("<!-- end -->")[0]
    ratios = re.findall(r"s \| \**([\d.]+)[^|]*\|$", marked, re.MULTILINE)
    ratios.sort(key=float)
    wins, readme = sum(float(each) >= 1 for each in ratios), (ROOT / "README.md").read_text("utf-8")
    assert len(ratios) >= 15
    assert f"lead on {wins} of {len(ratios)} jobs and trail on {len(ratios) - wins}." in readme
    assert f" {ratios[0]} to {ratios[-1]} times " in readme
