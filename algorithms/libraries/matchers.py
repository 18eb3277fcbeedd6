"""Libraries that scan a text for one pattern or many."""

from collections import defaultdict
from collections.abc import Sequence

from algorithms.guards import OutsideDomainError
from algorithms.libraries.conventions import code_points, utf8

Hits = list[tuple[int, int]]


def stringzilla_all(text: str, pattern: str) -> list[int]:
    from stringzilla import Str

    haystack, offsets = Str(text), []
    offset = haystack.find(pattern)
    while offset != -1:
        offsets.append(offset)
        offset = haystack.find(pattern, offset + 1)
    return code_points(text, offsets)


def pybmoore_all(text: str, pattern: str) -> list[int]:
    from pybmoore import search

    return [start for start, _ in search(pattern, text)]


def pyahocorasick_all(text: str, patterns: Sequence[str]) -> Hits:
    """Its ends are inclusive, and it keeps one value for each distinct pattern."""
    from ahocorasick import Automaton

    if not patterns:
        return []
    indexes = defaultdict(list)
    for i, pattern in enumerate(patterns):
        indexes[pattern].append(i)
    automaton = Automaton()
    for pattern, listed in indexes.items():
        automaton.add_word(pattern, (len(pattern) - 1, listed))
    automaton.make_automaton()
    return [(end - span, i) for end, (span, listed) in automaton.iter(text) for i in listed]


def pyahocorasick_leftmost(text: str, patterns: Sequence[str]) -> Hits:
    from ahocorasick import Automaton

    if not patterns:
        return []
    automaton = Automaton()
    for i, pattern in enumerate(patterns):
        automaton.add_word(pattern, i)
    automaton.make_automaton()
    return [(end + 1 - len(patterns[i]), i) for end, i in automaton.iter_long(text)]


def ahocorasick_rs_all(text: str, patterns: Sequence[str]) -> Hits:
    """The DFA is what its documentation advises for speed, and bytes spare it a map of offsets."""
    from ahocorasick_rs import AhoCorasick, BytesAhoCorasick, Implementation

    if text.isascii():
        on_bytes = BytesAhoCorasick(list(map(utf8, patterns)), implementation=Implementation.DFA)
        found = on_bytes.find_matches_as_indexes(text.encode(), overlapping=True)
        return [(start, i) for i, start, _ in found]
    automaton = AhoCorasick(patterns, store_patterns=False, implementation=Implementation.DFA)
    return [(start, i) for i, start, _ in automaton.find_matches_as_indexes(text, overlapping=True)]


def ahocorasick_rs_leftmost(text: str, patterns: Sequence[str]) -> Hits:
    from ahocorasick_rs import AhoCorasick, MatchKind

    automaton = AhoCorasick(patterns, MatchKind.LeftmostLongest, store_patterns=False)
    return [(start, i) for i, start, _ in automaton.find_matches_as_indexes(text)]


def hyperscan_all(text: str, patterns: Sequence[str]) -> Hits:
    """It reports ends, in bytes. Its literal compiler cuts at NUL, so such patterns are escaped."""
    import hyperscan

    if not patterns:
        return []
    words = list(map(utf8, patterns))
    literal = not any(0 in word for word in words)
    expressions = (
        words if literal else [b"\\x" + w.hex(" ").replace(" ", "\\x").encode() for w in words]
    )
    database = hyperscan.Database()
    try:
        database.compile(expressions, ids=list(range(len(words))), literal=literal)
    except hyperscan.error as error:
        if "limit" in str(error).lower() or "too large" in str(error):
            raise OutsideDomainError(str(error)) from None
        raise
    hits: Hits = []
    database.scan(utf8(text), lambda i, _, end, *rest: hits.append((end - len(words[i]), i)))
    starts = code_points(text, (offset for offset, _ in hits))
    return [(start, i) for start, (_, i) in zip(starts, hits)]
