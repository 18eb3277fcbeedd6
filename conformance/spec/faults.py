"""What can be wrong with an answer."""

from enum import StrEnum
from typing import Self


class Way(StrEnum):
    """A way of being wrong. Files of known failures store these words."""

    MALFORMED = "malformed"
    INVALID = "invalid"
    """It is wrong on its face, as a start outside the text is."""
    MISSING = "missing"
    EXTRA = "extra"
    REPEATED = "repeated"
    TOO_LOW = "too-low"
    TOO_HIGH = "too-high"
    SUBOPTIMAL = "suboptimal"
    MISSCORED = "misscored"
    """An alignment's rows or CIGAR do not have the score that is given with them."""
    MISCOUNTED = "miscounted"
    """A text index locates a pattern rightly, and its `count` says otherwise."""
    LENGTH = "length"
    DIFFERENT = "different"


class Fault(str):
    """A sentence for the reader. Code looks at `ways` alone, so the wording is free to change."""

    ways: frozenset[Way]

    def __new__(cls, text: str, *ways: Way) -> Self:
        fault = super().__new__(cls, text)
        fault.ways = frozenset(ways)
        return fault


def side(got: float, right: float) -> Way:
    return Way.TOO_LOW if got < right else Way.TOO_HIGH
