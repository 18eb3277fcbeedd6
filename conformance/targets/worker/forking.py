"""Serve each request in a fork of this process, made ahead of time so that no one waits for it."""

from __future__ import annotations

import marshal
import os
import select
import signal
from typing import Any, Callable, Dict

Message = Dict[str, Any]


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
        self._spare: tuple[int, int, int] | None = None
        self._finished: list[int] = []

    def _fork(self) -> tuple[int, int, int]:
        """The child's number, and the pipes to and from it."""
        (its_in, to_it), (from_it, its_out) = os.pipe(), os.pipe()
        if not (pid := os.fork()):
            try:
                os.close(to_it)
                if request := _read_message(its_in):
                    _write_message(its_out, self._serve(request))
            finally:
                os._exit(0)
        os.close(its_in)
        os.close(its_out)
        return pid, to_it, from_it

    def ask(self, request: Message, patience: float) -> Message:
        """A child that sleeps, and so uses no processor time, is given `patience` seconds."""
        pid, to_it, from_it = self._spare or self._fork()
        _write_message(to_it, request)
        os.close(to_it)
        self._spare = self._fork()
        is_late = not select.select([from_it], [], [], patience)[0]
        reply = None if is_late else _read_message(from_it)
        os.close(from_it)
        self._finished = [each for each in self._finished if not os.waitpid(each, os.WNOHANG)[0]]
        if reply is not None:
            self._finished.append(pid)
            return reply
        if is_late:
            os.kill(pid, signal.SIGKILL)
        status = os.waitpid(pid, 0)[1]
        if is_late:
            return {"status": "timeout", "error": "no answer in time", "seconds": patience}
        ending = f"exited with code {os.WEXITSTATUS(status)}"
        if os.WIFSIGNALED(status):
            ending = f"was killed by signal {os.WTERMSIG(status)}"
        return {"status": "crash", "error": f"the process {ending}", "seconds": 0.0}
