"""When two failures count as the same: the way they go wrong, and the shape of their inputs."""

from collections.abc import Iterable, Sequence
from typing import Any

from conformance.checking.judge import Attempt, Verdict
from conformance.spec.areas import Area, Traits
from conformance.spec.faults import side
from conformance.spec.problem import Case, Kind
from conformance.spec.trial import UNKNOWN, Trial

Marks = frozenset[str]

_TINY = 5
"""Symbols up to which inputs have so few shapes that each can be listed."""
LONG = 30


def _score(answer: Any) -> float | None:
    """The number that an answer is, or with which an alignment starts."""
    if isinstance(answer, list) and 2 <= len(answer) <= 4 and isinstance(answer[1], str):
        answer = answer[0]
    return answer if type(answer) in (int, float) else None


def marks_of(attempt: Attempt) -> Marks:
    """Each way in which an attempt went wrong. Rows that are at fault may hide a wrong score."""
    answer = attempt.outcome.answer
    if not (attempt.ways and isinstance(answer, list)):
        return attempt.fails_by
    got, right = _score(answer), _score(attempt.trial.expected)
    if got is None or right is None or got == right:
        return attempt.fails_by
    return attempt.fails_by | {side(got, right)}


def extent_of(attempt: Attempt) -> Marks:
    """Finer than the marks: whether it found nothing at all, and which ends of a list it lost."""
    got, expected = attempt.outcome.answer, attempt.trial.expected
    if attempt.verdict is not Verdict.WRONG or expected is UNKNOWN:
        return frozenset()
    facts = {"nothing": got in (None, [], "", -1)}
    if isinstance(got, list) and isinstance(expected, list) and expected and not _score(expected):
        facts |= {"first": expected[0] not in got, "last": expected[-1] not in got}
    return frozenset(fact for fact, holds in facts.items() if holds)


def reach_of(listed: Iterable[Attempt]) -> int:
    """The size beyond which a shrunk input is unlike all those listed."""
    return 2 * max(each.trial.size for each in listed) + 8


def _traits(trial: Trial) -> Traits:
    """Without those that follow from lengths and scores, on which a match does not depend."""
    return trial.traits - {Area.TINY, Area.WIDE_SCORES}


def _shape(trial: Trial) -> Case:
    """The inputs without their scores, and with symbols named in order of appearance."""
    problem = trial.problem
    met = [
        c for c in dict.fromkeys("".join(problem.words(trial.case))) if c not in problem.reserved
    ]
    names = {ord(c): 0xE000 + i for i, c in enumerate(met)}
    case = problem.map_words(trial.case, lambda word: word.translate(names))
    return {name: case[name] for name, kind in problem.inputs.items() if kind is not Kind.NUMBER}


def same_shape(found: Trial, listed: Trial) -> bool:
    return (
        found.size == listed.size
        and _traits(found) == _traits(listed)
        and _shape(found) == _shape(listed)
    )


def similar_size(found: Trial, listed: Trial) -> bool:
    """The looser test. Shrinking a defect that needs more than a few symbols has no one end."""
    if listed.size <= _TINY or (_traits(found) ^ _traits(listed)) - {Area.LARGE}:
        return False
    if listed.size > LONG:
        return listed.size / 2 <= found.size <= 2 * listed.size
    lengths = (each.problem.lengths(each.case) for each in (found, listed))
    return all(n <= m <= 2 * n + 1 for m, n in zip(*lengths))


def within(found: Attempt, listed: Sequence[Attempt]) -> bool:
    """The loosest test: nothing about the failure goes far beyond what those listed show."""
    return (
        found.trial.size <= reach_of(listed)
        and _traits(found.trial) <= {trait for each in listed for trait in each.trial.traits}
        and marks_of(found) <= {mark for each in listed for mark in marks_of(each)}
    )
