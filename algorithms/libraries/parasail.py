"""parasail. Its penalties are positive, and the opening one covers a gap's first position."""

from algorithms.guards import OutsideDomainError
from algorithms.libraries.conventions import require


def score(
    a: str, b: str, match: int, mismatch: int, gap: int, gap_open: int = 0, *, routine: str
) -> int:
    """`routine` is `nw` or `sw`, or a vector form such as `nw_striped`, without its width.

    A vector form starts at 16 bits, and is run again wider if it reports saturation.
    """
    import parasail

    require(a and b, "parasail takes no empty sequence")
    require(gap < 0, "parasail's gap penalties are positive")
    largest = max(abs(match), abs(mismatch), -gap_open - gap)
    require(largest * (len(a) + len(b)) < 2**30, "parasail's scores are C ints")
    matrix = parasail.matrix_create("".join(sorted({*a, *b})), match, mismatch, case_sensitive=True)
    widths = [f"_{bits}" for bits in (16, 32) if largest < 2 ** (bits - 1)]
    for width in widths if "_" in routine else [""]:
        result = getattr(parasail, routine + width)(a, b, -gap_open - gap, -gap, matrix)
        if not result.saturated:
            return int(result.score)
    raise OutsideDomainError("parasail reports saturation")
