"""Exact matching of one pattern: every occurrence, or the first."""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import Any

from conformance.spec.answers import bag_of, integer, same_items
from conformance.spec.faults import Fault, Way
from conformance.spec.pictures.occurrences import every_start, first_start
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    Planted,
    Problem,
    Relation,
    Series,
    TooCostlyError,
)
from conformance.spec.problems import exact_inputs
from conformance.spec.problems.exact_inputs import pair
from conformance.spec.words import symbols


def occurrences(text: str, pattern: str) -> list[int]:
    """The definition: every position at which the text goes on with the pattern."""
    starts = range(len(text) - len(pattern) + 1)
    if len(starts) * len(pattern) > 10**11:
        raise TooCostlyError
    return [start for start in starts if text.startswith(pattern, start)]


def first_of(starts: list[int]) -> int:
    return min(starts, default=-1)


def empty_pattern(case: Case) -> str | None:
    return None if case["pattern"] else "the pattern is empty"


def _without_overlaps(case: Case, starts: list[int]) -> list[int]:
    kept: list[int] = []
    for start in starts:
        if not kept or start >= kept[-1] + len(case["pattern"]):
            kept.append(start)
    return kept


def _offsets(encoding: str, unit: int) -> Callable[[Case, list[int]], list[int]]:
    return lambda case, starts: [
        len(case["text"][:start].encode(encoding, "surrogatepass")) // unit
        for start in starts[:999]
    ]


def last_start(case: Case) -> int:
    return len(case["text"]) - len(case["pattern"])


POSITION_HABITS: dict[str, Callable[[Case, list[int]], Any]] = {
    "positions are 1-based; they should be 0-based": lambda _, starts: [s + 1 for s in starts],
    "these are ends of occurrences; they should be starts": lambda case, starts: [
        s + len(case["pattern"]) for s in starts
    ],
    "these are inclusive ends of occurrences; they should be starts": lambda case, starts: [
        s + len(case["pattern"]) - 1 for s in starts
    ],
    "overlapping occurrences are skipped": _without_overlaps,
    "an occurrence at the very end of the text is missed": lambda case, starts: [
        s for s in starts if s != last_start(case)
    ],
    "an occurrence at position 0 is missed": lambda _, starts: [s for s in starts if s],
    "positions are UTF-8 byte offsets; they should count code points": _offsets("utf-8", 1),
    "positions count UTF-16 units; they should count code points": _offsets("utf-16-le", 2),
}
_HABITS: dict[str, Callable[[Case, list[int]], Any]] = {
    **POSITION_HABITS,
    "only the first hit is reported; for that, check first-match": lambda _, starts: starts[:1],
    "letter case is ignored": lambda case, _: occurrences(
        case["text"].lower(), case["pattern"].lower()
    ),
    "text and pattern are swapped; name the parameters text and pattern": lambda case, _: (
        occurrences(case["pattern"], case["text"]) if case["text"] else []
    ),
}

EXACT_MATCH = Problem(
    name="exact-match",
    summary="every start of the pattern, overlapping ones too, once each, in any order",
    inputs={"text": Kind.STRING, "pattern": Kind.STRING},
    objection=empty_pattern,
    oracle=occurrences,
    read=bag_of(integer),
    judge=same_items,
    picture=every_start,
    examples={
        "exact-match, by Rabin-Karp with a collision": lambda given, starts: Planted(
            pair(given["text"], given["pattern"]), starts
        )
    },
    hard=exact_inputs.hard,
    draw=exact_inputs.draw,
    series=exact_inputs.SERIES,
    relations=[
        Relation(
            "reversal",
            lambda case: pair(case["text"][::-1], case["pattern"][::-1]),
            lambda case, starts: [last_start(case) - start for start in starts],
        )
    ],
    habits={
        **_HABITS,
        "it returns one position, not a list; for that, check first-match": lambda _, starts: (
            first_of(starts)
        ),
        "it returns the number of occurrences, not their starts": lambda _, starts: len(starts),
        "it returns nothing; return the starts instead of printing them": lambda *_: None,
    },
    more_sizes={"t": lambda *_: 1, "occ": lambda _, hits: len(hits) if type(hits) is list else 1},
)


def _first_only(series: Series) -> Series:
    def make(rng: Random, size: int) -> Case | Planted:
        made = series.make(rng, size)
        return Planted(made.case, first_of(made.answer)) if isinstance(made, Planted) else made

    return replace(series, make=make)


def _first_by_habit(habit: Callable[[Case, list[int]], Any]) -> Callable[[Case, Answer], int]:
    return lambda case, _: first_of(habit(case, occurrences(**case)))


def _late_hit(rng: Random, n: int) -> Planted:
    """The first hit lies across a power of two, after many false starts."""
    start = 2 ** (n.bit_length() - 1) - 2
    return Planted(pair("ab" * (start // 2) + "abac" * 2, "abac"), start)


def _draw_first(rng: Random) -> Case:
    """Only the first hit is seen, so spoil the early ones for the later ones to count."""
    case = exact_inputs.draw(rng)
    for _ in range(rng.randrange(3)):
        starts = occurrences(**case)
        if len(starts) > 1:
            case = pair(case["text"][starts[0] + 1 :], case["pattern"])
    return case


def _foreign(case: Case) -> str:
    return next(c for c in symbols(len(set(case["pattern"])) + 1) if c not in case["pattern"])


def _judge_first(case: Case, got: int, expected: int) -> Fault | None:
    if got == expected:
        return None
    if got == -1:
        return Fault(f"the occurrence at {expected} is missed", Way.MISSING)
    if got >= 0 and case["text"].startswith(case["pattern"], got):
        return Fault(f"there is an earlier occurrence, at {expected}", Way.TOO_HIGH)
    return Fault(f"the pattern does not occur at {got}", Way.EXTRA)


FIRST_MATCH = replace(
    EXACT_MATCH,
    name="first-match",
    summary="the lowest start of the pattern, else -1 or None",
    oracle=lambda text, pattern: first_of(occurrences(text, pattern)),
    read=lambda value: -1 if value is None else integer(value),
    judge=_judge_first,
    picture=first_start,
    examples={"exact-match": lambda case, starts: Planted(case, first_of(starts))},
    draw=_draw_first,
    draws=5000,
    series=[
        *map(_first_only, exact_inputs.SERIES[2:]),
        Series("a late first hit", _late_hit, top=2**20),
    ],
    relations=[
        Relation(
            "a longer text",
            lambda case: pair(case["text"] + _foreign(case) + case["pattern"], case["pattern"]),
            lambda case, first: first if first >= 0 else len(case["text"]) + 1,
        )
    ],
    habits={
        **{hint: _first_by_habit(habit) for hint, habit in _HABITS.items()},
        "this is the last occurrence, not the first": lambda case, _: max(
            occurrences(**case), default=-1
        ),
        "it returns every start; for that, check exact-match": lambda case, _: occurrences(**case),
    },
)

PROBLEMS = [EXACT_MATCH, FIRST_MATCH]
