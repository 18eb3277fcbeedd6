"""The values that a call may pass: an input, or something that follows from the inputs."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.languages.language import Language

SCORES = "scores"
"""The variable that holds a score for each pair of symbols, whichever inputs give them."""
SYMBOLS = "symbols"
"""The variable that holds the symbols of the inputs, in order."""
DERIVED = {SCORES: Kind.MATRIX, SYMBOLS: Kind.STRING}


class Op(Enum):
    VARIABLE = auto()
    ITEM = auto()
    """One string of a list."""
    LENGTH = auto()
    LAST = auto()
    """The last index."""
    NEGATED = auto()
    FIRST_OF_GAP = auto()
    """The score of a gap's first position, which many books call the opening score."""
    OR_LONGEST = auto()
    """A cutoff for code that cannot take None. No distance exceeds the longest string's length."""
    CONSTANT = auto()
    MEMO = auto()
    """An empty dictionary."""


def _scores(problem: Problem, case: Case) -> dict[str, Any]:
    symbols, matrix, gap = problem.symbols(case), case.get("matrix"), case["gap"]
    table = {
        x: {y: matrix[x][y] if matrix else case["match" if x == y else "mismatch"] for y in symbols}
        for x in symbols
    }
    return {x: row | {"-": gap} for x, row in table.items()} | {"-": dict.fromkeys(symbols, gap)}


@dataclass(frozen=True)
class Argument:
    op: Op
    kind: Kind
    name: str = ""
    of: "Argument | None" = None
    number: int = 0

    @cached_property
    def variable(self) -> str:
        return self.of.variable if self.of else self.name

    @cached_property
    def gives(self) -> frozenset[str]:
        """The inputs that the code learns from it."""
        if self.op in (Op.LENGTH, Op.LAST) or self.variable in ("", SYMBOLS):
            return frozenset()
        if self.op is Op.ITEM:
            return frozenset([f"{self.variable}[{self.number}]"])
        if self.variable == SCORES:
            return frozenset(["match", "mismatch", "matrix"])
        return frozenset([self.variable])

    def value(self, problem: Problem, case: Case) -> Any:
        inner: Any = self.of and self.of.value(problem, case)
        match self.op:
            case Op.VARIABLE if self.name in case:
                return case[self.name]
            case Op.VARIABLE if self.name == SCORES:
                return _scores(problem, case)
            case Op.VARIABLE if self.name == SYMBOLS:
                return "".join(sorted(set().union(*problem.words(case))))
            case Op.VARIABLE:
                return problem.optional[self.name][1]
            case Op.OR_LONGEST:
                return case.get(self.name, max(problem.lengths(case)))
            case Op.ITEM:
                return inner[self.number]
            case Op.LENGTH:
                return len(inner)
            case Op.LAST:
                return len(inner) - 1
            case Op.NEGATED:
                return -inner
            case Op.FIRST_OF_GAP:
                return inner + case["gap"]
            case Op.CONSTANT:
                return self.number
            case Op.MEMO:
                return {}

    def spelled(self, language: Language) -> str:
        """As a `--call` would have it."""
        if not self.of:
            return "{}" if self.op is Op.MEMO else self.name or str(self.number)
        inner = self.of.spelled(language)
        match self.op:
            case Op.ITEM:
                return language.item(inner, self.number)
            case Op.LENGTH:
                return language.length(inner, self.of.kind)
            case Op.LAST:
                return f"{language.length(inner, self.of.kind)} - 1"
            case Op.FIRST_OF_GAP:
                return f"({inner} + gap)"
        return f"-{inner}"


def variable(name: str, kind: Kind) -> Argument:
    return Argument(Op.VARIABLE, kind, name)


def variable_for(problem: Problem, name: str, kind: Kind, is_typed: bool) -> Argument:
    is_limit = name in problem.optional and problem.kinds[name] is Kind.INTEGER
    return Argument(Op.OR_LONGEST if is_limit and is_typed else Op.VARIABLE, kind, name)


def constant(number: int) -> Argument:
    return Argument(Op.CONSTANT, Kind.INTEGER, number=number)
