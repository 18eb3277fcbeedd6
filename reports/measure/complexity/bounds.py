"""Bounds as people write them: `n * m`, `nm`, `O(n log n)`, `n log^2 n`, `n + m + occ`."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal, DecimalException, localcontext
from operator import mul, neg

from conformance.errors import UsageError
from reports.measure.complexity.terms import (
    ARITHMETIC,
    HUGE,
    ONE,
    ZERO,
    Sizes,
    Sum,
    combined,
    constant,
    difference,
    divide,
    fixed,
    least,
    logarithm,
    raised,
    value,
    variable,
)

Where = Mapping[str, str | int]
"""Further variables, each with the variable or the number that it stands for."""

_LONGEST, _MOST_TERMS = 200, 64
_SPELLINGS = {
    **dict.fromkeys(("|σ|", "|sigma|", "σ", "ς"), "sigma"),
    **dict.fromkeys(("·", "×", "⋅"), "*"),
    **{"**": "^", "²": "^2", "³": "^3", "√": "sqrt", "−": "-", "log_2": "log", "log2": "log"},
}
_TOKEN = re.compile(r"sigma|sqrt|occ|log|lg|ln|min|max|[0-9]+(?:\.[0-9]+)?|\S")
_WORD_BITS = 64
_FAR = 2**20
"""About the largest size that is measured."""


@contextmanager
def _working_out(text: str) -> Iterator[None]:
    try:
        with localcontext(ARITHMETIC):
            yield
    except DecimalException:
        cause = "a part of it is too large or too small to work out"
        raise UsageError(f"cannot read the bound {text[:60]!r}: {cause}") from None


class _Parser:
    """Each rule gives a sum of terms, with products multiplied out.

    Read `loosely`, a difference of variables counts as their sum, except in a divisor.
    """

    def __init__(
        self, text: str, variables: Collection[str], where: Where, loosely: bool = False
    ) -> None:
        self.text, self.variables, self.where, self.loosely = text, variables, where, loosely
        plain = text.strip().lower()
        for spelling, meaning in _SPELLINGS.items():
            plain = plain.replace(spelling, meaning)
        self.tokens = _TOKEN.findall(re.sub(r"^(?:o|θ|theta)\s*(?=\()", "", plain))

    def fail(self, cause: str) -> UsageError:
        error = UsageError(f"cannot read the bound {self.text[:60]!r}: {cause}")
        error.culprit = self.text
        return error

    def take(self, *wanted: str) -> str:
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise self.fail(f"{wanted!r} is missing")

    def samples(self, terms: Sum) -> list[Decimal]:
        """The values with all variables small, with all large, and with each alone large."""
        small = {name: 7 + 3 * i for i, name in enumerate(self.variables)}
        large = {name: _FAR + size for name, size in small.items()}
        mixed = (small | {name: size} for name, size in large.items())
        return [value(terms, sizes) for sizes in (small, large, *mixed)]

    def sum(self) -> Sum:
        terms = self.product()
        while sign := self.take("+", "-"):
            more = self.product()
            terms = terms + more if sign == "+" else self.less(terms, more)
        return terms

    def less(self, whole: Sum, part: Sum) -> Sum:
        left = [difference(whole, part)]
        if fixed(left) is not None:
            return left
        if not self.loosely and max(self.samples(left)) <= 0:
            raise self.fail("a difference in it is zero or negative at the sizes that are measured")
        if fixed(part) is not None:
            return [*whole, combined(neg, part)]
        return whole + part if self.loosely else left

    def product(self) -> Sum:
        terms = self.power()
        while self.tokens and self.tokens[0] not in ("+", "-", ")", ","):
            terms = self.over(terms) if self.take("*", "/") == "/" else self.times(terms)
            if len(terms) > _MOST_TERMS:
                raise self.fail(f"it has more than {_MOST_TERMS} terms")
        return terms

    def require_unsigned(self, *factors: Sum) -> None:
        numbers = list(map(fixed, factors))
        if None in numbers and any(number and number < 0 for number in numbers):
            raise self.fail("a factor in it is negative")

    def over(self, terms: Sum) -> Sum:
        loosely, self.loosely = self.loosely, False
        divisor, self.loosely = self.power(), loosely
        if not any(self.samples(divisor)):
            raise self.fail("it divides by zero")
        self.require_unsigned(terms, divisor)
        return terms if fixed(terms) == 0 else [combined(divide, [t], divisor) for t in terms]

    def times(self, terms: Sum) -> Sum:
        factor = self.power()
        self.require_unsigned(terms, factor)
        terms, factor = (
            [t for t in each if fixed([t]) != 0 != fixed(each)] for each in (terms, factor)
        )
        return [combined(mul, [x], [y]) for x in terms for y in factor] or [constant(ZERO)]

    def power(self) -> Sum:
        base = self.atom()
        return self.to_the(base, self.power()) if self.take("^") else base

    def to_the(self, base: Sum, exponent: Sum) -> Sum:
        if (fixed(base) or 0) < 0:
            raise self.fail("it takes a power or a root of a negative number")
        return [raised(base, exponent)]

    def atom(self) -> Sum:
        if not self.tokens:
            raise self.fail("it ends too soon")
        token = self.tokens.pop(0)
        if token == "(":
            inner = self.sum()
            self.expect(")")
            return inner
        if token in ("log", "lg", "ln"):
            exponent = self.atom() if self.take("^") else [constant(ONE)]
            argument = self.atom() if self.tokens[:1] == ["("] else self.power()
            if (fixed(argument) or 0) < 0:
                raise self.fail("it takes the logarithm of a negative number")
            return self.to_the([combined(logarithm, argument)], exponent)
        if token == "sqrt":
            return self.to_the(self.atom(), [constant(ONE / 2)])
        if token in ("min", "max"):
            self.expect("(")
            parts = [self.sum()]
            while self.take(","):
                parts.append(self.sum())
            self.expect(")")
            either = [term for part in parts for term in part]
            return either if token == "max" else self.smallest(parts)
        meaning = {"w": _WORD_BITS, **self.where}.get(token, token)
        if isinstance(meaning, int) or token[0] in "0123456789":
            return [constant(Decimal(meaning))]
        if meaning not in self.variables:
            raise self.fail(f"{token!r} is none of {', '.join(self.variables)}")
        return [variable(meaning)]

    def smallest(self, parts: list[Sum]) -> Sum:
        caps = [cap for cap in map(fixed, parts) if cap is not None]
        if 0 < len(caps) < len(parts) and min(caps) > _FAR:
            raise self.fail(f"a constant above {_FAR:,} in min is beyond what is measured")
        return [least(parts)]


@dataclass(frozen=True)
class Bound:
    text: str
    terms: Sum
    uses_sigma: bool = False
    looser: "Bound | None" = None
    """With sums for its differences. A cost must be within that too: a difference that has only
    just become positive grows faster than it ever will again."""

    def magnitudes(self, sizes: Sizes) -> list[Decimal]:
        """Each term without its constant factor, and at least 1."""
        with _working_out(self.text):
            return [max(ONE, term.shape(sizes)) for term in self.terms]

    def values(self, sizes: Sizes) -> list[float]:
        """For putting bounds in order, never for a verdict."""
        return list(map(capped, self.magnitudes(sizes)))


def capped(number: Decimal) -> float:
    return float(min(HUGE, number))


def parse_bound(text: str, variables: Collection[str], where: Where | None = None) -> Bound:
    """Its text says what `where` makes of its variables, as in `n * l, with l = m`."""
    parser = _Parser(text, variables, where or {})
    used = [
        f"{name} = {meaning}" for name, meaning in parser.where.items() if name in parser.tokens
    ]
    if len(text) > _LONGEST:
        raise parser.fail(f"it is longer than {_LONGEST} symbols")
    uses_sigma, subtracts = "sigma" in parser.tokens, "-" in parser.tokens
    with _working_out(text):
        terms = parser.sum()
        if parser.tokens:
            raise parser.fail(f"{parser.tokens[0]!r} is out of place")
        if not any(samples := parser.samples(terms)):
            raise parser.fail("it is zero; a constant cost is written 1")
        if max(samples) <= 0:
            raise parser.fail("it is negative")
        loose = _Parser(text, variables, parser.where, loosely=True)
        looser = Bound(text, loose.sum()) if subtracts else None
    bare = re.sub(r"^[OoΘ]\s*\((.*)\)$", r"\1", text.strip())
    return Bound(f"{bare}, with {' and '.join(used)}" if used else bare, terms, uses_sigma, looser)
