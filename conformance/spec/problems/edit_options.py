"""Inputs that strain a cutoff or transpositions in edit distance, by kind of fault."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from random import Random

from conformance.spec.problem import Case, Planted, Series
from conformance.spec.problems.alignment_inputs import Pair, draw_pair
from conformance.spec.problems.edit_oracle import edit_distance
from conformance.spec.words import (
    BOUNDARIES,
    all_words,
    periodic,
    random_word,
    small_alphabet,
    structured_word,
    symbols,
)

TRANSPOSING = ("osa", "damerau")
_NEAR = {"a cutoff one below the distance": -1, "a cutoff at the distance": 0}
_NEAR |= {"a cutoff one above the distance": 1}
_PALETTES = ("\0$ -", "é日😀ÿ", "aš\u0261\U00010061")
"""The last holds symbols that share their low byte."""

Cases = Iterator[tuple[str, Case]]


def _case(rng: Random, pair: Pair, **options: int) -> Case:
    a, b = pair if rng.randrange(2) else pair[::-1]
    return {"a": a, "b": b, **options}


def _swapped(word: str, i: int, between: str = "") -> str:
    return word[:i] + word[i + 1] + between + word[i] + word[i + 2 :]


def _unrepeating(rng: Random, n: int) -> str:
    """No two neighbours are equal, so that every transposition changes the word."""
    word = [rng.choice("ACGT")]
    while len(word) < n:
        word.append(rng.choice("ACGT".replace(word[-1], "")))
    return "".join(word)


def _jumbled(rng: Random, alphabet: str) -> Pair:
    """Transpositions that may overlap, or have another edit between or beside their symbols."""
    a = b = structured_word(rng, rng.randint(2, rng.choice((4, 8, 14))), alphabet)
    for _ in range(rng.randint(1, 3)):
        between = random_word(rng, rng.choice((0, 0, 0, 1, 2)), alphabet)
        b = _swapped(b, rng.randrange(len(b) - 1), between)
    spot = rng.randrange(len(a))
    return rng.choice((a, a, a[:spot] + rng.choice(("", *alphabet)) + a[spot + 1 :])), b


def _near(rng: Random, pair: Pair, distance: int, **options: bool) -> Cases:
    for kind, step in _NEAR.items():
        if distance + step >= 0:
            yield kind, _case(rng, pair, cutoff=distance + step, **options)


def _band_edges(rng: Random, n: int, k: int) -> Iterator[Pair]:
    """Pairs k edits apart, whose best path runs along the middle or an edge of the band."""
    word, spots = random_word(rng, n, "ACGT"), set(rng.sample(range(n), k))
    yield word, "".join("x" if i in spots else c for i, c in enumerate(word))
    yield word, "".join("x" * (i in spots) + c for i, c in enumerate(word))
    yield word, rng.choice(("x" * k + word, word + "x" * k))
    yield "x" * (k // 2) + word, word + "y" * (k - k // 2)
    yield "x" + word + "x", "y" + word + "y" * (k - 1)  # no common end to strip


def _cutoffs(rng: Random) -> Cases:
    for a, b, cutoff in product(all_words("ab", 3), all_words("ab", 3), range(3)):
        yield "every tiny input, with a cutoff", {"a": a, "b": b, "cutoff": cutoff}
    for _ in range(120):
        a, b = pair = draw_pair(rng)
        yield from _near(rng, pair, edit_distance(a, b))
        if slack := abs(len(a) - len(b)):
            yield "a cutoff below the difference in length", _case(rng, pair, cutoff=slack - 1)
    for n in (2, 5, *BOUNDARIES[:12], 129):
        word = random_word(rng, n, "ACGT")
        for other in (word, "x" + word[1:], word[:-1] + "x", word[1:]):
            yield "a cutoff of 0", _case(rng, (word, other), cutoff=0)
    for cutoff in (*BOUNDARIES, 1000, 2**15, 2**16):
        yield "a cutoff far above the lengths", _case(rng, draw_pair(rng), cutoff=cutoff)
    for n in (33, 64, 65, 128, 257):
        for cutoff in (3, n - 1):
            yield "a distance far above a cutoff", _case(rng, ("a" * n, "b" * n), cutoff=cutoff)
    for k, lengths in (
        *((k, (12, 63, 64, 65, 129)) for k in (2, 3, 4, 7)),
        *((k, (64, 65, 80, 130)) for k in (15, 16, 31, 32, 33)),
        *((k, (66, 70, 129)) for k in (63, 64, 65)),
    ):
        for pair in _band_edges(rng, rng.choice(lengths), k):
            for cutoff in (k - 1, k):
                yield "a band that crosses a word's edge", _case(rng, pair, cutoff=cutoff)


def _transposed_pairs(rng: Random) -> Iterator[tuple[str, Pair]]:
    for pair in product(all_words("abc", 3), all_words("abc", 2)):
        yield "every tiny input", pair
    for pair in product(("aab", "aba", "abb", "abc", "abab"), all_words("abc", 3, shortest=3)):
        yield "every tiny input", pair
    for _ in range(200):
        yield "transpositions among other edits", _jumbled(rng, small_alphabet(rng))
    for _ in range(60):
        yield "unrelated strings", (random_word(rng, 9, "abc"), random_word(rng, 7, "abc"))
    for n in (40, 70, 140, 520):
        yield "long unrelated strings", (random_word(rng, n, "abc"), random_word(rng, n - 3, "abc"))
    for n in (2, 3, 5, *BOUNDARIES[:15]):
        word = _unrepeating(rng, n)
        for i in (0, n - 2):
            yield "a transposition at an end", (word, _swapped(word, i))
    for edge in (8, 16, 32, 64, 128, 192):
        word = "x" + _unrepeating(rng, edge + 4) + "x"
        other = "y" + word[1:-1] + "y"  # no common end to strip
        for i, between in ((edge - 2, ""), (edge - 1, ""), (edge, ""), (edge - 1, "z")):
            yield "a transposition across a word's edge", (word, _swapped(other, i, between))
    for n in (1, 2, 3, 7, 20):
        word = random_word(rng, 6, "ACGT")
        yield "edits between transposed symbols", (f"{word}xy{word}", f"{word}y{'z' * n}x{word}")
    for n in (4, 9, 64, 65, 130):
        yield "a run of transpositions", (periodic("abcd", n), periodic("badc", n))
    for n in (5, 27, 62, 130, 257):
        other = word = symbols(n)
        for i in range(0, n - 1, 3):
            other = _swapped(other, i)
        yield "many distinct symbols, transposed", (word, other)


def _transpositions(rng: Random) -> Cases:
    for kind, pair in _transposed_pairs(rng):
        for name in TRANSPOSING:
            yield kind, _case(rng, pair, **{name: True})
    for _, name in product(range(40), TRANSPOSING):
        a, b = _jumbled(rng, small_alphabet(rng))
        yield from _near(rng, (a, b), edit_distance(a, b, **{name: True}), **{name: True})
    for n, name in product((6, 66, 130), TRANSPOSING):
        word = "ab" + _unrepeating(rng, n) + "cd"
        yield from _near(rng, (word, _swapped(_swapped(word, 0), n + 2)), 2, **{name: True})


def hard(rng: Random) -> Cases:
    yield from _cutoffs(rng)
    yield from _transpositions(rng)
    for palette, _ in product(_PALETTES, range(12)):
        pair = _jumbled(rng, palette)
        for name, value in {"cutoff": rng.randint(1, 4), "osa": True, "damerau": True}.items():
            yield f"{name} on unusual symbols", _case(rng, pair, **{name: value})


def _cut_off(step: int, wide: bool, rng: Random, n: int) -> Planted:
    """Each x costs an edit, since the other string has none, and no more edits are needed."""
    word = random_word(rng, n, "ACGT")
    spots = set(rng.sample(range(n), min(n // 4, 300) if wide else 5))
    other = "".join("x" + c * (i % 2) if i in spots else c for i, c in enumerate(word))
    return Planted(_case(rng, (word, other), cutoff=len(spots) + step), len(spots))


def _transposed(name: str, rng: Random, n: int) -> Planted:
    """Each pair of symbols occurs once, and the other way round in b, so each costs an edit."""
    a = b = random_word(rng, n, "ACGT")
    spots = sorted([0, *rng.sample(range(1, n), 2), n], reverse=True)
    for spot, pair in zip(spots, ("st", "uv", "wx", "yz")):
        a, b = a[:spot] + pair + a[spot:], b[:spot] + pair[::-1] + b[spot:]
    return Planted({"a": a, "b": b, name: True}, len(spots))


SERIES = [
    Series("long strings at a small cutoff", partial(_cut_off, 0, False), 2**15),
    Series("long strings just past a small cutoff", partial(_cut_off, -1, False), 2**15),
    Series("long strings at a wide cutoff", partial(_cut_off, 0, True), 2**13),
    Series("long strings just past a wide cutoff", partial(_cut_off, -1, True), 2**13),
    *(Series(f"long similar strings, {n}", partial(_transposed, n), 2**12) for n in TRANSPOSING),
]
