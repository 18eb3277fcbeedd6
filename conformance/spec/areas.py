"""Areas: the parts into which a problem's inputs fall. A check gives a verdict for each.

Every area but `core` is a *trait*: a property that an input may have, and that an implementation
may reasonably not support.
"""

from collections.abc import Iterable
from enum import StrEnum

from conformance.errors import UsageError, unknown
from conformance.spec.problem import Case, Kind, Problem
from conformance.spec.words import PLAIN

LARGE = 300
"""Symbols in one input, beyond which it is large."""
WIDE = 2**26
"""The largest score times the symbols, from which scores are wide. It is a little short of 32 bits,
since a total of 10^8 already meets the "infinity" that 32-bit code makes up for itself."""


class Area(StrEnum):
    """From the plainest on. An input with several traits belongs to the last of them."""

    CORE = "core"
    TINY = "tiny"
    EMPTY = "empty"
    DUPLICATES = "duplicates"
    AFFINE = "affine"
    MATRIX = "matrix"
    SEMIGLOBAL = "semiglobal"
    LOCAL = "local"
    CUTOFF = "cutoff"
    OSA = "osa"
    DAMERAU = "damerau"
    FRACTIONAL = "fractional"
    WIDE_SCORES = "wide-scores"
    PUNCTUATION = "punctuation"
    UNICODE = "unicode"
    LARGE = "large"


Traits = frozenset[Area]
OF_SYMBOLS = (Area.PUNCTUATION, Area.UNICODE)
TRAIT_OF_INPUT = {
    "gap_open": Area.AFFINE,
    "matrix": Area.MATRIX,
    "free": Area.SEMIGLOBAL,
    "local": Area.LOCAL,
    "cutoff": Area.CUTOFF,
    "osa": Area.OSA,
    "damerau": Area.DAMERAU,
}
"""The trait that an input gives where it is optional, and used."""

_PLAIN = frozenset(PLAIN)
_PLACE = {area: place for place, area in enumerate(Area)}


def area_of(traits: Traits) -> Area:
    return max(traits, key=_PLACE.__getitem__, default=Area.CORE)


def traits_named(names: Iterable[str]) -> Traits:
    """Traits from the user, singly or with commas between."""
    named = {part.strip() for name in names for part in name.split(",")}
    traits = [area.value for area in Area if area is not Area.CORE]
    if Area.CORE in named:
        raise UsageError(f"core cannot be left out. These can: {', '.join(traits)}")
    for name in sorted(named - {*traits}):
        raise unknown("area", name, traits, f"These can be left out: {', '.join(traits)}.")
    return frozenset(map(Area, named))


def traits_of(problem: Problem, case: Case) -> Traits:
    used = (
        n for n in problem.optional if problem.uses(n, case.get(n)) and n not in problem.built_in
    )
    found = {TRAIT_OF_INPUT[name] for name in used} | (
        {Area.LARGE} if problem.is_large(case) else set()
    )
    numbers: list[float] = []
    size = 0
    for name, kind in problem.kinds.items():
        value = case.get(name)
        if value is None or (name in problem.built_in and kind is not Kind.STRINGS):
            continue
        if kind is Kind.NUMBER:
            numbers.append(value)
        elif kind is Kind.MATRIX:
            numbers.extend(score for row in value.values() for score in row.values())
        elif kind in (Kind.STRING, Kind.STRINGS):
            words = [value] if kind is Kind.STRING else value
            if not words or not all(words):
                found.add(Area.EMPTY)
            if 1 in map(len, words) or (kind is Kind.STRINGS and len(words) == 1):
                found.add(Area.TINY)
            if len(set(words)) < len(words):
                found.add(Area.DUPLICATES)
            joined = "".join(words)
            size += len(joined)
            if len(joined) > LARGE:
                found.add(Area.LARGE)
            if not (joined.isascii() and joined.isalnum()):
                odd = set(joined) - _PLAIN - set(problem.reserved + problem.alphabet)
                found.update(Area.PUNCTUATION if c.isascii() else Area.UNICODE for c in odd)
    if any(isinstance(number, float) for number in numbers):
        found.add(Area.FRACTIONAL)
    if numbers and max(map(abs, numbers)) * size >= WIDE:
        found.add(Area.WIDE_SCORES)
    return frozenset(found)
