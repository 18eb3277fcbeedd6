import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("STRINGCHECK_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(scope="session")
def data():
    """The folder of public data. Tests that need it are skipped without it."""
    if named := os.environ.get("STRINGCHECK_DATA"):
        return Path(named).resolve()
    beside = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not beside.is_dir():
        pytest.skip("STRINGCHECK_DATA is not set, and there is no ../shared/data")
    return beside


@pytest.fixture
def cli(tmp_path):
    """Run the command line in an empty folder, as a user would."""

    def run(*arguments, cwd=tmp_path, **keywords):
        command = [sys.executable, "-m", "stringcheck", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **keywords)
        assert "Traceback (most recent call last)" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def _build_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("builds")


@pytest.fixture
def shared_builds(_own_cache, _build_cache, monkeypatch):
    """One cache for all who ask, so that each language's runner is compiled once."""
    monkeypatch.setenv("STRINGCHECK_CACHE", str(_build_cache))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as driver, driver.chromium.launch(executable_path=path) as launched:
        yield launched
