"""Rows of symbols or numbers, set in columns that line up in a terminal."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from conformance.spec.answers import brief

_WIDTH = 60
_BEFORE = 20
_CUT = "..."
_JOINING = (range(0x1100, 0x1200), range(0x1F1E6, 0x1F200), range(0x1F3FB, 0x1F400))
"""Hangul jamo, the halves of flags, and skin tones: a terminal merges them with a neighbour."""


@dataclass(frozen=True)
class Row:
    label: str
    cells: Sequence[str | float]
    """Symbols or numbers. The empty string is a blank."""
    start: int = 0
    """The column of the first cell."""
    note: str = ""

    @property
    def end(self) -> int:
        return self.start + len(self.cells)

    def at(self, column: int) -> str:
        if not self.start <= column < self.end:
            return ""
        cell = self.cells[column - self.start]
        return "".join(map(_glyph, cell)) if isinstance(cell, str) else brief(cell)


def caret(column: int) -> Row:
    return Row("", "^", column)


def first_difference(one: Sequence[object], other: Sequence[object]) -> int:
    """Where two sequences part, which may be where the shorter ends."""
    differences = (i for i, (x, y) in enumerate(zip(one, other)) if x != y)
    return next(differences, min(len(one), len(other)))


def _glyph(symbol: str) -> str:
    """The symbol, or its escape if it is invisible or would move its neighbours."""
    if symbol == " ":
        return r"\x20"
    stands_alone = (
        symbol.isprintable()
        and not unicodedata.category(symbol).startswith("M")
        and unicodedata.bidirectional(symbol) not in ("R", "AL", "AN")
        and not any(ord(symbol) in block for block in _JOINING)
    )
    return symbol if stands_alone else ascii(symbol)[1:-1]


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(symbol) in "WF") for symbol in text)


def _padding(text: str, width: int) -> str:
    return " " * (width - _width(text))


def _window(widths: dict[int, int], focus: int) -> range:
    """As many columns as fit: some before the focus, those after it, and then more before."""
    low, high, used = focus, focus + 1, widths[focus]
    while low - 1 in widths and used + widths[low - 1] <= _BEFORE:
        low, used = low - 1, used + widths[low - 1]
    while high in widths and used + widths[high] <= _WIDTH:
        high, used = high + 1, used + widths[high]
    while low - 1 in widths and used + widths[low - 1] <= _WIDTH:
        low, used = low - 1, used + widths[low - 1]
    return range(low, high)


def grid(rows: Sequence[Row], focus: int, spaced: bool = False, numbered: bool = False) -> str:
    """The columns around `focus`. `numbered` says which they are, if they are not all."""
    end = max(focus + 1, *(row.end for row in rows))
    near = range(max(0, focus - _WIDTH), min(end, focus + _WIDTH))
    spaced = spaced or any(_width(row.at(column)) > 1 for row in rows for column in near)
    widths = {column: max(1, *(_width(row.at(column)) for row in rows)) + spaced for column in near}
    window = _window(widths, focus)
    margin = max(_width(row.label) for row in rows) + 2 - spaced
    lines = []
    for row in rows:
        cells = "".join(_padding(row.at(i), widths[i]) + row.at(i) for i in window)
        before = _CUT if row.label and row.start < window.start else "   " * bool(window.start)
        after = _CUT if row.label and row.end > window.stop else "   " * (window.stop < end)
        label = row.label + _padding(row.label, margin) + " " * bool(spaced and before)
        lines.append(f"{label}{before}{cells}{' ' * bool(spaced and after)}{after}  {row.note}")
    if numbered and len(window) < end:
        lines.append(f"(columns {window.start:,} to {window.stop - 1:,} of {end:,})")
    return "\n".join(line.rstrip() for line in lines if line.strip())
