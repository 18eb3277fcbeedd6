"""A text index as a target: a class built from a text, with `locate` and perhaps `count`."""

from __future__ import annotations

import inspect
from typing import Any, Callable, Sequence

_CONTAINERS = {"builtins", "collections", "collections.abc"}
_NO_PATTERN = {"c", "ch", "char", "character", "letter", "symbol", "sym", "node", "root", "v"}


def counts_patterns(of_count: Sequence[str], of_locate: Sequence[str]) -> bool:
    """By the names of their parameters. An FM-index's `count(c)` is of the symbols below c."""
    return _NO_PATTERN.isdisjoint(of_count) or of_count == of_locate


def _parameters(method: Any) -> list[str]:
    """The names that one argument goes to. It raises `TypeError` if one will not do."""
    try:
        return list(inspect.signature(method).bind("").arguments)
    except ValueError:  # compiled code may have no signature
        return []


def counter_of(built: Any) -> Callable[[str], Any] | None:
    """Its `count`, unless that is for something else: a tally, or the method of a list."""
    count = getattr(built, "count", None)
    owner = next((each for each in type(built).__mro__ if "count" in vars(each)), type(built))
    if not callable(count) or owner.__module__ in _CONTAINERS:
        return None
    try:
        return count if counts_patterns(_parameters(count), _parameters(built.locate)) else None
    except TypeError:
        return None


class Index:
    def __init__(self, build: Any, serve: Callable[[Any], Callable[..., Any]]) -> None:
        """`serve` makes a solver of the problem from what builds an index."""
        self.build, self._serve = build, serve
        self._built: Any = None

    def solve(self, case: dict[str, Any]) -> Any:
        """The answer. The index is kept, so that `counts` need not build it again."""
        self._built = built = self.build(case["text"])
        return self._serve(lambda text: built)(**case)

    def counts(self, case: dict[str, Any]) -> list[Any] | None:
        count, self._built = counter_of(self._built), None
        patterns = case["patterns"] if "patterns" in case else [case["pattern"]]
        return None if count is None else [count(pattern) for pattern in patterns]
