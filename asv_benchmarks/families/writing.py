"""Families with the symbols of writing: English-like text, and thousands of ideographs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from asv_benchmarks.family import BOTH, EQUAL, N_ALONE, ONLY_N, Family, Growth, Symbols
from asv_benchmarks.texts import IDEOGRAPHS, english_text, random_text, vocabulary

Text = Callable[[int], str]
Make = Callable[[int, int], dict[str, Any]]

_SEARCHES = ("multi-match", "leftmost-longest-match")
_TRIES = ("failure-links", "trie-edges")
_SUFFIXES = ("suffix-array", "lcp-array", "longest-repeat")
_PAIRS = ("edit-distance", "longest-common-subsequence")
# Thousands of symbols need one long input. The other is short, or a product would be too slow.
_SHORT_PATTERN = Growth("m = n/16", lambda size: (size, max(2, size // 16)))
_SHORT_B = Growth("m = n/96", lambda size: (size, max(2, size // 96)))
_SHORT_TEXT = Growth("n = m/64", lambda size: (max(2, size // 64), size), top=2**14)


def _ideographs(n: int) -> str:
    return random_text(n, IDEOGRAPHS)


def _with_own_end(text: Text, n: int, m: int) -> dict[str, Any]:
    return {"text": (whole := text(n)), "pattern": whole[-m:]}


def _in_pieces(text: Text, n: int, m: int) -> dict[str, Any]:
    whole = text(n)
    return {"texts": [whole[: n // 2], whole[n // 2 :]], "pattern": whole[-m:]}


def _revised(text: Text, n: int, m: int) -> dict[str, Any]:
    """b has m symbols from all over a, and in each 16 of them the first has moved to the end."""
    a = text(n)
    b = a[:: max(1, n // m)][:m]
    return {"a": a, "b": "".join(b[i + 1 : i + 16] + b[i] for i in range(0, len(b), 16))}


def _on_text(
    name: str, why: str, text: Text, symbols: Symbols, search: Growth, pair: Growth, pair_size: int
) -> Iterator[Family]:
    def family(problems: tuple[str, ...], make: Make, growth: Growth, size: int = 4096) -> Family:
        return Family(name, problems, why, make, (growth,), size, symbols=symbols)

    yield family(("exact-match", "first-match"), partial(_with_own_end, text), search)
    yield family(("collection-match",), partial(_in_pieces, text), search)
    yield family(_SUFFIXES, lambda n, m: {"text": text(n)}, ONLY_N)
    yield family(_PAIRS, partial(_revised, text), pair, pair_size)


def _dictionary(m: int) -> list[str]:
    """The commonest words of two letters or more, to about this total length."""
    words = []
    for word in (word for word in vocabulary() if len(word) > 1):
        words.append(word)
        if (m := m - len(word)) <= 0 and len(words) > 1:
            break
    return words


def _fan(m: int) -> list[str]:
    """Each of m/4 symbols starts one pattern, and ends another after the same first symbol."""
    hub, *spokes = dict.fromkeys(_ideographs(len(IDEOGRAPHS)) + IDEOGRAPHS)
    spokes = spokes[: max(2, m // 4)]
    return [word for i, c in enumerate(spokes) for word in (hub + c, c + spokes[i // 2])]


def _among_fan(n: int, m: int) -> dict[str, Any]:
    patterns = _fan(m)
    text = "".join(patterns[i * 7919 % len(patterns)] for i in range(n // 2 + 1))
    return {"text": text[:n], "patterns": patterns}


_WORDS = "The commonest words of English-like text: they share starts and ends, and hit often."
_FAN = (
    "The root of the trie and one node below it have thousands of children, so a list of them is "
    "slow to search, and a full row for each node slow to fill."
)

FAMILIES = [
    *_on_text(
        "english",
        "English-like text, with words by Zipf's law: uneven letters, and many short repeats.",
        english_text,
        Symbols.PROSE,
        search=N_ALONE,
        pair=EQUAL,
        pair_size=96,
    ),
    *_on_text(
        "random-4096",
        "Random text over 4,096 ideographs: whatever is done for each distinct symbol shows.",
        _ideographs,
        Symbols.THOUSANDS,
        search=_SHORT_PATTERN,
        pair=_SHORT_B,
        pair_size=3072,
    ),
    Family(
        "english",
        _SEARCHES,
        _WORDS,
        lambda n, m: {"text": english_text(n), "patterns": _dictionary(m)},
        (replace(BOTH, unfilled="l"),),
        symbols=Symbols.PROSE,
    ),
    Family(
        "english",
        _TRIES,
        _WORDS,
        lambda n, m: {"patterns": _dictionary(m)},
        (replace(ONLY_N, top=2**15, unfilled="l"),),
        symbols=Symbols.PROSE,
    ),
    Family("fan-out", _SEARCHES, _FAN, _among_fan, (_SHORT_TEXT,), 8192, symbols=Symbols.THOUSANDS),
    Family(
        "fan-out",
        _TRIES,
        _FAN,
        lambda n, m: {"patterns": _fan(m)},
        (replace(ONLY_N, top=_SHORT_TEXT.top),),
        size=8192,
        symbols=Symbols.THOUSANDS,
    ),
]
