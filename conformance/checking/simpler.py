"""The ways to make a case simpler. They depend on the kinds of its inputs alone."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, takewhile
from string import ascii_lowercase
from typing import Any, TypeVar

from conformance.spec.areas import Area, traits_of
from conformance.spec.problem import Case, Kind, Problem

Items = TypeVar("Items", str, list[Any])
Edit = Callable[[Case], Case]
"""Applied to the best case so far, again and again while it helps."""

_PLACES = 24
_LONG_RUN = re.compile(r"(.)\1{15,}+", re.DOTALL)


def letters_for(problem: Problem, alphabet: str) -> str:
    """The symbols to spell a counterexample with, the simplest first."""
    letters = alphabet or problem.alphabet or ascii_lowercase
    return "".join(c for c in dict.fromkeys(letters) if c not in problem.reserved)


def complexity(problem: Problem, case: Case, letters: str) -> tuple[Any, ...]:
    """Smaller is simpler."""
    words, kinds = problem.words(case), problem.kinds
    numbers = [case[n] for n in case if kinds[n] in (Kind.NUMBER, Kind.INTEGER)]
    for name in case:
        if kinds[name] is Kind.MATRIX:
            numbers += [score for row in case[name].values() for score in row.values()]
    symbols = problem.symbols(case)
    return (
        len(traits_of(problem, case) - {Area.TINY}),
        sum(map(len, words)) + len(words),
        len(case) + sum(len(case[n]) for n in case if kinds[n] is Kind.NAMES),
        len(symbols),
        sum(letters.find(c) if c in letters else len(letters) + ord(c) for c in symbols),
        sum(abs(number) + isinstance(number, float) for number in numbers)
        + sum(1.5 for name in case if kinds[name] is Kind.NUMBER and not case[name]),  # 0 puzzles
        words,
    )


def edits(problem: Problem, current: Callable[[], Case], letters: str) -> Iterator[Edit]:
    """One pass of edits, each made for the case as it then stands.

    Symbols go first. A fault that depends on size survives that, and one that depends on content
    does not, so the cuts that follow are less likely to slip from one fault into another.
    """
    yield from _renamings(problem, current(), letters)
    yield from _halvings(problem)
    yield from _deletions(problem, current(), inner=False)
    case = current()
    yield from takewhile(lambda _: current().keys() == case.keys(), _smaller_numbers(problem, case))
    yield from _deletions(problem, current(), inner=True)
    yield from _shared_deletions(problem, current())
    yield from _tightenings(problem, current())
    yield from _respellings(problem, current())


def _without(items: Items, start: int, width: int) -> Items:
    """Without `width` items from `start`. A negative start means from the end."""
    return (
        items[: max(0, len(items) - width)] if start < 0 else items[:start] + items[start + width :]
    )


def _widths(length: int) -> list[int]:
    return [2**k for k in reversed(range(length.bit_length()))]


def _stretches(length: int, inner: bool) -> Iterator[tuple[int, int]]:
    for width in sorted({*_widths(length), *((3,) if inner else ())}, reverse=True):
        step = max(width if length > _PLACES else 1, length // _PLACES)
        for start in range(step, length - width, step) if inner else (-1, 0):
            yield start, width


def _edit_word(name: str, i: int | None, change: Callable[[Any], Any]) -> Edit:
    """Change an input, or the i-th item of one."""
    if i is None:
        return lambda case: {**case, name: change(case[name])}
    return lambda case: {
        **case,
        name: [change(word) if j == i else word for j, word in enumerate(case[name])],
    }


def _edit_all(problem: Problem, change: Callable[[str], str]) -> Edit:
    return lambda case: problem.map_words(case, change)


def _sequences(problem: Problem, case: Case) -> Iterator[tuple[str, int | None, Sequence[Any]]]:
    for name, kind in problem.inputs.items():
        if kind in (Kind.STRING, Kind.STRINGS, Kind.NAMES):
            yield name, None, case[name]
        if kind is Kind.STRINGS:
            yield from ((name, i, word) for i, word in enumerate(case[name][:_PLACES]))


def _deletions(problem: Problem, case: Case, inner: bool) -> Iterator[Edit]:
    """Delete stretches at the ends, or inside: from one string or list, then from all strings."""

    def cutter(start: int, width: int) -> Callable[[Any], Any]:
        return lambda items: _without(items, start, width)

    for name, i, items in _sequences(problem, case):
        for start, width in _stretches(len(items), inner):
            yield _edit_word(name, i, cutter(start, width))
    words = problem.words(case)
    if len(words) > 1:
        for start, width in _stretches(sorted(map(len, words))[-2], inner):
            yield _edit_all(problem, cutter(start, width))


def _tightenings(problem: Problem, case: Case) -> Iterator[Edit]:
    """Delete a stretch and lower a cutoff by as much, so that a fault at the cutoff stays there."""

    def lowering(name: str, by: int) -> Edit:
        return lambda case: {**case, name: case[name] - by}

    for name, (kind, _) in problem.optional.items():
        if kind is Kind.INTEGER and case.get(name) and name not in problem.built_in:
            words = problem.words(case)
            for inner in (False, True):
                for start, width in _stretches(max(map(len, words)), inner):
                    cut = partial(_without, start=start, width=width)
                    cuts = [_edit_word(each, None, cut) for each in problem.inputs]
                    for edit in (_edit_all(problem, cut), *cuts):
                        yield _both(edit, lowering(name, width))


def _halvings(problem: Problem) -> Iterator[Edit]:
    """Bold cuts for long inputs: to the front half, of long runs, and to the middle half."""
    yield _edit_all(problem, lambda word: word[: (len(word) + 1) // 2])
    yield _edit_all(problem, lambda word: _LONG_RUN.sub(lambda run: run[0][::2], word))
    yield _edit_all(problem, lambda word: word[len(word) // 4 : len(word) - len(word) // 4])


def _replacing(problem: Problem, old: str, new: str, times: int = -1) -> Edit:
    return _edit_all(problem, lambda word: word.replace(old, new, times))


def _shared_deletions(problem: Problem, case: Case) -> Iterator[Edit]:
    """Shorten a string together with its copies inside the others."""
    words = sorted(set(problem.words(case)), key=lambda word: (len(word), word))
    for word in words[:4]:
        for inner in (False, True):
            for start, width in _stretches(len(word), inner) if len(word) <= 300 else ():
                yield _replacing(problem, word, _without(word, start, width))
    for symbol in problem.symbols(case)[:_PLACES]:
        yield _replacing(problem, symbol, "")
        yield _replacing(problem, symbol, "", 1)
        yield _replacing(problem, symbol * 2, symbol)
    if 1 < len(words) <= 3 and problem.size(case) <= 30:  # any one symbol from each of two
        places = [
            (name, i, start)
            for name, i, items in _sequences(problem, case)
            if isinstance(items, str)
            for start in range(len(items))
        ]
        for first, second in combinations(places, 2):
            yield _both(_deleting(*second), _deleting(*first))


def _deleting(name: str, i: int | None, start: int) -> Edit:
    return _edit_word(name, i, lambda word: _without(word, start, 1))


def _both(first: Edit, second: Edit) -> Edit:
    return lambda case: second(first(case))


def _renamings(problem: Problem, case: Case, letters: str) -> Iterator[Edit]:
    """Use fewer and plainer symbols."""

    def renaming(names: dict[str, str]) -> Edit:
        return lambda case: problem.rename(case, names)

    symbols = problem.symbols(case)
    yield renaming(dict.fromkeys(symbols, letters[0]))
    if len(symbols) <= len(letters):
        as_met = [c for c in dict.fromkeys("".join(problem.words(case))) if c in symbols]
        yield renaming(dict(zip(as_met, letters)))
        yield renaming(dict(zip(symbols, letters)))
    for width in _widths(len(symbols) // 2):
        yield renaming(dict.fromkeys(symbols[-width:], symbols[0]))
    spare = [c for c in letters if c not in symbols][:1]
    for old in reversed(symbols[:_PLACES]):
        for new in dict.fromkeys([*letters[:2], *symbols[:2], *spare]):
            yield renaming({old: new})


def _respellings(problem: Problem, case: Case) -> Iterator[Edit]:
    """Overwrite stretches of all strings, then of one, with the case's first symbol."""
    first = "".join(problem.symbols(case)[:1])

    def overwriter(start: int, width: int) -> Callable[[str], str]:
        return lambda word: word[:start] + first * len(word[start:][:width]) + word[start + width :]

    longest = max(map(len, problem.words(case)), default=0)
    for width in _widths(longest):
        for start in range(0, longest, width)[:_PLACES]:
            yield _edit_all(problem, overwriter(start, width))
        yield _edit_all(problem, overwriter(longest - width, width))
    for name, i, word in _sequences(problem, case):
        if isinstance(word, str):
            for width in _widths(len(word)):
                for start in range(0, len(word), width)[:_PLACES]:
                    yield _edit_word(name, i, overwriter(start, width))


