"""Different words with the same polynomial hash, for code that trusts a fingerprint.

No input can be built against an unknown large modulus, so these cover the customary ones. The two
words of a pair differ by plus or minus one constant at each position, so they collide whatever
numbers the code gives to their two symbols.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from conformance.keeping import kept
from conformance.spec.words import thue_morse

RADIXES = (
    *(2, 3, 4, 5, 7, 10, 11, 13, 17, 26, 27, 29, 31, 33, 37, 53, 101, 113, 127, 128, 131, 137),
    *(251, 255, 256, 257, 263, 313, 911, 13331, 65536, 65537, 65599, 1000003, 0x110000),
)
MODULI = (10**9 + 7, 10**9 + 9, 998244353, 2**31 - 1, 2**32 - 5, 10**6 + 3, 10**7 + 19)
WIDE_RADIXES = (31, 131, 256, 257, 1000003, 0x110000, 911382323)
WIDE_MODULUS = 2**61 - 1


def collision(radix: int, modulus: int) -> tuple[str, str] | None:
    """Subtract neighbouring powers, then neighbouring differences, until one difference is 0."""
    for length in (2**k for k in range(4, 14)):
        sums, power = [], 1
        for i in range(length):
            sums.append((power, 1 << i, 0))  # the value, and the positions added and subtracted
            power = power * radix % modulus
        while len(sums) > 1:
            sums.sort()
            pairs = zip(sums[::2], sums[1::2])
            sums = [(y[0] - x[0], y[1] | x[2], y[2] | x[1]) for x, y in pairs]
            value, plus, minus = min(sums)
            if value == 0:
                width, spell = (plus | minus).bit_length(), str.maketrans("01", "ab")
                return f"{plus:0{width}b}".translate(spell), f"{minus:0{width}b}".translate(spell)
    return None


def _search() -> list[tuple[str, str]]:
    hashes = [(radix, modulus) for modulus in MODULI for radix in RADIXES]
    hashes += [(radix, WIDE_MODULUS) for radix in WIDE_RADIXES]
    return [pair for radix, modulus in hashes if (pair := collision(radix, modulus))]


@cache
def _customary() -> list[list[str]]:
    pairs: list[list[str]] = kept([Path(__file__).read_bytes()], _search)
    return pairs


def colliding_pairs() -> Iterator[tuple[str, str]]:
    """Pairs of equal length, for hashes that read from the left and from the right."""
    for length in (128, 256, 1024, 2048):  # any odd radix, modulo 2^32 or 2^64
        yield thue_morse(length), thue_morse(2 * length)[length:]
    for first, second in _customary():
        yield first, second
        yield first[::-1], second[::-1]
