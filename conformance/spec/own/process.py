"""The process in which a problem's file runs. It gets the file's content, and never its path."""

import json
import os
import signal
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conformance.errors import UsageError
from conformance.spec.problem import OwnFile

WORKER = Path(__file__).parents[3] / "stringcheck" / "_problem_worker.py"
SECONDS = 20.0
"""Of processor time, for a request whose work is not counted."""
_MOST_DEATHS = 5


@dataclass(frozen=True)
class Reply:
    value: Any = None
    fault: str = ""
    """Why there is no value."""
    costly: bool = False
    steps: int = 0
    ended: bool = False
    """Whether the process is gone."""


def _end(child: "subprocess.Popen[bytes]") -> None:
    if child.returncode is None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    with suppress(OSError):
        child.__exit__(None, None, None)
    child.wait()


class Process:
    """It starts again after it dies. It limits its own time, and ends when its input closes."""

    def __init__(self, file: OwnFile, content: bytes) -> None:
        self._file = file
        self._source = {"source": content.decode("latin-1"), "name": file.function}
        self._lock, self._deaths = threading.Lock(), 0
        self.definition = self._start()

    def blame(self, fault: str) -> UsageError:
        """No `LoadError`, which would count against the solution that is being checked."""
        return UsageError(f"the problem's file {self._file.path} is at fault: {fault}")

    def _start(self) -> dict[str, Any]:
        folders = os.environ.get("PYTHONPATH", "").split(os.pathsep)
        search_path = os.pathsep.join(os.path.abspath(each) for each in folders if each)
        settings = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": search_path}
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-P", str(WORKER)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=os.sep,
                env=os.environ | settings,
                start_new_session=True,
            )
        except OSError as error:
            raise UsageError(f"cannot start a process: {error.strerror}") from None
        self.close = weakref.finalize(self, _end, self._child)
        if (reply := self._exchange("load", SECONDS, self._source)).fault:
            self.close()
            raise self.blame(reply.fault)
        return dict(reply.value)

    def _exchange(self, request: str, seconds: float, arguments: dict[str, Any]) -> Reply:
        child, line = self._child, b""
        assert child.stdin
        assert child.stdout
        try:
            with suppress(BrokenPipeError):
                child.stdin.write(json.dumps([request, seconds, arguments]).encode() + b"\n")
                child.stdin.flush()
                line = child.stdout.readline()
        finally:
            if not line.endswith(b"\n"):
                self.close()
        if line.endswith(b"\n"):
            return Reply(**json.loads(line))
        if (code := child.returncode) == -signal.SIGPROF:
            return Reply(fault="it takes too long", costly=True, ended=True)
        how = f"exits with code {code}" if code >= 0 else f"is killed by signal {-code}"
        return Reply(fault=f"its process {how}", ended=True)

    def ask(self, request: str, seconds: float = SECONDS, **arguments: Any) -> Reply:
        with self._lock:
            if not self.close.alive:
                self._start()
            if (reply := self._exchange(request, seconds, arguments)).ended:
                self.close()
                self._deaths += 1
                if self._deaths > _MOST_DEATHS:
                    raise self.blame(f"{reply.fault}, on one input after another")
        return reply
