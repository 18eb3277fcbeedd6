"""Fingerprint search: read each window as a number, and compare numbers.

With one digit a symbol, equal numbers mean equal words, and the next window's number follows from
the last in three operations. But the numbers have m digits, so each operation costs O(m), and the
search O(nm) in every case. Rabin-Karp keeps them small.

>>> fingerprint("1045", digits_of("0123456789"))
1045
>>> list(search("25316446766", "446"))
[5]
"""

from collections.abc import Iterable, Iterator

from algorithms.guards import require_pattern


def digits_of(alphabet: Iterable[str]) -> dict[str, int]:
    """Each distinct symbol's digit, in order of first appearance."""
    return {symbol: digit for digit, symbol in enumerate(dict.fromkeys(alphabet))}


def fingerprint(word: str, digits: dict[str, int]) -> int:
    value = 0
    for symbol in word:
        value = value * len(digits) + digits[symbol]
    return value


def search(text: str, pattern: str) -> Iterator[int]:
    require_pattern(pattern)
    digits = digits_of(pattern + text)
    n, m, radix = len(text), len(pattern), len(digits)
    wanted, window = fingerprint(pattern, digits), fingerprint(text[:m], digits)
    leading = radix ** (m - 1)
    for start in range(n - m + 1):
        if window == wanted:
            yield start
        if start + m < n:
            window = (window - digits[text[start]] * leading) * radix + digits[text[start + m]]
