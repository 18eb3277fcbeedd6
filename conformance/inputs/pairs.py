"""From a text and a word, the cases of any problem. So one kind of input serves them all."""

from collections.abc import Iterable, Iterator
from random import Random

from conformance.spec.areas import LARGE
from conformance.spec.problem import Case, Kind, Problem

Pair = tuple[str, str]

_SCORED = 35
"""The length up to which an aligner gets two long strings. Its cells cost more than others'."""


def _strings(problem: Problem, text: str, words: list[str]) -> Case:
    """The first input that holds symbols takes the text, and the others the words."""
    case: Case = {}
    for name, kind in problem.inputs.items():
        if kind is Kind.STRING:
            case[name] = words[0] if case else text
        elif kind is Kind.STRINGS:
            case[name] = list(dict.fromkeys([*words, text[-3:]] if case else [text, *words]))
    return case


def cases_of(
    problem: Problem, pairs: Iterable[Pair], plain: list[Case], rng: Random
) -> Iterator[Case]:
    """The numbers come from the plain cases. A pair is left out if it would be slow."""
    longest = _SCORED if problem.is_scored else LARGE
    for text, word in pairs:
        if min(len(text), len(word)) <= longest:
            made = problem.around(text, word) if problem.around else _strings(problem, text, [word])
            yield _with_numbers(problem, made, plain, rng)


def fans(
    problem: Problem, alphabets: Iterable[str], plain: list[Case], rng: Random
) -> Iterator[Case]:
    """Where an input is a list: a trie's root, or a node below, with a child for each symbol."""
    for alphabet in alphabets if Kind.STRINGS in problem.inputs.values() else ():
        first, last = alphabet[0], alphabet[-1]
        text = first + last + last + first + first + alphabet[len(alphabet) // 2] + last
        for words in ([first + c for c in alphabet], [c + last for c in alphabet]):
            yield _with_numbers(problem, _strings(problem, text, words), plain, rng)


def _with_numbers(problem: Problem, strings: Case, plain: list[Case], rng: Random) -> Case:
    drawn = rng.choice(plain)
    return {name: drawn[name] for name in problem.inputs} | strings
