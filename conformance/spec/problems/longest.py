"""Judging a problem whose answer is any longest word of some kind."""

from collections.abc import Callable

from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, Relation


def length_of(answer: str | int) -> int:
    return len(answer) if isinstance(answer, str) else answer


def same_length(case: Case, got: str | int, expected: str | int) -> Fault | None:
    """For words that are certified, so that only a bare length can be too high."""
    have, want = length_of(got), length_of(expected)
    if have == want:
        return None
    way = Way.SUBOPTIMAL if isinstance(got, str) else Way.TOO_LOW if have < want else Way.TOO_HIGH
    return Fault(f"its length is {have}, not {want}", way)


def shortfall(case: Case, got: str | int, expected: str | int) -> int:
    return length_of(expected) - length_of(got)


def reversal(change: Callable[[Case], Case]) -> Relation:
    def carry(case: Case, word: Answer) -> Answer:
        return word[::-1] if isinstance(word, str) else word

    return Relation("reversal", change, carry)


TEXT_REVERSAL = reversal(lambda case: {"text": case["text"][::-1]})
