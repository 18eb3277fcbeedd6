"""What a search tried, and what it did not."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf

from conformance.checking.judge import Verdict
from conformance.spec.trial import Source


class Cut(StrEnum):
    """Why an input of the plan was not answered."""

    TIME = "for time (--effort allows more)"
    SIZE = "above its size limit"
    HANG = "since it hangs"


@dataclass
class Coverage:
    """Of one area."""

    sources: Counter[Source] = field(default_factory=Counter)
    """How many inputs from each were judged."""
    lengths: set[int] = field(default_factory=set)
    """Of the inputs that got an answer known to be right."""
    cuts: set[Cut] = field(default_factory=set)
    shortest_cut: float = inf
    declined: Counter[str] = field(default_factory=Counter)
    """How many inputs the target declined, by its reason."""

    def cut(self, length: int, why: Cut) -> None:
        self.cuts.add(why)
        self.shortest_cut = min(self.shortest_cut, length)

    @property
    def reached(self) -> int:
        """The length up to which every input was tried."""
        return max((length for length in self.lengths if length < self.shortest_cut), default=0)

    @property
    def verdict(self) -> Verdict:
        """If no input failed."""
        if self.declined.total() > self.sources.total():
            return Verdict.DECLINED
        if self.cuts:
            return Verdict.PARTIAL
        return Verdict.PASS if self.sources else Verdict.SKIPPED
