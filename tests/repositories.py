"""Scratch git repositories, for the tests of `regress` and `history`."""

import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROBLEM = "failure-function"  # its few families are small, so it is the cheapest to measure

LINEAR = """
def table(pattern):
    failure, border = [0] * len(pattern), 0
    for i in range(1, len(pattern)):
        while border and pattern[i] != pattern[border]:
            border = failure[border - 1]
        if pattern[i] == pattern[border]:
            border += 1
        failure[i] = border
    return failure
"""


def with_line(line):
    """`LINEAR`, with one more line in its loop."""
    return LINEAR.replace("        failure[i] =", f"        {line}\n        failure[i] =")


MORE_COMPARISONS = with_line("_ = i % 5 < 2 and pattern[i] == pattern[0]")


class Scratch:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        self.git("init", "-q")

    def git(self, *arguments):
        who = "-c", "user.name=Test", "-c", "user.email=test@example.org"
        environment = os.environ | {"GIT_CONFIG_GLOBAL": os.devnull}
        command = ["git", *who, *map(str, arguments)]
        return subprocess.check_output(command, cwd=self.folder, env=environment, text=True).strip()

    def commit(self, files, subject="A change"):
        """A file whose text is None is removed."""
        for name, text in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink() if text is None else path.write_text(text)
        self.git("add", "-A")
        self.git("commit", "-qm", subject, "--allow-empty")
        return self.git("rev-parse", "HEAD")

    def add_frame(self):
        """Our registry, with no entries."""
        (self.folder / "algorithms").mkdir()
        for file in (ROOT / "algorithms").glob("*.py"):
            shutil.copy(file, self.folder / "algorithms")


def registry(**modules):
    """The files of a registry with one entry for each module."""
    entries = "".join(
        f"Implementation({name!r}, {PROBLEM!r}, 'algorithms.own.{name}:table', 'm', 'm'),"
        for name in modules
    )
    listing = f"from algorithms.implementation import Implementation\nENTRIES = [{entries}]\n"
    files = {"__init__": "", "entries": listing, **modules}
    return {f"algorithms/own/{name}.py": text for name, text in files.items()}
