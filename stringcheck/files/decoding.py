"""From bytes to text, with every line end as one newline."""

import codecs
import re
from collections.abc import Iterator

from stringcheck.files.limits import CHUNK
from stringcheck.files.records import Note, UnreadableError, line_at

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 4096
# Control symbols that no text holds. Ctrl-A joins FASTA headers, and Ctrl-Z ends old DOS files.
_CONTROLS = re.compile("[\x02-\x06\x0e-\x19]")
_CHOOSE = "--encoding NAME says how to read it"


def _marked(data: bytearray) -> str | None:
    """The encoding that a byte-order mark gives, or the zero bytes of Latin text in UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 10 * low.count(0) < len(low):
            return encoding
    return None


def _place(data: bytearray, offset: int, encoding: str) -> str:
    before = data[:offset].decode(encoding, "replace")
    return f"byte {offset:,} (line {line_at(before, len(before)):,})"


def _ends_early(data: bytearray, encoding: str) -> bool:
    """Whether nothing is wrong with it that more bytes could not mend."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(data, final=False)
    except UnicodeError:
        return False
    return True


def _strictly(data: bytearray, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        place = _place(data, error.start, encoding)
        if _ends_early(data, encoding):
            raise UnreadableError(f"is truncated inside a {encoding} symbol, at {place}") from None
        raise UnreadableError(f"is not {encoding} text at {place}; {_CHOOSE}") from None
    except (LookupError, ValueError):
        raise UnreadableError(
            f"cannot be read: {encoding!r} is no text encoding. "
            "--encoding takes a name such as latin-1"
        ) from None


def _unmarked(data: bytearray, note: Note) -> str:
    if (zero := data.find(0)) >= 0:
        raise UnreadableError(f"is binary, not text: {_place(data, zero, 'latin-1')} is NUL")
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first = error.start
    if control := _CONTROLS.search(data[:_SAMPLE].decode("latin-1")):
        place = _place(data, control.start(), "latin-1")
        raise UnreadableError(f"is binary, not text: {place} is a control symbol")
    wide = sum(symbol > "\x7f" for symbol in data[:first][-(2**20) :].decode(errors="ignore"))
    if wide:  # it began as UTF-8, so it is damaged and in no code page
        return _strictly(data, "utf-8")
    text = _strictly(data, "cp1252")
    note(
        f"is not UTF-8, so it is read as Windows-1252, which makes "
        f"{_place(data, first, 'cp1252')} {text[first]!r}; {_CHOOSE}"
    )
    return text


def decoded(data: bytearray, encoding: str | None, note: Note) -> str:
    """A file's own mark comes before `encoding`, which serves all files of a command."""
    marked = _marked(data)
    known = marked or encoding
    text = _strictly(data, known) if known else _unmarked(data, note)
    if known and (zero := text.find("\0")) >= 0 and not encoding:
        raise UnreadableError(f"is binary, not text: line {line_at(text, zero):,} holds NUL")
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    return _with_newlines(text)


def _with_newlines(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n")  # marked files, joined by `cat`


def glimpses(data: bytearray) -> Iterator[str]:
    """The text in chunks, roughly: enough to tell its format and count its records."""
    encoding = _marked(data) or "utf-8"
    for at in range(0, len(data), CHUNK):
        yield _with_newlines(data[at : at + CHUNK].decode(encoding, "replace").lstrip("\ufeff"))
