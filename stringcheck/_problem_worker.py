"""The process in which a problem's file runs. It answers `conformance.spec.own.process`.

Work is counted in lines run, so what is too costly does not depend on the machine's load. The clock
only ends what runs no lines: a long call of a builtin, or waiting.
"""

import copy
import inspect
import json
import math
import numbers
import os
import random
import resource
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from pathlib import Path
from typing import Any

_MEMORY = 4 << 30
_IDLE_SECONDS = 5
_SCANS = {"min", "max", "sum", "sorted", "sort", "count", "find", "rfind", "index", "replace"}


class OutOfSteps(BaseException):
    """No `Exception`, so that the function's own handlers let it through."""


def _tagged(value: Any) -> Any:
    """As JSON that still tells a set, a tuple and a dict from a list."""
    if value is None or isinstance(value, str | bool):
        return value
    if hasattr(value, "tolist"):  # numpy
        return _tagged(value.tolist())
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, Mapping):
        return {"dict": {str(key): _tagged(item) for key, item in value.items()}}
    if isinstance(value, bytes) or not isinstance(value, Iterable):
        raise TypeError(f"{value!r:.100} cannot be an answer, or a part of one")
    items = list(map(_tagged, value))
    if isinstance(value, Set):
        return {"set": items}
    return {"tuple": items} if isinstance(value, tuple) else items


class Service:
    """Each public method is a request."""

    steps = 0

    def load(self, source: str, name: str) -> dict[str, Any]:
        from stringcheck._definition import Definition

        self._own = own = Definition(source.encode("latin-1"), name)
        notes = own.notes
        return {
            "name": own.name,
            "doc": inspect.getdoc(own.function) or "",
            "is_open": own.is_plain or notes["valid"] is not None,
            "examples": [(own.case(c, "an example"), _tagged(a)) for c, a in notes["examples"]],
            **{key: notes[key] for key in ("ties", "unordered", "tolerance")},
            **{key: list(notes[key]) for key in ("hints", "families")},
        }

    def draw(self, how_many: int, seed: int) -> list[dict[str, Any]]:
        from conformance.inputs.drawing import hypothesis_cases

        return hypothesis_cases(self._own.strategy, how_many, seed)

    def family(self, name: str, size: int) -> dict[str, Any]:
        return self._own.case(self._own.notes["families"][name](size), "it")

    def valid(self, case: dict[str, Any], most: int, scan: int = 0) -> bool:
        valid = self._own.notes["valid"]
        return not valid or self._counted(lambda *inputs: bool(valid(*inputs)), case, most, scan)

    def answers(self, case: dict[str, Any], most: int, scan: int) -> list[Any] | None:
        """Every right answer, or None if the case is not valid."""
        own = self._own

        def every(*inputs: Any) -> list[Any]:
            answer = own.function(*inputs)
            if not own.notes["ties"]:
                return [_tagged(answer)]
            is_many = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
            if not (found := list(map(_tagged, answer)) if is_many else []):
                raise ValueError(
                    "with ties=True, it must give one or more answers in a list or set"
                )
            return found

        return self._counted(every, case, most, scan) if self.valid(case, most, scan) else None

    def hint(self, name: str, case: dict[str, Any], most: int) -> Any:
        habit = self._own.notes["hints"][name]
        return self._counted(lambda *inputs: _tagged(habit(*inputs)), case, most)

    def _counted(
        self, function: Callable[..., Any], case: dict[str, Any], most: int, scan: int = 0
    ) -> Any:
        """A line is a step. A call of a builtin that may read the whole input is `scan` steps."""
        inputs, steps = [copy.copy(case[name]) for name in self._own.inputs], 0

        def count(*_: Any) -> Any:
            nonlocal steps
            if (steps := steps + 1) > most:
                raise OutOfSteps
            return count

        def enter(frame: Any, *_: Any) -> Any:
            return None if frame.f_code.co_filename == __file__ else count

        def charge(_: Any, event: str, builtin: Any) -> None:
            nonlocal steps
            if event == "c_call" and builtin.__name__ in _SCANS:
                steps += scan

        sys.setprofile(charge if scan else None)
        sys.settrace(enter)
        try:
            return function(*inputs)
        finally:
            sys.settrace(None)
            sys.setprofile(None)
            self.steps += steps
            if steps > most:  # a bare `except` may have caught it
                raise OutOfSteps


def _fault(error: BaseException) -> str:
    from stringcheck._definition import FILE, DefinitionError

    if isinstance(error, DefinitionError):
        return str(error)
    if isinstance(error, SyntaxError):
        return f"syntax error in line {error.lineno}: {error.msg}"
    what = f"{type(error).__name__}: {error}".removesuffix(": ")[:500]
    if isinstance(error, SystemExit):
        what = f"it calls exit({error.code!r})"
    if isinstance(error, ModuleNotFoundError):
        what += ". The file must stand alone, and import only what is installed"
    frames = [each for each in traceback.extract_tb(error.__traceback__) if each.filename == FILE]
    return what + "".join(f"\n  line {each.lineno}: {each.line}" for each in frames[-1:])


def _end_if_idle(reply: Callable[[dict[str, Any]], None]) -> None:
    """A process that only waits for a busy processor still gets some of it."""
    last, idle = time.process_time(), 0

    def ring(*_: Any) -> None:
        nonlocal last, idle
        now = time.process_time()
        last, idle = now, idle + 1 if now - last < 0.005 else 0
        if idle >= _IDLE_SECONDS:
            reply({"fault": "it waits, and does not finish", "ended": True})
            os._exit(0)

    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, 1, 1)


def main() -> None:
    sys.path.insert(0, str(Path(__file__).parents[1]))
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere, service = os.open(os.devnull, os.O_RDWR), Service()
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    sys.set_int_max_str_digits(0)
    warnings.simplefilter("ignore")

    def reply(message: dict[str, Any]) -> None:
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    for line in requests:
        request, seconds, arguments = json.loads(line)
        service.steps = 0
        random.seed(0)
        _end_if_idle(reply)
        signal.setitimer(signal.ITIMER_PROF, seconds)  # it has no handler, so it ends the process
        try:
            message = {"value": getattr(service, request)(**arguments)}
        except BaseException as error:
            is_costly = isinstance(error, OutOfSteps | MemoryError | RecursionError)
            fault = "it takes too long" if isinstance(error, OutOfSteps) else _fault(error)
            message = {"fault": fault, "costly": is_costly}
        for timer in (signal.ITIMER_PROF, signal.ITIMER_REAL):
            signal.setitimer(timer, 0)
        reply(message | {"steps": service.steps})


if __name__ == "__main__":
    try:
        main()
    finally:
        os._exit(0)  # threads that the file left running must not keep us alive
