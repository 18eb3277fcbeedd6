"""Pairs of strings and score schemes that strain an aligner, by kind of fault."""

from collections.abc import Callable, Iterator
from enum import Flag, auto
from random import Random

from conformance.spec.problem import Case
from conformance.spec.words import (
    all_words,
    changed_at,
    periodic,
    random_word,
    small_alphabet,
    spread_edits,
    structured_word,
    symbols,
)

ENDS = ("a-start", "a-end", "b-start", "b-end")
Pair = tuple[str, str]


class Extra(Flag):
    """What a problem's cases may have beyond three scores."""

    NONE = 0
    GAP_OPEN = auto()
    MATRIX = auto()
    FREE = auto()
    TENTHS = auto()
    """Scores that binary fractions cannot hold."""


# Customary schemes, and those in which one kind of column outweighs the others.
_SCHEMES = (
    *((1, -1, -1), (1, -1, -2), (2, -1, -2), (0, -1, -1), (1, 0, -1), (2, -3, -5), (5, -4, -8)),
    *((4, -2, -1), (9, -1, -1), (1, -5, -1), (3, -9, -2), (1, -1, -9), (3, 1, -2), (1, 0, 0)),
)


def edited(rng: Random, word: str, edits: int, alphabet: str) -> str:
    """The word after substitutions, swaps, and gaps short and long."""
    for _ in range(edits):
        i = rng.randint(0, len(word))
        removed, added = rng.choice(((1, 1), (1, 0), (0, 1), (3, 0), (0, 3), (2, 3), (2, -1)))
        new = word[i : i + 2][::-1] if added < 0 else random_word(rng, added, alphabet)
        word = word[:i] + new + word[i + removed :]
    return word


def draw_pair(rng: Random) -> Pair:
    alphabet = small_alphabet(rng)
    a = structured_word(rng, rng.randint(1, rng.choice((3, 6, 12))), alphabet)
    shape = rng.randrange(4)
    if shape == 0:
        return a, random_word(rng, rng.randint(1, 7), alphabet)
    b = edited(rng, a, rng.randint(1, 3), alphabet) or alphabet[0]
    if shape == 1:  # a shared core between different flanks
        before, after = (random_word(rng, rng.randrange(4), alphabet + "z") for _ in range(2))
        a, b = rng.choice(((before + a, b + after), (before + a + after, b)))
    return (a, b) if rng.randrange(2) else (b, a)


def scores(rng: Random, pair: Pair, extras: Extra) -> Case:
    """A case with a scheme."""
    match, mismatch, gap = rng.choice(_SCHEMES)
    if rng.randrange(2):
        match, mismatch, gap = rng.randint(1, 6), -rng.randint(0, 6), -rng.randint(1, 6)
    case: Case = {"a": pair[0], "b": pair[1], "match": match, "mismatch": mismatch, "gap": gap}
    if Extra.FREE in extras:
        case["free"] = [end for end in ENDS if rng.randrange(2)]
    if Extra.GAP_OPEN in extras and rng.randrange(5) < 2:
        case["gap_open"] = -rng.choice((1, 1, 2, 3, 5, 10))
    if Extra.MATRIX in extras and rng.randrange(6) == 0 and 0 < len(set("".join(pair))) < 10:
        used = sorted(set("".join(pair)))
        table = {x: {y: rng.randint(-5, 2) + 4 * (x == y) for y in used} for x in used}
        symmetric = {x: {y: table[min(x, y)][max(x, y)] for y in used} for x in used}
        case["matrix"] = symmetric if rng.randrange(2) else table
    if rng.randrange(8) == 0:
        parts = (0.5, 0.25, 0.75, *((0.1, 0.3) if Extra.TENTHS in extras else ()))
        for name in ("match", "mismatch", "gap", "gap_open"):
            if case.get(name) and rng.randrange(3):
                case[name] = round(
                    case[name] + rng.choice(parts) * (1 if case[name] > 0 else -1), 2
                )
    return case


