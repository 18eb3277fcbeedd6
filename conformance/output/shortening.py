"""A value on one line. What is shortened keeps its lengths, since a fault often turns on them."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

_WIDTH = 160
_COUNTABLE = 40
"""A longer string is followed by its length."""
_FEW = 10
"""A longer list is followed by its length."""
_MOST_RUNS = 24
_RUN = re.compile(r"(.{1,4}?)\1{15,}", re.DOTALL)


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width * 2 // 3]} ... {text[-(width // 6) :]}"


def _literal(word: str, width: int, alone: bool) -> str:
    if len(word) <= width and len(repr(word)) <= width + 2:
        return repr(word)
    keep = width // 2
    while keep > 2 and len(repr(word[:keep])) > width // 2 + 2:
        keep -= 1
    head, tail = word[:keep], word[keep:][-(keep // 2) :]
    if not (hidden := len(word) - len(head) - len(tail)):
        return repr(word)
    return f"{head!r} ... {tail!r}" if alone else f"{head!r} + <{hidden:,} more> + {tail!r}"


def _string(word: str, width: int) -> str:
    """A long run is written as Python would build it: `'a' * 1000 + 'b'`."""
    if len(word) <= _COUNTABLE:
        return repr(word)
    pieces, done = [], 0
    for run in _RUN.finditer(word):
        pieces.append((word[done : run.start()], run[1], len(run[0]) // len(run[1])))
        done = run.end()
    if not pieces:
        return _literal(word, width, alone=True)
    width = max(24, width // (len(pieces) + 1))
    parts, lengths = [], []
    for (before, unit, count), equal in groupby(pieces):
        part = f"{_literal(before, width, alone=False)} + " * bool(before) + f"{unit!r} * {count}"
        times = len(list(equal))
        parts.append(f"({part}) * {times}" if times > 1 else part)
        lengths.append(times * (len(before) + len(unit) * count))
    if len(parts) > _MOST_RUNS:
        middle = slice(_MOST_RUNS - 8, -4)
        parts[middle] = [f"<{sum(lengths[middle]):,} more>"]
    return " + ".join(parts + [_literal(word[done:], width, alone=False)] * (done < len(word)))


def _fitting(items: Sequence[Any], show: Callable[[Any], str], width: int, least: int) -> list[str]:
    taken: list[str] = []
    for text in map(show, items):
        if (width := width - len(text) - 2) < 0 and len(taken) >= least:
            break
        taken.append(text)
    return taken


def _list(items: list[Any]) -> str:
    """Its first and last items."""

    def show(item: Any) -> str:
        return shown(item, _WIDTH // 3) if isinstance(item, str) else _cut(repr(item), _WIDTH // 2)

    taken = _fitting(items, show, _WIDTH, least=4)
    if len(taken) < len(items):
        taken = _fitting(items[:-2], show, _WIDTH // 2, least=2)
        taken += ["...", *_fitting(items[:-3:-1], show, _WIDTH // 6, least=1)[::-1]]
    return f"[{', '.join(taken)}]"


def _extent(items: list[Any]) -> str:
    count = f"{len(items):,} item{'s' * (len(items) > 1)}"
    if not all(isinstance(item, str | list) for item in items):
        return count
    lengths = list(map(len, items))
    if (least := min(lengths)) == (most := max(lengths)):
        return f"{count}, each {least:,} long"
    return f"{count}, {least:,} to {most:,} long, {sum(lengths):,} in all"


def shown(value: Any, width: int = _WIDTH) -> str:
    """`width` is an aim: runs and lengths are kept even where they exceed it."""
    if isinstance(value, str):
        return _string(value, width) + f" ({len(value):,} long)" * (len(value) > _COUNTABLE)
    if isinstance(value, list):
        text = _list(value)
        whole = len(value) <= _FEW and " ..." not in text and len(text) <= width
        return text if whole else f"{text} ({_extent(value)})"
    text = repr(value)
    if len(text) <= width:
        return text
    size = f"{len(value):,} items" if isinstance(value, dict) else f"{len(text):,} long"
    return f"{_cut(text, width)} ({size})"
