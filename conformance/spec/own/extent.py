"""The extent of a strategy: the symbols, lengths and numbers that a sample of its inputs shows.

An input of our own making stays inside it, except that it may be longer. It is then `large`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from random import Random

from conformance.spec.problem import Case, Kind
from conformance.spec.words import PLAIN

_ANY_SYMBOL = 200
"""A sample with so many distinct symbols, most letters among them, stands for all of Unicode."""


@dataclass(frozen=True)
class _Span:
    least: int
    most: int

    @classmethod
    def of(cls, values: Sequence[int]) -> "_Span":
        return cls(min(values, default=0), max(values, default=0))

    @property
    def is_fixed(self) -> bool:
        return self.least == self.most

    def admits(self, value: int) -> bool:
        return value == self.least or (value > self.least and not self.is_fixed)

    def cut(self, small: bool) -> slice:
        return slice(self.most if small or self.is_fixed else None)


class _Words:
    """Of one input. A string counts as a list of one."""

    def __init__(self, lists: Sequence[list[str]]) -> None:
        self.count = _Span.of([len(each) for each in lists])
        self.length = _Span.of([len(word) for each in lists for word in each])
        self.repeats = any(len(set(each)) < len(each) for each in lists)
        self.symbols = set().union(*(word for each in lists for word in each))
        self.takes_any = len(self.symbols) > _ANY_SYMBOL and len(self.symbols & {*PLAIN}) > 40

    def admits(self, words: list[str]) -> bool:
        return (
            self.count.admits(len(words))
            and all(self.length.admits(len(word)) for word in words)
            and (self.repeats or len(set(words)) == len(words))
            and (self.takes_any or all(map(self.symbols.issuperset, words)))
        )

    def cut(self, words: list[str], small: bool) -> list[str]:
        words = [word[self.length.cut(small)] for word in words]
        return (words if self.repeats else list(dict.fromkeys(words)))[self.count.cut(small)]


def _listed(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


class Extent:
    def __init__(self, inputs: Mapping[str, Kind], sample: Sequence[Case]) -> None:
        self._numbers = {
            name: {case[name] for case in sample} for name in inputs if inputs[name] is Kind.INTEGER
        }
        self._words = {
            name: _Words([_listed(case[name]) for case in sample])
            for name in inputs
            if name not in self._numbers
        }
        closed = [each.symbols for each in self._words.values() if not each.takes_any]
        used = set().union(*closed)
        in_order = sorted(used, key=lambda symbol: (symbol not in PLAIN, symbol))
        self.alphabet = "".join(in_order) if len(closed) == len(self._words) else ""
        self._shared = sorted(used.intersection(*closed) or next(iter(closed), used))
        self.longest = next(iter(self._words.values())).length.most
        """Of the first input that holds symbols."""
        self.single_symbols = frozenset(
            name for name, each in self._words.items() if each.length == _Span(1, 1)
        )

    def admits(self, case: Case) -> bool:
        return all(case[name] in seen for name, seen in self._numbers.items()) and all(
            each.admits(_listed(case[name])) for name, each in self._words.items()
        )

    def is_large(self, case: Case) -> bool:
        return any(
            len(words := _listed(case[name])) > each.count.most
            or max(map(len, words), default=0) > each.length.most
            for name, each in self._words.items()
        )

    def moved_in(self, case: Case, rng: Random, small: bool = False) -> Case:
        """Respelled in symbols that all inputs take, if it has others, and cut to size."""
        words = {name: _listed(case[name]) for name in self._words}
        table = {}
        if self._shared and not self.admits(case):
            old = sorted(set().union(*(word for each in words.values() for word in each)))
            new = rng.sample(self._shared, len(self._shared))
            table = {ord(symbol): new[i % len(new)] for i, symbol in enumerate(old)}
        moved = dict(case)
        for name, each in self._words.items():
            cut = each.cut([word.translate(table) for word in words[name]], small)
            moved[name] = cut[0] if isinstance(case[name], str) else cut
        return moved
