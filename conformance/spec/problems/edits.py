"""Edit distance, and matching within k edits."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from random import Random
from typing import Any

from conformance.spec.answers import bag_of, integer, items_in, row_of, same_items
from conformance.spec.faults import Fault, Way, side
from conformance.spec.pictures.alignments import approximate_hit, fewest_edits
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Relation, Series
from conformance.spec.problems import edit_options, exact_inputs
from conformance.spec.problems.alignment_inputs import decoy, draw_pair, edited, hard_pairs, shifted
from conformance.spec.problems.alignment_oracle import Scheme, best_score, table_rows
from conformance.spec.problems.edit_oracle import edit_distance
from conformance.spec.problems.exact import empty_pattern
from conformance.spec.words import BOUNDARIES, all_words, changed_at, random_word, spread_edits


def approximate_match(text: str, pattern: str, k: int) -> list[list[int]]:
    [last] = deque(table_rows(pattern, text, Scheme(0, -1, -1, free=["a-start"])), maxlen=1)
    return [[end, -int(score)] for end, score in enumerate(last) if -score <= k]


def _pair(pair: tuple[str, str]) -> Case:
    return {"a": pair[0], "b": pair[1]}


def _marked(rng: Random, n: int) -> Planted:
    """Each x costs an edit, since the other string has none, and no more edits are needed."""
    word = random_word(rng, n, "ACGT")
    spots = sorted(rng.sample(range(n), 5), reverse=True)
    other = word
    for i, spot in enumerate(spots):
        other = other[:spot] + "x" + other[spot + i % 2 :]
    return Planted({"a": word, "b": other}, len(spots))


def _hard_distances(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, _pair(pair)) for kind, pair in hard_pairs(rng, longest=256))
    for n in (*BOUNDARIES[6:15], 256):
        yield "a distance that fills a counter", _pair(("a" * n, "b" * n))
    for n in BOUNDARIES[6:12]:
        for _ in range(4):
            word = random_word(rng, n)
            yield "carries between words", _pair((word, edited(rng, word, 9, "ab")))
    yield from edit_options.hard(rng)


def _search(text: str, pattern: str, k: int) -> Case:
    return {"text": text, "pattern": pattern, "k": k}


def _draw_search(rng: Random) -> Case:
    case = exact_inputs.draw(rng)
    pattern = case["pattern"][:12]
    text = edited(rng, case["text"][:24], rng.randrange(4), pattern) or pattern
    return _search(text, pattern, rng.randint(0, min(4, len(pattern) - 1)))


def _hard_searches(rng: Random) -> Iterator[tuple[str, Case]]:
    for text in all_words("ab", 4):
        for pattern in all_words("ab", 3, shortest=1):
            for k in range(len(pattern)):
                yield "every tiny input", _search(text, pattern, k)
            yield (
                "k as large as the pattern",
                _search(text, pattern, len(pattern) + rng.randrange(3)),
            )
    for m in BOUNDARIES:
        pattern = random_word(rng, m, "ACGT")
        for k in (0, 1, 3, min(m // 2, 33)) if m < 100 else (2,):
            text = "TT" + edited(rng, pattern, (k + 1) // 2, "ACGT") + "GA"
            yield "a pattern that fills a word", _search(text, pattern, k)
        for spot in (0, m - 1):
            yield "a pattern that fills a word", _search(changed_at(pattern, spot), pattern, 1)
    for k in range(1, 10):
        pattern = random_word(rng, 2 * k + 6, "ACGT")
        texts = (pattern[k:], pattern[:-k], pattern[:3] + pattern[3 + k :], "x" * k + pattern[k:])
        for text in (*texts, pattern[: k + 3] + "x" * k + pattern[k + 3 :]):
            yield "all edits in one place", _search(text, pattern, k)
            yield "all edits in one place", _search(text, pattern, k - 1)
    for m in (8, 12, 16, 20, 25, 32, 40, 50, 70):
        for k in range(1, min(10, m // 2)):
            pattern = random_word(rng, m, "ACGT")
            yield "edits spread evenly", _search(f"T{spread_edits(pattern, k)}G", pattern, k)
    for m in BOUNDARIES[3:]:
        yield "a k that fills a counter", _search("bab", "a" * m, m)


def _across_blocks(overhang: int, rng: Random, n: int) -> Case:
    """Hits made longer by insertions, each this far over an edge at which code may cut its text."""
    text, hit = list(random_word(rng, n, "xy")), "GATzzCCA"
    for edge in {*(2**k for k in range(5, 24)), 100, 500, 1000, 5000, 10_000, 50_000}:
        if edge + overhang <= n:
            text[edge + overhang - len(hit) : edge + overhang] = hit
    return _search("".join(text), "GATCCA", 2)


def _long_pattern(rng: Random, m: int) -> Case:
    pattern = random_word(rng, m, "ACGT")
    return _search("AC" + edited(rng, pattern, 2, "ACGT") + "GT", pattern, 6)


def _objection(case: Case) -> str | None:
    if case.get("osa") and case.get("damerau"):
        return "osa and damerau are two kinds of transposition, so give only one"
    return "the cutoff must be 0 or more" if (case.get("cutoff") or 0) < 0 else None


def _read_distance(value: Any) -> int | None:
    return None if value in (None, inf) else integer(value)


def _certify_distance(case: Case, got: int | None) -> Fault | None:
    if got is None and case.get("cutoff") is None:
        return Fault("with no cutoff, the answer should be a whole number", Way.MALFORMED)
    return None


def _within(case: Case, answer: Answer) -> float:
    """The distance that an answer states. All the ways to say "above the cutoff" give infinity."""
    cutoff = case.get("cutoff")
    is_above = cutoff is not None and (answer in (None, -1) or answer > cutoff)
    return inf if is_above else answer


def _same_distance(case: Case, answer: Answer, expected: Answer) -> Fault | None:
    got, least = _within(case, answer), _within(case, expected)
    if got == least:
        return None
    if got == inf:
        return Fault("the distance is within the cutoff, and the answer says not", Way.TOO_HIGH)
    if least == inf:
        return Fault("the distance is above the cutoff, and the answer is not", Way.TOO_LOW)
    return Fault(f"the distance is too {'low' if got < least else 'high'}", side(got, least))


def _distance_with(**changes: bool) -> Callable[[Case, Answer], int]:
    return lambda case, _: edit_distance(case["a"], case["b"], **changes)


def _distance_of(change: Callable[[str], str]) -> Callable[[Case, Answer], int]:
    return lambda case, _: edit_distance(**case | _pair((change(case["a"]), change(case["b"]))))


def _when(name: str, habit: Callable[[Case, Answer], Answer]) -> Callable[[Case, Answer], Answer]:
    """A habit that shows only where this option is used."""
    return lambda case, right: right if case.get(name, False) is False else habit(case, right)


def _distance_picture(case: Case, got: Answer, expected: Answer) -> str:
    """Two rows cannot show a transposition."""
    return "" if case.get("osa") or case.get("damerau") else fewest_edits(case, got, expected)


def _same_ends(case: Case, got: Answer, expected: Answer) -> Fault | None:
    """With k >= m the empty prefix matches at end 0. Books differ on listing it, so both pass."""
    empty = [0, len(case["pattern"])]
    return same_items(case, got, expected if empty in got else [e for e in expected if e != empty])


def _distance_or_most(case: Case, distance: Answer) -> float:
    is_known = isinstance(distance, int | float)
    return max(1, distance if is_known else max(len(case["a"]), len(case["b"])))


PROBLEMS = [
    Problem(
        name="edit-distance",
        summary="the least number of substitutions, insertions and deletions that turn a into b",
        inputs={"a": Kind.STRING, "b": Kind.STRING},
        optional={
            "cutoff": (Kind.INTEGER, None),
            **dict.fromkeys(edit_options.TRANSPOSING, (Kind.TRUTH, False)),
        },
        objection=_objection,
        oracle=edit_distance,
        read=_read_distance,
        certify=_certify_distance,
        judge=_same_distance,
        picture=_distance_picture,
        hard=_hard_distances,
        draw=lambda rng: _pair(draw_pair(rng)),
        series=[
            Series("long similar strings", _marked, top=2**16),
            Series(
                "long random strings",
                lambda rng, n: _pair(
                    (random_word(rng, n, "ACGT"), random_word(rng, n - 3, "ACGT"))
                ),
                top=2**12,
            ),
            Series("a path far from the diagonal", lambda rng, n: _pair(shifted(rng, n)), 2**11),
            Series("a shared word off the best path", lambda rng, n: _pair(decoy(rng, n)), 2**11),
            Series("a long a", lambda rng, n: Planted(_pair(("a" * n + "b", "bc")), n + 1), 2**16),
            Series("a long b", lambda rng, n: Planted(_pair(("cb", "a" * n + "b")), n), 2**16),
            *edit_options.SERIES,
        ],
        relations=[
            Relation(
                "exchange and reversal",
                lambda case: case | _pair((case["b"][::-1], case["a"][::-1])),
                lambda _, distance: distance,
            )
        ],
        habits={
            "a substitution costs 2; it should cost 1": lambda case, _: (
                -best_score(case["a"], case["b"], Scheme(0, -2, -1))
            ),
            "UTF-8 bytes are compared; it should compare code points": _distance_of(
                lambda word: word.encode().decode("latin-1")
            ),
            "letter case is ignored": _distance_of(str.lower),
            "above the cutoff it gives the cutoff; it should give more, -1 or None": _when(
                "cutoff", lambda case, distance: min(distance, case["cutoff"])
            ),
            "a distance that equals the cutoff is taken to be above it": _when(
                "cutoff", lambda case, distance: distance + (distance == case["cutoff"])
            ),
            "this is optimal string alignment (osa); damerau allows edits between the two symbols "
            "of a transposition": _when("damerau", _distance_with(osa=True)),
            "this is the Damerau-Levenshtein distance (damerau); osa allows no edit between the "
            "two symbols of a transposition": _when("osa", _distance_with(damerau=True)),
            "a transposition costs 2; it should cost 1": _distance_with(),
            "this is optimal string alignment; if that is meant, add --fix osa=true": (
                _distance_with(osa=True)
            ),
            "this is the Damerau-Levenshtein distance; if that is meant, add --fix damerau=true": (
                _distance_with(damerau=True)
            ),
        },
        more_sizes={"d": _distance_or_most},
    ),
    Problem(
        name="approximate-match",
        summary="(end, least edit distance) for every end at which that is at most k",
        inputs={"text": Kind.STRING, "pattern": Kind.STRING, "k": Kind.INTEGER},
        objection=lambda case: "k must be 0 or more" if case["k"] < 0 else empty_pattern(case),
        oracle=approximate_match,
        read=bag_of(row_of(integer, integer)),
        judge=_same_ends,
        picture=approximate_hit,
        hard=_hard_searches,
        draw=_draw_search,
        draws=2000,
        series=[
            Series("a long pattern", _long_pattern, top=2**11),
            Series(
                "a long text",
                lambda rng, n: _search(random_word(rng, n, "ACGT") + "GATCA", "GATTCA", 1),
                2**16,
            ),
            Series("hits that end just past a block edge", partial(_across_blocks, 1), 2**16),
            Series("hits that start just before a block edge", partial(_across_blocks, 7), 2**16),
            Series("a hit at every end", lambda rng, n: _search("a" * n, "aba", 1), top=2**16),
        ],
        habits={
            "ends are inclusive; they should be exclusive": lambda _, hits: [
                [end - 1, edits] for end, edits in hits
            ],
            "the pairs are swapped; they should be (end, distance)": lambda _, hits: [
                hit[::-1] for hit in hits
            ],
            "matches with exactly k edits are missed": lambda case, hits: [
                hit for hit in hits if hit[1] < case["k"]
            ],
            "only the best matches are reported": lambda _, hits: [
                hit for least in sorted({d for _, d in hits})[:1] for hit in hits if hit[1] == least
            ],
        },
        more_sizes={"occ": items_in},
    ),
]
