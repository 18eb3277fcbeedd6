"""One input of a check: where it comes from, its right answer, and what is wrong with another."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from conformance.spec.areas import Area, Traits, area_of, traits_of
from conformance.spec.faults import Fault, Way
from conformance.spec.index_counts import miscount
from conformance.spec.problem import Answer, Case, MalformedError, Problem, TooCostlyError

UNKNOWN: Any = object()
"""Stands for a right answer that is out of the oracle's reach."""


class Source(StrEnum):
    """What made an input."""

    GIVEN = "replay"
    REMEMBERED = "an earlier run"
    LISTED = "the known failures"
    EXAMPLES = "worked examples"
    HARD = "hard cases"
    HYPOTHESIS = "hypothesis"
    DRAWS = "seeded draws"
    SERIES = "growing inputs"
    RELATIONS = "relations"


@dataclass(eq=False)
class Trial:
    problem: Problem
    case: Case
    source: Source = Source.GIVEN
    kind: str = ""
    planted: Answer = UNKNOWN
    by_own_answer: bool = False
    """Whether `planted` follows from the target's answer to another input, beyond the oracle."""

    @cached_property
    def traits(self) -> Traits:
        return traits_of(self.problem, self.case)

    @cached_property
    def area(self) -> Area:
        return area_of(self.traits)

    @cached_property
    def size(self) -> int:
        """The symbols in all inputs together."""
        return self.problem.size(self.case)

    @cached_property
    def length(self) -> int:
        """The symbols in the longest input."""
        return max(self.problem.lengths(self.case), default=0)

    @cached_property
    def expected(self) -> Answer:
        """A right answer in canonical form, or `UNKNOWN`."""
        if self.planted is not UNKNOWN:
            return self.problem.read(self.planted)
        try:
            return self.problem.read(self.problem.oracle(**self.case))
        except TooCostlyError:
            return UNKNOWN

    def fault(self, answer: Any, heuristic: bool = False) -> Fault | None:
        """What is wrong with an answer, as far as can be told. A heuristic's need only be valid."""
        problem = self.problem
        try:
            got = problem.read(answer)
        except MalformedError as error:
            return Fault(f"{error}; the answer should be {problem.summary}", Way.MALFORMED)
        if problem.certify and (flaw := problem.certify(self.case, got)):
            return flaw
        if heuristic or self.expected is UNKNOWN:
            return None
        return problem.judge(self.case, got, self.expected)

    def miscount(self, counts: Sequence[Any]) -> Fault | None:
        """What is wrong with a text index's count of each pattern, as far as can be told."""
        with suppress(TooCostlyError):
            return None if self.expected is UNKNOWN else miscount(self.case, self.expected, counts)
        return None
