"""The command that shows a failure again."""

import hashlib
import json
import shlex
from collections.abc import Sequence
from pathlib import Path
from tempfile import gettempdir

from conformance.checking.settings import Settings
from conformance.errors import UsageError
from conformance.spec.own import as_typed
from conformance.spec.problem import Case, Problem
from conformance.storage import cache_folder, write_atomically
from conformance.targets.target import Target

_LONGEST_INLINE = 400


def _stored(text: str) -> str:
    name = f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
    for folder in (cache_folder() / "inputs", Path(gettempdir()) / "stringcheck-inputs"):
        try:
            write_atomically(folder / name, text)
        except UsageError:
            continue
        return str(folder / name)
    return text


def input_flag(cases: Sequence[Case]) -> list[str]:
    """A short input stands in the command itself, and a long one in a file."""
    text = json.dumps(cases[0] if len(cases) == 1 else list(cases))
    return ["--input", text if len(text) <= _LONGEST_INLINE else _stored(text)]


def replay_command(
    problem: Problem, target: Target, settings: Settings, cases: Sequence[Case]
) -> str:
    words = ["stringcheck", "check", as_typed(problem), target.name, *target.flags]
    if target.python:
        words += ["--python", target.python]
    if settings.heuristic:
        words += ["--heuristic"]
    for name in ("timeout", "memory"):
        if getattr(settings, name) != getattr(Settings, name):
            words += [f"--{name}", f"{getattr(settings, name):g}"]
    return shlex.join(words + input_flag(cases))


def holds_its_input(command: str) -> bool:
    """Whether a replay command names no file of ours, and so works on another machine."""
    return bool(command) and shlex.split(command)[-1].startswith(("{", "["))
