"""The registry entries for approximate matching."""

from algorithms.implementation import Implementation

_HERE, _STEPS = "algorithms.approximate", "up to 10^9 steps"

ENTRIES = [
    Implementation(name, problem, f"{_HERE}.{entry}", time, space, limit=limit)
    for name, problem, entry, time, space, limit in (
        ("sellers", "approximate-match", "sellers:search", "n * m", "m", _STEPS),
        (
            "bitap",
            "approximate-match",
            "bitap:search",
            "n * m * (k + 1)",
            "m * (k + sigma)",
            _STEPS,
        ),
        ("myers", "approximate-match", "myers:search", "n * m", "m * sigma", "up to 10^12 cells"),
        ("brute-force", "hamming-match", "hamming:search", "n * m", "1", ""),
        ("pigeonhole", "hamming-match", "pigeonhole:search", "n * m + m", "n + m", ""),
        (
            "shift-add",
            "hamming-match",
            "shift_add:search",
            "n * m",
            "m * sigma * log(k + 2)",
            _STEPS,
        ),
        (
            "genasm",
            "read-mapping",
            "genasm:map_reads",
            "(n + l) * m * (k + 1)",
            "n + l^2 * (k + 1)",
            _STEPS,
        ),
    )
] + [
    Implementation(
        "genasm-windowed",
        "read-mapping",
        f"{_HERE}.genasm:map_reads_windowed",
        "(n * t + m) * (k + 1)",
        "n + l",
        heuristic=True,
        limit=_STEPS,
    )
]
