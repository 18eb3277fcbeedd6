"""What a file is read into, and why it may be refused."""

from collections.abc import Callable
from typing import NamedTuple

PLAIN = "--plain reads it as it stands"

Note = Callable[[str], None]
"""Is told of each guess that could surprise, in words that follow the file's name."""


class Record(NamedTuple):
    name: str
    symbols: str
    qualities: str = ""


Parser = Callable[[str, Note], list[Record]]


class UnreadableError(Exception):
    """Why a file is refused, in words that follow its name."""


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def some(names: list[str]) -> str:
    """The first few, for a message."""
    more = f" and {len(names) - 6:,} more" * (len(names) > 6)
    return ", ".join(names[:6]) + more
