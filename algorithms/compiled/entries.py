"""The registry entries for the compiled implementations."""

from typing import Any

from algorithms.implementation import Implementation


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, **more: Any
) -> Implementation:
    location = f"algorithms.compiled.{entry}"
    return Implementation(
        name, problem, location, time, space, "compiled", requires=("numba",), **more
    )


_BYTES, _SYMBOLS = "up to 2 GB of UTF-8", "up to 2 x 10^9 symbols"

ENTRIES = [
    _entry("fast", "exact-match", "exact:search", "n + m", "n + m"),
    _entry(
        "fast", "multi-match", "multi:search", "n + m * sigma + occ", "n + m * sigma", limit=_BYTES
    ),
    _entry("fast", "suffix-array", "suffix_array:suffix_array", "n", "n", limit=_BYTES),
    _entry(
        "fast-fm-index",
        "text-index",
        "fm_index:FMIndex",
        "n * sigma + m + occ",
        "n * sigma + m",
        build_time="n * sigma",
        query_time="m + occ",
        limit=_BYTES,
    ),
    _entry("fast", "edit-distance", "edit_distance:distance", "(n + m) * d", "n + m * sigma"),
    _entry("fast", "bwt", "bwt:transform", "n", "n", limit=_SYMBOLS),
    _entry(
        "fast", "approximate-match", "approximate:search", "n * m", "n + m * sigma", limit=_SYMBOLS
    ),
    *(
        _entry(name, f"{kind}-alignment", f"alignment:{kind}_{answer}", "n * m", space, limit=limit)
        for kind in ("semiglobal", "local")
        for name, answer, space, limit in (
            ("fast-rows", "rows", "n * m", "up to 10^10 cells"),
            ("fast", "score", "n + m", "up to 10^13 cells"),
        )
    ),
]
