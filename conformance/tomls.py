"""Reading the TOML files that users write, however they were saved."""

import codecs
import json
import re
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from conformance.errors import UsageError, about, cut, unknown

_LARGEST = 2**22
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The parser's time is quadratic in the parts of a dotted key, and ours have at most five.
_DEEP_KEY = re.compile(
    r"""^[ \t\[]*(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*\.[ \t]*){50}""", re.M
)


def text_in(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            content = stream.read(_LARGEST + 1)
    except OSError as error:
        with about(path):
            raise UsageError(f"cannot read {path}: {error.strerror}") from None
    return decoded(content, str(path))


def decoded(content: bytes, name: str) -> str:
    if len(content) > _LARGEST:
        raise UsageError(f"{name} is larger than {_LARGEST >> 20} MB")
    encoding = next(
        (code for mark, code in _MARKS.items() if content.startswith(mark)), "utf-8-sig"
    )
    try:
        return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError:
        raise UsageError(f"{name} is not UTF-8 text; save it as UTF-8") from None


def parsed(text: str, name: str, format_: int) -> dict[str, Any]:
    """All but its `format`, which must be the given one if it is there."""
    try:
        if _DEEP_KEY.search(text):
            raise RecursionError
        document = tomllib.loads(text)
    except RecursionError:
        raise UsageError(f"{name} is nested too deeply") from None
    except ValueError as error:
        raise UsageError(f"{name} is not TOML: {error}") from None
    if (found := document.pop("format", format_)) != format_:
        raise UsageError(f"{name} has format {found!r:.60}, and this version reads {format_}")
    return document


def wrong(key: str, wanted: str, value: Any) -> UsageError:
    """It quotes the value as the file has it, where Python would write it otherwise."""
    if isinstance(value, dict):
        written = "a table"
    elif isinstance(value, bool | str | list):
        written = json.dumps(value, ensure_ascii=False, default=str)
    else:
        written = str(value)
    return UsageError(f"{key} must be {wanted}, not {cut(written)}")


def require_keys(table: Collection[str], known: Collection[str], required: Iterable[str]) -> None:
    for key in table:
        if key not in known:
            raise unknown("key", key, known, f"The keys are {', '.join(known)}.")
    if missing := [key for key in required if key not in table]:
        raise UsageError(f"it also needs: {', '.join(missing)}")
