"""What compiled languages share: finding a tool, the cache of builds, and orders as plain words."""

import hashlib
import os
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import gettempdir, mkdtemp
from typing import Any

from conformance.errors import LoadError, ToolError
from conformance.spec.problem import Kind
from conformance.storage import cache_folder
from conformance.targets.languages.language import Order, Runner

_LONGEST_BUILD = 120
_KEPT_BUILDS = 500


def tool(name: str, package: str) -> str:
    if found := shutil.which(name):
        return found
    raise ToolError(f"{name} was not found. On Debian and Ubuntu it is in the package {package}")


def run_tool(command: Sequence[str], folder: Path) -> subprocess.CompletedProcess[str]:
    """Both of its streams are in `stdout`."""
    try:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=_LONGEST_BUILD,
        )
    except subprocess.TimeoutExpired:
        raise ToolError(f"{Path(command[0]).name} took over {_LONGEST_BUILD} s") from None


def _builds() -> Path:
    folder = cache_folder().absolute() / "builds"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        folder = Path(gettempdir(), f"stringcheck-builds-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.stat().st_uid != os.getuid():
            raise LoadError("there is nowhere to build. Set STRINGCHECK_CACHE to a folder")
    return folder


def cached_build(ingredients: Iterable[str | bytes], make: Callable[[Path], None]) -> Path:
    """The folder that `make` filled from these ingredients, now or earlier.

    It is moved into place once it is whole, so its files must not name it.
    """
    builds = _builds()
    final = builds / hashlib.sha256(ascii(list(ingredients)).encode()).hexdigest()[:24]
    if not final.is_dir():
        draft = Path(mkdtemp(dir=builds, prefix="draft-"))
        try:
            make(draft)
            with suppress(OSError):  # another process was first
                draft.rename(final)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        with suppress(OSError):
            for stale in sorted(builds.iterdir(), key=os.path.getmtime)[:-_KEPT_BUILDS]:
                shutil.rmtree(stale, ignore_errors=True)
    with suppress(OSError):
        os.utime(final)
    return final


def as_words(order: Order, runner: Runner, encoding: str) -> bytes:
    """An order for a runner that has no JSON parser, with a space between its words:

        id  microseconds  isolated  room  snippet  values...

    A string is `x` and its bytes in hexadecimal, and a list is its length and its items. The main
    program is snippet -1, and its values are standard input and the list of arguments.
    """

    def words(value: Any, kind: Kind) -> Iterator[str]:
        if kind is Kind.STRING:
            yield "x" + value.encode(encoding, "surrogatepass").hex()
        elif kind in (Kind.STRINGS, Kind.NAMES):
            yield str(len(value))
            yield from (word for item in value for word in words(item, Kind.STRING))
        else:
            yield repr(int(value) if kind is Kind.TRUTH else value)

    index, values = -1, [(order.stdin, Kind.STRING), (order.arguments, Kind.STRINGS)]
    if snippet := order.snippet:
        index = runner.snippets.index(snippet)
        values = [(value, kind) for value, (_, kind) in zip(order.values, snippet.variables)]
    head = (order.id, max(1, round(order.limit * 1e6)), int(order.isolated), order.room, index)
    line = [*map(str, head), *(word for value in values for word in words(*value))]
    return " ".join(line).encode() + b"\n"
