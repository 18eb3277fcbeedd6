"""Matching with at most k mismatches, and no insertion or deletion."""

from collections.abc import Callable, Iterator
from operator import ne
from random import Random

from conformance.spec.answers import bag_of, integer, same_items
from conformance.spec.pictures.occurrences import near_starts
from conformance.spec.problem import Case, Kind, Planted, Problem, Relation, Series, TooCostlyError
from conformance.spec.problems import exact_inputs
from conformance.spec.problems.exact import POSITION_HABITS, empty_pattern, last_start
from conformance.spec.words import (
    BOUNDARIES,
    all_words,
    changed_at,
    periodic,
    random_word,
    spread_edits,
    symbols,
)


def _mismatches(text: str, pattern: str) -> list[int]:
    """At each start."""
    m = len(pattern)
    starts = range(len(text) - m + 1)
    if len(starts) * m > 10**7:
        raise TooCostlyError
    return [sum(map(ne, text[start : start + m], pattern)) for start in starts]


def hamming_match(text: str, pattern: str, k: int) -> list[int]:
    return [start for start, count in enumerate(_mismatches(text, pattern)) if count <= k]


def _search(text: str, pattern: str, k: int) -> Case:
    return {"text": text, "pattern": pattern, "k": k}


def _changed(word: str, spots: list[int] | range) -> str:
    for spot in spots:
        word = changed_at(word, spot, "TG")
    return word


