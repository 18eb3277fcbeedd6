"""What a comparison says of one target."""

from dataclasses import dataclass
from enum import StrEnum

from conformance.checking.judge import Verdict


class Unranked(StrEnum):
    """The verdicts that only a comparison gives. None is a fault."""

    MEMORY = "memory"
    """The judge's `crash`, where the cause is the limit that the user set on memory."""
    SUBOPTIMAL = "suboptimal"
    UNVERIFIED = "unverified"


@dataclass(frozen=True)
class Estimate:
    """Of a run that was never made."""

    seconds: float
    least: float
    """The seconds if the time grows no faster than the input from here on."""
    symbols: int
    """The size of the largest job that was timed."""


@dataclass(frozen=True)
class Standing:
    verdict: Verdict | Unranked
    detail: str
    """What verified a pass, or else why it is none."""
    estimate: Estimate | None = None
    """For a target that was spared the run."""
