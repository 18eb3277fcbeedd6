"""Reading and comparing answers, by the form that the problem's function gives them.

Its answers come *tagged*: a set, a tuple or a dict is an object with that word as its only key.
"""

from collections.abc import Sequence
from math import isclose
from typing import Any

from conformance.spec.answers import (
    Reader,
    brief,
    integer,
    list_of,
    row_of,
    same_items,
    same_table,
    string,
)
from conformance.spec.faults import Fault, Way, side
from conformance.spec.problem import Answer, Kind, MalformedError


def _split(tagged: Any) -> tuple[str, Any]:
    """Its sort, and what it holds."""
    if isinstance(tagged, dict):
        return next(iter(tagged.items()))
    return type(tagged).__name__, tagged


def untagged(tagged: Any) -> Answer:
    inner = _split(tagged)[1]
    if isinstance(inner, dict):
        return {key: untagged(item) for key, item in inner.items()}
    return list(map(untagged, inner)) if isinstance(inner, list) else inner


def is_bag(answers: Sequence[Any]) -> bool:
    return any(_split(each)[0] == "set" for each in answers)


def in_order(items: list[Any]) -> list[Any]:
    try:
        return sorted(items)
    except TypeError:
        return sorted(items, key=repr)


def _truth(value: Any) -> bool:
    if value not in (True, False):
        raise MalformedError(f"{brief(value)} is neither true nor false")
    return bool(value)


def _number(value: Any) -> float:
    if not Kind.NUMBER.admits(value):
        raise MalformedError(f"{brief(value)} is not a number")
    return value  # type: ignore[no-any-return]


def _mapping(item: Reader) -> Reader:
    """Pairs will do, as a program prints them."""

    def read(value: Any) -> dict[str, Any]:
        is_pairs = isinstance(value, list) and all(type(p) is list and len(p) == 2 for p in value)
        if is_pairs and len(pairs := {str(key): each for key, each in value}) == len(value):
            value = pairs
        if not isinstance(value, dict):
            raise MalformedError(f"{brief(value)} is not a mapping")
        return {key: item(value[key]) for key in sorted(value)}

    return read


def _sequence(sorts: dict[str, list[Any]], unordered: bool) -> Reader:
    rows = [row for sort in ("list", "tuple", "set") for row in sorts.get(sort, ())]
    if len(sorts.get("tuple", ())) == len(rows) and len(set(map(len, rows))) == 1 and not unordered:
        return row_of(*map(reader_for, zip(*rows)))
    read = list_of(reader_for([item for row in rows for item in row]))
    return (lambda value: in_order(read(value))) if unordered or "set" in sorts else read


def reader_for(answers: Sequence[Any], unordered: bool = False) -> Reader:
    """What reads any answer of a form that one of these tagged answers has."""
    sorts: dict[str, list[Any]] = {}
    for sort, inner in map(_split, answers):
        sorts.setdefault(sort, []).append(inner)
    readers: dict[type, Reader] = {}
    if sorts.keys() & {"list", "tuple", "set"}:
        readers[list] = _sequence(sorts, unordered)
    if "dict" in sorts:
        readers[dict] = _mapping(reader_for([v for each in sorts["dict"] for v in each.values()]))
    if "str" in sorts:
        readers[str] = string
    if sorts.keys() & {"int", "float"}:
        readers[int] = readers[float] = _number if "float" in sorts else integer
    if "bool" in sorts:
        readers[bool] = _truth
    usual = next(iter(readers.values()), lambda value: value)
    if "NoneType" in sorts:
        readers[type(None)] = lambda _: None
    return lambda value: readers.get(type(value), usual)(value)


def is_close(got: Answer, expected: Answer, tolerance: float) -> bool:
    """Equal, but for fractions, which may be off by the tolerance or by rounding."""
    if got == expected:
        return True
    if type(expected) is float and type(got) in (int, float) and abs(got) < 1e308:
        return isclose(got, expected, abs_tol=max(tolerance, 1e-12))
    if isinstance(got, dict) and isinstance(expected, dict) and got.keys() == expected.keys():
        return all(is_close(got[key], expected[key], tolerance) for key in got)
    if isinstance(got, list) and isinstance(expected, list) and len(got) == len(expected):
        return all(is_close(*pair, tolerance) for pair in zip(got, expected))
    return False


def _hashable(value: Answer) -> Any:
    if isinstance(value, dict):
        value = list(value.items())
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


def difference(got: Answer, expected: Answer, unordered: bool) -> Fault:
    """What is wrong with an answer that is not close."""
    fault = None
    if isinstance(got, list | dict) and type(got) is type(expected):
        if unordered or isinstance(got, dict):
            fault = same_items({}, _hashable(got), _hashable(expected))
        else:
            fault = same_table({}, got, expected)
    are_numbers = {type(got), type(expected)} <= {int, float}
    way = side(got, expected) if are_numbers else Way.DIFFERENT
    return fault or Fault(f"{brief(got)} is not {brief(expected)}", way)
