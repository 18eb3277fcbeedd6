"""Exit codes, and the guard that keeps 1 for findings. It needs nothing but Python itself."""

import io
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

WELL = 0
FINDING = 1
COULD_NOT = 2
INCONCLUSIVE = 3
INTERRUPTED = 130

USE_WSL = "Windows is not supported. Run stringcheck in WSL, which `wsl --install` sets up"
PACKAGES = ("algorithms", "asv_benchmarks", "conformance", "reports", "stringcheck")


class CouldNotError(Exception):
    """The job could not be done, and the message is ready to be shown."""


def fault_line(error: BaseException) -> str:
    """What was raised, and the last place in our own code that it passed."""
    places = getattr(error, "places", None) or [  # one from another process brings its own
        (frame.f_globals.get("__name__", ""), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    ours = [place for place in places if place[0].partition(".")[0] in PACKAGES]
    module, line = (ours or places)[-1]
    message = "".join(
        " " if c.isspace() else c if c.isprintable() else repr(c)[1:-1] for c in str(error)[:500]
    )
    what = f"{type(error).__name__}: {message}".removesuffix(": ")
    return f"a fault in stringcheck, not in your code: {what} (in {module}, line {line})"


class _Outlet(io.FileIO):
    """Standard output or error. A failure to write is no `OSError`, for which rich and click
    would exit with 1. Messages that cannot be written are only dropped."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())  # for Python's last flush
            if self.fileno() == 1:
                raise CouldNotError(f"cannot write to standard output: {error.strerror}") from None
            return len(data)


def _guarded(stream: Any) -> io.TextIOWrapper:
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False)),
        stream.encoding,
        "backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through,
    )


def run_and_exit(work: Callable[[], None], prefix: str = "") -> NoReturn:
    """`work` may exit with a code of its own. Any other failure gives a message and code 2."""
    try:
        if sys.platform == "win32":
            raise CouldNotError(USE_WSL)
        sys.stderr = _guarded(sys.stderr or open(os.devnull, "w"))  # noqa: SIM115
        if not sys.stdout:
            raise CouldNotError("standard output is closed")
        sys.stdout = _guarded(sys.stdout)
        try:
            work()
        except SystemExit:
            sys.stdout.flush()
            raise
        sys.stdout.flush()
        sys.exit(WELL)
    except SystemExit:
        raise
    except BaseException as error:
        with suppress(CouldNotError, AttributeError):
            sys.stdout.flush()
        # Python 3.11 wraps an interruption that comes while a class is defined.
        if any(isinstance(each, KeyboardInterrupt) for each in (error, error.__cause__)):
            sys.exit(INTERRUPTED)
        message = str(error) if isinstance(error, CouldNotError) else fault_line(error)
        print(prefix + message, file=sys.stderr)
        sys.exit(COULD_NOT)
