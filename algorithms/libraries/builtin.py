"""Python's own matchers, `str.find` and `re`.

>>> list(find_all("aaa", "aa")), list(regex_all("a.a.a", "a.a"))
([0, 1], [0, 2])
"""

import re
from collections.abc import Iterator, Sequence

from algorithms.guards import require_pattern


def find_first(text: str, pattern: str) -> int:
    require_pattern(pattern)
    return text.find(pattern)


def find_all(text: str, pattern: str) -> Iterator[int]:
    """Each call starts afresh, so every overlapping hit costs m."""
    start = find_first(text, pattern)
    while start != -1:
        yield start
        start = text.find(pattern, start + 1)


def regex_all(text: str, pattern: str) -> Iterator[int]:
    """`finditer` skips overlaps, so search again from one past each start."""
    require_pattern(pattern)
    literal = re.compile(re.escape(pattern))
    hit = literal.search(text)
    while hit:
        yield hit.start()
        hit = literal.search(text, hit.start() + 1)


def regex_leftmost(text: str, patterns: Sequence[str]) -> list[tuple[int, int]]:
    """`re` takes the first alternative that matches, so the longest go first."""
    if not patterns:
        return []
    index = {pattern: i for i, pattern in enumerate(patterns)}
    alternatives = "|".join(map(re.escape, sorted(index, key=len, reverse=True)))
    return [(hit.start(), index[hit[0]]) for hit in re.finditer(alternatives, text)]
