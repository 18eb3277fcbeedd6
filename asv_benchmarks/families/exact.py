"""Families for exact matching and its tables."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from asv_benchmarks.family import BOTH, M_ALONE, N_ALONE, ONLY_N, ROOT, Family, Growth
from asv_benchmarks.texts import (
    ALPHABETS,
    LAMBDA_LENGTH,
    fibonacci_word,
    lambda_genome,
    random_text,
)

_MATCHING = ("exact-match", "first-match")


def _pair(text: str, pattern: str) -> dict[str, Any]:
    return {"text": text, "pattern": pattern}


def _with_own_end(text: str, m: int) -> dict[str, Any]:
    """The pattern ends the text, so a search for the first hit has far to go."""
    return _pair(text, text[-m:])


def _random(sigma: int) -> Family:
    return Family(
        f"random-{sigma}",
        _MATCHING,
        f"Random text over {sigma} symbols: the average case, where skipping pays as they grow.",
        lambda n, m: _with_own_end(random_text(n, ALPHABETS[sigma]), m),
        growths=(N_ALONE, BOTH, M_ALONE),
        size=4096,
    )


def _tables(name: str, why: str, word: Callable[[int], str]) -> list[Family]:
    def with_alphabet(n: int, m: int) -> dict[str, Any]:
        return {"pattern": word(m), "alphabet": "".join(sorted(set(word(m))))}

    return [
        Family(
            name,
            ("failure-function", "good-suffix-shifts"),
            why,
            lambda n, m: {"pattern": word(m)},
            (ONLY_N,),
            size=512,
        ),
        Family(name, ("automaton-table",), why, with_alphabet, (ONLY_N,), size=256),
        Family(
            name,
            ("shift-and-matrix",),
            why,
            lambda n, m: _pair(word(n), word(m)),
            (BOTH, N_ALONE),
            size=128,
        ),
    ]


def _on_lambda(growth: Growth) -> Growth:
    return replace(growth, top=min(growth.top, LAMBDA_LENGTH))


FAMILIES = [
    Family(
        "xxxxy",
        _MATCHING,
        "XXXXY in X^n: from the left, every start matches up to the last symbol.",
        lambda n, m: _pair("X" * n, "X" * (m - 1) + "Y"),
        (BOTH, N_ALONE, M_ALONE, ROOT),
        size=512,
    ),
    Family(
        "yxxxx",
        _MATCHING,
        "YXXXX in X^n: from the right, every start matches up to the last symbol, and shifts by 1.",
        lambda n, m: _pair("X" * n, "Y" + "X" * (m - 1)),
        size=512,
    ),
    Family(
        "all-a",
        _MATCHING,
        "A^m in A^n: every start is a hit, so comparing each hit afresh costs nm.",
        lambda n, m: _pair("A" * n, "A" * m),
        (BOTH, N_ALONE, M_ALONE, ROOT),
        size=512,
    ),
    Family(
        "fibonacci",
        _MATCHING,
        "Fibonacci words have the most nested borders, so the longest chains of fall-backs.",
        lambda n, m: _pair(fibonacci_word(n), fibonacci_word(m - 1) + "C"),
    ),
    Family(
        "disjoint",
        _MATCHING,
        "The text holds no symbol of the pattern: the best case, where shifts of m cost n/m.",
        lambda n, m: _pair("X" * n, "Y" * m),
        (Growth("m = ∛n", lambda size: (size, max(2, round(size ** (1 / 3))))), N_ALONE),
    ),
    *map(_random, ALPHABETS),
    Family(
        "lambda",
        _MATCHING,
        "A real genome, phage lambda: four symbols, so short shifts, with uneven composition.",
        lambda n, m: _with_own_end(lambda_genome()[:n], m),
        growths=(_on_lambda(N_ALONE), _on_lambda(BOTH), M_ALONE),
        size=LAMBDA_LENGTH,
    ),
    *_tables("all-a", "Every prefix of A^m is a border.", lambda m: "A" * m),
    *_tables("xxxxy", "The last symbol fails at every border.", lambda m: "X" * (m - 1) + "Y"),
    *_tables("fibonacci", "Fibonacci words have the most nested borders.", fibonacci_word),
    *_tables("random-26", "Many symbols, so wide tables.", lambda m: random_text(m, ALPHABETS[26])),
]
