"""Exact matchers side by side: on the two classic worst cases, and on random text."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from time import process_time
from typing import Any

from algorithms.registry import implementations, lookup
from asv_benchmarks import meters
from asv_benchmarks.texts import random_text
from conformance.spec.problems import problem_named
from conformance.spec.trial import Trial
from conformance.targets.target import registered
from reports.measure.families import chosen_families
from reports.measure.study import Study
from reports.measure.subject import Subject, WrongAnswerError
from reports.measure.trust import has_known_defects

Row = dict[str, Any]
_PROBLEM = "exact-match"
_QUADRATIC = "(n − m + 1)m", lambda n, m: (n - m + 1) * m
_BOUNDS: dict[str, tuple[str, Callable[[int, int], int]]] = {
    "brute-force": _QUADRATIC,
    "boyer-moore": _QUADRATIC,
    "kmp": ("2n", lambda n, m: 2 * n),
}
_COMPARING = (
    *("brute-force", "kmp", "z", "two-way", "horspool"),
    *("boyer-moore", "boyer-moore-extended", "boyer-moore-galil"),
)
"""The matchers that learn of the text by comparing, the simplest first."""
_LENGTHS = 2, 4, 8, 16, 64, 256
_SIGMAS = 2, 4, 8, 26, 94
_ROOM = 24
"""A text is at least so many times its pattern, or the tables alone would decide."""


def _subject(name: str) -> Subject:
    return Subject(_PROBLEM, lookup(_PROBLEM, name).load())


def _worst_case(family_name: str, full: bool) -> Iterator[Row]:
    [family] = chosen_families(problem_named(_PROBLEM), [family_name])
    for name, (formula, bound) in _BOUNDS.items():
        for n in (16 << doublings for doublings in range(8 if full else 6)):
            made = _subject(name).comparisons(**family.make(n, m := n // 4))
            row = {"target": name, "n": n, "m": m, "comparisons": made}
            yield row | {"formula": formula, "bound": bound(n, m)}


def _comparisons(subject: Subject, case: Row) -> tuple[Any, float]:
    answer, counts = meters.symbols(subject, case)
    return answer, counts["search_comparisons"]


def _nanoseconds(subject: Subject, case: Row) -> tuple[Any, float]:
    began = process_time()
    return subject.call(case), (process_time() - began) * 1e9


def _contest(
    names: Sequence[str],
    meter: Callable[[Subject, Row], tuple[Any, float]],
    shortest: int,
    patterns: int,
    runs: int,
) -> Iterator[Row]:
    """Each matcher's cost a text symbol. The runs take turns, and the least of them counts."""
    subjects = {name: _subject(name) for name in names}
    for subject in subjects.values():  # it compiles, or shows that it does not end
        subject.solve({"text": "abaababaab", "pattern": "abaab"})
    for sigma in _SIGMAS:
        alphabet = "".join(map(chr, range(33, 33 + sigma)))
        whole = random_text(max(shortest, _ROOM * _LENGTHS[-1]), alphabet)
        for m in _LENGTHS:
            n, costs = max(shortest, _ROOM * m), dict.fromkeys(names, 0.0)
            for i in range(patterns):
                case = {"text": whole[:n], "pattern": random_text(m, alphabet, (m, i))}
                least, right = (
                    dict.fromkeys(names, inf),
                    Trial(problem_named(_PROBLEM), case).expected,
                )
                for name in [*names] * runs:
                    answer, cost = meter(subjects[name], case)
                    if sorted(answer) != right:
                        raise WrongAnswerError(f"{name} gave a wrong answer")
                    least[name] = min(least[name], cost)
                costs = {name: costs[name] + least[name] / (n * patterns) for name in names}
            cell = {"sigma": sigma, "m": m, "n": n}
            yield from (cell | {"target": name, "cost": cost} for name, cost in costs.items())


def _own(*origins: str) -> list[str]:
    """Those that were written for the problem, and have no known defect in it."""
    entries = (each for each in implementations(_PROBLEM) if each.installed and not each.via)
    return [e.name for e in entries if e.origin in origins and not has_known_defects(registered(e))]


def _by_comparisons(full: bool) -> Iterator[Row]:
    return _contest(_COMPARING, _comparisons, 8192 if full else 1024, 10 if full else 3, 1)


def _by_python_time(full: bool) -> Iterator[Row]:
    return _contest(_own("textbook"), _nanoseconds, 32_768 if full else 4096, 2, 5 if full else 2)


def _by_native_time(full: bool) -> Iterator[Row]:
    return _contest(_own("compiled", "library"), _nanoseconds, 10**6 if full else 50_000, 2, 3)


CLASSIC_PICTURES = [
    Study(
        "xxxxy-comparisons",
        _PROBLEM,
        "XXXXY in XXX…X",
        "From the left, the pattern matches at every start up to its last symbol.",
        partial(_worst_case, "xxxxy"),
    ),
    Study(
        "all-a-comparisons",
        _PROBLEM,
        "AAAA in AAA…A",
        "Every start is a hit, from whichever end it is compared.",
        partial(_worst_case, "all-a"),
    ),
]
WINNER_MAPS = [
    Study(
        "fewest-comparisons",
        _PROBLEM,
        "Fewest comparisons",
        "Comparisons for each symbol of the text. The automaton, Shift-And and the fingerprint "
        "methods are left out: they do not compare each symbol, but read every one.",
        _by_comparisons,
    ),
    Study(
        "least-python-time",
        _PROBLEM,
        "Least time, in plain Python",
        "Nanoseconds of processor time for each symbol of the text, with the pattern's tables.",
        _by_python_time,
    ),
    Study(
        "least-native-time",
        _PROBLEM,
        "Least time, in native code",
        "Nanoseconds of processor time for each symbol of the text, with the list of hits.",
        _by_native_time,
    ),
]
STUDIES = [*CLASSIC_PICTURES, *WINNER_MAPS]