def hard_pairs(rng: Random, longest: int) -> Iterator[tuple[str, Pair]]:
    for a in all_words("ab", 4):
        for b in all_words("ab", 3):
            yield "every tiny input", (a, b)
    for a in all_words("abc", 3, shortest=2):
        for b in all_words("abc", 2, shortest=1):
            yield "every tiny input", rng.choice(((a, b), (b, a)))
    for n in (n + step for n in (8, 16, 32, 64, 128, 256) for step in (-1, 0, 1) if n <= longest):
        kind = "a length that fills a vector" if n < 40 else "a length that fills a word"
        word = random_word(rng, n, "ACGT")
        for _ in range(6 if n < 40 else 1):
            yield kind, rng.choice(((word, edited(rng, word, 3, "ACGT")), (word[3:] + "AC", word)))
        if n < 100:
            yield kind, (word, random_word(rng, n, "ACGT"))
            yield kind, ("a" * n, changed_at("a" * n, n - 1))
            yield kind, (periodic("ab", n), periodic("ba", n))
    for n in (9, 17, 33, 63, 64, 65, 100, 130, 257, 290):
        word = random_word(rng, n, "ACGT")
        for short in (word[:1], word[-2:], word[n // 2 :][:4], word[:3] + word[-3:], "N", ""):
            yield "very unequal lengths", (word, short)
            yield "very unequal lengths", (short, word)
    for n in (4, 7, 12, 20, 35):
        core = random_word(rng, n + 6, "ACGT")
        yield "a path far from the diagonal", ("x" * n + core, core + "y" * n)
        yield "a path far from the diagonal", (core + "y" * n, "x" * n + core)
        yield "an insertion beside a deletion", (f"AC{'x' * n}GT", f"AC{'y' * n}GT")
        yield "one long gap", (core + "x" * n + core, core + core)
        yield "one long gap", (core + core, core + "x" * n + core)
    for n in (6, 12, 22, 34):
        short, long = random_word(rng, n, "ACGT"), random_word(rng, 3 * n // 2, "xy")
        yield "a shared word off the best path", (short + long, long + short)
        yield "a shared word off the best path", (short + "x" * len(long), "x" * len(long) + short)
        longer = random_word(rng, 2 * n, "ACGT")
        yield "a shared word off the best path", (short + longer, spread_edits(longer, 4) + short)
    for how_many in (5, 27, 62, 130, 257, 300):
        word = symbols(how_many)
        yield "many distinct symbols", (word, word[-6:-3] + word[-2:])
        yield "many distinct symbols", (word[:2] + word[-1], word)
        yield "many distinct symbols", (word, word[-1] + word[1:4])


def _overflows(rng: Random, extras: Extra) -> Iterator[tuple[str, Case]]:
    """Totals just past 8, 16 and 32 bits, upwards and downwards, from scores that fit."""
    for total, sizes in (
        (2**7, (4, 20)),
        (2**8, (9,)),
        (2**15, (100, 120, 1000)),
        (2**16, (250, 3000)),
        (2**24, (10**6 + 1,)),
        (2**31, (10**8,)),
        (2**32, (10**9,)),
    ):
        for size in sizes:
            n = total // size + rng.randint(2, 9) + total // size // 5
            kind = "a total that overflows" + " 32 bits" * (total >= 2**31)
            word = random_word(rng, n, "ACGT")
            shapes = [("A" * n, "C", 1, -1, -size), ("C", "A" * n, 1, -1, -size)]
            shapes += [(word + "A", word[-3:], 2, -3, -size), (word[:3], word + "A", 2, -3, -size)]
            for edge in ("A" * (total // size + past) for past in (3, 10)):
                scheme = size + size // 5 + 1, -1, -size  # the edge overflows, and matches return
                shapes += [(edge, "AA", *scheme), ("AA", edge, *scheme)]
            if n < 100:
                shapes += [(word, edited(rng, word, 1, "AC"), size, -1, -2)]
                shapes += [("A" * n, "C" * n, 1, -size, -size)]
            elif size == 120:
                shapes += [(word[:280], word[:280], size, -1, -2)]
            for a, b, match, mismatch, gap in shapes:
                case: Case = {"a": a, "b": b, "match": match, "mismatch": mismatch, "gap": gap}
                case |= {"free": []} if Extra.FREE in extras else {}
                yield kind, case
                if Extra.GAP_OPEN in extras and len(a) * len(b) < 5000:
                    yield kind, {**case, "gap_open": -rng.choice((1, size // 4))}


def _unusual_schemes(rng: Random, extras: Extra) -> Iterator[tuple[str, Case]]:
    """Scores under which a shortcut that customary ones allow gives a wrong answer."""

    def scored(a: str, b: str, *scheme: float) -> Case:
        return plain(scores(rng, (a, b), extras)) | dict(zip(("match", "mismatch", "gap"), scheme))

    for total in (bound + step for bound in (2**7, 2**8, 2**15, 2**16) for step in (-1, 0)):
        yield "a total at the edge of a counter", scored("a", "a", total, -1, -1)
    for n in (20, 70, 290):
        ends, spread = "AC", f"A{'x' * n}C"
        for pair, free in (((ends, spread), ENDS[:2]), ((spread, ends), ENDS[2:])):
            fitting = {"free": list(free)} if Extra.FREE in extras else {}
            yield "a long gap that pays", scored(*pair, 2 * n, -n, -1) | fitting
    # Few decimals where the answer is a score, so that rounding it for show is no fault.
    for unit in (2**-3, *((1e-3, 1e-5) if Extra.TENTHS in extras else (2**-9, 2**-16))) * 10:
        scheme = (round(score * unit, 16) for score in rng.choice(_SCHEMES))
        yield "fine fractions", scored(*draw_pair(rng), *scheme)
    for _ in range(150 * (Extra.GAP_OPEN in extras)):
        a, b = (random_word(rng, rng.randint(8, 18), "ACGT") for _ in range(2))
        case = scored(a, b, rng.randint(4, 9), -rng.randint(3, 9), -1)
        yield "many gaps in one alignment", case | {"gap_open": -rng.randint(2, 6)}
    for n in (4, 6, 9, 30, 70) * 3 * (Extra.MATRIX in extras):
        word, short = random_word(rng, n, "ACGT"), random_word(rng, rng.randint(1, 2), "ACGT")
        for pair in ((word[:12], word[:12]), (word, short), (short, word)):
            matrix = {x: {y: 1 if x == y else rng.randint(-4, 6) for y in "ACGT"} for x in "ACGT"}
            yield "a matrix with no best diagonal", scored(*pair, 1, -1, -1) | {"matrix": matrix}


def shifted(rng: Random, n: int) -> Pair:
    """The best path runs a quarter of the length off the diagonal, where a fixed band ends."""
    core = random_word(rng, n, "ACGT")
    pair = "x" * (n // 4) + core, core + "y" * (n // 4)
    return pair if rng.randrange(2) else (pair[1], pair[0])


def decoy(rng: Random, n: int) -> Pair:
    """The only long word that both hold is off the best path, which misleads code that anchors."""
    width = min(n // 4, 128)
    word, left, right = (random_word(rng, k, "ACGT") for k in (width, n // 2, n // 2))
    blurred = spread_edits(left + right, n // 10)
    pair = left + word + right, rng.choice((word + blurred, blurred + word))
    return pair if n.bit_length() % 2 else (pair[1], pair[0])


def plain(case: Case) -> Case:
    """With whole scores and no optional input, so that every target meets the pair."""
    kept = {name: value for name, value in case.items() if name not in ("gap_open", "matrix")}
    return kept | {name: int(case[name]) for name in ("match", "mismatch", "gap")}


def hard(extras: Extra, longest: int = 128) -> Callable[[Random], Iterator[tuple[str, Case]]]:
    def cases(rng: Random) -> Iterator[tuple[str, Case]]:
        for kind, pair in hard_pairs(rng, longest):
            case = scores(rng, pair, extras)
            yield kind, plain(case)
            yield kind, scores(rng, pair, extras) if len(pair[0]) * len(pair[1]) < 200 else case
        yield from _overflows(rng, extras)
        yield from _unusual_schemes(rng, extras)

    return cases


def in_mode(rng: Random, case: Case) -> Case:
    """For a local or semiglobal table. Books differ on whether a free end changes a cell, so
    only starts are drawn."""
    starts = rng.choice((ENDS[:1], ENDS[2:3], ENDS[::2]))
    return case | ({"local": True} if rng.randrange(5) < 2 else {"free": list(starts)})


def hard_tables(rng: Random) -> Iterator[tuple[str, Case]]:
    extras = Extra.MATRIX | Extra.TENTHS
    cases = list(hard(extras, longest=32)(rng))
    yield from cases
    for kind, case in cases:
        size = len(case["a"]) + len(case["b"])
        if size <= 2:
            modes: list[Case] = [{"local": True}, *({"free": [start]} for start in ENDS[::2])]
            yield from ((kind, case | mode) for mode in modes)
        elif size < 400 and rng.randrange(3) == 0:
            yield f"{kind}, with a free start", in_mode(rng, case)
    for _ in range(400):
        yield "a free start", in_mode(rng, scores(rng, draw_pair(rng), extras))
