"""What a problem's starter file says, worked out from its definition."""

from collections.abc import Iterator, Sequence
from random import Random

from conformance.spec.examples import worked_examples
from conformance.spec.problem import Answer, Kind, Planted, Problem
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.languages.starter import Exercise, Form

_PLANTED_SIZE = 64


def _example(problem: Problem) -> Trial:
    """A short plain input, a worked example if there is one, whose answer has something in it."""
    rng = Random(0)
    worked = [example.case for example in worked_examples(problem)]
    cases = [*worked, *(problem.draw(rng) for _ in range(100))]
    trials = [
        Trial(problem, case)
        for case in cases
        if case.keys() == problem.inputs.keys() and not problem.objection(case)
    ]
    plain = (t for t in trials if not t.traits and 4 <= t.size <= 40 and t.expected is not UNKNOWN)
    return min(plain, key=lambda t: (len(repr(t.expected)) > 80, t.expected in ([], "", 0, -1)))


def _answers(problem: Problem) -> Iterator[Answer]:
    """Small ones of every sort, and planted ones that show how large a number gets."""
    rng = Random(0)
    yield from (Trial(problem, problem.draw(rng)).expected for _ in range(30))
    made = (series.make(rng, _PLANTED_SIZE) for series in problem.series)
    yield from (each.answer for each in made if isinstance(each, Planted))


def _form(problem: Problem) -> Form:
    answers = [each for each in _answers(problem) if each is not UNKNOWN]
    items, cells = _inside(answers), _inside(_inside(answers))
    has_scores = Kind.NUMBER in problem.inputs.values()
    if dict in map(type, answers):
        return Form.MAPPING
    if str in map(type, answers):
        return Form.STRING
    if not items:
        if any(abs(each) >= 2**63 for each in answers):
            return Form.LARGE_INTEGER
        return Form.NUMBER if has_scores else Form.INTEGER
    if not cells:
        return Form.STRINGS if str in map(type, items) else Form.INTEGERS
    if str in map(type, cells):
        return Form.EDGES if all(row and len(row) == 3 for row in items) else Form.PLACEMENTS
    if all(len(row) == 2 for row in items):
        return Form.PAIRS
    if set(cells) == {0, 1}:
        return Form.BIT_TABLE
    return Form.NUMBER_TABLE if has_scores else Form.INTEGER_TABLE


def _inside(values: Sequence[Answer]) -> list[Answer]:
    return [item for value in values if isinstance(value, list) for item in value]


def exercise(problem: Problem) -> Exercise:
    example = _example(problem)
    inputs = {name: example.case[name] for name in problem.inputs}
    return Exercise(problem, _form(problem), inputs, example.expected)
