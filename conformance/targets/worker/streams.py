"""What a call reads and writes: standard input and output, and the files that a script opens."""

from __future__ import annotations

import builtins
import io
import os
import resource
import sys
import tempfile
from contextlib import suppress
from typing import Any

MOST_PRINTED = 2**26
_open = io.open


class Streams:
    """They are real files, since contest code reads `open(0)` and writes to `sys.stdout.buffer`."""

    def __init__(self) -> None:
        self._stdin, self._path = tempfile.mkstemp(prefix=".stdin-", dir=os.getcwd())
        self._stdout, path = tempfile.mkstemp(prefix=".stdout-", dir=os.getcwd())
        os.unlink(path)
        os.dup2(self._stdin, 0)
        os.dup2(self._stdout, 1)
        with suppress(ValueError, OSError):  # or a loop that prints would fill the disk
            resource.setrlimit(resource.RLIMIT_FSIZE, (16 * MOST_PRINTED,) * 2)
        self._text = sys.stdout
        self._unflushed: list[Any] = []
        self._reads = self._fed = ""
        self._moved: dict[str, str] = {}
        self.opened: list[str] = []
        """The files that were opened to be read, or would have been."""
        builtins.open = io.open = self._open
        builtins.input = self._input

    @staticmethod
    def _input(prompt: object = "") -> str:
        """A prompt is no part of the answer."""
        if line := sys.stdin.readline():
            return str(line).rstrip("\n")
        raise EOFError("EOF when reading a line")

    def _open(self, file: Any, mode: str = "r", *options: Any, **named: Any) -> Any:
        name = os.fspath(file) if isinstance(file, os.PathLike) else file
        caller = sys._getframe(1).f_code.co_filename
        if isinstance(name, str) and not name.startswith(("/dev/", "/proc/", "/sys/")):
            is_library = "-packages" in caller and os.path.isabs(name)
            if set(mode) & set("wax") and not is_library:
                file = self._moved[name] = os.path.basename(name.replace("\\", "/"))
            elif name == self._reads:
                file = self._path
            elif name in self._moved:
                file = self._moved[name]
            elif name not in self.opened and not name.endswith(".py") and not is_library:
                self.opened.append(name)
        named.update({"closefd": False} if file in (0, 1) and len(options) < 5 else {})
        stream = _open(file, mode.replace("U", "") or "r", *options, **named)
        self._unflushed += [stream] * stream.writable()
        return stream

    def feed(self, text: str, reads: str) -> None:
        self._reads = reads
        if text or self._fed:
            os.ftruncate(self._stdin, 0)
            os.pwrite(self._stdin, text.encode("utf-8", "surrogatepass"), 0)
            os.lseek(self._stdin, 0, os.SEEK_SET)
        self._fed = text

    def flush(self) -> None:
        for stream in (*self._unflushed, sys.stdout, self._text):
            with suppress(Exception):
                stream.flush()
        self._unflushed.clear()

    def restore(self) -> None:
        """Undo what the user's code did to the streams."""
        self.flush()
        os.dup2(self._stdin, 0)
        os.dup2(self._stdout, 1)
        sys.stdin = _open(0, encoding="utf-8", closefd=False)
        sys.stdout = self._text = _open(1, "w", -1, "utf-8", "backslashreplace", closefd=False)

    def printed(self) -> str:
        """Since the last time that this was asked."""
        if not (size := os.fstat(self._stdout).st_size):
            return ""
        data = os.pread(self._stdout, min(size, MOST_PRINTED), 0)
        os.ftruncate(self._stdout, 0)
        os.lseek(self._stdout, 0, os.SEEK_SET)
        return data.decode("utf-8", "replace")
