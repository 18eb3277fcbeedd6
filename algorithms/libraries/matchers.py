"""Libraries that scan a text for one pattern or many."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from algorithms.guards import OutsideDomainError
from algorithms.libraries.conventions import code_points, require, utf8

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


def _ahocorasick_rs(text: str, patterns: Sequence[str], leftmost: bool) -> Hits:
    """The DFA scans faster than the NFA, but has a cell to fill for each state and symbol. Bytes
    spare it a map of offsets."""
    from ahocorasick_rs import AhoCorasick, BytesAhoCorasick, Implementation, MatchKind

    cells = sum(map(len, patterns)) * len(set("".join(patterns[:100])))
    form = Implementation.DFA if len(text) > 5 * cells else Implementation.ContiguousNFA
    kind = MatchKind.LeftmostLongest if leftmost else MatchKind.Standard
    if text.isascii():
        on_bytes = BytesAhoCorasick(list(map(utf8, patterns)), kind, implementation=form)
        found = on_bytes.find_matches_as_indexes(text.encode(), overlapping=not leftmost)
    else:
        automaton = AhoCorasick(patterns, kind, store_patterns=False, implementation=form)
        found = automaton.find_matches_as_indexes(text, overlapping=not leftmost)
    return [(start, i) for i, start, _ in found]


def ahocorasick_rs_all(text: str, patterns: Sequence[str]) -> Hits:
    return _ahocorasick_rs(text, patterns, leftmost=False)


def ahocorasick_rs_leftmost(text: str, patterns: Sequence[str]) -> Hits:
    return _ahocorasick_rs(text, patterns, leftmost=True)


def _daachorse(text: str, patterns: Sequence[str], leftmost: bool) -> Hits:
    """Its automaton of bytes scans faster, and that of characters is built sooner."""
    import daachorse

    kind = daachorse.MATCH_KIND_LEFTMOST_LONGEST if leftmost else daachorse.MATCH_KIND_STANDARD
    if text.isascii() and len(text) > 50 * sum(map(len, patterns)):
        on_bytes = daachorse.DoubleArrayAhoCorasick(list(map(utf8, patterns)), kind)
        found = (on_bytes.find if leftmost else on_bytes.find_overlapping)(text.encode())
    else:
        automaton = daachorse.CharwiseDoubleArrayAhoCorasick(list(patterns), kind)
        found = (automaton.find if leftmost else automaton.find_overlapping)(text)
    hits: list[Any] = found  # changed in place, since a second list wakes the collector
    for j, (start, _, i) in enumerate(found):
        hits[j] = start, i
    return hits


def daachorse_all(text: str, patterns: Sequence[str]) -> Hits:
    return _daachorse(text, patterns, leftmost=False)


def daachorse_leftmost(text: str, patterns: Sequence[str]) -> Hits:
    return _daachorse(text, patterns, leftmost=True)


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


def sassy_ends(text: str, pattern: str, k: int) -> Hits:
    """Its ASCII alphabet is as quick as that for DNA, which would need the text checked first."""
    from sassy import Searcher

    require(text.isascii() and pattern.isascii(), "sassy's widest alphabet is ASCII")
    require(k < 2**31, "sassy's costs have 32 bits")
    found = Searcher("ascii", rc=False).search_all(pattern.encode(), text.encode(), k)
    return [(hit.text_end, hit.cost) for hit in found]
