"""The registry entries for approximate matching."""

from typing import Any

from algorithms.implementation import Implementation

_EDITS, _MISMATCHES, _STEPS = "approximate-match", "hamming-match", "up to 10^9 steps"


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, **more: Any
) -> Implementation:
    return Implementation(name, problem, f"algorithms.approximate.{entry}", time, space, **more)


ENTRIES = [
    _entry("sellers", _EDITS, "sellers:search", "n * m", "m", limit=_STEPS),
    _entry(
        "bitap",
        _EDITS,
        "bitap:search",
        "n * m * (k + 1)",
        "m * (k + sigma)",
        limit=_STEPS,
        matcher="Bitap",
    ),
    _entry(
        "myers",
        _EDITS,
        "myers:search",
        "n * m",
        "m * sigma",
        limit="up to 10^12 cells",
        matcher="Myers",
    ),
    _entry("brute-force", _MISMATCHES, "hamming:search", "n * m", "1"),
    _entry(
        "pigeonhole", _MISMATCHES, "pigeonhole:search", "n * m + m", "n + m", matcher="Pigeonhole"
    ),
    _entry(
        "shift-add",
        _MISMATCHES,
        "shift_add:search",
        "n * m",
        "m * sigma * log(k + 2)",
        limit=_STEPS,
        matcher="ShiftAdd",
    ),
    _entry(
        "genasm",
        "read-mapping",
        "genasm:map_reads",
        "(n + l) * m * (k + 1)",
        "n + l^2 * (k + 1)",
        limit=_STEPS,
    ),
    _entry(
        "genasm-windowed",
        "read-mapping",
        "genasm:map_reads_windowed",
        "(n * t + m) * (k + 1)",
        "n + l",
        heuristic=True,
        limit=_STEPS,
    ),
]
