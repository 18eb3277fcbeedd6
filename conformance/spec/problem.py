"""What defines a problem: its inputs, its oracle, and the inputs that strain its solvers."""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from math import inf, isfinite
from random import Random
from typing import Any

from conformance.errors import UsageError, given, unknown
from conformance.spec.faults import Fault, Way

Case = dict[str, Any]
"""The inputs by name, as JSON values."""
Answer = Any
"""An answer, as a JSON value."""
Picture = Callable[[Case, Answer, Answer], str]
"""From a case, a wrong answer and a right one, both read, to lines of text or to nothing."""


class TooCostlyError(Exception):
    """An oracle declines an input on which it would take more than a fraction of a second."""


class MalformedError(Exception):
    """An answer does not have the shape that the problem asks for."""


class Kind(Enum):
    STRING = "a string"
    STRINGS = "a list of strings"
    INTEGER = "a whole number"
    NUMBER = "a number"
    TRUTH = "true or false"
    NAMES = "a list of names"
    MATRIX = "an object of objects of numbers"

    def admits(self, value: object) -> bool:
        match self:
            case Kind.STRING:
                return isinstance(value, str)
            case Kind.STRINGS | Kind.NAMES:
                return isinstance(value, list) and all(isinstance(item, str) for item in value)
            case Kind.INTEGER:
                return type(value) is int
            case Kind.NUMBER:
                return type(value) is int or (type(value) is float and isfinite(value))
            case Kind.TRUTH:
                return type(value) is bool
            case Kind.MATRIX:
                return isinstance(value, dict) and all(
                    isinstance(row, dict) and all(map(Kind.NUMBER.admits, row.values()))
                    for row in value.values()
                )


@dataclass(frozen=True)
class Planted:
    """A case whose answer is known from the way it was built."""

    case: Case
    answer: Answer


@dataclass(frozen=True)
class Series:
    """Cases of one shape in every size. The check doubles the size, up to `top`."""

    kind: str
    make: Callable[[Random, int], Case | Planted]
    top: int = 2**17
    """The last size is the first above this."""


@dataclass(frozen=True)
class Relation:
    """A change to the input whose effect on the answer is known."""

    kind: str
    change: Callable[[Case], Case]
    carry: Callable[[Case, Answer], Answer]
    """From a case and its right answer to a right answer of the changed case."""


@dataclass
class OwnFile:
    """The user's file that defines a problem."""

    path: str
    """Absolute: the last at which this content was found."""
    function: str
    """Empty unless the user named it."""
    digest: str
    """Of the content."""


def equal(case: Case, got: Answer, expected: Answer) -> Fault | None:
    if got == expected:
        return None
    return Fault(f"{reprlib.repr(got)} is not {reprlib.repr(expected)}", Way.DIFFERENT)


class _DefaultFunction(partial[Any]):
    """One of `defaults`, bound to a problem. A copy of the problem gets its own."""


class _DefaultSeries(tuple[Series, ...]):
    """Likewise."""


