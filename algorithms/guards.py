"""The ways in which an algorithm declines an input."""


class SizeLimitError(ValueError):
    """The input is larger than the limit that the algorithm states."""


class OutsideDomainError(ValueError):
    """The input is outside what a library documents that it accepts."""


def require_pattern(pattern: str) -> None:
    """An empty pattern is outside every problem."""
    if len(pattern) == 0:
        raise ValueError("the pattern is empty")


def require_size(size: float, limit: float, method: str, unit: str = "symbols") -> None:
    """Refuse at once what would exhaust time or memory later."""
    if size > limit:
        asked = f"{size:,.0f}" if size < 10**18 else "over 10^18"
        raise SizeLimitError(f"{method} takes at most {limit:,.0f} {unit}; this input has {asked}")
