"""The registry entries for the longest common subsequence. occ counts pairs of equal symbols."""

from algorithms.implementation import Implementation

_LCS = "longest-common-subsequence"

ENTRIES = [
    Implementation(name, _LCS, f"algorithms.subsequences.{entry}", time, space, limit=limit)
    for name, entry, time, space, limit in (
        ("table", "table:subsequence", "n * m", "n * m", "up to 10^7 cells"),
        (
            "hunt-szymanski",
            "hunt_szymanski:subsequence",
            "n + m + occ log n",
            "m + occ",
            "up to 10^7 pairs of equal symbols",
        ),
        ("bit-parallel", "bit_parallel:length", "n * m", "m * sigma", "up to 10^12 cells"),
    )
]
