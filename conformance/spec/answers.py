"""Building blocks for reading and judging answers."""

import reprlib
from collections import Counter
from collections.abc import Callable
from typing import Any

from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, MalformedError

Reader = Callable[[Any], Answer]


def brief(value: object) -> str:
    """A value as a message quotes it."""
    return reprlib.repr(value)


def integer(value: Any) -> int:
    if type(value) is int or (type(value) is float and value.is_integer()):
        return int(value)
    raise MalformedError(f"{brief(value)} is not a whole number")


def string(value: Any) -> str:
    if isinstance(value, str):
        return value
    raise MalformedError(f"{brief(value)} is not a string")


def list_of(item: Reader) -> Reader:
    def read(value: Any) -> list[Any]:
        if not isinstance(value, list):
            raise MalformedError(f"{brief(value)} is not a list")
        if item is integer and set(map(type, value)) <= {int}:
            return value
        return [item(each) for each in value]

    return read


def row_of(*items: Reader) -> Reader:
    """A list of fixed length, such as a pair."""

    def read(value: Any) -> list[Any]:
        if not isinstance(value, list) or len(value) != len(items):
            raise MalformedError(f"{brief(value)} does not have {len(items)} parts")
        return [item(each) for item, each in zip(items, value)]

    return read


def bag_of(item: Reader) -> Reader:
    """A list in any order. Repeats are kept, so that they can be judged."""
    read = list_of(item)
    return lambda value: sorted(read(value))


def items_in(case: Case, answer: Answer) -> int:
    """The usual `occ`."""
    return len(answer) if isinstance(answer, list | dict) else 0


def _hashable(item: Any) -> Any:
    return tuple(item) if isinstance(item, list) else item


def same_items(case: Case, got: Answer, expected: Answer) -> Fault | None:
    """Judge two bags."""
    if got == expected:
        return None
    have, want = (
        Counter(map(_hashable, items) if list in map(type, items) else items)
        for items in (got, expected)
    )
    faults = {
        Way.MISSING: [item for item, times in want.items() if times > have.get(item, 0)],
        Way.EXTRA: [item for item in have if item not in want],
        Way.REPEATED: [item for item, times in have.items() if times > want.get(item, times)],
    }
    ways = [way for way, items in faults.items() if items]
    return Fault("; ".join(f"{way} {brief(faults[way])}" for way in ways), *ways) if ways else None


def same_table(case: Case, got: Answer, expected: Answer) -> Fault | None:
    """Judge two lists, or lists of lists, and name the first entry that differs."""
    place = ""
    while got != expected:
        if not (isinstance(got, list) and isinstance(expected, list)):
            return Fault(f"entry {place} is {brief(got)}, not {brief(expected)}", Way.DIFFERENT)
        if len(got) != len(expected):
            what = f"row {place}" if place else "the answer"
            return Fault(f"{what} has {len(got)} entries, not {len(expected)}", Way.LENGTH)
        i = next(i for i, (ours, theirs) in enumerate(zip(got, expected)) if ours != theirs)
        got, expected, place = got[i], expected[i], f"{place}[{i}]"
    return None
