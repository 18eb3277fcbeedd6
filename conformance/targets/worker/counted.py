"""The probe that makes one call between two marks, at which Callgrind writes down its count."""

from __future__ import annotations

import gc
import os
import random
from typing import Any, Callable

_BRIEF_CALLS = 20
"""CPython specialises code over its first runs, which shows in a call as brief as a query."""


def _part(subject: Any, case: dict[str, Any], phase: str) -> Callable[[], Any]:
    if phase == "build":
        return lambda: subject.index(case["text"])
    if phase == "query":
        index = subject.index(case["text"])
        return lambda: list(index.locate(case["pattern"]))
    return lambda: subject.solve(case)


def _between(mark: Callable[[], object], call: Callable[[], Any]) -> Any:
    mark()
    result = call()
    mark()
    return result


def marked(subject: Any, case: dict[str, Any], phase: str, warm: bool) -> tuple[Any, None]:
    call = _part(subject, case, phase)
    for _ in range(warm * (_BRIEF_CALLS if phase == "query" else 1)):
        _between(os.getpid, call)
    random.seed(0)
    gc.disable()  # when it runs depends on all earlier calls
    try:
        result = _between(os.ctermid, call)
    finally:
        gc.enable()
    return result.locate(case["pattern"]) if phase == "build" else result, None
