"""The registry entries for matching many patterns: m symbols in all, and l in the longest."""

from algorithms.implementation import Implementation

_LEFTMOST = "leftmost-longest-match"


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, matcher: str = ""
) -> Implementation:
    return Implementation(name, problem, f"algorithms.multi.{entry}", time, space, matcher=matcher)


ENTRIES = [
    _entry("brute-force", "multi-match", "brute_force:search", "n * m", "1"),
    _entry("trie", "multi-match", "trie:search", "n * l + m + occ", "m", "Trie"),
    _entry("aho-corasick", "multi-match", "aho_corasick:search", "n + m + occ", "m", "Automaton"),
    _entry("trie", _LEFTMOST, "leftmost_longest:on_trie", "n * l + m", "m", "OnTrie"),
    _entry(
        "aho-corasick", _LEFTMOST, "leftmost_longest:on_automaton", "n + m", "n + m", "OnAutomaton"
    ),
    _entry("trie", "trie-edges", "trie:edges", "m", "m"),
    _entry("sorting", "trie-edges", "sorted_trie:edges", "m + m log t", "l + t"),
    # The times are those of finding the links. To spell them out as words copies up to m * l
    # symbols more, inside builtins.
    _entry("trie", "failure-links", "trie:failure_links", "m * l", "m * l"),
    _entry("aho-corasick", "failure-links", "aho_corasick:failure_links", "m", "m * l"),
]
