"""The registry entries for alignment."""

from algorithms.implementation import Implementation

_GLOBAL, _LOCAL, _SEMI = "global-alignment", "local-alignment", "semiglobal-alignment"
_TABLE = "n * m"

ENTRIES = [
    Implementation(
        name, problem, f"algorithms.alignment.{entry}", time, space, limit=f"up to {cells} cells"
    )
    for name, problem, entry, time, space, cells in (
        ("needleman-wunsch", _GLOBAL, "needleman_wunsch:align", _TABLE, _TABLE, "10^7"),
        ("hirschberg", _GLOBAL, "hirschberg:align", _TABLE, "n + m", "10^9"),
        ("edit-graph", _GLOBAL, "edit_graph:align", _TABLE, _TABLE, "10^6"),
        ("gotoh", _GLOBAL, "gotoh:align_global", _TABLE, _TABLE, "5 x 10^6"),
        ("smith-waterman", _LOCAL, "smith_waterman:align", _TABLE, _TABLE, "10^7"),
        ("edit-graph", _LOCAL, "edit_graph:align_local", _TABLE, _TABLE, "10^6"),
        ("gotoh", _LOCAL, "gotoh:align_local", _TABLE, _TABLE, "5 x 10^6"),
        ("semiglobal", _SEMI, "semiglobal:align", _TABLE, _TABLE, "10^7"),
        ("gotoh", _SEMI, "gotoh:align_semiglobal", _TABLE, _TABLE, "5 x 10^6"),
        ("needleman-wunsch", "alignment-matrix", "tables:table", _TABLE, _TABLE, "10^7"),
        ("edit-graph", "alignment-matrix", "edit_graph:table", _TABLE, _TABLE, "10^6"),
        # The counts have up to n + m digits.
        (
            "traceback",
            "alignment-count",
            "counting:count",
            "n * m * (n + m)",
            "n * m * (n + m)",
            "2 x 10^6",
        ),
        (
            "edit-graph",
            "alignment-count",
            "edit_graph:count",
            "n * m * (n + m)",
            "n * m * (n + m)",
            "10^6",
        ),
        ("table", "edit-distance", "edit_table:distance", _TABLE, "m", "10^9"),
        ("band-doubling", "edit-distance", "band_doubling:distance", "(n + m) * d", "m", "10^9"),
        ("myers", "edit-distance", "myers:distance", _TABLE, "n + m * sigma", "10^12"),
    )
]