def _smaller(number: float) -> list[float]:
    sign = 1 if number > 0 else -1
    whole = int(number)
    steps = [whole - sign * step for step in _widths(abs(whole))]
    return list(dict.fromkeys([sign, 0, whole, whole + sign, round(number * 2) / 2, *steps]))


def _smaller_numbers(problem: Problem, case: Case) -> Iterator[Edit]:
    def setting(name: str, value: Any) -> Edit:
        return lambda case: {**case, name: value}

    def dropping(name: str) -> Edit:
        return lambda case: {key: value for key, value in case.items() if key != name}

    def scoring(name: str, x: str, y: str, score: float) -> Edit:
        def edit(case: Case) -> Case:
            matrix = case.get(name)  # an earlier edit may have dropped it
            return {**case, name: {**matrix, x: {**matrix[x], y: score}}} if matrix else case

        return edit

    for name, kind in problem.kinds.items():
        if name not in case:
            continue
        if name in problem.optional:
            yield dropping(name)
        if kind in (Kind.NUMBER, Kind.INTEGER):
            for value in _smaller(case[name]):
                if kind.admits(value) and problem.uses(name, value):
                    yield setting(name, value)
        elif kind is Kind.MATRIX and len(case[name]) <= 4:
            for x, row in case[name].items():
                for y, score in row.items():
                    yield from (scoring(name, x, y, value) for value in _smaller(score)[:4])
