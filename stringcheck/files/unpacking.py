"""From a path to bytes."""

import sys
from pathlib import Path

from conformance.errors import UsageError, about
from stringcheck.files.compression import compression_of
from stringcheck.files.foreign import refuse_foreign_data
from stringcheck.files.limits import CHUNK, Limits
from stringcheck.files.records import UnreadableError

_DEEPEST = 3


def stored(source: str, limits: Limits) -> bytearray:
    """The content of a file, or of standard input for `-`."""
    try:
        if source != "-":
            limits.require_size(Path(source).stat().st_size, "holds")
        with sys.stdin.buffer if source == "-" else Path(source).open("rb") as stream:
            return limits.joined(iter(lambda: stream.read(CHUNK), b""), "holds")
    except OSError as error:
        if source == "-":
            raise UnreadableError(f"cannot be read: {error.strerror}") from None
        with about(source):
            raise UsageError(f"{source} cannot be read: {error.strerror}") from None


def unpacked(data: bytearray, limits: Limits) -> bytearray:
    for depth in range(_DEEPEST + 1):
        if not (compression := compression_of(data)):
            break
        if depth == _DEEPEST:
            raise UnreadableError(f"is compressed more than {_DEEPEST} times over; unpack it")
        data = limits.joined(compression.chunks(data), "unpacks to")
    refuse_foreign_data(data)
    return data
