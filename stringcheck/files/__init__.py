"""Users' files as they have them: unpacked, decoded, and split into records."""

from collections.abc import Callable
from dataclasses import dataclass

from conformance.errors import UsageError
from stringcheck.files import formats
from stringcheck.files.decoding import decoded
from stringcheck.files.formats import Record
from stringcheck.files.unpacking import UnreadableError, unpacked

__all__ = ["Reader", "Record"]


@dataclass(frozen=True)
class Reader:
    megabytes: int = 256
    """The most that one file may hold, once unpacked."""
    encoding: str | None = None
    keep_case: bool = False
    plain: bool = False
    """Take every file as plain text, and every line of a list as it stands."""
    note: Callable[[str], None] = lambda message: None
    """Is told of each guess that could surprise."""

    def texts(self, source: str) -> list[Record]:
        """The records of a FASTA or FASTQ file, else the whole file as one."""
        return self._records(source, formats.whole)

    def entries(self, source: str) -> list[Record]:
        """The records of a FASTA or FASTQ file, else one for each line."""
        return self._records(source, formats.bare_lines if self.plain else formats.listed)

    def _records(self, source: str, otherwise: formats.Parser) -> list[Record]:
        name = "standard input" if source == "-" else source

        def note(message: str) -> None:
            self.note(f"{name} {message}")

        try:
            text = decoded(unpacked(source, self.megabytes), self.encoding, note)
            parse = None if self.plain else formats.sequence_format(text)
            records = (parse or otherwise)(text, note)
        except UnreadableError as error:
            raise UsageError(f"{name} {error}") from None
        if not any(record.symbols for record in records):
            note("holds no symbols")
        if parse and not self.keep_case:
            return [Record(record.name, record.symbols.upper()) for record in records]
        return records
