"""What a problem's starter file says, worked out from its definition."""

from collections.abc import Iterator, Sequence
from random import Random

from conformance.spec.examples import worked_examples
from conformance.spec.problem import Answer, Kind, Planted, Problem
from conformance.spec.trial import UNKNOWN, Trial
from conformance.spec.words import spelled_short
from conformance.targets.fits.styles import style_of
from conformance.targets.languages.starter import Exercise, Form

_PLANTED_SIZE = 64


def plain_example(problem: Problem) -> Trial:
    """A short plain input, a worked example if there is one, whose answer has something in it."""
    rng = Random(0)
    worked = [example.case for example in worked_examples(problem)]
    cases = [*worked, *(problem.draw(rng) for _ in range(100))]
    trials = [
        Trial(problem, case)
        for case in cases
        if case.keys() == problem.inputs.keys() and not problem.objection(case)
    ]

    def oddness(trial: Trial) -> tuple[bool, ...]:
        if trial.traits or not 4 <= trial.size <= 40 or trial.expected is UNKNOWN:
            return True, bool(trial.traits)
        return False, len(repr(trial.expected)) > 80, trial.expected in ([], {}, "", 0, -1, None)

    return min(trials, key=oddness)


def _answers(problem: Problem) -> Iterator[Answer]:
    """Small ones of every sort, and planted ones that show how large a number gets."""
    rng = Random(0)
    yield from (Trial(problem, problem.draw(rng)).expected for _ in range(30))
    made = (series.make(rng, _PLANTED_SIZE) for series in problem.series)
    yield from (each.answer for each in made if isinstance(each, Planted))


def _form_of_rows(rows: Sequence[Answer], has_scores: bool) -> Form:
    cells = _inside(rows)
    types, patterns = set(map(type, cells)), {tuple(map(type, row)) for row in rows if row}
    if str in types or list in types:
        known: dict[tuple[type, ...], Form] = {
            (int, int, str): Form.EDGES,
            (int, str): Form.PLACEMENTS,
        }
        usual = Form.STRING_TABLE if types == {str} else Form.OTHER
        return known.get(patterns.pop(), usual) if len(patterns) == 1 else usual
    if float in types:
        return Form.NUMBER_TABLE
    if all(len(row) == 2 for row in rows):
        return Form.PAIRS
    if set(cells) == {0, 1}:
        return Form.BIT_TABLE
    return Form.NUMBER_TABLE if has_scores else Form.INTEGER_TABLE


def _form(problem: Problem, answers: Sequence[Answer]) -> Form:
    types, items = set(map(type, answers)), _inside(answers)
    inner, has_scores = set(map(type, items)), Kind.NUMBER in problem.inputs.values()
    if types == {dict}:
        values = {type(value) for each in answers for value in each.values()}
        return Form.MAPPING if values == {str} else Form.COUNTS if values == {int} else Form.OTHER
    if types <= {int, float}:
        if any(abs(each) >= 2**63 for each in answers):
            return Form.LARGE_INTEGER
        return Form.NUMBER if has_scores or float in types else Form.INTEGER
    if types != {list}:
        return Form.STRING if types == {str} else Form.TRUTH if types == {bool} else Form.OTHER
    if inner - {type(None)} == {list}:
        return _form_of_rows(list(filter(None, items)), has_scores)
    if inner <= {int, float, bool}:
        return Form.NUMBERS if float in inner else Form.INTEGERS
    return Form.STRINGS if inner == {str} else Form.OTHER


def _inside(values: Sequence[Answer]) -> list[Answer]:
    return [item for value in values if isinstance(value, list) for item in value]


def exercise(problem: Problem) -> Exercise:
    example = plain_example(problem)
    inputs = {name: example.case[name] for name in problem.inputs}
    answers = [each for each in _answers(problem) if each is not UNKNOWN]
    form = _form(problem, [each for each in answers if each is not None])
    if not problem.file:
        return Exercise(problem, form, inputs, example.expected)
    said = [f"The inputs hold only the symbols {spelled_short(problem.alphabet)!r}."]
    said *= 0 < len(problem.alphabet) < 63
    conventions = (each for group in style_of(problem).groups for each in group)
    said += [f"If need be, {each.meaning}." for each in conventions if each.word == "or-none"]
    return Exercise(problem, form, inputs, example.expected, " ".join(said))
