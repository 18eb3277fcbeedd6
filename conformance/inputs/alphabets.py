"""Texts over alphabets that strain a table of symbols, each with a word to seek or to compare.

A renaming keeps a case's few symbols. These have many, and `pairs.py` makes cases of them.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from random import Random

from conformance.inputs.pairs import Pair
from conformance.spec.areas import LARGE
from conformance.spec.words import PLAIN, random_word, symbols

_SCRIPTS = {
    "Latin-1": range(0xC0, 0x100),
    "Greek": range(0x3A3, 0x3CF),
    "Cyrillic": range(0x400, 0x460),
    "Arabic": range(0x621, 0x653),
    "Devanagari": range(0x901, 0x94E),
    "Hangul": range(0xAC00, 0xD7A4),
    "CJK": range(0x4E00, 0x9FA6),
    "emoji": range(0x1F300, 0x1F650),
}
_MODULI = (32, 64, 128, 256, 1024, 31, 61, 101, 127, 251, 257)
_SURROGATES = range(0xD800, 0xE000)
_PADDINGS = "\0 \xff$#A"
"""The last is code 0 where DNA is packed."""
_SHORT = 4


def _codes(codes: Iterable[int]) -> Iterator[str]:
    return (chr(code) for code in codes if code not in _SURROGATES)


def _lowest(size: int, reserved: str) -> str:
    """So many symbols, in order, of the plainest area that has them. NUL comes only where it
    completes ASCII or the bytes, since some targets cannot be sent it."""
    others = (c for c in _codes(count(size not in (128, 256))) if c not in PLAIN + reserved)
    return "".join(sorted(islice(chain(PLAIN, others), size)))


def _using_all(rng: Random, alphabet: str) -> Iterator[Pair]:
    """Where ranks wrap round, the last symbol is taken for the first, or for none."""
    first, last = alphabet[0], alphabet[-1]
    word = "".join(rng.sample(alphabet, len(alphabet)))
    yield alphabet + alphabet[-2] + first + last, alphabet[-2:]
    yield word + last + first + word[:2], first * 2 + word[:2]
    yield alphabet[-2] + first, alphabet
    wraps = (len(alphabet) - 1).bit_count() == 1
    yield (alphabet[:-1] + first, alphabet) if wraps else (word[-1] + word + word[0], word)


def of_sizes(powers: Iterable[int], reserved: str) -> list[str]:
    """Alphabets of exactly 2^k symbols, and one more and one less."""
    sizes = sorted({2**k + step for k in powers for step in (-1, 0, 1)} - {1})
    return [_lowest(size, reserved) for size in sizes]


def using_all(rng: Random, alphabets: Iterable[str]) -> Iterator[Pair]:
    for alphabet in alphabets:
        yield from _using_all(rng, alphabet)
        if len(PLAIN) < len(alphabet) < LARGE:  # again without punctuation
            yield next(_using_all(rng, symbols(len(alphabet))))


def _alike(rng: Random, word: str, alphabet: str) -> Iterator[Pair]:
    """The ends differ, so that cutting off a common prefix and suffix leaves all the work."""
    x, y, z = rng.choices(alphabet, k=3)
    i, j = sorted(rng.choices(range(len(word)), k=2))
    yield x + word + y, word
    yield word, x + word[1:i] + word[i + 1 : j] + y + word[j:-1] + z
    yield word + word[i:][: _SHORT - 1] + z, word[i:][:_SHORT]


def scripts(rng: Random) -> Iterator[Pair]:
    """Each with and without spaces. The lengths fill a word, in symbols or in bytes."""
    for codes in _SCRIPTS.values():
        alphabet = "".join(map(chr, rng.sample(codes, min(len(codes), 200))))
        for length in (5, 16, 32, rng.choice((64, 65, 70))):
            letters = alphabet + " " * rng.choice((0, len(alphabet) // 6))
            yield from _alike(rng, "".join(rng.choices(letters, k=length)), alphabet)


def collisions(rng: Random) -> Iterator[Pair]:
    """Symbols in one slot of a hash table. From the last slot, probing must wrap round."""
    for modulus in _MODULI:
        most = 66 if modulus.bit_count() == 1 else 33  # past a block of 64
        for size, slot in ((3, 0), (9, -1), (17, 0), (most, -1)):
            start = (rng.choice((0x100, 0x4E00, 0x10000)) // modulus + 2) * modulus + slot
            alphabet = "".join(islice(_codes(count(start, modulus)), size + 1))
            yield from _alike(rng, "".join(rng.sample(alphabet, size)), alphabet)


def lone_symbols(rng: Random) -> Iterator[Pair]:
    """One wide symbol in plain text, which code that reads whole blocks may miss or mangle."""
    for length in (9, 17, 35, 67):
        offsets = rng.sample((0x80, 0x100, 0x4E00, 0x20000), 4)
        for spot, offset in zip((0, length // 2, length - 4, length - 1), offsets):
            word = random_word(rng, length, "abcd")
            wide = chr(ord(word[spot]) + offset)
            text = word[:spot] + wide + word[spot + 1 :]
            around = slice(max(0, spot - 1), spot + 2)
            yield from ((text, sought) for sought in (wide, word[-3:], word[around]))
            yield word, text[around]


def paddings(rng: Random, alphabet: str) -> Iterator[Pair]:
    """Words that would match what lies past a text's ends, and texts that end in the same."""
    for pad in dict.fromkeys(alphabet[0] + alphabet[-1]) if alphabet else _PADDINGS:
        letters = alphabet.replace(pad, "")[:3] or "CGT"
        for length, run in ((2, 2), (3, 1), (5, 3), (7, 4), (15, 2), (17, 8), (33, 3), (65, 2)):
            text, padding = random_word(rng, length, letters), pad * run
            yield text, padding
            yield text, text[-rng.randint(1, 3) :] + padding
            yield text, padding + text[: rng.randint(1, 3)]
            yield text + padding, padding + pad
            yield text[-2:] + padding + text, text[-2:] + padding