_DEFAULT: Any = _DefaultFunction(print)


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """It needs `name`, `summary`, `inputs` and `oracle`. The rest have defaults."""

    name: str
    file: OwnFile | None = None
    summary: str
    """The answer, in words."""
    inputs: Mapping[str, Kind]
    optional: Mapping[str, tuple[Kind, Any]] = field(default_factory=dict)
    """Inputs given only to a target that names them, with the value that means "not used"."""
    objection: Callable[[Case], str | None] = lambda case: None
    """Why a case is outside the problem, if it is."""
    refusal: Callable[[Case], str | None] | None = None
    """What stands for `objection` on a user's input, if that may be more than a check asks."""
    caveat: str = ""
    """What every check of it leaves out."""
    reserved: str = ""
    """Symbols with a meaning of their own: renaming neither moves nor introduces them."""
    alphabet: str = ""
    """The only symbols that the check may use, if the problem fixes them. None is a trait."""
    is_large: Callable[[Case], bool] = lambda case: False
    """Whether a case belongs to `large`, short as it may be."""

    oracle: Callable[..., Answer]
    """From the inputs, by name, to a right answer. It may raise `TooCostlyError`."""
    read: Callable[[Any], Answer] = _DEFAULT
    """A target's answer in canonical form, or `MalformedError`."""
    certify: Callable[[Case, Answer], Fault | None] | None = None
    """What is wrong with an answer on its face, with no oracle. It runs before `judge`."""
    certificate_proves: bool = False
    """Whether `certify` proves an answer right wherever the oracle declines. Most show less."""
    judge: Callable[[Case, Answer, Answer], Fault | None] = equal
    """What is wrong with `got`, given one right answer. Every tie must pass."""
    shortfall: Callable[[Case, Answer, Answer], float] | None = None
    """How far a certified answer is from the optimum. It is what grades a heuristic."""
    surplus: Callable[[Answer], str] = lambda answer: ""
    """What a right answer holds beyond the least that would do, such as `the rows`."""
    picture: Picture | None = None
    """What draws a wrong answer. It may raise `TooCostlyError`."""

    examples: Mapping[str, Callable[[Case, Any], Planted]] = field(default_factory=dict)
    """Worked examples filed under other titles than `name`, and how each becomes a case."""
    worked: Sequence[Planted] = ()
    """Worked examples that are filed nowhere."""
    hard: Callable[[Random], Iterable[tuple[str, Case]]] = _DEFAULT
    """Cases built by kind of fault, each with the name of its kind."""
    around: Callable[[str, str], Case] | None = None
    """A valid case's strings, from a text and a word like a piece of it. By default the first input
    is the text and the others the word. The hard cases that all problems share are made so."""
    draw: Callable[[Random], Case] = _DEFAULT
    """One small case with planted structure."""
    draws: int = 2500
    """How many cases to draw at the default effort."""
    strategy: Callable[[int, int], list[Case]] | None = None
    """So many cases from Hypothesis, for a seed. Ours have theirs in `inputs/strategies.py`."""
    cheap: float = inf
    """The length beyond which a plain solution is slow. Such inputs wait for `large`'s turn."""
    series: Sequence[Series] = _DefaultSeries()
    families: Sequence[Series] = ()
    """Inputs on which cost is measured. Ours have theirs in `asv_benchmarks/families/`."""
    relations: Sequence[Relation] = ()
    habits: Mapping[str, Callable[[Case, Answer], Answer]] = field(default_factory=dict)
    """Each hint, with the answer that such a habit gives, from the case and the right answer.
    Where ties leave that open, it gives a test of an answer instead."""
    sizes: Callable[[Case, Answer], Mapping[str, float]] = _DEFAULT
    """The values of the variables that bounds use: n, m, occ, sigma and so on."""
    more_sizes: Mapping[str, Callable[[Case, Answer], float]] = field(default_factory=dict)
    """Variables for the default `sizes` to add. The answer may be None, or any wrong one."""

    # These three are for a problem that is narrowed to one target's domain.
    adapt: Callable[[Case | Planted], Case | Planted] = lambda made: made
    """From an input of the whole problem to the nearest of this one."""
    outside: Callable[[Case], str | None] = lambda case: None
    """The part of `objection` that the domain adds."""
    built_in: frozenset[str] = frozenset()
    """The inputs that never vary, and so give no input a trait."""

    def __post_init__(self) -> None:
        from conformance.spec import defaults  # it imports this module

        for name in ("read", "hard", "draw", "sizes"):
            if isinstance(getattr(self, name), _DefaultFunction):
                object.__setattr__(self, name, _DefaultFunction(getattr(defaults, name), self))
        if isinstance(self.series, _DefaultSeries):
            object.__setattr__(self, "series", _DefaultSeries(defaults.series(self)))

    @property
    def reference(self) -> str:
        """What `problem_named` takes to give this problem again."""
        if not self.file:
            return self.name
        return ":".join(filter(None, ["problem", self.file.path, self.file.function]))

    @property
    def is_scored(self) -> bool:
        """Whether it takes the scores of an alignment."""
        return self.inputs.get("gap") is Kind.NUMBER

    @property
    def kinds(self) -> dict[str, Kind]:
        return {**self.inputs, **{name: kind for name, (kind, _) in self.optional.items()}}

    def uses(self, name: str, value: Any) -> bool:
        """Whether a value makes use of an input. A cutoff of 0 does, and a `gap_open` of 0 not."""
        if name not in self.optional:
            return True
        return bool(value) or (value == 0 and self.optional[name][1] is None)

    def validate(self, case: object) -> Case:
        """A case from the user, or a `UsageError` that says what is wrong with it."""
        if not isinstance(case, dict):
            raise UsageError(
                f"the input must be an object with {', '.join(self.inputs)}, not {given(case)}"
            )
        kinds = self.kinds
        case = {k: v for k, v in case.items() if not (k in self.optional and v is None)}
        for name, value in case.items():
            if name not in kinds:
                raise unknown("input", name, kinds, f"{self.name} takes {', '.join(kinds)}.")
            if not kinds[name].admits(value):
                raise UsageError(
                    f"the input {name!r} must be {kinds[name].value}, not {given(value)}"
                )
        if missing := [name for name in self.inputs if name not in case]:
            raise UsageError(f"{self.name} also needs: {', '.join(missing)}")
        if objection := (self.refusal or self.objection)(case):
            raise UsageError(f"outside {self.name}: {objection}")
        return {name: case[name] for name in kinds if name in case}

    def words(self, case: Case) -> list[str]:
        """Every string of symbols in a case."""
        found: list[str] = []
        for name, kind in self.inputs.items():
            if kind is Kind.STRING:
                found.append(case[name])
            elif kind is Kind.STRINGS:
                found.extend(case[name])
        return found

    def map_words(self, case: Case, change: Callable[[str], str]) -> Case:
        """The case with every string of symbols changed."""
        changed = dict(case)
        for name, kind in self.inputs.items():
            if kind is Kind.STRING:
                changed[name] = change(case[name])
            elif kind is Kind.STRINGS:
                changed[name] = [change(word) for word in case[name]]
        return changed

    def size(self, case: Case) -> int:
        """The number of symbols in a case."""
        return sum(map(len, self.words(case)))

    def lengths(self, case: Case) -> list[int]:
        """The number of symbols in each input that is a string or a list of strings."""
        return [
            len(case[name]) if kind is Kind.STRING else sum(map(len, case[name]))
            for name, kind in self.inputs.items()
            if kind in (Kind.STRING, Kind.STRINGS)
        ]

    def symbols(self, case: Case) -> list[str]:
        """The distinct symbols of a case, in order, without the reserved ones."""
        return sorted(set().union(*self.words(case)) - set(self.reserved))

    def rename(self, case: Case, names: Mapping[str, str]) -> Case:
        """The case with symbols replaced, in its substitution matrix too."""
        table = str.maketrans(dict(names))
        renamed = self.map_words(case, lambda word: word.translate(table))
        for name, (kind, _) in self.optional.items():
            if kind is Kind.MATRIX and case.get(name):
                used = self.symbols(case)
                renamed[name] = {
                    names.get(x, x): {names.get(y, y): case[name][x][y] for y in used} for x in used
                }
        return renamed
