"""A target's domain: the inputs that it is asked, and the problem as it stands for it."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from math import inf
from typing import Any

from conformance.errors import UsageError, unknown
from conformance.inputs.disguises import into_alphabet
from conformance.spec.answers import brief, integer, list_of, same_items, same_table
from conformance.spec.faults import Fault, Way, side
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    MalformedError,
    Planted,
    Problem,
    TooCostlyError,
)
from conformance.targets.fits.conventions import Weaker
from conformance.targets.fits.printed import Want
from conformance.targets.fits.probes import probes
from conformance.targets.fits.styles import weaker_named
from conformance.targets.fits.where import condition

PROTEIN = "ACDEFGHIKLMNPQRSTVWY"
MATRICES = ("BLOSUM62", "PAM250")

Fixed = tuple[tuple[str, str], ...]
"""The inputs that are built in, each with its value as `--fix` has it."""


@cache
def matrix_named(name: str) -> dict[str, dict[str, int]]:
    from Bio.Align import substitution_matrices

    if name.upper() not in (known := substitution_matrices.load()):
        raise unknown("matrix", name, known, f"These are known: {', '.join(known)}.")
    table = substitution_matrices.load(name.upper())
    letters = [c for c in PROTEIN if c in table.alphabet]
    return {x: {y: int(table[x][y]) for y in letters} for x in letters}


def fixed_input(problem: Problem, text: str) -> tuple[str, str]:
    """From `--fix name=value`. Of a list of strings, it is the number that is fixed."""
    name, _, value = (part.strip() for part in text.partition("="))
    if name not in problem.kinds:
        raise unknown("input", name, problem.kinds, f"--fix takes {', '.join(problem.kinds)}.")
    kind = {Kind.STRINGS: Kind.INTEGER}.get(problem.kinds[name], problem.kinds[name])
    if kind is Kind.STRING:
        raise UsageError(f"--fix cannot fix the string {name}")
    if not kind.admits(fixed := fixed_value(problem, name, value)):
        raise UsageError(f"--fix {name}={value}: a built-in {name} must be {kind.value}")
    if kind is Kind.MATRIX:
        if not fixed or any(len(x) != 1 or fixed.keys() - row.keys() for x, row in fixed.items()):
            raise UsageError("--fix matrix needs a score for each pair of its symbols")
    elif problem.kinds[name] is not Kind.STRINGS:
        objections = [problem.objection(case | {name: fixed}) for case in probes(problem)]
        if all(objections):
            raise UsageError(f"--fix {name}={value}: {objections[0]}")
    return name, value


def fixed_text(value: Any) -> str:
    """A value as `--fix` has it."""
    if isinstance(value, list):
        return ",".join(map(str, value))
    return value if isinstance(value, str) else json.dumps(value, default=str)


def fixed_value(problem: Problem, name: str, text: str) -> Any:
    if problem.kinds[name] is Kind.NAMES:
        return [each for each in text.split(",") if each]
    if problem.kinds[name] is Kind.MATRIX and text.isalnum():
        return matrix_named(text)
    with suppress(ValueError, RecursionError):
        return json.loads(text.removeprefix("+"))


@dataclass(frozen=True)
class Limit:
    """Inputs that cannot be carried to the code or back, which is no fault of the code's."""

    what: str
    why: str
    widest: int = 0x10FFFF
    barred: str = ""
    empty: bool = False
    fractions: bool = False
    highest: float = inf
    longest: float = inf

    def bars(self, problem: Problem, case: Case, free: list[float]) -> bool:
        """`free` are the numbers that are passed."""
        words = problem.words(case)
        return (
            (self.empty and not (all(words) and all(problem.lengths(case))))
            or any(
                word and ord(max(word)) > self.widest for word in words if self.widest < 0x10FFFF
            )
            or any(not self._barred.isdisjoint(word) for word in words if self.barred)
            or any(len(word) > self.longest for word in words)
            or any(abs(n) > self.highest or (self.fractions and type(n) is float) for n in free)
        )

    @cached_property
    def _barred(self) -> frozenset[str]:
        return frozenset(self.barred)


@dataclass(frozen=True)
class Domain:
    fixed: Fixed = ()
    alphabet: str = ""
    where: str = ""
    limits: tuple[Limit, ...] = ()
    weaker: str = ""

    def narrowed(self, problem: Problem) -> Problem:
        """The problem as it is put to the target. What is right stays as it was."""
        return problem if self == Domain() else _narrowed(problem, self)

    def flags(self) -> list[str]:
        fixed = [word for each in self.fixed for word in ("--fix", "=".join(each))]
        return fixed + ["--where", self.where] * bool(self.where)

    def left_out(self) -> Iterator[str]:
        if self.where:
            yield f"inputs on which {self.where} is false (--where)"
        yield from (f"{limit.what} ({limit.why})" for limit in self.limits)


