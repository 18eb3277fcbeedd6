"""The public API. The check runs in another process, so this imports none of our other packages."""

import json
import os
import reprlib
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypedDict, Unpack

from stringcheck._mistakes import wrong_type
from stringcheck._shipping import name_of, ship
from stringcheck.exits import USE_WSL

Name = str | os.PathLike[str]
Checked = Callable[..., Any] | Name


class CheckError(Exception):
    """The check could not be done: a bad name or option, or a target that does not load."""


class Options(TypedDict, total=False):
    """The options of `stringcheck check`, by the same names."""

    seed: int
    effort: float
    without: str | Iterable[str]
    alphabet: str
    timeout: float
    memory: int
    heuristic: bool
    input: Mapping[str, Any] | list[dict[str, Any]]
    known: str | os.PathLike[str]
    python: str | os.PathLike[str]
    fresh: bool
    call: str
    stdin: str
    args: str
    opens: str
    answer: str
    fix: Mapping[str, Any]
    where: str


_TYPES: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(("seed", "memory"), (int, "a whole number")),
    **dict.fromkeys(("effort", "timeout"), (int | float, "a number")),
    **dict.fromkeys(("heuristic", "fresh"), (bool, "True or False")),
    **dict.fromkeys(("known", "python"), (str | os.PathLike, "a path")),
    "without": (Iterable, "an area's name, or a list of them"),
    **dict.fromkeys(
        ("alphabet", "call", "stdin", "args", "opens", "answer", "where"), (str, "a string")
    ),
    "fix": (Mapping, "a dict from inputs' names to their values"),
    "input": (Mapping | list, "a dict of the inputs by name, or a list of such dicts"),
}


@dataclass(frozen=True)
class Failure:
    """A shrunk counterexample."""

    input: dict[str, Any]
    expected: Any
    got: Any
    reason: str
    traits: list[str]
    hint: str
    traceback: str
    after: list[dict[str, Any]]
    """Calls that must come first, in the same process."""
    replay: str


@dataclass(frozen=True)
class Result:
    """True if the target conforms. As a string, it is what the command line would print."""

    problem: str
    target: str
    verdict: str
    cases: int
    left_out: list[str]
    grade: dict[str, float] | None
    failure: Failure | None
    fixed: list[dict[str, Any]]
    """Inputs of known failures that now pass."""
    _text: str = field(repr=False)
    areas: dict[str, str] = field(default_factory=dict)
    """The verdict on each area."""
    failures: dict[str, Failure] = field(default_factory=dict)
    """By area. An area that fails, and is not here, fails through the fault in `core`."""
    reached: dict[str, int] = field(default_factory=dict)
    """For each `partial` area: the length up to which all its inputs were tried."""
    fit: dict[str, Any] | None = None
    """If it has one: its `entry`, `flags`, `conventions`, any `weaker` answer, and `notes`."""
    declined: dict[str, int] = field(default_factory=dict)
    """For each area in which the target declined inputs: how many. `cases` does not count them."""

    def __bool__(self) -> bool:
        return self.verdict in ("pass", "known")

    def __str__(self) -> str:
        return self._text


def _jsonable(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes | bytearray):
        return list(value)
    raise TypeError(f"{reprlib.repr(value)} is not a string, a number, a list or a dict")


def _sendable(name: str, value: object) -> object:
    """An option's value, as JSON has it."""
    __tracebackhide__ = True
    if name not in _TYPES:
        close = get_close_matches(name, _TYPES, n=1)
        advice = f"Did you mean {close[0]!r}?" if close else f"The options are {', '.join(_TYPES)}"
        raise TypeError(f"unknown option {name!r}. {advice}")
    kind, wanted = _TYPES[name]
    if not isinstance(value, kind) or isinstance(value, bytes):
        raise wrong_type(name, wanted, value)
    if name == "known" and (value == "" or "\0" in str(value)):
        raise CheckError(f"{name} must be {wanted}, not {value!r}")
    try:
        return json.loads(json.dumps(value, default=_jsonable))
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must be {wanted}: {error}") from None


def _failure(row: dict[str, Any]) -> Failure:
    return Failure(*(row[each.name] for each in fields(Failure)))


def check(problem: Name, target: Checked | None = None, **options: Unpack[Options]) -> Result:
    """Check a function, or a target as the command line names it. A file may come alone."""
    __tracebackhide__ = True
    problem = os.fspath(problem) if isinstance(problem, os.PathLike) else problem
    target = os.fspath(target) if isinstance(target, os.PathLike) else target
    is_own = isinstance(problem, str) and problem.startswith("problem:")
    if target is None and isinstance(problem, str) and set(problem) & set(".:") and not is_own:
        problem, target = "", problem
    if sys.platform == "win32":
        raise CheckError(USE_WSL)
    sent = {name: _sendable(name, value) for name, value in options.items()}
    if not isinstance(problem, str):
        raise wrong_type("problem", "a name such as 'exact-match', before the function", problem)
    if not (isinstance(target, str) or callable(target)):
        raise wrong_type("target", "a function, a file or an implementation's name", target)
    with TemporaryDirectory(prefix="stringcheck-") as scratch:
        request = {"problem": problem, "target": target, "stand_in": "", "options": sent}
        if not isinstance(target, str):
            if "python" in options:
                raise CheckError("python= needs a target by name, as in 'file.py:function'")
            try:
                request |= {"target": name_of(target), "stand_in": ship(target, Path(scratch))}
            except Exception as error:
                raise CheckError(
                    f"cannot send {name_of(target)} to the worker process: {error}. "
                    "Name it instead, as in 'file.py:function'"
                ) from None
        done = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("_serve.py"))],
            input=json.dumps(request).encode(),
            capture_output=True,
        )
    if done.returncode:
        raise CheckError(done.stderr.decode(errors="replace").strip() or "the check was killed")
    row = json.loads(done.stdout)
    shared = (
        "problem",
        "target",
        "verdict",
        "cases",
        "left_out",
        "grade",
        "areas",
        "reached",
        "fit",
        "declined",
    )
    return Result(
        **{key: row[key] for key in shared},
        failure=_failure(row) if "input" in row else None,
        failures={area: _failure(each) for area, each in row["failures"].items()},
        fixed=[each["input"] for each in row["known"] if each["verdict"] == "pass"],
        _text=row["text"],
    )


def assert_conforms(
    problem: Name, target: Checked | None = None, **options: Unpack[Options]
) -> None:
    """Raise `AssertionError`, with the counterexample, unless the target conforms."""
    __tracebackhide__ = True
    result = check(problem, target, **options)
    if not result:
        raise AssertionError(str(result))
    for case in result.fixed:
        warnings.warn(f"a known failure of {result.target} now passes: {case}", stacklevel=2)
