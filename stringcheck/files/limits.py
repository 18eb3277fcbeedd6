"""How much one file may hold."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from stringcheck.files.records import UnreadableError

CHUNK = 2**16
_SLACK = 1000
"""For titles, headers and comments, which have the mark of a record."""


@dataclass(frozen=True)
class Limits:
    megabytes: int = 256
    """Once unpacked."""
    records: int = 2_000_000

    def require_size(self, size: int, verb: str) -> None:
        if size > self.megabytes << 20:
            raise UnreadableError(
                f"{verb} more than {self.megabytes:,} MB; --max-size MB raises this limit"
            )

    def require_count(self, count: int) -> None:
        if count > self.records:
            raise UnreadableError(
                f"holds more than {self.records:,} records; --max-records N raises this limit"
            )

    def joined(self, chunks: Iterable[bytes], verb: str) -> bytearray:
        content = bytearray()
        for chunk in chunks:
            content += chunk
            self.require_size(len(content), verb)
        return content

    def count_ahead(self, chunks: Iterable[str], mark: re.Pattern[str]) -> None:
        """Refuse far too many records before any is built. Each has one `mark`."""
        count = -_SLACK
        for text in chunks:
            count += len(mark.findall(text))
            self.require_count(count)
