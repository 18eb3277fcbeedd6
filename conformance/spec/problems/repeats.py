"""What texts have in common, and what one text repeats."""

from collections.abc import Iterator
from random import Random

from conformance.spec.answers import bag_of, brief, same_items, string
from conformance.spec.collisions import colliding_pairs
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    Planted,
    Problem,
    Relation,
    Series,
    TooCostlyError,
)
from conformance.spec.problems import text_inputs
from conformance.spec.words import (
    BOUNDARIES,
    all_words,
    changed_at,
    fibonacci,
    random_word,
    small_alphabet,
    structured_word,
    text_around,
    thue_morse,
)


def longest_common_substring(texts: list[str]) -> str:
    """At each start of the shortest text, try for one symbol more than the best so far."""
    shortest, best = min(texts, key=len), ""
    if len(shortest) * sum(map(len, texts)) > 3 * 10**8:
        raise TooCostlyError
    for start in range(len(shortest)):
        for end in range(start + len(best) + 1, len(shortest) + 1):
            if not all(shortest[start:end] in text for text in texts):
                break
            best = shortest[start:end]
    return best


def maximal_repeats(text: str) -> list[str]:
    """The words whose occurrences differ both in the symbol before and in the symbol after."""
    repeats, work = [], 0
    words = [(0, list(range(len(text))))]  # each repeated word, as its length and its starts
    for length, starts in words:
        if (work := work + len(starts)) > 700_000:
            raise TooCostlyError
        by_next: dict[str, list[int]] = {}
        for start in starts:
            by_next.setdefault(text[start + length : start + length + 1], []).append(start)
        words += [(length + 1, group) for group in by_next.values() if len(group) > 1]
        if length and len(by_next) > 1 and len({text[max(0, s - 1) : s] for s in starts}) > 1:
            repeats.append(text[starts[0] : starts[0] + length])
    return repeats


def _is_common(case: Case, word: str) -> Fault | None:
    lacking = [i for i, text in enumerate(case["texts"]) if word not in text]
    return Fault(f"{brief(word)} is not in text {lacking[0]}", Way.INVALID) if lacking else None


def _is_longest(case: Case, got: str, expected: str) -> Fault | None:
    text = f"its length is {len(got)}, not {len(expected)}"
    return None if len(got) == len(expected) else Fault(text, Way.SUBOPTIMAL)


def _draw_texts(rng: Random) -> Case:
    alphabet = small_alphabet(rng)
    core = structured_word(rng, rng.randint(1, 8), alphabet)
    count = rng.choice((1, 2, 2, 2, 2, 3, 3, 4, 6))
    return {"texts": [text_around(rng, core, rng.randint(1, 4), alphabet) for _ in range(count)]}


def _planted(rng: Random, length: int, count: int = 2) -> Planted:
    """Each text has its own symbols around the common word, and a near miss of it."""
    core = random_word(rng, length, "ACGT")
    texts = [f"{mark}{core}{mark}{core[: length // 2]}" for mark in "xyz"[:count]]
    return Planted({"texts": texts}, core)


def _hard_texts(rng: Random) -> Iterator[tuple[str, Case]]:
    for first in all_words("ab", 4):
        for second in all_words("ab", 3):
            yield "every tiny input", {"texts": [first, second]}
    for n in BOUNDARIES:
        yield "a common word that fills a word", _planted(rng, n, 2 + n % 2).case
        yield "runs and near misses", {"texts": ["a" * n, changed_at("a" * n, n // 3)]}
        yield "Fibonacci and Thue-Morse words", {"texts": [fibonacci(n), thue_morse(n)]}
    for count in (3, 4, 9, 11, 32, 33, 37, 64, 65, 66, 130, 260):
        for odd in {0, count // 2, count - 1}:
            texts = [f"abc{random_word(rng, 1, 'A0az')}xy" for _ in range(count)]
            texts[odd] = "xy0a"
            yield "one text of many lacks the word", {"texts": texts}
    for _ in range(40):
        inner, pair = random_word(rng, 6, "ab"), random_word(rng, 5, "cd")
        texts = [f"{inner}x{inner}y{pair}e", f"{pair}ze", "ewe"]
        yield "longer words that only some texts share", {"texts": rng.sample(texts, 3)}
    for n in (30, 150, 280):
        shared = random_word(rng, n, "ACGT") + "z"
        for texts in ([shared, shared, "z"], ["z", shared, shared]):
            yield "longer words that only some texts share", {"texts": texts}
    for pair_ in colliding_pairs():
        if len(pair_[0]) <= 128 and rng.randrange(3) == 0:
            yield "equal fingerprints", {"texts": list(pair_)}


def _symbols_in(case: Case, repeats: Answer) -> int:
    return sum(map(len, repeats)) if isinstance(repeats, list) else 0


PROBLEMS = [
    Problem(
        name="longest-common-substring",
        summary="any longest string that every text holds",
        inputs={"texts": Kind.STRINGS},
        objection=lambda case: None if case["texts"] else "there is no text",
        oracle=longest_common_substring,
        read=string,
        certify=_is_common,
        judge=_is_longest,
        shortfall=lambda case, got, expected: len(expected) - len(got),
        hard=_hard_texts,
        draw=_draw_texts,
        draws=2000,
        series=[
            Series("a long common word", _planted, top=2**16),
            Series(
                "long runs",
                lambda rng, n: Planted({"texts": ["a" * n + "b", "a" * n]}, "a" * n),
                2**15,
            ),
            Series(
                "long random texts",
                lambda rng, n: {"texts": [random_word(rng, n, "ACGT") for _ in range(3)]},
                top=2**14,
            ),
        ],
        relations=[
            Relation(
                "reversal",
                lambda case: {"texts": [text[::-1] for text in case["texts"][::-1]]},
                lambda _, word: word[::-1],
            )
        ],
        habits={"it returns the length, not the string": lambda _, word: len(word)},
    ),
    Problem(
        name="maximal-repeats",
        summary="the distinct maximal repeats, in any order",
        inputs={"text": Kind.STRING},
        oracle=maximal_repeats,
        read=bag_of(string),
        judge=same_items,
        draws=1500,
        cheap=66,  # by the definition, it takes cubic time
        series=[
            Series(
                "a long run",
                lambda rng, n: Planted({"text": "a" * n}, ["a" * k for k in range(1, n)]),
                top=2**11,
            ),
            Series("a long Fibonacci word", lambda rng, n: {"text": fibonacci(n)}, top=2**13),
            Series("long random text", lambda rng, n: {"text": random_word(rng, n, "ACGT")}, 2**16),
            Series("a long repeat", lambda rng, n: {"text": text_inputs.long_repeat(rng, n)}, 2**9),
        ],
        relations=[
            Relation(
                "reversal",
                lambda case: {"text": case["text"][::-1]},
                lambda _, repeats: [word[::-1] for word in repeats],
            )
        ],
        habits={
            "repeats inside longer repeats are left out; they count too": lambda _, repeats: [
                word for word in repeats if sum(word in other for other in repeats[:999]) == 1
            ],
            "the empty word is no repeat": lambda _, repeats: ["", *repeats],
        },
        more_sizes={"occ": _symbols_in},
    ),
]
