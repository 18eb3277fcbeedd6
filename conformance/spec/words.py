"""Words with the structure that string algorithms get wrong."""

from collections.abc import Iterator
from itertools import count, islice, product
from random import Random
from string import ascii_lowercase, ascii_uppercase, digits

PLAIN = ascii_lowercase + ascii_uppercase + digits
WORD_SIZES = (8, 16, 32, 64, 128, 256)
BOUNDARIES = tuple(size + step for size in WORD_SIZES for step in (-1, 0, 1))
"""Lengths at which a machine word, a vector or a small counter fills up."""


def symbols(how_many: int) -> str:
    """That many distinct symbols: plain ones while they last, then letters from other scripts."""
    more = (chr(code) for code in count(0xC0) if chr(code).isalpha())
    return (PLAIN + "".join(islice(more, max(0, how_many - len(PLAIN)))))[:how_many]


def spelled_short(alphabet: str) -> str:
    return alphabet.replace(ascii_lowercase, "a-z").replace(ascii_uppercase, "A-Z")


def random_word(rng: Random, length: int, alphabet: str = "ab") -> str:
    if len(alphabet) > 256:
        return "".join(rng.choice(alphabet) for _ in range(length))
    table = (alphabet * (256 // len(alphabet) + 1))[:256]
    return rng.randbytes(length).decode("latin-1").translate(table)


def all_words(alphabet: str, longest: int, shortest: int = 0) -> Iterator[str]:
    for length in range(shortest, longest + 1):
        yield from map("".join, product(alphabet, repeat=length))


def periodic(root: str, length: int) -> str:
    return (root * (length // len(root) + 1))[:length]


def fibonacci(length: int) -> str:
    """A prefix of abaababaab...: as many nested borders as a word can have."""
    shorter, longer = "a", "ab"
    while len(longer) < length:
        shorter, longer = longer, longer + shorter
    return longer[:length]


def thue_morse(length: int) -> str:
    """A prefix of abbabaab...: full of squares, yet free of overlaps."""
    word = "a"
    while len(word) < length:
        word += word.translate(str.maketrans("ab", "ba"))
    return word[:length]


def changed_at(word: str, position: int, alphabet: str = "ab") -> str:
    """A near miss: the word with another symbol at one position."""
    other = next(symbol for symbol in alphabet + "ab" if symbol != word[position])
    return word[:position] + other + word[position + 1 :]


def spread_edits(word: str, edits: int) -> str:
    """Substitutions so placed that the longest unchanged stretch, a seed, is as short as can be."""
    for i in range(1, edits + 1):
        word = changed_at(word, i * (len(word) + 1) // (edits + 1) - 1, "TG")
    return word


def small_alphabet(rng: Random) -> str:
    return rng.choice(("ab", "ab", "ab", "abc", "abc", "ACGT", "abcdefgh"))


def structured_word(rng: Random, length: int, alphabet: str) -> str:
    """A word that is random, periodic, nearly periodic, bordered or nested."""
    shape = rng.randrange(6)
    if shape == 0 or length < 2:
        return random_word(rng, length, alphabet)
    root = random_word(rng, rng.randint(1, max(1, min(length // 2, 6))), alphabet)
    if shape == 1:
        return periodic(root, length)
    if shape == 2:
        return changed_at(periodic(root, length), rng.randrange(length), alphabet)
    if shape == 3:
        border = structured_word(rng, rng.randint(1, length // 2), alphabet)
        return border + random_word(rng, length - 2 * len(border), alphabet) + border
    if shape == 4:  # a border inside a border inside a border
        while len(root) < length:
            root += random_word(rng, rng.randint(0, 2), alphabet) + root
        return root[:length] if rng.randrange(2) else root[-length:]
    start = rng.randrange(8)
    classic = (fibonacci if rng.randrange(2) else thue_morse)(start + length)[start:]
    return classic.translate(str.maketrans("ab", alphabet[0] + alphabet[-1]))


def text_around(rng: Random, pattern: str, pieces: int, alphabet: str) -> str:
    """A text made of copies, prefixes, suffixes and near misses of the pattern, and some noise."""
    parts = []
    for _ in range(pieces):
        piece, cut = rng.randrange(7), rng.randrange(len(pattern))
        if piece < 2:
            parts.append(pattern)
        elif piece == 2:
            parts.append(pattern[:cut])
        elif piece == 3:
            parts.append(pattern[cut:])
        elif piece == 4:
            parts.append(changed_at(pattern, cut, rng.choice(alphabet) + alphabet))
        elif piece == 5:
            parts.append(pattern[:cut] + pattern)
        else:
            parts.append(random_word(rng, rng.randint(1, 3), alphabet + "z"))
    return "".join(parts)
