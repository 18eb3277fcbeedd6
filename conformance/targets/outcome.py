"""What became of one call, before anyone judges it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    ANSWER = "answer"
    ERROR = "error"
    """An exception, or a reply that breaks the protocol."""
    OVERSIZED = "oversized"
    """A reply too long to carry."""
    CRASH = "crash"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    TOO_LARGE = "too-large"
    """For the size limit of a registered implementation."""
    OUTSIDE = "outside"
    """We did not put the input, since it is outside the target's domain."""
    DECLINED = "declined"
    """The target says so itself."""


@dataclass(frozen=True)
class Outcome:
    status: Status
    answer: Any = None
    message: str = ""
    traceback: str = ""
    output: str = ""
    seconds: float = 0.0
    reading: Any = None
    """What the probe measured, if one was sent."""
    exception: str = ""
    """The name of the exception's type, if Python code raised one."""
    counts: list[Any] | None = None
    """What `count` said of each pattern, if the target is a text index that has one."""

    @property
    def answered(self) -> bool:
        return self.status is Status.ANSWER

    @property
    def refused(self) -> bool:
        return self.status in (Status.TOO_LARGE, Status.OUTSIDE, Status.DECLINED)

    @property
    def exhausted(self) -> bool:
        return self.status in (Status.TIMEOUT, Status.MEMORY)
