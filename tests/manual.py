"""Follow a page of the manual as its reader would, and compare what it shows with what happens.

A paragraph that ends with "Save this as `name`:" makes a file of the fenced block after it. In a
`console` block, a line that starts with `$ ` is a command, which a trailing backslash continues,
and the lines after it are its output. There a line `...` stands for any lines, and `...` within a
line for any text. A `cd`, an `export` and `$?` carry over to the page's later commands.
"""

import os
import re
import shutil
import subprocess
import sysconfig
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt  # rich brings it

ROOT = Path(__file__).parents[1]

_MARKDOWN = MarkdownIt().enable("table")
_SAVE = re.compile(r"[Ss]ave\s+this\s+as\s+`([^`]+)`:$")
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
# A command that takes long, as on a busy machine, logs these where a reader sees a progress bar.
_PROGRESS = re.compile(
    r"(checking|comparing|drawing|grading|measuring|ranking|commit)[\w ]*: \d+ of (\d+|\?)"
)
_TOOLS = {
    "cc": r"\.c\b|\bcc ",
    "c++": r"\.cpp\b|examples/course",
    "javac": r"\.java\b|examples/course",
    "node": r"\.js\b",
    "valgrind": r"\binstructions\b",
}
_NOT_THE_READERS = "GIT_", "PYTEST_", "FORCE_COLOR", "TTY_", "BASH_ENV", "BUILD_NUMBER", "CI"
_SETTINGS = {
    "COLUMNS": "100",
    "NO_COLOR": "1",
    "LC_ALL": "C.UTF-8",
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    **dict.fromkeys(["GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"], "Reader"),
    **dict.fromkeys(["GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"], "reader@example.org"),
}
# Each command has a shell of its own, which takes up where the one before left off.
_SHELL = """\
. "$0"
trap '{{ echo "status=$?"; export -p; printf "cd %q" "$PWD"; }} > "$0"' EXIT
(exit $status); {command}
"""


@dataclass(frozen=True)
class File:
    name: str
    text: str


@dataclass(frozen=True)
class Command:
    line: int
    text: str
    shown: str


def steps(page: Path) -> list[File | Command]:
    found: list[File | Command] = []
    tokens = _MARKDOWN.parse(page.read_text("utf-8"))
    blocks = [each for each in tokens if each.type in ("inline", "fence")]
    for before, block in pairwise([None, *blocks]):
        if block.type != "fence":
            continue
        if before and (saved := _SAVE.search(before.content)):
            found.append(File(saved[1], block.content))
        elif block.info == "console":
            line = block.map[0] + 2
            stray, *parts = _COMMAND.split(block.content)
            assert not stray, f"{page}:{line}: a session must start with `$ `"
            for text, shown in zip(parts[::2], parts[1::2]):
                found.append(Command(line, text, shown))
                line += 1 + (text + shown).count("\n")
    return found


def missing_tools(page: Path) -> list[str]:
    """Those that its sessions seem to need, and this machine lacks."""
    commands = [each for each in steps(page) if isinstance(each, Command)]
    text = "\n".join(f"{each.text}\n{each.shown}" for each in commands)
    text += " ".join(each.name for each in steps(page) if isinstance(each, File))
    return [
        tool for tool, sign in _TOOLS.items() if re.search(sign, text) and not shutil.which(tool)
    ]


def mismatch(shown: str, printed: str) -> str | None:
    """Where the two first part, or None if they agree. Space at the end of a line is ignored."""
    lines = [line.rstrip() for line in printed.rstrip().splitlines()]
    lines = [line for line in lines if not _PROGRESS.fullmatch(line)]
    places = {0}  # how many printed lines the shown ones so far can stand for
    for wanted in (line.rstrip() for line in shown.rstrip().splitlines()):
        if wanted.strip() == "...":
            places = set(range(min(places), len(lines) + 1))
            continue
        pattern = re.compile(".*".join(map(re.escape, wanted.split("..."))))
        places = {at + 1 for at in places if at < len(lines) and pattern.fullmatch(lines[at])}
        if not places:
            return f"this line is not printed where the page shows it:\n{wanted}"
    return None if len(lines) in places else f"the page lacks this line:\n{lines[max(places)]}"


def follow(page: Path, folder: Path) -> None:
    """Take the page's steps in an empty folder. The first that goes otherwise fails."""
    shutil.copytree(
        ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("grades*", "__*")
    )
    environment = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_THE_READERS)}
    environment |= _SETTINGS
    environment["PATH"] = sysconfig.get_path("scripts") + os.pathsep + environment["PATH"]
    with TemporaryDirectory() as aside:
        state = Path(aside, "state")
        state.write_text("status=0")

        def run(command: str, saved: Path = state) -> str:
            return subprocess.run(
                ["bash", "-c", _SHELL.format(command=command), saved],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            ).stdout

        for step in steps(page):
            if isinstance(step, File):
                here = run("pwd", shutil.copy(state, Path(aside, "copy"))).rstrip("\n")
                path = Path(here, step.name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(step.text, "utf-8")
            elif fault := mismatch(step.shown, printed := run(step.text)):
                raise AssertionError(
                    f"{page}:{step.line}: $ {step.text}\n{fault}\n\n"
                    f"--- the page shows\n{step.shown}--- the command prints\n{printed}"
                )


def _anchors(page: Path) -> set[str]:
    """As GitHub makes them of the headings."""
    found: set[str] = set()
    for opening, heading in pairwise(_MARKDOWN.parse(page.read_text("utf-8"))):
        if opening.type == "heading_open":
            words = "".join(each.content for each in heading.children).lower()
            first = name = re.sub(r"[^\w -]", "", words).replace(" ", "-")
            repeats = 0
            while name in found:
                name = f"{first}-{(repeats := repeats + 1)}"
            found.add(name)
    return found


def broken_links(page: Path) -> list[str]:
    """Its relative links and images that lead to no file, or to no heading."""
    broken = []
    for block in _MARKDOWN.parse(page.read_text("utf-8")):
        for token in [block, *(block.children or ())]:
            links = [token.attrs[key] for key in ("href", "src") if key in token.attrs]
            if token.type.startswith("html"):
                links += re.findall(r'\b(?:href|src)="([^"]*)"', token.content)
            for link in links:
                scheme, host, path, _, anchor = urlsplit(unquote(link))
                if scheme or host:
                    continue
                file = page.parent / path if path else page
                has_anchors = anchor and file.suffix == ".md"
                if not file.exists() or (has_anchors and anchor not in _anchors(file)):
                    broken.append(link)
    return broken
