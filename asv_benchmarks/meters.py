"""Cost meters. Each wraps a call from outside, and returns its answer with a reading.

A meter takes a subject, whose `solve(case)` gives the whole answer. This file runs inside the
worker as a `Probe`, so it uses the standard library of Python 3.8 alone.
"""

from __future__ import annotations

import gc
import sys
import time
import tracemalloc
from types import FrameType
from typing import Any, Callable, Iterator


class _Tally:
    def __init__(self) -> None:
        self.comparisons = 0
        self.before_text: int | None = None
        self.reads: dict[str, int] = {}
        self.in_builtins = 0


def _shared_prefix(first: str, second: str) -> int:
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if first.startswith(second[:middle]) else (low, middle - 1)
    return low


def _charged_methods(tally: _Tally) -> dict[str, Any]:
    """Builtins on a whole string, each charged the least that it can do, never more."""

    def startswith(self: str, prefix: Any, start: Any = 0, *end: Any) -> bool:
        found = str.startswith(self, prefix, start, *end)
        if found and isinstance(prefix, str):
            tally.in_builtins += len(prefix)
        elif isinstance(prefix, str) and start and 0 <= start <= len(self) - len(prefix):
            window = str.__getitem__(self, slice(start, start + len(prefix)))
            if window[-1] == str.__getitem__(prefix, -1):  # CPython tries the last symbol first
                tally.in_builtins += _shared_prefix(window, str.__str__(prefix))
        return found

    def searching(name: str) -> Callable[..., Any]:
        def method(self: str, word: str, *where: Any) -> Any:
            found = getattr(str, name)(self, word, *where)
            if found is True or (found is not False and found >= 0):
                tally.in_builtins += len(word)
            return found

        return method

    searches = ("find", "rfind", "index", "rindex", "__contains__")
    return {"startswith": startswith, **{name: searching(name) for name in searches}}


def _watched_types(tally: _Tally) -> Callable[[str, str], str]:
    """A function that wraps a string so that it reports to the tally."""

    def counted(name: str) -> Callable[[str, object], Any]:
        compare = getattr(str, name)

        def method(self: str, other: object) -> Any:
            tally.comparisons += 1
            return compare(self, other)

        return method

    methods = {f"__{op}__": counted(f"__{op}__") for op in ("eq", "ne", "lt", "le", "gt", "ge")}
    symbol_type = type("Symbol", (str,), {**methods, "__hash__": str.__hash__})
    symbols: dict[str, str] = {}  # one object a symbol, so that a dict look-up compares nothing

    class Watched(str):
        name = ""

        def __getitem__(self, where: Any) -> str:
            found = str.__getitem__(self, where)
            if self.name == "text" and tally.before_text is None:
                tally.before_text = tally.comparisons
            tally.reads[self.name] = tally.reads.get(self.name, 0) + len(found)
            if isinstance(where, slice):
                return watch(found, self.name)
            if found not in symbols:
                symbols[found] = symbol_type(found)
            return symbols[found]

        def __iter__(self) -> Iterator[str]:
            return map(self.__getitem__, range(len(self)))

    for method_name, method in _charged_methods(tally).items():
        setattr(Watched, method_name, method)

    def watch(word: str, name: str) -> str:
        watched = Watched(word)
        watched.name = name
        return watched

    return watch


def symbols(subject: Any, case: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """Comparisons of single symbols, and reads of each input. Blind to native code.

    `search_comparisons` leaves out those made before the text was first read.
    """
    tally = _Tally()
    watch = _watched_types(tally)

    def watched(name: str, value: Any) -> Any:
        if isinstance(value, list):
            return [watched(name, item) for item in value]
        return watch(value, name) if isinstance(value, str) else value

    answer = subject.solve({name: watched(name, value) for name, value in case.items()})
    setup = tally.comparisons if tally.before_text is None else tally.before_text
    return answer, {
        "comparisons": tally.comparisons,
        "search_comparisons": tally.comparisons - setup,
        "reads": dict(tally.reads),
        "in_builtins": tally.in_builtins,
    }


def work(subject: Any, case: dict[str, Any]) -> tuple[Any, int]:
    """Symbols compared, read, copied by slices, or matched inside `startswith` and `find`."""
    answer, counts = symbols(subject, case)
    return answer, counts["comparisons"] + sum(counts["reads"].values()) + counts["in_builtins"]


def steps(subject: Any, case: dict[str, Any]) -> tuple[Any, int]:
    """Lines of Python executed. The same on every run, and blind to work inside a builtin."""
    count = 0

    def trace(frame: FrameType, event: str, _: Any) -> Any:
        nonlocal count
        count += event == "line"
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        answer = subject.solve(case)
    finally:
        sys.settrace(previous)
    return answer, count


def seconds(subject: Any, case: dict[str, Any]) -> tuple[Any, dict[str, float]]:
    """Processor and wall time of one call."""
    cpu, wall = time.process_time(), time.perf_counter()
    answer = subject.solve(case)
    return answer, {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu}


def memory(subject: Any, case: dict[str, Any]) -> tuple[Any, int]:
    """Peak bytes allocated through Python and numpy during the call, the answer included."""
    gc.collect()
    tracemalloc.start()
    try:
        answer = subject.solve(case)
        return answer, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
