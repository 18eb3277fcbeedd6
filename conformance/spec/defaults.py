"""What a problem gets for each field that it leaves out, from the kinds of its inputs alone.

The first input that holds symbols is the *lead*. It takes the words that strain code on one text,
and the other inputs are cut from it, so that matches and near misses are common.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from random import Random
from typing import Any

from conformance.spec.problem import Answer, Case, Kind, Problem, Series
from conformance.spec.problems import text_inputs
from conformance.spec.words import all_words, changed_at, structured_word

_TOP = 2**9
"""Past `LARGE`, and within reach of an oracle that never declines."""
_SMALLEST: dict[Kind, list[Any]] = {
    Kind.STRING: list(all_words("ab", 3)),
    Kind.STRINGS: [[], *(list(w) for n in (1, 2) for w in product(all_words("ab", 2), repeat=n))],
    Kind.INTEGER: [0, 1, 2],
}
_MOST_SMALLEST = 1000


def _relative(rng: Random, word: str, length: int) -> str:
    """A piece of the word, a near miss of one, or another word over its symbols."""
    alphabet, length = "".join(sorted(set(word))) or "a", max(1, min(length, len(word)))
    start = rng.choice((0, len(word) - length, rng.randint(0, max(0, len(word) - length))))
    piece, way = word[start : start + length], rng.randrange(5)
    if way == 0 or not piece:
        return structured_word(rng, length, alphabet)
    return changed_at(piece, rng.randrange(len(piece)), alphabet) if way == 1 else piece


def around(problem: Problem, rng: Random, lead: str) -> Case:
    """The inputs that hold symbols, for a case with this lead."""

    def relative(longest: int) -> str:
        return _relative(rng, lead, rng.choice((rng.randint(1, 4), rng.randint(1, 8), longest)))

    case: Case = {}
    for name, kind in problem.inputs.items():
        longest = rng.randint(1, len(lead) + 1) if case and rng.randrange(2) else len(lead)
        if kind is Kind.STRING:
            case[name] = relative(longest) if case else lead
        elif kind is Kind.STRINGS:
            words = [lead] * (not case) + [relative(longest) for _ in range(rng.randint(1, 4))]
            words = list(dict.fromkeys(words)) if rng.randrange(8) else words
            case[name] = rng.sample(words, len(words))
    return case


def _with_numbers(problem: Problem, rng: Random, words: Case) -> Case:
    """The other inputs come from a draw, which knows their range."""
    return words if words.keys() == problem.inputs.keys() else problem.draw(rng) | words


def read(problem: Problem, value: Any) -> Answer:
    """As JSON has it, in which a tuple is a list."""
    return [read(problem, item) for item in value] if isinstance(value, list | tuple) else value


def draw(problem: Problem, rng: Random) -> Case:
    case = around(problem, rng, text_inputs.draw(rng))
    for name, kind in problem.inputs.items():
        if kind in (Kind.INTEGER, Kind.NUMBER):
            case[name] = rng.randint(0 if kind is Kind.INTEGER else -4, 4)
    return case


def hard(problem: Problem, rng: Random) -> Iterator[tuple[str, Case]]:
    names = [name for name, kind in problem.inputs.items() if kind in _SMALLEST]
    if len(names) > 1 or problem.inputs[names[0]] is Kind.STRINGS:
        values = list(product(*(_SMALLEST[problem.inputs[name]] for name in names[:3])))
        for each in rng.sample(values, min(len(values), _MOST_SMALLEST)):
            yield "every tiny input", _with_numbers(problem, rng, dict(zip(names, each)))
    for kind, lead in text_inputs.hard(rng):
        yield kind, _with_numbers(problem, rng, around(problem, rng, lead))


def series(problem: Problem, top: int = _TOP) -> list[Series]:
    def make(shape: Callable[[Random, int], str], rng: Random, n: int) -> Case:
        return _with_numbers(problem, rng, around(problem, rng, shape(rng, n)))

    return [Series(kind, partial(make, shape), top) for kind, shape in text_inputs.SHAPES.items()]


def sizes(problem: Problem, case: Case, answer: Answer) -> dict[str, float]:
    """n counts the lead's symbols and m the others', t the strings in lists, and sigma the distinct
    symbols. Each whole number goes by its own name."""
    n, *others = problem.lengths(case)
    found: dict[str, float] = {"n": n} | ({"m": sum(others)} if others else {})
    if lists := [case[name] for name, kind in problem.inputs.items() if kind is Kind.STRINGS]:
        found["t"] = sum(map(len, lists))
    numbers = {name: abs(case[name]) for name, k in problem.inputs.items() if k is Kind.INTEGER}
    found["sigma"] = len(set().union(*problem.words(case)))
    found |= {name: value for name, value in numbers.items() if name not in found}
    return found | {name: size(case, answer) for name, size in problem.more_sizes.items()}
