"""The choices that shape a check."""

from dataclasses import dataclass

from conformance.errors import UsageError, given

MOST_EFFORT = 1000
LONGEST_TIMEOUT = 10**6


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
        if not 0 < self.effort <= MOST_EFFORT:
            raise UsageError(
                f"the effort must be above 0 and at most {MOST_EFFORT}, not {given(self.effort)}"
            )
        if not 0 < self.timeout <= LONGEST_TIMEOUT:
            raise UsageError(
                f"the timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds, "
                f"not {given(self.timeout)}"
            )
        if self.memory <= 0:
            raise UsageError(f"the memory limit must be above 0 MB, not {given(self.memory)}")
