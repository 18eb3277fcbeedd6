"""The registry entries for sets of texts and repeats."""

from algorithms.implementation import Implementation

_TREE, _ARRAY = "generalized-suffix-tree", "generalized-suffix-array"

ENTRIES = [
    Implementation(name, problem, f"algorithms.repeats.{entry}", time, "n")
    for name, problem, entry, time in (
        (_TREE, "collection-match", "on_tree:collection_match", "n + m"),
        (_ARRAY, "collection-match", "on_array:collection_match", "n + m log n"),
        (_TREE, "longest-common-substring", "on_tree:longest_common_substring", "n * t"),
        (_ARRAY, "longest-common-substring", "on_array:longest_common_substring", "n"),
        ("suffix-tree", "longest-repeat", "on_tree:longest_repeat", "n"),
        ("suffix-array", "longest-repeat", "on_array:longest_repeat", "n"),
        # occ is the total length of the repeats, which are spelled out.
        ("suffix-tree", "maximal-repeats", "on_tree:maximal_repeats", "n + occ"),
        ("suffix-array", "maximal-repeats", "on_array:maximal_repeats", "n + occ"),
    )
]