class _Confines:
    """A domain, applied to one problem's cases."""

    def __init__(self, problem: Problem, domain: Domain) -> None:
        self._problem, self._domain = problem, domain
        self._holds = condition(problem, domain.where)
        self.fixed = {name: fixed_value(problem, name, text) for name, text in domain.fixed}
        self._counts = {n: v for n, v in self.fixed.items() if problem.kinds[n] is Kind.STRINGS}
        self._matrix: dict[str, dict[str, float]] = self.fixed.get("matrix") or {}
        self._scalars = {
            name: value
            for name, value in self.fixed.items()
            if name not in self._counts and name != "matrix"
        }
        self._passed = [
            n for n, k in problem.kinds.items() if k is Kind.NUMBER and n not in self.fixed
        ]
        self.alphabet = domain.alphabet or "".join(self._matrix)

    def _cut_to_size(self, case: Case) -> Case:
        used = self._problem.symbols(case)
        return case | {"matrix": {x: {y: self._matrix[x][y] for y in used} for x in used}}

    def moved_in(self, case: Case) -> Case:
        """The nearest case that the target's fixed inputs and alphabet allow."""
        case = case | self._scalars | {n: case[n][:count] for n, count in self._counts.items()}
        if self.alphabet:
            case = into_alphabet(self._problem, case, self.alphabet)
        if self._matrix and set(self._problem.symbols(case)) <= self._matrix.keys():
            return self._cut_to_size(case)
        return case

    def objection(self, case: Case) -> str | None:
        problem, domain = self._problem, self._domain
        if self.alphabet and not set(problem.symbols(case)) <= set(self.alphabet):
            return f"it takes only the symbols {self.alphabet}"
        if any(len(case[name]) != count for name, count in self._counts.items()) or (
            self.fixed and self.moved_in(case) != case
        ):
            return f"it has {', '.join(map('='.join, domain.fixed))} built in"
        numbers = [case[name] for name in self._passed if name in case]
        for limit in domain.limits:
            if limit.bars(problem, case, numbers):
                return f"{limit.what} cannot be put to it: {limit.why}"
        return None if self._holds(case) else f"{domain.where} is false"


def _truth(value: Any) -> bool:
    if value not in (True, False):
        raise MalformedError(f"{brief(value)} is neither true nor false")
    return bool(value)


def _same(case: Case, got: Answer, expected: Answer) -> Fault | None:
    if isinstance(got, list):
        return same_table(case, got, expected)
    way = Way.DIFFERENT if isinstance(got, bool) else side(got, expected)
    return None if got == expected else Fault(f"{got} is not {expected}", way)


def weakened(problem: Problem, weaker: Weaker) -> Problem:
    """Its oracle gives the weaker answer. Planted answers are for `adapt` to weaken."""
    readers = {Want.NUMBER: integer, Want.TRUTH: _truth, Want.TRUTHS: list_of(_truth)}
    read = readers.get(weaker.style.want, list_of(integer))

    def sizes(case: Case, _: Answer) -> Any:
        try:
            return problem.sizes(case, problem.read(problem.oracle(**case)))
        except TooCostlyError:
            return problem.sizes(case, [])

    return replace(
        problem,
        summary=weaker.meaning,
        oracle=lambda **case: weaker.of(case, problem.read(problem.oracle(**case))),
        read=(lambda value: sorted(set(read(value)))) if weaker.is_set else read,
        judge=same_items if weaker.is_set else _same,
        sizes=sizes,
        certify=None,
        certificate_proves=False,
        shortfall=None,
        relations=(),
        habits={},
        picture=None,
        surplus=lambda _: "",
    )


@lru_cache(maxsize=2048)
def _narrowed(problem: Problem, domain: Domain) -> Problem:
    confines, weaker = _Confines(problem, domain), weaker_named(problem, domain.weaker)

    def adapt(made: Case | Planted) -> Case | Planted:
        case = made.case if isinstance(made, Planted) else made
        moved = case if problem.objection(case) else confines.moved_in(case)
        if not isinstance(made, Planted) or moved != case:
            return moved
        return Planted(case, weaker.of(case, problem.read(made.answer))) if weaker else made

    return replace(
        weakened(problem, weaker) if weaker else problem,
        adapt=adapt,
        draw=lambda rng: adapt(problem.draw(rng)),  # type: ignore[arg-type,return-value]
        objection=lambda case: problem.objection(case) or confines.objection(case),
        outside=confines.objection,
        built_in=frozenset(
            [
                *problem.built_in,
                *confines.fixed,
                *["match", "mismatch"] * ("matrix" in confines.fixed),
            ]
        ),
    )
