"""The registry entries for matching many patterns."""

from algorithms.implementation import Implementation

ENTRIES = [
    Implementation(name, problem, f"algorithms.multi.{entry}", time, space)
    for name, problem, entry, time, space in (
        ("brute-force", "multi-match", "brute_force:search", "n * m", "1"),
        ("trie", "multi-match", "trie:search", "n * m", "m"),
        ("aho-corasick", "multi-match", "aho_corasick:search", "n + m + occ", "m"),
        # The links are spelled out as words, which alone takes up to m^2 symbols.
        ("trie", "failure-links", "trie:failure_links", "m^2", "m^2"),
        ("aho-corasick", "failure-links", "aho_corasick:failure_links", "m^2", "m^2"),
    )
]
