"""Files of known failures: reading them, and adding a failure to one."""

import json
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from conformance import tomls
from conformance.checking.judge import FAILING, Verdict
from conformance.checking.results import Failure
from conformance.errors import UsageError, unknown
from conformance.spec.answers import brief
from conformance.spec.faults import Way
from conformance.spec.own import as_typed
from conformance.spec.problem import Case, Problem
from conformance.spec.problems import problem_named
from conformance.storage import write_atomically
from conformance.targets.naming import file_and_entry
from conformance.targets.target import Target

FORMAT = 1
SHIPPED = Path(__file__).with_name("known_failures.toml")

_REQUIRED = ("problem", "target", "input", "library", "version")
_OPTIONAL = ("reason", "reproduce", "any_shape", "fails_by")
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
            raise tomls.wrong("fails_by", "a string, or a list of strings", given)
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
    tomls.require_keys(table, _REQUIRED + _OPTIONAL, _REQUIRED)
    for key, value in table.items():
        if key == "any_shape" and not isinstance(value, bool):
            raise tomls.wrong(key, "true or false", value)
        if key not in ("input", "any_shape", "fails_by") and not isinstance(value, str):
            raise tomls.wrong(key, "a string, in quotes", value)
    problem, given = problem_named(table["problem"]), table["input"]
    cases = given if given and isinstance(given, list) else [given]
    texts = {key: value for key, value in table.items() if key not in ("input", "fails_by")}
    texts["problem"] = problem.name
    fails_by = _fails_by(table["fails_by"]) if "fails_by" in table else _migrated(table)
    return Entry(inputs=tuple(map(problem.validate, cases)), fails_by=fails_by, **texts)


def parse_known(content: bytes, name: str) -> tuple[Entry, ...]:
    return _entries(tomls.decoded(content, name), name)


def _entries(text: str, name: str) -> tuple[Entry, ...]:
    document = tomls.parsed(text, name, FORMAT)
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


def read_known(path: Path) -> tuple[Entry, ...]:
    return _entries(tomls.text_in(path), str(path))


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
    before = tomls.text_in(path) if path.exists() else f"format = {FORMAT}\n"
    values = (as_typed(problem), target.name, failure.input, *_release(target))
    table = {**dict(zip(_REQUIRED, values)), "reason": failure.reason, "fails_by": failure.fails_by}
    lines = (f"{key} = {_toml(value)}" for key, value in table.items())
    after = "\n".join([before.rstrip("\n"), "", "[[failure]]", *lines, ""])
    parse_known(after.encode("utf-8", "backslashreplace"), f"{path}, with the new entry,")
    write_atomically(path, after)
