"""From a path to bytes. Compression is told by content, never by the file's name."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

_CHUNK = 2**16
_DEEPEST = 3
_PACKED: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_FOREIGN = {
    rb"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as text",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or pipe it in and give - as the file",
    rb"(?s).{257}ustar[\x00 ][0 ][0\x00]": "a tar archive; unpack it",
    rb"BAM\x01": "a BAM file; convert it to FASTQ",
    rb"%PDF-\d": "a PDF file; save it as text",
    rb"\{\\rtf1": "rich text (RTF); save it as plain text",
}


class UnreadableError(Exception):
    """Why a file is refused, in words that follow its name."""


def _too_large(verb: str, megabytes: int) -> UnreadableError:
    return UnreadableError(f"{verb} more than {megabytes:,} MB; --max-size MB raises this limit")


def _unpack(data: bytes, kind: str, megabytes: int) -> bytes:
    packed, content = io.BytesIO(data), bytearray()
    try:
        with _PACKED[kind][1](packed) as stream:
            while chunk := stream.read1(_CHUNK):
                content += chunk
                if len(content) > megabytes << 20:
                    raise _too_large("unpacks to", megabytes)
    except EOFError:
        raise UnreadableError(
            f"is truncated: its {kind} data stops short at byte {len(data):,}"
        ) from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise UnreadableError(
            f"is damaged: its {kind} data fails by byte {packed.tell():,} ({error})"
        ) from None
    return bytes(content)


def _stored(source: str, megabytes: int) -> bytes:
    limit, content = megabytes << 20, bytearray()
    try:
        if source != "-" and Path(source).stat().st_size > limit:
            raise _too_large("holds", megabytes)
        with sys.stdin.buffer if source == "-" else Path(source).open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                content += chunk
                if len(content) > limit:
                    raise _too_large("holds", megabytes)
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror}") from None
    return bytes(content)


def unpacked(source: str, megabytes: int) -> bytes:
    """The content of a file, or of standard input for `-`."""
    data = _stored(source, megabytes)
    for _ in range(_DEEPEST):
        kind = next((kind for kind, (magic, _) in _PACKED.items() if re.match(magic, data)), None)
        if kind is None:
            break
        data = _unpack(data, kind, megabytes)
    for magic, what in _FOREIGN.items():
        if re.match(magic, data):
            raise UnreadableError(f"is {what}")
    return data
