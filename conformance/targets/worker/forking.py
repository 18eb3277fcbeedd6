"""Serve requests in forks of this process, each made ahead of time so that no one waits for it.

A fork serves until it says that it is `spent`, since making one costs as much as ten small runs.
"""

from __future__ import annotations

import marshal
import os
import select
import signal
from typing import Any, Callable, Dict, Tuple

Message = Dict[str, Any]
Fork = Tuple[int, int, int]
"""Its number, and the pipes to and from it."""
_FORK_SECONDS = 0.0015


def _read_message(descriptor: int) -> Message | None:
    head = os.read(descriptor, 8)
    parts, left = [], int.from_bytes(head, "big")
    while left and (part := os.read(descriptor, min(left, 2**16))):
        parts.append(part)
        left -= len(part)
    return marshal.loads(b"".join(parts)) if head and not left else None


def _write_message(descriptor: int, message: Message) -> None:
    data = marshal.dumps(message)
    rest = memoryview(len(data).to_bytes(8, "big") + data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


class Forks:
    def __init__(self, serve: Callable[[Message], Message]) -> None:
        self._serve = serve
        self._spare: Fork | None = None
        self._used: Fork | None = None
        self._finished: list[int] = []

    def _fork(self) -> Fork:
        (its_in, to_it), (from_it, its_out) = os.pipe(), os.pipe()
        if not (pid := os.fork()):
            try:
                os.close(to_it)
                while request := _read_message(its_in):
                    _write_message(its_out, reply := self._serve(request))
                    if reply["spent"]:
                        break
            finally:
                os._exit(0)
        os.close(its_in)
        os.close(its_out)
        return pid, to_it, from_it

    def ask(self, request: Message, patience: float) -> Message:
        """A fork that sleeps, and so uses no processor time, is given `patience` seconds."""
        used, self._used = self._used, None
        pid, to_it, from_it = fork = used or self._spare or self._fork()
        _write_message(to_it, request)
        if not used:
            self._spare = self._fork()
            self._finished = [
                each for each in self._finished if not os.waitpid(each, os.WNOHANG)[0]
            ]
        is_late = not select.select([from_it], [], [], patience)[0]
        reply = None if is_late else _read_message(from_it)
        if reply and not reply["spent"]:
            self._used = fork
            return reply
        os.close(to_it)
        os.close(from_it)
        if reply:
            self._finished.append(pid)
            return {**reply, "seconds": reply["seconds"] + _FORK_SECONDS}
        if is_late:
            os.kill(pid, signal.SIGKILL)
        status = os.waitpid(pid, 0)[1]
        if is_late:
            return {"status": "timeout", "error": "no answer in time", "seconds": patience}
        if not status and "code" not in request:  # a program may end in os._exit(0)
            return {"answer": {}, "seconds": _FORK_SECONDS}
        ending = f"exited with code {os.WEXITSTATUS(status)}"
        if os.WIFSIGNALED(status):
            ending = f"was killed by signal {os.WTERMSIG(status)}"
        return {"status": "crash", "error": f"the process {ending}", "seconds": _FORK_SECONDS}
