"""The public API. The check runs in another process, so this imports none of our other packages."""

import json
import os
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypedDict, Unpack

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


_TYPES: dict[str, Any] = {
    **dict.fromkeys(("seed", "memory"), int),
    **dict.fromkeys(("effort", "timeout"), int | float),
    **dict.fromkeys(("heuristic", "fresh"), bool),
    **dict.fromkeys(("known", "python"), str | os.PathLike),
    "without": Iterable,
    **dict.fromkeys(("alphabet", "call", "stdin", "args", "opens", "answer", "where"), str),
    "fix": Mapping,
    "input": Mapping | list,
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
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"{value!r} cannot be an input or an option")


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
    for name, value in options.items():
        if name not in _TYPES:
            raise TypeError(f"unknown option {name!r}. The options are {', '.join(_TYPES)}")
        if not isinstance(value, _TYPES[name]):
            raise TypeError(f"{name} cannot be {value!r}")
    if not (isinstance(problem, str) and (isinstance(target, str) or callable(target))):
        raise TypeError("give the problem's name, then a function or a target's name")
    with TemporaryDirectory(prefix="stringcheck-") as scratch:
        request = {"problem": problem, "target": target, "stand_in": "", "options": options}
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
            input=json.dumps(request, default=_jsonable).encode(),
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
