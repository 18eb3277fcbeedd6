"""Helpers for tests that check a file through its fit, and the twins in `subjects/fits/`."""

import os
import shlex
import shutil
import tomllib
from contextlib import contextmanager
from dataclasses import dataclass, field
from unittest.mock import patch

import nbformat
import pytest
from support import SUBJECTS

from conformance.checking import search
from conformance.checking.findings import Findings
from conformance.checking.settings import Settings
from conformance.grading.batch import Request
from conformance.spec.areas import Area

EFFORT = 0.02
_TOOLS = {"c": "cc", "cpp": "c++", "java": "javac", "js": "node", "mjs": "node"}
_TOOLS |= {"awk": "awk", "pl": "perl"}
_COMMANDS = {"awk": "awk -f", "pl": "perl"}

thorough = pytest.mark.skipif(
    not os.environ.get("STRINGCHECK_THOROUGH"), reason="STRINGCHECK_THOROUGH is not set"
)
"""Finding a fit costs about a second, so the usual run takes one case of each kind."""


def usually(names, every):
    """Parameters for all of `every`, of which those beyond `names` are for a thorough run."""
    assert set(names) <= set(every)
    return [pytest.param(each, marks=() if each in names else thorough) for each in every]


def require_toolchain(file):
    if (tool := _TOOLS.get(file.rpartition(".")[2])) and not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")


def saved(folder, file, source):
    """The name of a new target. In a notebook's source, a line `# %%` starts the next cell."""
    require_toolchain(file)
    folder.mkdir(parents=True, exist_ok=True)
    path, suffix = folder / file, file.rpartition(".")[2]
    if suffix == "ipynb":
        cells = [nbformat.v4.new_code_cell(cell) for cell in source.split("# %%\n")]
        source = nbformat.writes(nbformat.v4.new_notebook(cells=cells))
    path.write_text(source)
    return f"cmd:{_COMMANDS[suffix]} {shlex.quote(str(path))}" if suffix in _COMMANDS else str(path)


@dataclass(frozen=True)
class Twins:
    """A right source, and the replacement that makes its wrong twin."""

    name: str
    file: str
    problem: str
    source: str
    bug: list[str]
    flags: list[str] = field(default_factory=list)
    """What must stand among the flags of the right twin's fit."""
    weaker: str = ""
    nameless: bool = False
    """Whether no name in it points to its problem."""
    """What the verdict must say, if the answer is less than the problem asks."""

    def right(self, folder):
        return saved(folder, self.file, self.source)

    def wrong(self, folder, bug=None):
        old, new = bug or self.bug
        assert self.source.count(old) == 1, f"{old!r} must occur once in {self.name}"
        return saved(folder, self.file, self.source.replace(old, new))


TWINS = {
    name: Twins(name, **each)
    for file in sorted((SUBJECTS / "fits").glob("*.toml"))
    for name, each in tomllib.loads(file.read_text()).items()
}


class _OnlyCore(Findings):
    """The other areas take seconds, and a fit does nothing for them that it does not for `core`."""

    def __init__(self, search, deadline):
        super().__init__(search, deadline)
        search.ended.update(set(Area) - {Area.CORE})


@contextmanager
def only_core():
    """With time enough that a result does not depend on the machine's speed."""
    with (
        patch.object(search, "SECONDS", 40 * search.SECONDS),
        patch("conformance.checking.check.Findings", _OnlyCore),
    ):
        yield


def results(problem, target):
    """One for each entry that fits. With an empty `problem`, the fit finds it."""
    with only_core():
        return [each.run() for each in Request(problem, target, Settings(effort=EFFORT)).entries()]
