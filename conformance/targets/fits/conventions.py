"""The habits by which answers are written. `styles.py` has those of each problem.

A convention changes how an answer is written and never what it says. One that meets a value of
another form raises an exception, and the value is then judged as it came.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from conformance.spec.problem import Case, Problem
from conformance.targets.fits.printed import Want

Change = Callable[[Case, Any], Any]


@dataclass(frozen=True)
class Convention:
    word: str
    """As `--answer` has it."""
    meaning: str
    change: Change
    cost: float = 1.0


@dataclass(frozen=True)
class Weaker:
    """An answer that says less than the problem asks."""

    word: str
    meaning: str
    of: Change
    """From a right answer."""
    style: "Style"
    is_set: bool = False
    is_usual: bool = False
    """Whether most code for the problem gives this, so that even wrong answers are taken for it."""
    suffices: bool = False
    """Whether the problem itself takes it for an answer, if no fuller one comes with it."""


@dataclass(frozen=True)
class Style:
    want: Want
    groups: Sequence[Sequence[Convention]] = ()
    """At most one of each group applies, in this order."""
    weaker: Sequence[Weaker] = ()
    is_printable: bool = True
    """Whether we can read it from a text."""


TERMINATED, BARE = "terminated", "bare"
"""The two conventions that change what is sent too."""
NEGATED = "negated"


def as_sent(case: Case, conventions: Sequence[str]) -> Case:
    if TERMINATED in conventions:
        return case | {"text": case["text"] + "$"}
    if BARE in conventions and "text" in case:
        return case | {"text": case["text"].removesuffix("$")}
    return case


def has_rows(problem: Problem) -> bool:
    """Whether an answer may hold the rows of an alignment."""
    return problem.name in ("global-alignment", "local-alignment", "semiglobal-alignment")
