"""Knuth-Morris-Pratt: after a mismatch, keep the longest border of what had matched.

A border of a word is a proper prefix that is also a suffix. Each comparison either advances in
the text or slides the pattern, so the search makes between n and 2n of them, and the table at
most 2m.

>>> failure_function("abacab")
[0, 0, 1, 0, 1, 2]
>>> list(search("abacaabaccabacabaabb", "abacab"))
[10]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def failure_function(pattern: str) -> list[int]:
    """For each i, the length of the longest border of pattern[:i + 1]."""
    require_pattern(pattern)
    failure = [0] * len(pattern)
    i, border = 1, 0
    while i < len(pattern):
        if pattern[i] == pattern[border]:
            border += 1
            failure[i] = border
            i += 1
        elif border > 0:
            border = failure[border - 1]
        else:
            i += 1
    return failure


class KMP:
    def __init__(self, pattern: str) -> None:
        self.pattern, self.failure = pattern, failure_function(pattern)

    def search(self, text: str) -> Iterator[int]:
        pattern, failure = self.pattern, self.failure
        n, m = len(text), len(pattern)
        i = matched = 0
        while i < n:
            if text[i] == pattern[matched]:
                i += 1
                matched += 1
                if matched == m:
                    yield i - m
                    matched = failure[m - 1]
            elif matched > 0:
                matched = failure[matched - 1]
            else:
                i += 1


def search(text: str, pattern: str) -> Iterator[int]:
    yield from KMP(pattern).search(text)
