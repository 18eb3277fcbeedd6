"""Turn what a function returns into JSON values."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Mapping, Sized
from io import IOBase
from itertools import chain, islice
from types import ModuleType
from typing import Any

_SCALARS = {int, float, str, bool, type(None)}
_DEEPEST = 10
_DEEPEST_OBJECT = 4


class UnreadableError(Exception):
    """The answer has no JSON form."""


def _listed(items: Iterable[Any], most: int | None) -> list[Any]:
    if most is None:
        return list(items)
    if not (isinstance(items, Sized) and len(items) > most):
        listed = list(islice(items, most + 1))
        if len(listed) <= most:
            return listed
    raise UnreadableError(f"its answer has more than {most:,} items, or never ends")


def drained(answer: Any, most: int | None = None) -> Any:
    """The answer, with a generator run to its end."""
    return _listed(answer, most) if isinstance(answer, Iterator) else answer


def lenient(value: Any, most: int | None = None, depth: int = 0) -> Any:
    """Like `plain`, but an object is its fields, and a part that has no JSON form is named."""
    if type(value) in _SCALARS:
        return value
    if isinstance(value, (bytes, bytearray)):
        return value.decode("latin-1")
    if type(value).__name__ in ("Seq", "MutableSeq"):  # Biopython's
        return str(value)
    if depth > _DEEPEST_OBJECT or callable(value) or isinstance(value, (ModuleType, IOBase)):
        return f"<{type(value).__name__}>"
    if isinstance(value, (str, numbers.Real)):
        return plain(value)
    if hasattr(value, "tolist"):
        return lenient(value.tolist(), most, depth)
    if isinstance(value, Mapping):
        return {str(key): lenient(item, most, depth + 1) for key, item in value.items()}
    if isinstance(value, (list, tuple, set, frozenset)) and set(map(type, value)) <= _SCALARS:
        return _listed(value, most)
    if isinstance(value, Iterable) and (depth == 0 or isinstance(value, Sized)):
        return [lenient(item, most, depth + 1) for item in _listed(value, most)]
    if depth > 1:  # the nodes of a tree, which may lead anywhere
        return f"<{type(value).__name__}>"
    fields = getattr(value, "__dict__", None)
    slots = {name: getattr(value, name, None) for name in getattr(value, "__slots__", ())}
    return lenient(fields or slots, most, depth)


def plain(value: Any, most: int | None = None, depth: int = 0) -> Any:
    if type(value) in _SCALARS:
        return value
    if depth > _DEEPEST:
        raise UnreadableError(f"its answer is nested more than {_DEEPEST} deep")
    if isinstance(value, str):
        return "".join(value)
    if hasattr(value, "tolist"):  # numpy, pandas and array.array
        return plain(value.tolist(), most, depth + 1)
    if isinstance(value, numbers.Number) and not isinstance(value, complex):
        number: Any = value
        return int(number) if number % 1 == 0 else float(number)
    if isinstance(value, Mapping):
        return {str(key): plain(item, most, depth + 1) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, (bytes, bytearray)):
        items = _listed(value, most)
        kinds = set(map(type, items))
        if kinds <= {list, tuple}:
            kinds = set(map(type, chain.from_iterable(items)))
        return items if kinds <= _SCALARS else [plain(item, most, depth + 1) for item in items]
    raise UnreadableError(f"it returned a value of type {type(value).__name__}, which is no answer")
