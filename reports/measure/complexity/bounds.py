"""Bounds as people write them: `n * m`, `nm`, `O(n log n)`, `n log^2 n`, `n + m + occ`."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from conformance.errors import UsageError

Sizes = Mapping[str, float]
Term = Callable[[Sizes], float]
Sum = list[Term]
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
HUGE = 1e300


def _total(terms: Sum) -> Term:
    return lambda sizes: sum(term(sizes) for term in terms)


def _combined(operation: Callable[..., float], *parts: Sum) -> Term:
    totals = list(map(_total, parts))
    return lambda sizes: operation(*(total(sizes) for total in totals))


class _Parser:
    """Each rule gives a sum of terms, with products multiplied out."""

    def __init__(self, text: str, variables: Collection[str], where: Where) -> None:
        self.text, self.variables, self.where = text, variables, where
        plain = text.strip().lower()
        for spelling, meaning in _SPELLINGS.items():
            plain = plain.replace(spelling, meaning)
        self.tokens = _TOKEN.findall(re.sub(r"^(?:o|θ|theta)\s*(?=\()", "", plain))

    def fail(self, cause: str) -> UsageError:
        return UsageError(f"cannot read the bound {self.text[:60]!r}: {cause}")

    def take(self, *wanted: str) -> str:
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise self.fail(f"{wanted!r} is missing")

    def is_zero(self, terms: Sum) -> bool:
        sizes = {name: 7.0 + 3 * i for i, name in enumerate(self.variables)}
        try:
            return _total(terms)(sizes) == 0
        except (OverflowError, ValueError):
            return False

    def sum(self) -> Sum:
        terms = self.product()
        while sign := self.take("+", "-"):
            more = self.product()
            terms = terms + more if sign == "+" else [_combined(float.__sub__, terms, more)]
        return terms

    def product(self) -> Sum:
        terms = self.power()
        while self.tokens and self.tokens[0] not in ("+", "-", ")", ","):
            if self.take("*", "/") == "/":
                divisor = self.power()
                if self.is_zero(divisor):
                    raise self.fail("it divides by zero")
                terms = [_combined(lambda x, y: x / (y or 1), [t], divisor) for t in terms]
            else:
                factor = self.power()
                terms = [_combined(float.__mul__, [x], [y]) for x in terms for y in factor]
            if len(terms) > _MOST_TERMS:
                raise self.fail(f"it has more than {_MOST_TERMS} terms")
        return terms

    def power(self) -> Sum:
        base = self.atom()
        return [_combined(math.pow, base, self.power())] if self.take("^") else base

    def atom(self) -> Sum:
        if not self.tokens:
            raise self.fail("it ends too soon")
        token = self.tokens.pop(0)
        if token == "(":
            inner = self.sum()
            self.expect(")")
            return inner
        if token in ("log", "lg", "ln"):
            exponent = self.atom() if self.take("^") else [lambda _: 1.0]
            argument = self.atom() if self.tokens[:1] == ["("] else self.power()
            return [_combined(lambda x, e: math.pow(math.log2(max(2, x)), e), argument, exponent)]
        if token == "sqrt":
            return [_combined(lambda x: math.sqrt(max(0, x)), self.atom())]
        if token in ("min", "max"):
            self.expect("(")
            parts = [self.sum()]
            while self.take(","):
                parts.append(self.sum())
            self.expect(")")
            either = [term for part in parts for term in part]
            return either if token == "max" else [_combined(lambda *x: min(x), *parts)]
        meaning = {"w": _WORD_BITS, **self.where}.get(token, token)
        if isinstance(meaning, int) or token[0] in "0123456789":
            return [lambda _: float(meaning)]
        if meaning not in self.variables:
            raise self.fail(f"{token!r} is none of {', '.join(self.variables)}")
        return [lambda sizes: float(sizes[meaning])]


@dataclass(frozen=True)
class Bound:
    text: str
    terms: Sum
    uses_sigma: bool = False

    def values(self, sizes: Sizes) -> list[float]:
        """Each term, at least 1. One that outgrows a float stays very large."""
        found = []
        for term in self.terms:
            try:
                found.append(min(HUGE, max(1.0, term(sizes))))
            except (OverflowError, ValueError):
                found.append(HUGE)
        return found


def parse_bound(text: str, variables: Collection[str], where: Where | None = None) -> Bound:
    """Its text says what `where` makes of its variables, as in `n * l, with l = m`."""
    parser = _Parser(text, variables, where or {})
    used = [
        f"{name} = {meaning}" for name, meaning in parser.where.items() if name in parser.tokens
    ]
    if len(text) > _LONGEST:
        raise parser.fail(f"it is longer than {_LONGEST} symbols")
    uses_sigma = "sigma" in parser.tokens
    terms = parser.sum()
    if parser.tokens:
        raise parser.fail(f"{parser.tokens[0]!r} is out of place")
    if parser.is_zero(terms):
        raise parser.fail("it is zero; a constant cost is written 1")
    bare = re.sub(r"^[OoΘ]\s*\((.*)\)$", r"\1", text.strip())
    return Bound(f"{bare}, with {' and '.join(used)}" if used else bare, terms, uses_sigma)
