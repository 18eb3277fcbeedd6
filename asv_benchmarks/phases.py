"""One reading of a target: of a whole call, or of an index's build or query alone.

This file runs inside the worker as a `Probe`, so it uses the standard library of Python 3.8 alone.
"""

from __future__ import annotations

import functools
import gc
import importlib.util
import os
import random
import resource
import sys
import time
from types import SimpleNamespace
from typing import Any

_SAMPLE_SECONDS = 0.002
_MOST_CALLS = 50


@functools.lru_cache(maxsize=1)
def _meters() -> Any:
    path = os.path.join(os.path.dirname(__file__), "meters.py")
    spec = importlib.util.spec_from_file_location("_stringcheck_phase_meters", path)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@functools.lru_cache(maxsize=1)
def _built(index: Any, text: str) -> Any:
    return index(text)


def part_of(subject: Any, case: dict[str, Any], phase: str) -> Any:
    """A subject that does only this phase. `answer_of` turns what it returns into the answer."""
    if phase == "build":
        return SimpleNamespace(solve=lambda given: subject.index(given["text"]))
    if phase == "query":
        index = _built(subject.index, case["text"])
        return SimpleNamespace(solve=lambda given: list(index.locate(given["pattern"])))
    return subject


def answer_of(result: Any, case: dict[str, Any], phase: str) -> Any:
    return result.locate(case["pattern"]) if phase == "build" else result


def _timed(subject: Any, case: dict[str, Any]) -> tuple[Any, float]:
    """Processor time, which a busy machine hardly changes. A call that waits takes its wall time.

    The thread's clock is read because the process's turns coarse under the worker's time limit.
    """
    waits = resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw
    gc.disable()  # its passes over all live objects make linear code look worse
    try:
        wall, cpu = time.perf_counter(), time.thread_time()
        result = subject.solve(case)
        cpu, wall = time.thread_time() - cpu, time.perf_counter() - wall
    finally:
        gc.enable()
    return result, wall if resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw > waits else cpu


def _least_seconds(subject: Any, case: dict[str, Any]) -> tuple[Any, float]:
    samples: list[float] = []
    while sum(samples) < _SAMPLE_SECONDS and len(samples) < _MOST_CALLS:
        result, seconds = _timed(subject, case)
        samples.append(seconds)
    return result, min(samples)


def measure(subject: Any, case: dict[str, Any], phase: str, meter: str) -> tuple[Any, Any]:
    """The answer and a reading. The meter is `once`, `seconds`, or one of `meters.py`."""
    read = {"once": _timed, "seconds": _least_seconds}.get(meter) or getattr(_meters(), meter)
    part = part_of(subject, case, phase)
    random.seed(0)
    result, reading = read(part, case)
    return answer_of(result, case, phase), reading


def files_under(subject: Any, case: dict[str, Any], folder: str) -> tuple[None, list[str]]:
    """The modules that came from a folder, other than from an environment inside it."""
    files = (
        getattr(module, "__dict__", {}).get("__file__") for module in sys.modules.copy().values()
    )
    paths = (os.path.realpath(file) for file in files if isinstance(file, str))
    ours = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    homes = os.path.realpath(sys.prefix), os.path.realpath(sys.base_prefix)
    others = os.path.join(ours, "conformance"), os.path.join(ours, "asv_benchmarks")
    inside = [each + os.sep for each in (*homes, *others) if each.startswith(folder + os.sep)]
    return None, [
        path
        for path in paths
        if path.startswith(folder + os.sep) and not path.startswith(tuple(inside))
        if "-packages" + os.sep not in path
    ]
