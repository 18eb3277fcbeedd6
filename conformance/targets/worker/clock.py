"""Limit and measure the processor time of one call, without counting imports and compilation."""

from __future__ import annotations

import resource
import signal
import sys
import time
from contextlib import contextmanager, nullcontext
from types import FrameType
from typing import Callable, Iterator

_WARMING_UP = ("<frozen importlib", "/numba/core/")
_LONGEST_WARM_UP = 180.0
_NOTHING = nullcontext()


class OutOfTime(BaseException):
    """No `Exception`, so that the target's own handlers let it through."""


def _usage() -> tuple[float, int]:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime, usage.ru_nvcsw


def _is_warming_up(frame: FrameType | None) -> bool:
    """Whether a library is being imported or compiled, as opposed to the user's own file."""
    files = []
    while frame:
        files.append(frame.f_code.co_filename)
        frame = frame.f_back
    in_library = any("-packages/" in file for file in files)
    return in_library and any(mark in file for file in files for mark in _WARMING_UP)


class Timer:
    def __init__(self, report_busy: Callable[[], None]) -> None:
        self._report_busy = report_busy
        self._allowed = self._began = 0.0
        self.seconds = 0.0
        signal.signal(signal.SIGPROF, self._ring)

    def _ring(self, _: int, frame: FrameType | None) -> None:
        if time.monotonic() - self._began < _LONGEST_WARM_UP and _is_warming_up(frame):
            self._report_busy()
            signal.setitimer(signal.ITIMER_PROF, max(self._allowed, 1.0))
        else:
            raise OutOfTime(f"no answer within {self._allowed:g} s")

    @contextmanager
    def wall_limit(self, seconds: float) -> Iterator[None]:
        """`limit`, and a far longer one on the wall's time, for code that may sleep or wait."""

        def ring(_: int, frame: FrameType | None) -> None:
            if not _is_warming_up(frame):
                raise OutOfTime("it waits")

        before = signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, 1 + 5 * seconds, 1)
        try:
            with self.limit(seconds):
                yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)

    @contextmanager
    def limit(self, seconds: float) -> Iterator[None]:
        compiled: list[float] = []
        modules = len(sys.modules)

        events = sys.modules.get("numba.core.event")
        with events.install_timer("numba:compiler_lock", compiled.append) if events else _NOTHING:
            self._allowed, self._began = seconds, time.monotonic()
            cpu, waits = _usage()
            signal.setitimer(signal.ITIMER_PROF, seconds)
            try:
                yield
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
                wall, (cpu_after, waits_after) = time.monotonic() - self._began, _usage()
                # A call that slept took its wall time. No other is to blame for a busy machine.
                slept = waits_after > waits and cpu_after - cpu < wall / 10
                self.seconds = wall if slept else min(wall, cpu_after - cpu)
        if compiled or len(sys.modules) > modules:
            self.seconds = 0.0
