"""The runner of a `cmd:` program that reads one case: it starts the program anew for each."""

from __future__ import annotations

import os
import signal
import sys
import time
from typing import TYPE_CHECKING, Any, Callable

if TYPE_CHECKING:
    from conformance.targets.worker import streams
else:
    streams = sys.modules["__main__"].sibling("streams")


def _run(command: list[str]) -> dict[str, Any]:
    """There is no limit on its time here. Whoever waits for the reply keeps one."""
    began, (ours, its) = time.monotonic(), os.pipe()
    try:
        pid = os.posix_spawn(
            command[0],
            command,
            os.environ,
            file_actions=[(os.POSIX_SPAWN_DUP2, its, 1)],
            setsigdef=[signal.SIGPIPE, signal.SIGXFSZ],
        )
    except OSError as error:
        os.close(ours)
        return {"status": "error", "error": f"it does not start: {error.strerror}", "seconds": 0.0}
    finally:
        os.close(its)
    with os.fdopen(ours, "rb") as pipe:
        printed = pipe.read(streams.MOST_PRINTED).decode("utf-8", "replace")
    _, status, usage = os.wait4(pid, 0)
    seconds = min(time.monotonic() - began, usage.ru_utime + usage.ru_stime)
    if os.WIFSIGNALED(status):
        number = os.WTERMSIG(status)
        ending = f"was killed by signal {number} ({signal.strsignal(number)})"
    elif code := os.WEXITSTATUS(status):
        ending = f"exited with code {code}"
    else:
        return {"answer": {"printed": printed}, "seconds": seconds}
    return {"status": "crash", "error": f"the process {ending}", "seconds": seconds}


def serve(
    hello: dict[str, Any], orders: Any, reply: Callable[[dict[str, Any]], None], _: object
) -> None:
    channels = streams.Streams()
    reply({"protocol": 1})
    for order in orders:
        channels.feed(order["stdin"], "")
        reply({"id": order["id"], **_run([*hello["command"], *order["arguments"]])})
