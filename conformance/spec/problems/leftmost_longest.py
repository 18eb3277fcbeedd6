"""Many patterns without overlaps: from the left, the longest that starts first."""

from collections.abc import Callable, Iterator
from random import Random

from conformance.spec.answers import bag_of, integer, row_of, same_items
from conformance.spec.faults import Fault
from conformance.spec.pictures.occurrences import many_patterns
from conformance.spec.problem import Case, Kind, Planted, Problem, Relation, Series
from conformance.spec.problems import multi
from conformance.spec.problems.multi import Hits, multi_match
from conformance.spec.words import fibonacci, random_word, symbols

Rank = Callable[[int, int, int], tuple[int, ...]]
"""From a hit's start, end and pattern index. The lowest is taken first."""


def _apart(text: str, patterns: list[str], rank: Rank, gap: int = 0) -> Hits:
    """Each occurrence in turn, unless it starts before the end of the last that was taken."""
    spans = [(start, start + len(patterns[i]), i) for start, i in multi_match(text, patterns)]
    hits, free = [], 0
    for start, end, i in sorted(spans, key=lambda span: rank(*span)):
        if start >= free:
            hits.append([start, i])
            free = end + gap
    return hits


def _leftmost_longest(start: int, end: int, i: int) -> tuple[int, ...]:
    return start, -end, i


def leftmost_longest_match(text: str, patterns: list[str]) -> Hits:
    return _apart(text, patterns, _leftmost_longest)


def _named_like(case: Case, got: Hits, expected: Hits) -> Hits:
    """The right hits, each under whichever of equal patterns the answer chose."""
    patterns = case["patterns"]
    chosen = {(start, patterns[i]): i for start, i in got if 0 <= i < len(patterns)}
    return [[start, chosen.get((start, patterns[i]), i)] for start, i in expected]


def _judge(case: Case, got: Hits, expected: Hits) -> Fault | None:
    known = all(0 <= i < len(case["patterns"]) for _, i in expected)  # a habit's may not be
    return same_items(case, got, _named_like(case, got, expected) if known else expected)


def _many(text: str, patterns: list[str]) -> Case:
    return {"text": text, "patterns": patterns}


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from multi.hard_searches(rng)
    for m in (*range(4, 13), 17, 33, 65):
        word = symbols(m - 1)[:60].ljust(m - 1, "a") + "Y"
        for cut in {1, 2, m // 2, m - 2}:
            head, tail, inside = word[:cut], word[cut:], word[1 : cut + 1]
            for kind, text, patterns in (
                ("a later start that ends first", word, [word, inside]),
                ("a longer pattern that starts later", word, [word[: cut + 1], tail]),
                ("a long pattern that fails late", word[:-1] + "Z", [word, head, tail[:-1]]),
                ("a long pattern that fails late", word[:-1] + word, [word, inside, word[-2]]),
                ("a text that ends inside a pattern", word[:-1], [word, head, tail[:-1]]),
                ("hits that touch", word + word, [head, tail]),
                ("a hit inside the one before", word + tail, [word, tail, tail + tail[0]]),
            ):
                yield kind, _many(text, patterns)
                yield kind, _many(f"Z{text}Z", patterns[::-1])


def _across_blocks(rng: Random, n: int) -> Planted:
    """A cut inside a hit would leave the shorter pattern, or the one that starts later."""
    text = list(random_word(rng, n, "xy"))
    edges = sorted({*(2**k for k in range(5, 24)), 100, 500, 1000, 5000, 10_000, 50_000})
    starts = [edge - 2 for edge in edges if edge + 2 <= n]
    for start in starts:
        text[start : start + 4] = "abcd"
    return Planted(_many("".join(text), ["ab", "abcd", "cd"]), [[start, 1] for start in starts])


def _long_pattern(rng: Random, m: int) -> Planted:
    word = "x" + random_word(rng, m, "ACGT") + "y"
    return Planted(_many(word[:-1] + word, ["x", word]), [[0, 0], [m + 1, 1]])


def _taking(rank: Rank, gap: int = 0) -> Callable[[Case, Hits], Hits]:
    return lambda case, _: _apart(case["text"], case["patterns"], rank, gap)


def _longest_at_each_start(case: Case, _: Hits) -> Hits:
    hits = sorted(multi_match(**case), key=lambda hit: len(case["patterns"][hit[1]]))
    return list({hit[0]: hit for hit in hits}.values())


PROBLEMS = [
    Problem(
        name="leftmost-longest-match",
        summary="(start, pattern index) of the longest pattern that starts first, and so on "
        "after its end; of equal patterns, any",
        inputs={"text": Kind.STRING, "patterns": Kind.STRINGS},
        objection=multi.empty_patterns,
        oracle=leftmost_longest_match,
        read=bag_of(row_of(integer, integer)),
        judge=_judge,
        picture=lambda case, got, hits: many_patterns(case, got, _named_like(case, got, hits)),
        hard=_hard,
        draw=multi.draw_search,
        draws=2000,
        series=[
            Series(
                "hits that touch",
                lambda rng, n: Planted(
                    _many("aaa" * n, ["aa", "aaa"]), [[3 * i, 1] for i in range(n)]
                ),
                top=2**15,
            ),
            Series("hits across block edges", _across_blocks, top=2**18),
            Series("a long pattern", _long_pattern, top=2**16),
            Series("many patterns", multi.many_words, top=2**14),
            Series(
                "a long Fibonacci word",
                lambda rng, n: _many(fibonacci(n), [fibonacci(n // 5), "abaabab", "baa", "bb"]),
                top=2**14,
            ),
        ],
        relations=[
            Relation(
                "the patterns in reverse order",
                lambda case: _many(case["text"], case["patterns"][::-1]),
                lambda case, hits: [[start, len(case["patterns"]) - 1 - i] for start, i in hits],
            )
        ],
        habits={
            **multi.HIT_HABITS,
            "every occurrence is reported; for that, check multi-match": lambda case, _: (
                multi_match(**case)
            ),
            "at a start, the first listed pattern wins; the longest should": _taking(
                lambda start, end, i: (start, i)
            ),
            "at a start, the last listed pattern wins; the longest should": _taking(
                lambda start, end, i: (start, -i)
            ),
            "at a start, the shortest pattern wins; the longest should": _taking(
                lambda start, end, i: (start, end)
            ),
            "the hit that ends first wins; the one that starts first should": _taking(
                lambda start, end, i: (end, start)
            ),
            "hits overlap; the search should go on after the end of each": _longest_at_each_start,
            "a hit that starts where the last one ends is missed": _taking(_leftmost_longest, 1),
            "a hit may start on the last symbol of the one before": _taking(_leftmost_longest, -1),
        },
        sizes=multi.sizes,
    )
]
