"""Guessing readings: the places where an answer may stand in what some calls gave."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from operator import eq
from typing import Any

from conformance.spec.problem import Case, Problem
from conformance.spec.problems.alignment_inputs import ENDS
from conformance.spec.problems.cigars import rows_of
from conformance.targets.fits import printed
from conformance.targets.fits.cigar_reading import CIGAR, POSITIONS, CigarReading, without_cigar
from conformance.targets.fits.conventions import has_rows
from conformance.targets.fits.paths import Path, part_of
from conformance.targets.fits.printed import Want
from conformance.targets.fits.reading import MISREAD, Origin, Raw, Reading, row_at
from conformance.targets.fits.styles import style_of

Sample = tuple[Case, Raw]
Guess = tuple[float, Reading]
"""With its cost, which is higher for the more intricate."""

_LONGEST_TUPLE = 6
_MOST_KEYS = 60
_MOST_LABELS = 12
_MOST_NUMBERS = 7
_LINES = (0, -1, 1, -2, 2, -3)


def _parts(values: Sequence[Any], path: Path = ()) -> Iterator[Path]:
    """Paths into what most of the values have in common: a tuple's places, or a record's keys.

    A list whose length varies is no tuple. To take a part of it would be to overlook the rest.
    """
    yield path
    steps: list[str] = []
    lengths = Counter(len(each) for each in values if isinstance(each, list))
    keys = Counter(key for each in values if isinstance(each, dict) for key in each)
    for length, count in lengths.most_common(1):
        if 4 * count >= 3 * len(values) and length <= _LONGEST_TUPLE:
            steps = list(map(str, range(length)))
    steps += [key for key in keys if 4 * keys[key] >= 3 * len(values) and key.isidentifier()]
    for step in steps[:_MOST_KEYS] if len(path) < 2 else ():
        inner = []
        for value in values:
            with suppress(*MISREAD):
                inner.append(part_of(value, (step,)))
        yield from _parts(inner, (*path, step))


def _names_answer(label: str, texts: Sequence[str]) -> bool:
    """Whether a label says that the one number after it is the answer, as in "Score: 7"."""
    found = [printed.tokens(printed.after(e, label, Want.NUMBER), Want.NUMBER) for e in texts]
    varies = len({each[0] for each in found if each}) > 1 and all(len(each) <= 1 for each in found)
    return varies and bool(re.search("score|dist", label, re.I))


def _has_twin_lines(text: str) -> bool:
    """Whether two differ only in their numbers, as those for two occurrences do."""
    forms = [re.sub(r"\d+", "", line) for line in printed.lines(text) if re.search(r"\d", line)]
    return len(set(forms)) < len(forms)


def _in_text(place: Reading, texts: Sequence[str], want: Want, picks: bool) -> Iterator[Guess]:
    labels = Counter(label for text in texts for label in dict.fromkeys(printed.labels(text, want)))
    usual = [label for label, count in labels.most_common(_MOST_LABELS) if 3 * count >= len(texts)]
    if want is Want.NUMBER and (named := [each for each in usual if _names_answer(each, texts)]):
        yield from ((0, replace(place, after=label)) for label in named)
        return
    most_lines = max(text.count("\n") for text in texts)
    narrowed = [
        (0.0, place),
        *((0.5, replace(place, after=label)) for label in usual),
    ]
    if want is Want.TRUTH and len({n for t in texts for n in printed.tokens(t, Want.NUMBER)}) > 2:
        return  # it says more than yes or no, and that must be judged
    if most_lines > 1 and (picks or not any(map(_has_twin_lines, texts))):
        narrowed += [(0.7 + i / 25, replace(place, line=n)) for i, n in enumerate(_LINES)]
    for cost, each in narrowed:
        yield cost, each
        if picks and want in (Want.NUMBER, Want.WORD):
            yield from ((cost + 1, replace(each, item=item)) for item in (0, -1))


def _places(origin: Reading, values: Sequence[Any], want: Want, picks: bool) -> Iterator[Guess]:
    """A tuple's one number is its answer. Another is not sought in a table that comes with it."""
    numbers = _beside(values, lambda value: type(value) in (int, float))
    is_plain = want is Want.NUMBER and isinstance(values[0], list) and len(numbers) == 1
    for path in numbers if is_plain else _parts(values):
        place, inner = replace(origin, part=path), []
        for value in values:
            with suppress(*MISREAD):
                inner.append(part_of(value, path))
        cost, sample = len(path) / 2, max(inner, key=lambda each: len(str(each)), default=None)
        if texts := [each for each in inner if isinstance(each, str) and each]:
            yield from ((cost + more, each) for more, each in _in_text(place, texts, want, picks))
        elif want is not Want.WORD or type(sample) not in (int, float):  # a length is weaker
            yield cost, place
        if isinstance(sample, list) and sample and isinstance(first := sample[0], list | dict):
            if want is Want.NUMBER and picks:
                yield cost + 1.5, replace(place, part=(*path, "-1", "-1"))
            elif want in (Want.NUMBERS, Want.WORDS) and len(first) <= _LONGEST_TUPLE:
                steps = first if isinstance(first, dict) else map(str, range(len(first)))
                yield from ((cost + 1, replace(place, each=(step,))) for step in steps)


