"""Marks: what each item of a part came to, and how much of that its student may see."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from typing import Any, Self

NOT_TRIED = "not tried"
_WITHHELD = "the inputs are hidden"


class Standing(StrEnum):
    EARNED = "earned"
    LOST = "lost"
    REVIEW = "review"
    """We could not decide, so the teacher must. Until then it adds nothing to the score."""


@dataclass(frozen=True)
class Mark:
    item: str
    points: float
    """What it is worth. A fault in an area that is worth nothing is still told."""
    standing: Standing
    verdict: str
    reason: str = ""
    mistake: str = ""
    """Words that all who make this mistake share. Empty if it only follows from another."""
    details: dict[str, str] = field(default_factory=dict)
    """By label: the input, the answers, the traceback and so on."""
    hidden: bool = False
    """Whether the last three may tell of a hidden input."""

    @property
    def earned(self) -> float:
        return self.points if self.standing is Standing.EARNED else 0

    def for_student(self) -> Self:
        return replace(self, reason=_WITHHELD, mistake="", details={}) if self.hidden else self


@dataclass(frozen=True)
class Marked:
    """One student's work on one part."""

    marks: tuple[Mark, ...]
    files: tuple[str, ...] = ()
    """Those that were graded."""
    notes: tuple[str, ...] = ()
    """How the code was called. No hidden input had been put to it yet."""
    conventions: tuple[str, ...] = ()
    """What its fit allowed it, such as to count from 1."""
    checked: bool = True
    """False if the obstacle was on our side."""

    def for_student(self) -> Self:
        shown = (mark.for_student() for mark in self.marks if mark.points or not mark.hidden)
        return replace(self, marks=tuple(shown))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, row: Mapping[str, Any]) -> Self:
        marks = (Mark(**each | {"standing": Standing(each["standing"])}) for each in row["marks"])
        files, notes, conventions = (tuple(row[key]) for key in ("files", "notes", "conventions"))
        return cls(tuple(marks), files, notes, conventions, row["checked"])


def all_alike(points: Mapping[str, float], first: Mark) -> tuple[Mark, ...]:
    """For a part that could not be checked. Its first item says why, and the others follow."""
    follower = Mark("", 0, first.standing, first.verdict)
    return tuple(
        replace(follower if place else first, item=item, points=worth)
        for place, (item, worth) in enumerate(points.items())
    )


def total(marks: Iterable[Mark], standing: Standing | None = None) -> float:
    return round(sum(mark.points for mark in marks if standing in (None, mark.standing)), 6)
