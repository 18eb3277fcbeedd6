import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("quick")

_ALWAYS_SHARED = "hypothesis", "inputs"


def pytest_collection_finish():
    """Look for cycles as seldom as the command line does, and never among the imports."""
    gc.set_threshold(50_000)
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _shared_cache(tmp_path_factory, request):
    """One for all of xdist's workers. Fixtures that outlast a test use it as it is."""
    base = tmp_path_factory.getbasetemp()
    cache = (base.parent if hasattr(request.config, "workerinput") else base) / "cache"
    for name in ("builds", *_ALWAYS_SHARED):
        (cache / name).mkdir(parents=True, exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STRINGCHECK_CACHE", str(cache))
        yield cache


@pytest.fixture(autouse=True)
def _own_cache(_shared_cache, monkeypatch):
    """No test meets another's counterexamples or unfinished runs."""
    with TemporaryDirectory(dir=_shared_cache, ignore_cleanup_errors=True) as cache:
        for name in _ALWAYS_SHARED:
            Path(cache, name).symlink_to(_shared_cache / name)
        monkeypatch.setenv("STRINGCHECK_CACHE", cache)
        yield Path(cache)


@pytest.fixture
def shared_builds(_own_cache, _shared_cache):
    """The same builds for all who ask, so that each language's runner is compiled once."""
    (_own_cache / "builds").symlink_to(_shared_cache / "builds")


@pytest.fixture
def tmp_path(tmp_path):
    """A folder without neighbours. A target's scratch copy takes in what lies around it, which
    would be slow among other tests' files. For the same reason, only failed tests keep theirs."""
    for link in tmp_path.parent.glob("*current"):  # pytest leaves one for each test function
        link.unlink()
    return Path(mkdtemp(dir=tmp_path))


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path_factory, monkeypatch):
    """Stand outside the checkout, or every scratch copy would take that in too."""
    with TemporaryDirectory(dir=tmp_path_factory.getbasetemp()) as parent:
        monkeypatch.chdir(mkdtemp(dir=parent))
        yield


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


@pytest.fixture
def read(tmp_path):
    """The (name, symbols) of each record in a file with this content. Its notes are in `.notes`."""
    from stringcheck.files import Reader

    def read(content, how="texts", **settings):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        records = getattr(Reader(note=read.notes.append, **settings), how)(str(path))
        return [record[:2] for record in records]

    read.notes = []
    return read


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as driver, driver.chromium.launch(executable_path=path) as launched:
        yield launched
