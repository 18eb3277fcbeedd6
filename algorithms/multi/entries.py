"""The registry entries for matching many patterns: m symbols in all, and l in the longest."""

from algorithms.implementation import Implementation

_LEFTMOST = "leftmost-longest-match"

ENTRIES = [
    Implementation(name, problem, f"algorithms.multi.{entry}", time, space)
    for name, problem, entry, time, space in (
        ("brute-force", "multi-match", "brute_force:search", "n * m", "1"),
        ("trie", "multi-match", "trie:search", "n * l + m + occ", "m"),
        ("aho-corasick", "multi-match", "aho_corasick:search", "n + m + occ", "m"),
        ("trie", _LEFTMOST, "leftmost_longest:on_trie", "n * l + m", "m"),
        ("aho-corasick", _LEFTMOST, "leftmost_longest:on_automaton", "n + m", "n + m"),
        ("trie", "trie-edges", "trie:edges", "m", "m"),
        ("sorting", "trie-edges", "sorted_trie:edges", "m + m log t", "l + t"),
        # The times are those of finding the links. To spell them out as words copies up to m * l
        # symbols more, inside builtins.
        ("trie", "failure-links", "trie:failure_links", "m * l", "m * l"),
        ("aho-corasick", "failure-links", "aho_corasick:failure_links", "m", "m * l"),
    )
]