def _draw(rng: Random) -> Case:
    case = exact_inputs.draw(rng)
    text, pattern = case["text"][:40], case["pattern"]
    for _ in range(rng.randrange(4) if text else 0):
        text = changed_at(text, rng.randrange(len(text)), rng.choice(pattern) + pattern)
    return _search(text, pattern, rng.randint(0, min(4, len(pattern) - 1)))


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    for text in all_words("ab", 4):
        for pattern in all_words("ab", 3, shortest=1):
            m = len(pattern)
            yield from (("every tiny input", _search(text, pattern, k)) for k in range(m))
            yield "k as large as the pattern", _search(text, pattern, m + rng.randrange(3))
    for m in (*range(3, 14), 16, 20, 25, 33, 50):
        for k in range(1, min(m, 7)):
            pattern = random_word(rng, m, "ACGT")
            for count in (k, k + 1):  # a seed survives the first, and may survive the second
                for kind, miss in (
                    ("mismatches spread evenly", spread_edits(pattern, count)),
                    ("all mismatches at one end", _changed(pattern, range(count))),
                    ("all mismatches at one end", _changed(pattern, range(m - count, m))),
                    ("mismatches anywhere", _changed(pattern, rng.sample(range(m), count))),
                ):
                    yield kind, _search(rng.choice((miss, f"T{miss}G", miss + miss)), pattern, k)
            yield "a window that hangs over an end", _search(pattern[1:] + pattern[:-1], pattern, k)
            gapped = pattern[: m // 2] + pattern[m // 2 + 1 :]
            yield "a copy with a gap", _search(f"T{gapped}GA", pattern, k)
            root = random_word(rng, rng.randint(1, 3))
            text = changed_at(periodic(root, 2 * m + 3), m)
            yield "hits that several seeds find", _search(text, periodic(root, m), k)
    for m in BOUNDARIES:
        pattern = random_word(rng, m, "ACGT")
        for spots in ([0], [m - 1], [0, m - 1], [31 % m, 32 % m, 64 % m]):
            for k in (len(spots) - 1, len(spots)):
                text = f"T{_changed(pattern, spots)}G"
                yield "a pattern that fills a word", _search(text, pattern, k)
        for k in (1, m - 1, m):
            yield "a count that fills a counter", _search("b" * (m + 1) + "a", "a" * m, k)
    for how_many in (5, 27, 62, 65, 129, 257):
        word = symbols(how_many)
        yield "many distinct symbols", _search(word[:-1] + word[:3], word, 1)
        yield "many distinct symbols", _search(word, word[-4:-1] + word[0], 1)


def _across_blocks(rng: Random, n: int) -> Planted:
    """Of the pattern, only its copies' symbols are in the text."""
    text, starts = list(random_word(rng, n, "xy")), []
    for edge in sorted({*(2**k for k in range(5, 24)), 100, 500, 1000, 5000, 10_000, 50_000}):
        if edge + 6 <= n:
            starts.append(edge - rng.randint(1, 5))
            text[starts[-1] : starts[-1] + 6] = changed_at("abcdef", rng.randrange(6), "z")
    return Planted(_search("".join(text), "abcdef", 1), starts)


def _long_pattern(rng: Random, m: int) -> Case:
    pattern = random_word(rng, m, "ACGT")
    return _search(f"AC{spread_edits(pattern, 3)}GT", pattern, 3)


def _long_near_miss(rng: Random, m: int) -> Case:
    pattern = random_word(rng, m, "ACGT")
    return _search(_changed(pattern, [m // 2, m - 2, m - 1]) + "A", pattern, 2)


def _within(limit: Callable[[int], int]) -> Callable[[Case, list[int]], list[int]]:
    return lambda case, _: hamming_match(case["text"], case["pattern"], limit(case["k"]))


def _with_exactly_k(case: Case, _: list[int]) -> list[int]:
    counts = _mismatches(case["text"], case["pattern"])
    return [start for start, count in enumerate(counts) if count == case["k"]]


def _overhanging(case: Case, starts: list[int]) -> list[int]:
    text, pattern, k = case["text"], case["pattern"], case["k"]
    late = range(max(0, last_start(case) + 1), len(text))[:999]
    return starts + [start for start in late if sum(map(ne, text[start:], pattern)) <= k]


PROBLEMS = [
    Problem(
        name="hamming-match",
        summary="every start at which the pattern has at most k mismatches, in any order",
        inputs={"text": Kind.STRING, "pattern": Kind.STRING, "k": Kind.INTEGER},
        objection=lambda case: "k must be 0 or more" if case["k"] < 0 else empty_pattern(case),
        oracle=hamming_match,
        read=bag_of(integer),
        judge=same_items,
        picture=near_starts,
        hard=_hard,
        draw=_draw,
        draws=2000,
        series=[
            Series("a long pattern", _long_pattern, top=2**16),
            Series("a near miss of a long pattern", _long_near_miss, top=2**16),
            Series("hits across block edges", _across_blocks, top=2**18),
            Series(
                "a hit at every position",
                lambda rng, n: Planted(_search("a" * n, "aba", 1), [*range(n - 2)]),
                top=2**16,
            ),
            Series(
                "long random text",
                lambda rng, n: _search(random_word(rng, n, "ACGT"), "GATTACAG", 2),
                top=2**16,
            ),
            Series(
                "a large k",
                lambda rng, m: _search(random_word(rng, m + 20), random_word(rng, m), m // 2),
                top=2**10,
            ),
        ],
        relations=[
            Relation(
                "reversal",
                lambda case: _search(case["text"][::-1], case["pattern"][::-1], case["k"]),
                lambda case, starts: [last_start(case) - start for start in starts],
            )
        ],
        habits={
            **POSITION_HABITS,
            "windows with exactly k mismatches are missed": _within(lambda k: k - 1),
            "windows with k + 1 mismatches are taken too": _within(lambda k: k + 1),
            "windows with fewer than k mismatches are missed": _with_exactly_k,
            "only exact occurrences are found": _within(lambda k: 0),
            "windows that run past the end of the text are taken too": _overhanging,
            "it returns the number of occurrences, not their starts": lambda _, hits: len(hits),
        },
        sizes=lambda case, starts: {
            "n": len(case["text"]),
            "m": len(case["pattern"]),
            "k": case["k"],
            "occ": len(starts) if isinstance(starts, list) else 0,
            "sigma": len({*case["text"], *case["pattern"]}),
        },
    )
]
