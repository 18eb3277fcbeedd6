"""gzip, bzip2 and xz, told by content and never by the file's name.

A file may hold many streams, one after another. Python's own readers take a damaged later stream,
or the padding that xz allows, for the end of the file. So the streams are walked here.
"""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from stringcheck.files.limits import CHUNK
from stringcheck.files.records import UnreadableError

MOST_STREAMS = 1_000_000
_FEED = 2**12
_ZEROS = re.compile(rb"\0*")
_BGZF = re.compile(rb"(?s)\x1f\x8b\x08\x04.{8}BC\x02\0")


@dataclass(frozen=True)
class Compression:
    name: str
    magic: re.Pattern[bytes]
    decompressor: Callable[[], Any]

    def _stream(self, data: bytearray, start: int) -> Iterator[tuple[bytes, int]]:
        """Each chunk of one stream, with the place in `data` that has been reached."""
        state, at = self.decompressor(), start
        while not state.eof:
            # zlib gives back the input that it has not used, and the others keep it.
            given = getattr(state, "unconsumed_tail", b"")
            if not given and getattr(state, "needs_input", True):
                given = data[at : at + _FEED]
                if not given:
                    raise UnreadableError(
                        f"is truncated: its {self.name} data stops short at byte {at:,}"
                    )
                at += len(given)
            try:
                chunk = state.decompress(given, CHUNK)
            except (OSError, zlib.error, lzma.LZMAError, MemoryError) as error:
                cause = str(error).rpartition(": ")[2].replace("data check", "CRC")
                raise UnreadableError(
                    f"is damaged: its {self.name} data fails by byte {at:,} ({cause})"
                ) from None
            yield chunk, at - len(state.unused_data)

    def chunks(self, data: bytearray) -> Iterator[bytes]:
        at = 0
        for _ in range(MOST_STREAMS):
            start, size = at, 0
            for chunk, reached in self._stream(data, start):
                at, size = reached, size + len(chunk)
                yield chunk
            padding = zeros.end() - at if (zeros := _ZEROS.match(data, at)) else 0
            if self.name == "xz" and padding % 4:
                raise UnreadableError(f"is damaged: its xz padding at byte {at:,} is uneven")
            at += padding
            if size and _BGZF.match(data, start) and not _BGZF.match(data, at):
                raise UnreadableError(
                    f"is truncated: its BGZF blocks stop at byte {at:,}, without their end marker"
                )
            if at == len(data):
                return
        raise UnreadableError(f"has more than {MOST_STREAMS:,} {self.name} streams; unpack it")


_KNOWN = (
    Compression("gzip", re.compile(rb"\x1f\x8b"), lambda: zlib.decompressobj(16 + zlib.MAX_WBITS)),
    Compression("bzip2", re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"), bz2.BZ2Decompressor),
    Compression("xz", re.compile(rb"\xfd7zXZ\x00"), lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ)),
)


def compression_of(data: bytearray) -> Compression | None:
    return next((each for each in _KNOWN if each.magic.match(data)), None)
