"""What can be said of a change between two versions, and which of several matters most."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from conformance.checking.judge import FAILING, Verdict


class Shift(StrEnum):
    """The verdicts that take two versions to give. The judge's are the others."""

    REGRESSED = "regressed"
    IMPROVED = "improved"
    VANISHED = "vanished"
    NEW = "new"
    REFUSED = "refused"
    FIXED = "fixed"
    UNCHANGED = "unchanged"


class Cost(StrEnum):
    COMPARISONS = "comparisons"
    READS = "reads"
    STEPS = "steps"
    INSTRUCTIONS = "instructions"
    SECONDS = "seconds"
    MEMORY = "memory"


FINDINGS = (*FAILING, Shift.VANISHED, Shift.REFUSED, Shift.REGRESSED)
_GRAVEST_FIRST = (
    *FINDINGS,
    Shift.NEW,
    Shift.FIXED,
    Shift.IMPROVED,
    Verdict.KNOWN,
    Verdict.PASS,
    Verdict.SKIPPED,
    Shift.UNCHANGED,
)


def _amount(meter: str, value: float) -> str:
    if meter == Cost.SECONDS:
        return f"{1000 * value:,.0f} ms" if value >= 0.1 else f"{1000 * value:.3g} ms"
    return f"{value / 1024:,.0f} KB" if meter == Cost.MEMORY else f"{value:,}"


@dataclass(frozen=True)
class Change:
    verdict: Shift | Verdict
    """`known` means that it failed before as well."""
    family: str = ""
    meter: str = ""
    factor: float | None = None
    before: float | None = None
    after: float | None = None
    message: str = ""
    size: int | None = None
    """Of the family's input, for a cost."""
    failure: dict[str, Any] | None = None
    """The fields of a `Failure`, for the one failure that was shrunk."""

    @classmethod
    def of_cost(cls, family: str, meter: Cost, before: float, after: float, size: int) -> "Change":
        verdict = Shift.REGRESSED if after > before else Shift.IMPROVED
        return cls(verdict, family, meter, after / before, before, after, size=size)

    @property
    def extent(self) -> float:
        """The factor, whichever way it goes."""
        return max(self.factor, 1 / self.factor) if self.factor else 1.0

    def __str__(self) -> str:
        if self.factor is None:
            return ": ".join(filter(None, (self.family, self.message)))
        values = (_amount(self.meter, value or 0) for value in (self.before, self.after))
        meter = "time" if self.meter == Cost.SECONDS else self.meter
        factor = f"{self.factor:.2f}" if self.factor >= 0.1 else f"{self.factor:.2g}"
        return f"{self.family}: {meter} x{factor} ({' -> '.join(values)})"


def gravest_first(changes: Iterable[Change]) -> list[Change]:
    """The one that was shrunk, then by verdict, then by how far the cost moved."""
    return sorted(
        changes, key=lambda c: (not c.failure, _GRAVEST_FIRST.index(c.verdict), -c.extent)
    )
