"""The Z algorithm: how far does the pattern match at each position?

The rightmost match found so far, the box, is a copy of a prefix of the pattern. Inside it the
answer is already known from the pattern itself, so each text symbol is matched once: O(n + m) in
every case. Text and pattern are never joined, so no separator symbol is reserved.

>>> z_values("aabxaab")
[7, 1, 0, 0, 3, 1, 0]
>>> list(search("aabaabaa", "aabaa"))
[0, 3]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def match_lengths(text: str, pattern: str, z: list[int], first: int = 0) -> Iterator[int]:
    """For each i from `first`, the length of the longest common prefix of text[i:] and pattern."""
    n, m = len(text), len(pattern)
    left = right = 0  # the box: text[left:right] is a prefix of the pattern
    for i in range(first, n):
        if i < right and z[i - left] < right - i:
            yield z[i - left]
            continue
        left, right = i, max(right, i)
        while right < n and right - left < m and text[right] == pattern[right - left]:
            right += 1
        yield right - left


def z_values(pattern: str) -> list[int]:
    """The match lengths of the pattern against itself. Each needs only those before it."""
    require_pattern(pattern)
    z = [len(pattern)]
    for length in match_lengths(pattern, pattern, z, first=1):
        z.append(length)
    return z


def z_array(text: str) -> list[int]:
    """A text may be empty, as a pattern may not."""
    return z_values(text) if text else []


class Z:
    def __init__(self, pattern: str) -> None:
        self.pattern, self.z = pattern, z_values(pattern)

    def search(self, text: str) -> Iterator[int]:
        for start, length in enumerate(match_lengths(text, self.pattern, self.z)):
            if length == len(self.pattern):
                yield start


def search(text: str, pattern: str) -> Iterator[int]:
    yield from Z(pattern).search(text)


def failure_function(pattern: str) -> list[int]:
    """KMP's table: a prefix copied at i is a border of the word that ends where the copy ends."""
    z = z_values(pattern)
    failure = [0] * len(pattern)
    for i in reversed(range(1, len(pattern))):
        if z[i] > 0:
            failure[i + z[i] - 1] = z[i]
    for end in reversed(range(1, len(pattern))):  # a border less its last symbol is one too
        failure[end - 1] = max(failure[end - 1], failure[end] - 1)
    return failure
