"""The registry entries for text indexes, suffix arrays and the BWT."""

from algorithms.implementation import Implementation


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, limit: str = ""
) -> Implementation:
    return Implementation(name, problem, f"algorithms.indexes.{entry}", time, space, limit=limit)


def _index(
    name: str, entry: str, build: str, query: str, space: str, limit: str = ""
) -> Implementation:
    return Implementation(
        name,
        "text-index",
        f"algorithms.indexes.{entry}",
        f"{build} + {query}",
        space,
        build_time=build,
        query_time=query,
        limit=limit,
    )


_TRIE, _SMALL, _COUNTS = "n up to 1,500", "n up to 5,000", "up to 10^8 counts"
_EDGES = "suffix-tree-edges"

ENTRIES = [
    _index("suffix-trie", "suffix_trie:SuffixTrie", "n^2", "m + n * occ", "n^2", _TRIE),
    _index("suffix-tree-from-trie", "suffix_tree:CompressedTrie", "n^2", "m + occ", "n^2", _TRIE),
    _index("suffix-tree", "ukkonen:UkkonenTree", "n", "m + occ", "n"),
    _index("suffix-array-letters", "array_search:LetterByLetter", "n", "m log n + occ", "n"),
    _index("suffix-array", "array_search:TwoSearches", "n", "m log n + occ", "n + m"),
    # t is the number of patterns.
    _index("suffix-array-lcp", "array_search:WithLcp", "n", "m + t log n + occ", "n"),
    _index("bwt-last-to-first", "backward_search:LastToFirstSearch", "n", "n * m", "n"),
    _index(
        "bwt-counts",
        "backward_search:CountArraySearch",
        "n * sigma",
        "m + occ",
        "n * sigma",
        _COUNTS,
    ),
    _index("fm-index", "fm_index:FMIndex", "n * sigma", "m + occ", "n * sigma", _COUNTS),
    _index("kmer-index", "kmer_index:KmerIndex", "n log n", "n * m", "n"),
    _entry(
        "insertion", "suffix-array", "insertion:suffix_array", "n^2 log n", "n", "n up to 20,000"
    ),
    _entry("doubling", "suffix-array", "doubling:suffix_array", "n log n", "n"),
    _entry("sa-is", "suffix-array", "sais:suffix_array", "n", "n"),
    _entry("comparing", "lcp-array", "lcp:by_comparing", "n^2", "n", _SMALL),
    _entry("kasai", "lcp-array", "lcp:lcp_array", "n", "n"),
    # occ is the total length of the labels.
    _entry("insertion", _EDGES, "suffix_insertion:edge_labels", "n^2", "n", _SMALL),
    _entry("ukkonen", _EDGES, "ukkonen:edge_labels", "n + occ", "n", "occ up to 10^8"),
    _entry("rotations", "bwt", "bwt:by_rotations", "n^2 log n", "n^2", _SMALL),
    _entry("suffix-array", "bwt", "bwt:from_suffix_array", "n", "n"),
    _entry("counting", "last-to-first", "bwt:last_to_first", "n", "n"),
    _entry("sorting", "last-to-first", "bwt:last_to_first_by_sorting", "n log n", "n"),
    _entry("counting", "inverse-bwt", "bwt:inverse", "n", "n"),
    _entry("sorting", "inverse-bwt", "bwt:inverse_by_sorting", "n log n", "n"),
]
