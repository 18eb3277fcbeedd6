"""Assignments and classes for the tests of grading."""

import io
import time
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

EXAMPLE = Path(__file__).parents[1] / "examples" / "course"
KMP = (EXAMPLE / "class" / "student1" / "kmp.py").read_text()
NO_OVERLAPS = (EXAMPLE / "class" / "student4" / "kmp.py.txt").read_text()
NAIVE = """
def naive(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]
"""
PART = """
[[part]]
problem = "exact-match"
file = "kmp.*"
effort = 0.05
points = { core = 6, empty = 1 }
"""
BOUND = 'bound = { time = "n + m", points = 3, families = ["all-a"] }\n'


def zipped(files):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def lay_out(folder, files):
    """A name that ends in a slash is an empty folder."""
    for name, content in files.items():
        path = folder / name
        (path if name.endswith("/") else path.parent).mkdir(parents=True, exist_ok=True)
        if not name.endswith("/"):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def local_cluster(folder, **options):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder / "dask"),
        **options,
    )
