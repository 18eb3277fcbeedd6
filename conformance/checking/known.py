"""Files of known failures: reading them, and adding a failure to one."""

import codecs
import json
import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from conformance.checking.judge import FAILING, Verdict
from conformance.checking.results import Failure
from conformance.errors import UsageError, unknown
from conformance.spec.answers import brief
from conformance.spec.faults import Way
from conformance.spec.problem import Case, Problem
from conformance.spec.problems import problem_named
from conformance.storage import write_atomically
from conformance.targets.naming import file_and_entry
from conformance.targets.target import Target

FORMAT = 1
SHIPPED = Path(__file__).with_name("known_failures.toml")

_LARGEST = 2**22
_REQUIRED = ("problem", "target", "input", "library", "version")
_OPTIONAL = ("reason", "reproduce", "any_shape", "fails_by")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The parser's time is quadratic in the parts of a dotted key, and ours have at most five.
_DEEP_KEY = re.compile(
    r"""^[ \t\[]*(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*\.[ \t]*){50}""", re.M
)
_RAISED = re.compile(r"(?:[\w<>]+\.)*(?!MemoryError)([A-Z]\w*Error)(?:: |$)")
_MISANSWERED = re.compile(
    r"(?:missing|extra|repeated|entry) \[|the (?:score|distance) is too \w+(?::|$)"
)


@dataclass(frozen=True)
class Entry:
    """One defect of one target."""

    problem: str
    target: str
    inputs: tuple[Case, ...]
    """The smallest inputs that show it. A defect may have several shapes."""
    library: str
    version: str
    reason: str = ""
    reproduce: str = ""
    """Lines that show the defect without stringcheck. They are never run by the check."""
    any_shape: bool = False
    """Whether its smallest inputs are too many to list, so that their size stands for them."""
    fails_by: tuple[str, ...] = ()
    """The ways of failing that it covers. With none, those of its inputs today."""

    def is_for(self, problem: str, target: str) -> bool:
        return self.problem == problem and _plain(self.target) == _plain(target)


def _plain(target: str) -> str:
    """`./kmp.py:search` and `kmp.py:search` are one target."""
    file, entry = file_and_entry(target)
    return f"{os.path.realpath(file)}:{entry}" if file and "\0" not in file else target


def _fails_by(given: Any) -> tuple[str, ...]:
    words = given if given and isinstance(given, list) else [given]
    ours = [str(word) for word in (*FAILING, *Way)]
    for word in words:
        if not isinstance(word, str):
            raise UsageError("fails_by must be a string, or a list of strings")
        if word not in ours and not word.isidentifier():  # else the name of an exception
            raise unknown("way of failing", word, ours, f"They are {', '.join(ours)}.")
    return tuple(words)


def _migrated(table: dict[str, Any]) -> tuple[str, ...]:
    """`fails_by` for an entry without one, where its reason is one that `--add-known` wrote."""
    reason = table.get("reason", "") if isinstance(table["input"], dict) else ""
    if raised := _RAISED.match(reason):  # a program's errors have no type
        return (Verdict.ERROR.value if table["target"].startswith("cmd:") else raised[1],)
    return (Verdict.WRONG.value,) if _MISANSWERED.match(reason) else ()


def _entry(table: object) -> Entry:
    if not isinstance(table, dict):
        raise UsageError("it must be a table that starts with [[failure]]")
    for key, value in table.items():
        if key not in _REQUIRED + _OPTIONAL:
            keys = _REQUIRED + _OPTIONAL
            raise unknown("key", key, keys, f"The keys are {', '.join(keys)}.")
        if key == "any_shape" and not isinstance(value, bool):
            raise UsageError("any_shape must be true or false")
        if key not in ("input", "any_shape", "fails_by") and not isinstance(value, str):
            raise UsageError(f"{key} must be a string, in quotes")
    if missing := [key for key in _REQUIRED if key not in table]:
        raise UsageError(f"it also needs: {', '.join(missing)}")
    problem, given = problem_named(table["problem"]), table["input"]
    cases = given if given and isinstance(given, list) else [given]
    texts = {key: value for key, value in table.items() if key not in ("input", "fails_by")}
    fails_by = _fails_by(table["fails_by"]) if "fails_by" in table else _migrated(table)
    return Entry(inputs=tuple(map(problem.validate, cases)), fails_by=fails_by, **texts)


def _text(content: bytes, name: str) -> str:
    if len(content) > _LARGEST:
        raise UsageError(f"{name} is larger than {_LARGEST >> 20} MB")
    encoding = next(
        (code for mark, code in _MARKS.items() if content.startswith(mark)), "utf-8-sig"
    )
    try:
        return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError:
        raise UsageError(f"{name} is not UTF-8 text; save it as UTF-8") from None


def parse_known(content: bytes, name: str) -> tuple[Entry, ...]:
    text = _text(content, name)
    try:
        if _DEEP_KEY.search(text):
            raise RecursionError
        document = tomllib.loads(text)
    except RecursionError:
        raise UsageError(f"{name} is nested too deeply") from None
    except ValueError as error:
        raise UsageError(f"{name} is not TOML: {error}") from None
    if (found := document.pop("format", FORMAT)) != FORMAT:
        raise UsageError(f"{name} has format {brief(found)}, and this version reads {FORMAT}")
    tables = document.pop("failure", [])
    if document or not isinstance(tables, list):
        stray = next(iter(document), "[failure]")
        raise UsageError(f"{name} has {brief(stray)}, where each entry starts with [[failure]]")
    entries = []
    for number, table in enumerate(tables, 1):
        try:
            entries.append(_entry(table))
        except UsageError as error:
            raise UsageError(f"{name}, entry {number}: {error}") from None
    return tuple(entries)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(_LARGEST + 1)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def read_known(path: Path) -> tuple[Entry, ...]:
    return parse_known(_content(path), str(path))


@cache
def shipped() -> tuple[Entry, ...]:
    """The defects of the libraries that we have adapters for."""
    return read_known(SHIPPED)


def entries_for(entries: Iterable[Entry], problem: str, target: str) -> tuple[Entry, ...]:
    return tuple(entry for entry in entries if entry.is_for(problem, target))


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        keys = (key if key.isascii() and key.isidentifier() else _toml(key) for key in value)
        return "{ " + ", ".join(f"{k} = {_toml(v)}" for k, v in zip(keys, value.values())) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _release(target: Target) -> tuple[str, str]:
    """The library behind a target and its version, as far as we can tell."""
    for module in target.implementation.requires if target.implementation else ():
        for library in metadata.packages_distributions().get(module, ()):
            return library, metadata.version(library)
    return target.name.removeprefix("cmd:").split(":")[0], "unversioned"


def add_known(path: Path, problem: Problem, target: Target, failure: Failure) -> None:
    """Append an entry. What the file holds stays, comments too."""
    before = _text(_content(path), str(path)) if path.exists() else f"format = {FORMAT}\n"
    values = (problem.name, target.name, failure.input, *_release(target))
    table = {**dict(zip(_REQUIRED, values)), "reason": failure.reason, "fails_by": failure.fails_by}
    lines = (f"{key} = {_toml(value)}" for key, value in table.items())
    after = "\n".join([before.rstrip("\n"), "", "[[failure]]", *lines, ""])
    parse_known(after.encode("utf-8", "backslashreplace"), f"{path}, with the new entry,")
    write_atomically(path, after)