def _row_paths(values: Sequence[Any]) -> list[Path]:
    texts = [each for each in values if isinstance(each, str)]
    if 2 * len(texts) <= len(values):
        return [path for path in _parts(values) if path]
    least = min(len(printed.lines(text)) for text in texts)
    labels = dict.fromkeys(printed.labels(texts[0], Want.WORD))
    numbers = [*range(-min(least, 16), 0), *range(min(least, 16))]
    return [(str(step),) for step in [*numbers, *labels]]


def _beside(values: Sequence[Any], is_wanted: Callable[[Any], bool], depth: int = 1) -> list[Path]:
    """The places of a tuple or a record that always hold a certain sort of value."""
    found: list[Path] = []
    for path in (each for each in _parts(values) if 1 <= len(each) <= depth):
        with suppress(*MISREAD):
            found += [path] * all(is_wanted(part_of(value, path)) for value in values)
    return found


def _rows(problem: Problem, samples: Sequence[Sample], origin: Reading) -> list[tuple[Path, Path]]:
    """The places of what looks like the two rows of an alignment, right or wrong, if any does.

    Two strings in a short tuple are the rows, whatever they hold. In print, more must speak for it.
    """
    values, cases = [origin.taken(raw) for _, raw in samples], [case for case, _ in samples]
    found: dict[Path, list[str]] = {}
    for path in _row_paths(values):
        found[path] = []
        for case, value in zip(cases, values):
            try:
                found[path].append(row_at(value, path, case))
            except MISREAD:
                found[path].append("?")

    def is_spelled_so(rows: list[str], shortest: int) -> bool:
        fair = (
            len(r) >= shortest and set(r) <= {*c["a"], *c["b"], "-"} for r, c in zip(rows, cases)
        )
        return 2 * sum(fair) > len(cases)

    def likeness(pair: tuple[Path, ...]) -> int:
        """Right rows hold the symbols of their strings, and are equally long."""
        return sum(
            (x.replace("-", "") in case["a"])
            + (y.replace("-", "") in case["b"])
            + (len(x) == len(y))
            for x, y, case in zip(found[pair[0]], found[pair[1]], cases)
        )

    places = [path for path, rows in found.items() if is_spelled_so(rows, 0)]
    is_tuple = all(isinstance(value, list) and len(value) <= 4 for value in values)
    if not (is_tuple and len(places) == 2):
        echoes = [[case[name] for case in cases] for name in "ab"]
        places = [p for p in places if found[p] not in echoes and is_spelled_so(found[p], 2)]
        distinct = {tuple(found[path]): path for path in reversed(places)}.values()
        lines = [path for path in places if path[0].startswith("-")]  # one row, printed twice
        places = [path for path in places if path in distinct] if len(distinct) > 1 else lines
    best = max(permutations(places, 2), key=likeness, default=None)
    if not best or not (is_tuple or likeness(best) >= len(cases)):
        return []
    rows = [*zip(found[best[0]], found[best[1]])]
    are_substrings = all("-" not in x + y for x, y in rows) and any(
        len(x) != len(y) for x, y in rows
    )
    return [] if are_substrings and problem.name == "local-alignment" else [best]


def _are_cigars(texts: Sequence[str]) -> bool:
    """Unlike the 2D of a caption, they vary."""
    found = [each[-1] for text in texts if (each := CIGAR.findall(text))]
    return 2 * len(found) > len(texts) and len(set(found)) > 1


