"""Rabin-Karp: roll a fingerprint modulo q along the text, and verify each hit.

About one window in q is a spurious hit. The expected cost is O(n + m), plus m for each true hit,
so A^m in A^n costs nm. Any radix and modulus give right answers; poor ones cost time.

>>> list(window_fingerprints("25319", 4, radix=10, modulus=7, digit=int))
[4, 6]
>>> list(search("73", "52", radix=10, modulus=7, digit=int))  # both have fingerprint 3
[]
"""

from collections.abc import Callable, Iterator

from algorithms.exact.brute_force import occurs_at
from algorithms.guards import require_pattern

RADIX = 0x110000  # one digit for each code point
MODULUS = 2**61 - 1  # a prime

Digit = Callable[[str], int]


def window_fingerprints(text: str, m: int, radix: int, modulus: int, digit: Digit) -> Iterator[int]:
    """The fingerprint of each window of m symbols, from the left."""
    if radix < 1 or modulus < 1:
        raise ValueError("the radix and the modulus must be positive")
    leading = pow(radix, m - 1, modulus)
    value = 0
    for end, symbol in enumerate(text, start=1):
        value = (value * radix + digit(symbol)) % modulus
        if end >= m:
            yield value
            value -= digit(text[end - m]) * leading


class RabinKarp:
    def __init__(
        self, pattern: str, radix: int = RADIX, modulus: int = MODULUS, digit: Digit = ord
    ) -> None:
        require_pattern(pattern)
        self.pattern, self.hashing = pattern, (len(pattern), radix, modulus, digit)
        [self.wanted] = window_fingerprints(pattern, *self.hashing)

    def hits(self, text: str) -> Iterator[int]:
        """The starts of the windows with the pattern's fingerprint, spurious ones included."""
        for start, value in enumerate(window_fingerprints(text, *self.hashing)):
            if value == self.wanted:
                yield start

    def search(self, text: str) -> Iterator[int]:
        for start in self.hits(text):
            if occurs_at(text, self.pattern, start):
                yield start


def hits(text: str, pattern: str, radix: int, modulus: int, digit: Digit) -> Iterator[int]:
    yield from RabinKarp(pattern, radix, modulus, digit).hits(text)


def search(
    text: str, pattern: str, radix: int = RADIX, modulus: int = MODULUS, digit: Digit = ord
) -> Iterator[int]:
    yield from RabinKarp(pattern, radix, modulus, digit).search(text)
