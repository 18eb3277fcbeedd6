"""A family: inputs of one shape in every size, chosen because they strain some algorithm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


@dataclass(frozen=True)
class Growth:
    """How n and m follow one growing size."""

    name: str
    lengths: Callable[[int], tuple[int, int]]
    top: int = 2**30
    """The largest size that makes sense."""
    every_meter: bool = False
    """Whether the slower meters follow it too, as they do a family's first growth."""
    unfilled: str = ""
    """A variable that stays fixed, while the input takes up more of it as it grows. Against a term
    with this variable, a log factor is no excess."""


BOTH = Growth("m = n/4", lambda size: (size, max(2, size // 4)), every_meter=True)
EQUAL = Growth("m = n", lambda size: (size, size))
ROOT = Growth("m = √n", lambda size: (size, max(2, round(size**0.5))))
N_ALONE = Growth("m = 8", lambda size: (size, 8))
M_ALONE = Growth("n = 4096", lambda size: (4096, max(2, size // 4)), top=4096)
ONLY_N = Growth("n", lambda size: (size, size))
"""For a problem with one size."""


class Symbols(Enum):
    """What a family asks of a target's alphabet."""

    USUAL = auto()
    """Every target must take them."""
    PROSE = auto()
    """Lower case and spaces. A target that does not take them is not measured on the family."""
    THOUSANDS = auto()
    """Likewise. And sigma grows with the input, where most bounds take it for a constant."""


@dataclass(frozen=True)
class Family:
    name: str
    """Unique among the families of a problem."""
    problems: tuple[str, ...]
    why: str
    """Why it is hard, in one sentence."""
    make: Callable[[int, int], dict[str, Any]]
    """The case for about these n and m. It is the same on every call."""
    growths: Sequence[Growth] = (BOTH, N_ALONE, M_ALONE)
    size: int = 1024
    """The size at which the first growth is tracked over commits: a few milliseconds of Python."""
    answer: Callable[[int, int], Any] | None = None
    """The right answer, where it is known by construction and the oracle would be slow."""
    symbols: Symbols = Symbols.USUAL

    def case(self, size: int | None = None, growth: Growth | None = None) -> dict[str, Any]:
        return self.make(*(growth or self.growths[0]).lengths(size or self.size))
