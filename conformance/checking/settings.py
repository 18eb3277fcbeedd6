"""The choices that shape a check."""

from dataclasses import dataclass

from conformance.errors import UsageError


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    effort: float = 1.0
    """Scales the number of cases, their largest size and the time allowed."""
    without: frozenset[str] = frozenset()
    alphabet: str = ""
    timeout: float = 2.0
    """Seconds for one input."""
    memory: int = 2048
    """Megabytes for the target's processes together."""
    heuristic: bool = False
    patience: float = 1.0
    """Scales the time allowed, and leaves the inputs as they are."""

    def __post_init__(self) -> None:
        if not 0 < self.effort <= 1000:
            raise UsageError("the effort must be above 0 and at most 1000")
        if not 0 < self.timeout <= 10**6:
            raise UsageError("the timeout must be above 0 and at most 1000000 seconds")
        if self.memory <= 0:
            raise UsageError("the memory limit must be above 0")
