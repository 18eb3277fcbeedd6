"""Families for matching with mismatches, and for many patterns without overlaps."""

from dataclasses import replace
from typing import Any

from asv_benchmarks.family import BOTH, M_ALONE, N_ALONE, Family
from asv_benchmarks.texts import LAMBDA_LENGTH, lambda_genome, random_text

_K = 2


def _near_own_end(text: str, m: int) -> dict[str, Any]:
    """The pattern is the end of the text, with a mismatch in its middle."""
    word = text[-m:]
    return {"text": text, "pattern": word[: m // 2] + "N" + word[m // 2 + 1 :], "k": _K}


def _dictionary(n: int, m: int) -> dict[str, Any]:
    """Windows from all over the text, each with its first half."""
    text, length = random_text(n), min(12, m, n)
    windows = [text[i * 7919 % (n - length + 1) :][:length] for i in range(max(1, m // 18))]
    return {"text": text, "patterns": windows + [word[: (length + 1) // 2] for word in windows]}


FAMILIES = [
    Family(
        "xxyyy",
        ("hamming-match",),
        "X...XYYY in X^n with k = 2: every seed but the last hits everywhere, and each window "
        "fails only at its end.",
        lambda n, m: {"text": "X" * n, "pattern": ("X" * m + "Y" * (_K + 1))[-m:], "k": _K},
        size=256,
        answer=lambda n, m: [] if m > _K else list(range(n - m + 1)),
    ),
    Family(
        "all-a",
        ("hamming-match",),
        "A^m in A^n: every start is a hit, so comparing each afresh costs nm.",
        lambda n, m: {"text": "A" * n, "pattern": "A" * m, "k": _K},
        (BOTH, N_ALONE),
        size=256,
        answer=lambda n, m: list(range(n - m + 1)),
    ),
    Family(
        "random-4",
        ("hamming-match",),
        "Random DNA: the average case, where a window fails early and a long seed is rare.",
        lambda n, m: _near_own_end(random_text(n), m),
    ),
    Family(
        "lambda",
        ("hamming-match",),
        "A real genome, phage lambda, and a stretch of it with one mismatch.",
        lambda n, m: _near_own_end(lambda_genome()[:n], m),
        (replace(BOTH, top=LAMBDA_LENGTH), replace(N_ALONE, top=LAMBDA_LENGTH)),
    ),
    Family(
        "xxxxy",
        ("leftmost-longest-match",),
        "X and XXXXY in X^n: each hit is settled only when the long pattern fails, so going back "
        "to the end of the hit costs nm.",
        lambda n, m: {"text": "X" * n, "patterns": ["X" * (m - 1) + "Y", "X"]},
        size=256,
        answer=lambda n, m: [[start, 1] for start in range(n)],
    ),
    Family(
        "all-a",
        ("leftmost-longest-match",),
        "A^m in A^n: it occurs at every start, and only one in m is reported.",
        lambda n, m: {"text": "A" * n, "patterns": ["A" * m]},
        (BOTH, N_ALONE),
        size=256,
        answer=lambda n, m: [[start, 0] for start in range(0, n - m + 1, m)],
    ),
    Family(
        "random-4",
        ("leftmost-longest-match",),
        "Many short patterns in random DNA, so trying each at every start is slow.",
        _dictionary,
        (replace(BOTH, unfilled="l"), N_ALONE, M_ALONE),
        size=256,
    ),
]
