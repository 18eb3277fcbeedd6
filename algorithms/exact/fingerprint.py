"""Fingerprint search: read each window as a number, and compare numbers.

With one digit a symbol, equal numbers mean equal words, and the next window's number follows from
the last in three operations. But the numbers have m digits, so each operation costs O(m), and the
search O(nm) in every case. Rabin-Karp keeps them small.

The pattern is read before any text is known, so all the symbols that it lacks share one more digit.
A window with that digit is no match, whichever of them it stands for.

>>> digits = digits_of("012345678")
>>> fingerprint("1045", digits), fingerprint("1x4y", digits)
(1045, 1949)
>>> list(search("25316446766", "446"))
[5]
"""

from collections.abc import Iterable, Iterator

from algorithms.guards import require_pattern


def digits_of(alphabet: Iterable[str]) -> dict[str, int]:
    """Each distinct symbol's digit, in order of first appearance."""
    return {symbol: digit for digit, symbol in enumerate(dict.fromkeys(alphabet))}


def fingerprint(word: str, digits: dict[str, int]) -> int:
    """Any other symbol has the highest digit, which is the first that `digits` leaves free."""
    value, other = 0, len(digits)
    for symbol in word:
        value = value * (other + 1) + digits.get(symbol, other)
    return value


class Fingerprint:
    def __init__(self, pattern: str) -> None:
        require_pattern(pattern)
        self.m, self.digits = len(pattern), digits_of(pattern)
        self.wanted = fingerprint(pattern, self.digits)
        self.weight = (len(self.digits) + 1) ** (self.m - 1)  # of a window's first digit

    def search(self, text: str) -> Iterator[int]:
        n, m, get, other = len(text), self.m, self.digits.get, len(self.digits)
        window, radix, weight = fingerprint(text[:m], self.digits), other + 1, self.weight
        for start in range(n - m + 1):
            if window == self.wanted:
                yield start
            if (end := start + m) < n:
                window = (window - get(text[start], other) * weight) * radix + get(text[end], other)


def search(text: str, pattern: str) -> Iterator[int]:
    yield from Fingerprint(pattern).search(text)
