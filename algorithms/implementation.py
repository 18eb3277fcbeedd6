"""What the registry knows about one implementation."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal

Origin = Literal["textbook", "compiled", "library"]
Solver = Callable[..., Any]


@dataclass(frozen=True)
class Implementation:
    """A registry entry. Nothing is imported until `load`, so a missing library breaks nothing."""

    name: str
    problem: str
    entry: str
    """`module:function`. Its parameters carry the names of the problem's inputs."""
    time: str
    """The worst-case bound, from the inputs to the whole answer, such as `n + m`."""
    space: str
    """The bound on memory beyond the inputs and the answer."""
    origin: Origin = "textbook"
    without: tuple[str, ...] = ()
    """Traits that it does not support."""
    heuristic: bool = False
    requires: tuple[str, ...] = ()
    """Optional top-level modules that it imports."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keyword arguments that tune it."""
    build_time: str = ""
    query_time: str = ""
    """For an index: the bounds on building it, and on locating one pattern."""
    limit: str = ""
    """Its size limit in words, if it has one."""
    matcher: str = ""
    """A class in the entry's module, built from the inputs after the text, with `search(text)`."""
    via: tuple[str, ...] = ()
    """The more general problems through which it serves this one, its own first."""
    adapters: tuple[Callable[[Solver], Solver], ...] = ()
    """The reductions along `via`."""
    where: Mapping[str, str | int] = field(default_factory=dict)
    """What those reductions make of variables in its bounds: another variable, or a number."""

    @property
    def missing(self) -> list[str]:
        """The modules that it requires and that are not installed."""
        return [module for module in self.requires if find_spec(module) is None]

    @property
    def installed(self) -> bool:
        return not self.missing

    def _load(self, attribute: str) -> Solver:
        # Relative to this package, which `stringcheck.solver` loads under another name.
        module = re.sub(r"^algorithms\.", ".", self.entry.partition(":")[0])
        found: Solver = getattr(import_module(module, __package__), attribute)
        return partial(found, **self.options) if self.options else found

    def load_entry(self) -> Solver:
        """The function or class as written, before any reduction."""
        return self._load(self.entry.partition(":")[2])

    def adapted(self, solver: Solver) -> Solver:
        """From a solver of the entry's own problem to one of this problem."""
        for adapt in self.adapters:
            solver = adapt(solver)
        return solver

    def load(self) -> Solver:
        """A function from the problem's inputs to its answer."""
        return self.adapted(self.load_entry())

    def prepare(self, **inputs: Any) -> Callable[[str], Any]:
        """From the problem's other inputs, a function of the text. It needs a `matcher`.

        The reductions turn those inputs into the matcher's, in the same way for every text. So one
        call on the empty text builds it, and later calls go through them again only for the answer.
        """
        built = []

        def build(text: str, *others: Any, **named: Any) -> list[Any]:
            built.append(self._load(self.matcher)(*others, **named))
            return []

        self.adapted(build)("", **inputs)
        [matcher] = built
        solve = self.adapted(lambda text, *_, **__: matcher.search(text))
        return lambda text: solve(text, **inputs)
