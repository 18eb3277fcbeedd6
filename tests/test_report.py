"""The report as a user gets it: from a wheel, in another folder, and read in a browser."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hatchling.builders.wheel import WheelBuilder
from repositories import LINEAR, MORE_COMPARISONS, ROOT, Scratch

pytestmark = pytest.mark.xdist_group("report")

PROBLEM = "failure-function"
HOSTILE = "=<img src=x onerror=alert(1)>$\\frac{$.py"
WRONG = 'def wrong(pattern):\n    raise ValueError("<script>alert(1)</script>")\n'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """What the wheel installs."""
    home = tmp_path_factory.mktemp("wheel")
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(home), versions=["standard"])
    shutil.unpack_archive(wheel, home / "site", "zip")
    return home / "site"


def test_the_wheel_holds_the_runners_and_templates(site):
    files = (ROOT / "conformance" / "targets" / "languages").rglob("*.*")
    wanted = {each.relative_to(ROOT) for each in files if "__pycache__" not in each.parts}
    assert {".jinja", ".java", ".cjs", ".c", ".hpp"} <= {each.suffix for each in wanted}
    assert [each for each in wanted if not (site / each).exists()] == []


@pytest.fixture(scope="module")
def made(tmp_path_factory, site):
    """A repository with a regression, and its report, with one target added afterwards."""
    home = tmp_path_factory.mktemp("report")
    environment = os.environ | {"PYTHONPATH": str(site), "STRINGCHECK_CACHE": str(home)}
    repository = Scratch(home / "project")
    repository.commit({"mine.py": LINEAR, HOSTILE: WRONG})
    repository.commit({"mine.py": MORE_COMPARISONS}, "<i>Compare</i> more")

    def run(*arguments):
        command = [sys.executable, "-m", "stringcheck", *arguments]
        keywords = {"cwd": repository.folder, "env": environment, "text": True}
        return subprocess.run(command, capture_output=True, **keywords)

    for arguments in ((PROBLEM, "mine.py:table"), ("--redraw", PROBLEM, f"{HOSTILE}:wrong")):
        done = run("report", *arguments)
        assert done.returncode == 0, done.stderr
    return repository.folder / "report"


def test_the_data_stands_beside_the_pages(made):
    checks = pd.read_csv(made / "conformance.csv").set_index("target")["verdict"].to_dict()
    assert checks.pop(f"'{HOSTILE}:wrong") == "error"
    assert set(checks.values()) == {"pass"}
    data = json.loads((made / "results.json").read_text())
    assert data["format"] == 1
    assert {row["target"] for row in data["costs"] if row["verdict"] == "within"} == set(checks)
    assert len(pd.read_csv(made / "claims.csv")) == len(data["claims"]) > 0


def test_each_example_says_who_reproduces_it(made, browser):
    page = browser.new_page(offline=True)
    page.goto((made / f"{PROBLEM}.html").as_uri())
    text = " ".join(page.locator(".example").first.inner_text().split())
    assert '"abaaba" answer [0, 0, 1, 1, 2, 3] slip [-1, -1, 0, 0, 1, 2]' in text
    assert f"Reproduced by kmp, z, mine.py:table. ✗ error {HOSTILE}:wrong" in text


def test_redrawing_measures_nothing(made, cli, tmp_path):
    (tmp_path / "report").mkdir()
    shutil.copy(made / "results.json", tmp_path / "report")
    assert cli("report", "--redraw").returncode == 0
    for name in ("results.json", "index.html", f"{PROBLEM}.html"):
        assert (tmp_path / "report" / name).read_text() == (made / name).read_text()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:-99], "is not JSON"),
        (lambda text: text.replace('"format": 1', '"format": 2', 1), "has format 2"),
        (lambda text: "[]", "does not hold the results"),
        (lambda text: text.replace('"verdict"', '"other"'), "is damaged"),
    ],
)
def test_spoilt_results_are_refused(made, cli, tmp_path, spoil, cause):
    (tmp_path / "results.json").write_text(spoil((made / "results.json").read_text()))
    done = cli("report", "--redraw", "--out", ".")
    assert done.returncode == 2
    assert cause in done.stderr


@pytest.mark.parametrize("width", [1280, 375])
def test_every_page_works_offline(made, browser, width):
    page = browser.new_page(offline=True, viewport={"width": width, "height": 800})
    requests, trouble, pictures = [], [], 0
    page.on("request", lambda request: requests.append(request.url))
    for event in ("requestfailed", "pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(what))
    for file in made.glob("*.html"):
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width, file.name
        assert page.locator("script, [onerror], i").count() == 0
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert all(widths)
        pictures += len(widths)
        for link in page.evaluate("[...document.links].map(link => link.getAttribute('href'))"):
            name, _, anchor = (file.name * link.startswith("#") + link).partition("#")
            assert Path(made, name).is_file()
            assert not anchor or f'id="{anchor}"' in Path(made, name).read_text(), link
    assert pictures >= 3
    assert trouble == []
    assert all(url.startswith("file:") for url in requests)


def test_the_first_screen_answers_the_four_questions(made, browser):
    page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
    page.goto((made / "index.html").as_uri())
    for card in ("picture", "conforms", "bounds", "regressed", "fastest"):
        box = page.locator(f"#{card}").bounding_box()
        assert box["y"] + box["height"] < 800
    assert f"{HOSTILE}:wrong" in page.inner_text("#conforms")
    assert "mine.py:table" in page.inner_text("#regressed")
