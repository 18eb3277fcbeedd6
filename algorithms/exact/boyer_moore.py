"""Boyer-Moore: compare from the right, and shift as far as two rules allow.

The bad-character rule lines the mismatched text symbol up with its last copy in the pattern. The
good-suffix rules line the matched suffix up with an earlier copy of it, or of its end.

Best case n/m comparisons. Linear when the pattern is absent, but nm for A^m in A^n.

>>> bad_character_table("ATCACATCATCA", "ACGT")
[11, 10, -1, 9]
>>> good_suffix_shifts("ATCACATCATCA")
[8, 8, 8, 8, 8, 8, 3, 8, 11, 6, 11, 1]
>>> list(search("ABCEFGABCDE", "ABCD"))
[6]
"""

from collections.abc import Iterator

from algorithms.exact.z import z_values
from algorithms.guards import require_pattern


def last_positions(pattern: str) -> dict[str, int]:
    """The bad-character table: where each symbol last occurs in the pattern."""
    return {symbol: j for j, symbol in enumerate(pattern)}


def bad_character_table(pattern: str, alphabet: str) -> list[int]:
    """The same for a whole alphabet, in its order, with -1 for a symbol that the pattern lacks."""
    require_pattern(pattern)
    last = last_positions(pattern)
    return [last.get(symbol, -1) for symbol in alphabet]


def suffix_lengths(pattern: str) -> list[int]:
    """For each i, the length of the longest common suffix of pattern[:i + 1] and the pattern."""
    return z_values(pattern[::-1])[::-1]


def good_suffix_shifts(pattern: str) -> list[int]:
    """For each j, the shift after a mismatch at j. With nothing matched yet, it is 1."""
    m = len(pattern)
    suffix = suffix_lengths(pattern)
    shifts = [1] * m
    border = 0
    for matched in range(1, m):  # rule 2: the longest prefix that ends the matched part
        if suffix[matched - 1] == matched:
            border = matched
        shifts[m - 1 - matched] = m - border
    for end in range(m - 1):  # rule 1: the rightmost copy with another symbol before it
        if suffix[end] > 0:
            shifts[m - 1 - suffix[end]] = m - 1 - end
    return shifts


class BoyerMoore:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        self.good_suffix, self.last = good_suffix_shifts(pattern), last_positions(pattern)
        self.period = self.good_suffix[0]  # the shift once pattern[1:] matched is the least period

    def search(self, text: str) -> Iterator[int]:
        pattern, n, m = self.pattern, len(text), len(self.pattern)
        start = 0
        while start <= n - m:
            j = m - 1
            while j >= 0 and (symbol := text[start + j]) == pattern[j]:
                j -= 1
            if j < 0:
                yield start
                start += self.period
            else:
                start += max(self.good_suffix[j], j - self.last.get(symbol, -1))


def search(text: str, pattern: str) -> Iterator[int]:
    yield from BoyerMoore(pattern).search(text)