def _cigar_readings(values: Sequence[Any], has_starts: bool) -> Iterator[CigarReading]:
    """The fullest and plainest first, and none unless something looks like a CIGAR."""
    if all(isinstance(value, str) for value in values):
        paths: list[Path] = [()] * _are_cigars(values)
        least = min(len(printed.tokens(without_cigar(v), Want.NUMBERS)) for v in values)
        numbers: list[Path] = [(str(i),) for i in range(least)]
    else:
        words = _beside(values, lambda value: isinstance(value, str), depth=2)
        paths = [path for path in words if _are_cigars([part_of(v, path) for v in values])]
        numbers = _beside(values, lambda value: type(value) is int, depth=2)
    numbers = numbers[:_MOST_NUMBERS] if has_starts and numbers[1:] else []  # one is the score
    lone = [pair for each in numbers for pair in (((), each), (each, ()))]
    for path, (i, j) in product(paths[:1], [*permutations(numbers, 2), *lone, ((), ())]):
        for positions, swapped in product(["", *POSITIONS] if i or j else [""], (False, True)):
            yield CigarReading(path, (i, j), swapped, positions)


def _cigar(problem: Problem, samples: Sequence[Sample], origin: Reading) -> CigarReading | None:
    """The way to read what looks like a CIGAR, right or wrong, that pairs the most equal symbols.

    One that covers only a part of its strings cannot be judged without its starts.
    """

    def matches(reading: CigarReading, free: Collection[str] | None) -> Iterator[int]:
        """For each sample in which it is an alignment."""
        for case, raw in samples:
            with suppress(*MISREAD):
                text, i, j = reading.read(case, origin.taken(raw))
                yield sum(map(eq, *rows_of(case["a"], case["b"], text, (i, j), free)))

    free = {"local-alignment": None, "global-alignment": ()}.get(problem.name, ENDS)
    guesses = list(_cigar_readings([origin.taken(raw) for _, raw in samples], free != ()))
    best = max(guesses, key=lambda each: sum(1 + n for n in matches(each, free)), default=None)
    if not best or free == () or any(guesses[0].starts):
        return best
    return best if 2 * len([*matches(best, ())]) > len(samples) else None


def score_beside(rows: Reading, samples: Sequence[Sample]) -> Reading:
    """With the score that stands beside them, lest a wrong one pass on the strength of the rows."""
    values = [rows.taken(raw) for _, raw in samples]
    values = list(map(without_cigar, values)) if rows.cigar else values
    if isinstance(values[0], str):
        labels = [
            each for each in printed.labels(values[0], Want.NUMBER) if "score" in each.lower()
        ]
        counts = (
            len(printed.tokens(printed.after(values[0], e, Want.NUMBER), Want.NUMBER))
            for e in labels
        )
        found = [replace(rows, after=label) for label, count in zip(labels, counts) if count == 1]
        alone = all(len(printed.tokens(value, Want.NUMBER)) == 1 for value in values)
        found = found or [rows] * alone
    else:
        paths = _beside(values, lambda value: type(value) in (int, float))
        named = [path for path in paths if path[0].isdecimal() or "score" in path[0].lower()]
        found = [replace(rows, part=path) for path in named]
    return replace(found[0], scored=True) if len(found) == 1 else rows


@cache
def manners(problem: Problem) -> list[Guess]:
    """Every set of conventions, with every weaker answer."""
    found = []
    for weaker in ["", *(each.word for each in style_of(problem).weaker)]:
        for chosen in product(*([None, *group] for group in style_of(problem, weaker).groups)):
            used = [each for each in chosen if each]
            manner = Reading(conventions=tuple(each.word for each in used), weaker=weaker)
            found.append((sum(each.cost for each in used), manner))
    return found


def readings(
    problem: Problem, samples: Sequence[Sample], origins: Sequence[Reading], among: Sequence[Guess]
) -> list[Guess]:
    """Each of the given manners at each place, cheapest first.

    Where something looks like an alignment's rows or CIGAR, every reading has that, so that a wrong
    alignment cannot pass on the strength of a right score.
    """
    picks = problem.name != "first-match"
    found = []
    for origin in origins:
        values = [origin.taken(raw) for _, raw in samples]
        if all(value in (None, "") for value in values):
            continue
        rows = _rows(problem, samples, origin) if has_rows(problem) else []
        cigar = _cigar(problem, samples, origin) if has_rows(problem) and not rows else None
        if cigar:
            origin, values = replace(origin, cigar=cigar), list(map(without_cigar, values))
        places = {
            want: list(_places(origin, values, want, picks))
            for want in {manner.want(problem) for _, manner in among}
        }
        base = 0.0 if origin.origin is Origin.RETURNED else 0.4
        for cost, manner in among:
            for more, place in places[manner.want(problem)]:
                reading = replace(place, conventions=manner.conventions, weaker=manner.weaker)
                found.append((base + cost + more, replace(reading, rows=rows[0] if rows else ())))
        found += [(base + 3, replace(origin, rows=pair, scored=False)) for pair in rows]
        found += [(base + 3, replace(origin, scored=False))] * bool(cigar)
    return sorted(found, key=lambda guess: guess[0])
