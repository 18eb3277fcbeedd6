"""The registry entries for library adapters."""

from typing import Any

from algorithms.implementation import Implementation

_GLOBAL, _LOCAL = "global-alignment", "local-alignment"
_LEFTMOST, _LCS = "leftmost-longest-match", "longest-common-subsequence"
_BYTES_AND_INTS = ("unicode", "punctuation", "fractional")


def _entry(
    name: str, problem: str, entry: str, module: str, time: str, space: str, **more: Any
) -> Implementation:
    location, requires = f"algorithms.libraries.{entry}", (module,) if module else ()
    return Implementation(
        name, problem, location, time, space, "library", requires=requires, **more
    )


def _aligner(name: str, problem: str, entry: str, module: str, **more: Any) -> Implementation:
    return _entry(name, problem, entry, module, "n * m", "n * m", **more)


_MATCHERS = [
    _entry("str-find", "exact-match", "builtin:find_all", "", "n * m", "1"),
    _entry("str-find", "first-match", "builtin:find_first", "", "n * m", "1"),
    _entry("re", "exact-match", "builtin:regex_all", "", "n * m", "m"),
    _entry("stringzilla", "exact-match", "matchers:stringzilla_all", "stringzilla", "n * m", "n"),
    _entry(
        "pybmoore", "exact-match", "matchers:pybmoore_all", "pybmoore", "n * m + m^3", "n + m^2"
    ),
    *(
        _entry(name, "multi-match", f"matchers:{function}", module, time, "n + m * sigma + occ")
        for name, function, module, time in (
            ("pyahocorasick", "pyahocorasick_all", "ahocorasick", "n * m + m * sigma + occ"),
            ("ahocorasick-rs", "ahocorasick_rs_all", "ahocorasick_rs", "n + m^2 + occ"),
            ("hyperscan", "hyperscan_all", "hyperscan", "n * m + m^2 + occ"),
            ("daachorse", "daachorse_all", "daachorse", "n + m * sigma + occ"),
        )
    ),
    _entry("re", _LEFTMOST, "builtin:regex_leftmost", "", "n * m + m log m", "m"),
    *(
        _entry(name, _LEFTMOST, f"matchers:{function}", module, time, "n + m * sigma")
        for name, function, module, time in (
            ("pyahocorasick", "pyahocorasick_leftmost", "ahocorasick", "(n * l + m) * sigma"),
            ("ahocorasick-rs", "ahocorasick_rs_leftmost", "ahocorasick_rs", "n * l + m^2"),
            ("daachorse", "daachorse_leftmost", "daachorse", "n * l + m * sigma"),
        )
    ),
    _entry(
        "sassy-rs",
        "approximate-match",
        "matchers:sassy_ends",
        "sassy",
        "n * m + occ * m * (m + k)",
        "n + m * (m + k) + occ * m",
        without=("unicode",),
    ),
]

_INDEXES = [
    _entry(
        "pydivsufsort", "suffix-array", "indexes:divsufsort_array", "pydivsufsort", "n log n", "n"
    ),
    _entry(
        "pydivsufsort",
        "bwt",
        "indexes:divsufsort_bwt",
        "pydivsufsort",
        "n log n",
        "n",
        without=("unicode",),
    ),
    _entry(
        "fm-index-rs",
        "text-index",
        "indexes:FMIndexLibrary",
        "fm_index",
        "(n + m + occ) log n",
        "n",
        build_time="n log n",
        query_time="(m + occ) log n",
    ),
    _entry(
        "fm-index-rs",
        "collection-match",
        "indexes:fm_index_collection",
        "fm_index",
        "(n + m + occ) log n",
        "n",
    ),
    _entry(
        "suffix-trees",
        "text-index",
        "indexes:SuffixTreesLibrary",
        "suffix_trees",
        "n + m + occ^2",
        "n",
        build_time="n",
        query_time="m + occ^2",  # each node on the way copies the set of the leaves below it
    ),
]

_DISTANCES = [
    *(
        _entry(name, "edit-distance", f"distances:{name}_distance", name, "n * m", "n + m")
        for name in ("edlib", "rapidfuzz", "polyleven", "textdistance")
    ),
    _entry(
        "pywfa",
        "edit-distance",
        "pywfa:distance",
        "pywfa",
        "(n + m) * d",
        "n + m",
        without=("unicode",),
    ),
]

_SUBSEQUENCES = [
    _entry(name, _LCS, f"distances:{name}_subsequence", name, "n * m", space)
    for name, space in (("rapidfuzz", "n + m"), ("textdistance", "n * m"))
]

_ALIGNERS = [
    _aligner("biopython", _GLOBAL, "biopython:rows", "Bio", options={"mode": "global"}),
    _aligner("biopython", _LOCAL, "biopython:rows", "Bio", options={"mode": "local"}),
    _aligner("biopython", "semiglobal-alignment", "biopython:semiglobal_score", "Bio"),
    _aligner("biopython", "alignment-count", "biopython:count", "Bio"),
    *(
        _aligner(name, _GLOBAL, entry, "Bio", options={"mode": "fogsaa"}, without=("fractional",))
        for name, entry in (
            ("biopython-fogsaa", "biopython:score"),
            ("biopython-fogsaa-rows", "biopython:rows"),
        )
    ),
    *(
        _aligner(
            f"parasail-{form or 'serial'}",
            problem,
            "parasail:score",
            "parasail",
            options={"routine": f"{kind}_{form}".rstrip("_")},
            without=_BYTES_AND_INTS,
        )
        for problem, kind in ((_GLOBAL, "nw"), (_LOCAL, "sw"))
        for form in ("", "striped", "scan", "diag")
    ),
    *(
        _aligner(
            "textdistance",
            problem,
            "small_aligners:textdistance_score",
            "textdistance",
            options={"measure": measure},
        )
        for problem, measure in ((_GLOBAL, "NeedlemanWunsch"), (_LOCAL, "SmithWaterman"))
    ),
    *(
        _aligner(
            "minineedle",
            problem,
            "small_aligners:minineedle_rows",
            "minineedle",
            options={"local": problem == _LOCAL},
            without=("fractional",),
        )
        for problem in (_GLOBAL, _LOCAL)
    ),
    *(
        _aligner(
            f"parasail-{form}-rows",
            problem,
            "parasail:traced",
            "parasail",
            options={"routine": f"{kind}_trace_{form}"},
            without=_BYTES_AND_INTS,
        )
        for problem, kind in ((_GLOBAL, "nw"), (_LOCAL, "sw"))
        for form in ("striped", "scan")
    ),
    _aligner(
        "parasail-serial-cigar",
        _LOCAL,
        "parasail:traced",
        "parasail",
        options={"routine": "sw_trace", "cigar": True},
        without=_BYTES_AND_INTS,
    ),
    _entry(
        "pywfa",
        _GLOBAL,
        "pywfa:cigar",
        "pywfa",
        "(n + m)^2",
        "(n + m)^2",
        without=("unicode", "fractional"),
    ),
]

ENTRIES = [*_MATCHERS, *_INDEXES, *_DISTANCES, *_SUBSEQUENCES, *_ALIGNERS]
