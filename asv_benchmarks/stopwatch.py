"""Probes that hold a job's cases in the worker, and time the target on them.

This file runs in the user's interpreter, so it needs the standard library of Python 3.8 alone.
"""

from __future__ import annotations

import ctypes
import functools
import gc
import hashlib
import os
import pickle
import re
import resource
import signal
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_BURST_SECONDS = 0.02
_BURST_RUNS = 25
_LONG_ARRAY = 2**20

_cases: list[dict[str, Any]] = []
_digests: set[bytes] = set()


def hold(subject: Any, job: dict[str, Any]) -> tuple[None, None]:
    """Keep the cases. Each names its inputs by their place in a pool, so a text travels once."""
    _cases[:] = [{name: job["pool"][i] for name, i in case.items()} for case in job["cases"]]
    _digests.clear()
    return None, None


def _fresh(value: Any) -> Any:
    """An equal value that shares no cached hash or UTF-8 form with the old, and no list."""
    if isinstance(value, str):
        return (value + " ")[:-1]
    if isinstance(value, dict):
        return {key: _fresh(item) for key, item in value.items()}
    return [_fresh(item) for item in value] if isinstance(value, list) else value


def answers(subject: Any, _: Any) -> tuple[list[Any], None]:
    return [subject.solve(_fresh(case)) for case in _cases], None


def _memos() -> list[Any]:
    """The `functools` caches of the user's own code."""
    kind = type(functools.lru_cache(None)(len))
    found = []
    for each in gc.get_objects():
        if type(each) is kind:
            code = getattr(getattr(each, "__wrapped__", None), "__code__", None)
            file = code.co_filename if code else os.__file__
            installed = "-packages" in file or file.startswith(os.path.dirname(os.__file__))
            if not installed and each.__name__ != "private_module":
                found.append(each)
    return found


def _kilobytes(field: str) -> int:
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith(field))


def _reset_peak() -> int | None:
    """Give freed memory back, and restart the kernel's high-water mark. Linux alone has one."""
    gc.collect()
    with suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
    try:
        with open("/proc/self/clear_refs", "w") as marks:
            marks.write("5")
        return _kilobytes("VmRSS")
    except OSError:
        return None


def _cpu() -> float:
    """`time.process_time` moves in ticks of milliseconds while the worker's time limit is set."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def _listed(starts: Any) -> Any:
    return list(starts) if isinstance(starts, Iterator) else starts


def _query(index: Any, case: dict[str, Any], problem: str) -> Any:
    if problem != "multi-match":
        starts = _listed(index.locate(case["pattern"]))
        return starts if problem == "exact-match" else min(starts, default=-1)
    batch = getattr(index, "locate_all", None)
    found = batch(case["patterns"]) if batch else map(index.locate, case["patterns"])
    return [(start, i) for i, starts in enumerate(found) for start in starts]


def _run(subject: Any, problem: str, weigh: bool) -> tuple[list[Any], dict[str, Any]]:
    found: list[Any] = []
    reading: dict[str, Any] = {"seconds": 0.0, "cpu": 0.0, "build": None, "peak": None}
    for held in _cases:
        case = _fresh(held)
        re.purge()
        floor = _reset_peak() if weigh and len(found) < _BURST_RUNS else None
        cpu, began = _cpu(), time.perf_counter()
        if subject.index is None:
            answer = subject.solve(case)
        else:
            index = subject.index(case["text"])
            reading["build"] = (reading["build"] or 0.0) + time.perf_counter() - began
            answer = _query(index, case, problem)
        reading["seconds"] += time.perf_counter() - began
        reading["cpu"] += _cpu() - cpu
        if floor is not None:
            reading["peak"] = max(reading["peak"] or 0, 1024 * (_kilobytes("VmHWM") - floor))
        found.append(answer)
        index = None
    return found, reading


def rehearsed(subject: Any, _: Any, problem: str) -> tuple[None, float]:
    """The processor time of one run, whose answers are dropped."""
    return None, _run(subject, problem, weigh=False)[1]["cpu"]


def _is_new(found: list[Any]) -> bool:
    try:
        digest = hashlib.sha256(pickle.dumps(found, 4)).digest()
    except Exception:  # an answer of an unusual type is checked every time
        return True
    new = digest not in _digests
    _digests.add(digest)
    return new


def _spill(results: list[list[Any]], folder: str) -> list[tuple[int, int, str]]:
    """Move long arrays of integers into files: as JSON, one for a genome is too long a line."""
    moved = []
    for i, found in enumerate(results):
        for j, answer in enumerate(found):
            is_long = type(answer).__name__ == "ndarray" and answer.size > _LONG_ARRAY
            if is_long and answer.ndim == 1 and answer.dtype.kind in "iu" and answer.dtype.isnative:
                answer.tofile(os.path.join(folder, f"{i}-{j}"))
                found[j] = None
                moved.append((i, j, answer.dtype.char))
    return moved


def timed(
    subject: Any,
    _: Any,
    problem: str,
    weigh: bool,
    burst: bool,
    forget: bool,
    folder: str,
    limit: float = 0,
) -> tuple[list[Any], dict[str, Any]]:
    """The answers not yet sent, and one run's reading: the median one, of a burst of short runs.

    `limit` brings the worker's time limit forward for a run, and leaves the rest to its answers.
    """
    memos = _memos() if forget else []
    unsent, readings = [], []
    began = time.perf_counter()
    for _ in range(_BURST_RUNS if burst else 1):
        for memo in memos:
            memo.cache_clear()
        whole = signal.setitimer(signal.ITIMER_PROF, limit) if limit else None
        found, reading = _run(subject, problem, weigh)
        if whole:
            signal.setitimer(signal.ITIMER_PROF, *whole)
        readings.append(reading)
        if _is_new(found):
            unsent.append(found)
        del found
        if time.perf_counter() - began > _BURST_SECONDS:
            break
    readings.sort(key=lambda each: each["seconds"])
    return unsent, {**readings[len(readings) // 2], "spilled": _spill(unsent, folder)}
