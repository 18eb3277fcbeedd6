"""The arithmetic of bounds. It is decimal, since `2^n` outgrows a float at n = 1024."""

import decimal
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal

Sizes = Mapping[str, float]
Formula = Callable[[Sizes], Decimal]

ARITHMETIC = decimal.Context(
    prec=34,
    Emin=decimal.MIN_EMIN,
    Emax=decimal.MAX_EMAX,
    traps=[decimal.Overflow, decimal.Underflow, decimal.InvalidOperation, decimal.DivisionByZero],
)
"""Formulas are worked out in this context."""
ZERO, ONE, HUGE = Decimal(0), Decimal(1), Decimal("1e300")
_ROUNDING = Decimal("1e-25")


@dataclass(frozen=True)
class Term:
    value: Formula
    """As it is written, which matters in an exponent and in a difference."""
    shape: Formula
    """With 1 for each constant factor. A cost is judged against this."""
    is_constant: bool = False


Sum = list[Term]


def constant(number: Decimal) -> Term:
    return Term(lambda _: number, lambda _: ONE, is_constant=True)


def variable(name: str) -> Term:
    def size(sizes: Sizes) -> Decimal:
        return Decimal(sizes[name])

    return Term(size, size)


def value(terms: Sum, sizes: Sizes) -> Decimal:
    return sum((term.value(sizes) for term in terms), ZERO)


def _shape(terms: Sum, sizes: Sizes) -> Decimal:
    return sum((term.shape(sizes) for term in terms), ZERO)


def fixed(terms: Sum) -> Decimal | None:
    """The value, if no variable has a part in it."""
    return value(terms, {}) if all(term.is_constant for term in terms) else None


def combined(operation: Callable[..., Decimal], *parts: Sum, shape: Formula | None = None) -> Term:
    """Unless a `shape` is given, it is what the operation makes of the parts' shapes."""

    def whole(sizes: Sizes) -> Decimal:
        return operation(*(value(part, sizes) for part in parts))

    if all(fixed(part) is not None for part in parts):
        return constant(whole({}))
    return Term(whole, shape or (lambda sizes: operation(*(_shape(p, sizes) for p in parts))))


def divide(x: Decimal, y: Decimal) -> Decimal:
    """A size may be 0."""
    return x / (y or ONE)


def logarithm(x: Decimal) -> Decimal:
    return Decimal(math.log2(max(2, float(x)))) if x < HUGE else x.ln() / Decimal(2).ln()


def _raise(x: Decimal, y: Decimal) -> Decimal:
    if x > 0 or (x < 0 and y == y.to_integral_value()):
        return x**y
    return ZERO if y > 0 else ONE


def raised(base: Sum, exponent: Sum) -> Term:
    """Under an exponent that varies, the constants of the base are no constant factor."""
    of_base = value if fixed(exponent) is None else _shape

    def shape(sizes: Sizes) -> Decimal:
        return _raise(of_base(base, sizes), value(exponent, sizes))

    return combined(_raise, base, exponent, shape=shape)


def _subtract(x: Decimal, y: Decimal) -> Decimal:
    return x - y if abs(x - y) > abs(x) * _ROUNDING else ZERO


def difference(whole: Sum, part: Sum) -> Term:
    def shape(sizes: Sizes) -> Decimal:
        before = value(whole, sizes)
        return _shape(whole, sizes) * divide(_subtract(before, value(part, sizes)), before)

    return combined(_subtract, whole, part, shape=shape)


def least(parts: list[Sum]) -> Term:
    """A constant among them is a cap, and keeps its size."""

    def shape(sizes: Sizes) -> Decimal:
        return min((_shape if fixed(part) is None else value)(part, sizes) for part in parts)

    return combined(lambda *each: min(each), *parts, shape=shape)
