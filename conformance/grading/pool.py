"""The process pool. Where a process dies, a standard pool would hang, or lose every task."""

import atexit
import gc
import multiprocessing
import os
import pickle
import signal
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from conformance.errors import UsageError
from conformance.interrupts import holding_ctrl_c, interrupt_on_termination, leave_ctrl_c_to_parent

Task = TypeVar("Task")
Done = TypeVar("Done")

_CLOSING_SECONDS = 10


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def as_finished(
    function: Callable[[Task], Done],
    tasks: Iterable[Task],
    processes: int | None = None,
    if_killed: Callable[[Task], Done] | None = None,
) -> Generator[tuple[int, Done], None, None]:
    """Results as they come, each with the index of its task. A task's exception is raised here.

    `if_killed` gives the result of a task whose process was killed. Without it, that is an error.
    """
    waiting = deque(enumerate(tasks))
    started: dict[Connection, BaseProcess] = {}
    busy: dict[Connection, tuple[int, Task]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < (processes or cores()):
                idle = (line for line in started if line not in busy and started[line].is_alive())
                line = next(idle, None) or _start(started)
                busy[line] = _, task = waiting.popleft()
                with suppress(ConnectionError):  # if it has died, the next read says so
                    line.send((function, task))
            ready = wait(list(busy), 1)  # the line of a dead process stays open if it had forked
            for line in [each for each in busy if each in ready or not started[each].is_alive()]:
                reply = _reply(line)
                index, task = busy.pop(line)
                if isinstance(reply, Exception):
                    raise reply
                if reply:
                    yield index, reply[0]
                    continue
                code = _end(started.pop(line))
                line.close()
                if code >= 0:
                    raise RuntimeError(f"a process of the pool exited with code {code}")
                if not if_killed:
                    raise UsageError(f"one of our processes was killed by signal {-code}")
                yield index, if_killed(task)
    finally:
        for line, process in started.items():
            if line in busy:
                process.terminate()
            line.close()
        for process in started.values():
            _end(process)


def in_order(finished: Iterable[tuple[int, Done]]) -> Iterator[Done]:
    early: dict[int, Done] = {}
    due = 0
    for index, result in finished:
        early[index] = result
        while due in early:
            yield early.pop(due)
            due += 1


def in_parallel(
    function: Callable[[Task], Done],
    tasks: Iterable[Task],
    processes: int | None = None,
    advance: Callable[[], None] = lambda: None,
    if_killed: Callable[[Task], Done] | None = None,
) -> Iterator[Done]:
    """The results, in order. `advance` is called as each is done, whatever its place."""

    def counted(each: tuple[int, Done]) -> tuple[int, Done]:
        advance()
        return each

    with closing(as_finished(function, tasks, processes, if_killed)) as finished:
        yield from in_order(map(counted, finished))


def sendable(error: BaseException) -> Exception:
    """An exception that another process can raise. Pickling drops the traceback, so its modules
    and lines go along as `places`."""
    copy: Exception = RuntimeError(f"{type(error).__name__}: {error}")
    if isinstance(error, Exception):
        with suppress(Exception):
            copy = pickle.loads(pickle.dumps(error))
    frames = traceback.walk_tb(error.__traceback__)
    vars(copy)["places"] = [(frame.f_globals.get("__name__", ""), line) for frame, line in frames]
    copy.add_note("".join(traceback.format_tb(error.__traceback__)))
    return copy


def _start(started: dict[Connection, BaseProcess]) -> Connection:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    before = os.environ.get("PYTHONSAFEPATH")
    process = context.Process(target=_serve, args=(theirs, before), daemon=True)
    _set_safe_path("1")  # or a signal.py in the user's folder would hide Python's own
    try:
        with theirs, holding_ctrl_c():
            process.start()
            started[ours] = process
    finally:
        _set_safe_path(before)
    return ours


def _set_safe_path(value: str | None) -> None:
    os.environ["PYTHONSAFEPATH"] = value or ""
    if value is None:
        del os.environ["PYTHONSAFEPATH"]


def _reply(line: Connection) -> tuple[Any] | Exception | None:
    """A result in a tuple, or an exception, or None from a process that has died."""
    try:
        message = line.recv_bytes() if line.poll() else b""
    except (EOFError, OSError):
        return None
    return pickle.loads(message) if message else None


def _end(process: BaseProcess) -> int:
    """Its exit code. One that does not end by itself is killed."""
    if process.is_alive():
        process.join(_CLOSING_SECONDS)
        process.kill()
        process.join()
    return process.exitcode or 0


def _serve(line: Connection, safe_path: str | None) -> None:
    _set_safe_path(safe_path)
    leave_ctrl_c_to_parent()
    gc.set_threshold(50_000)  # as on the command line: most objects are those of the imports
    atexit.register(gc.freeze)
    try:
        with suppress(EOFError, ConnectionError):
            while True:
                line.send_bytes(_answer(line.recv_bytes()))
    except KeyboardInterrupt:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)


def _answer(message: bytes) -> bytes:
    """The parent ends its pool with SIGTERM. During work, that must close each session first."""
    interrupt_on_termination()
    try:
        function, task = pickle.loads(message)
        return pickle.dumps((function(task),))
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return pickle.dumps(sendable(error))
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
