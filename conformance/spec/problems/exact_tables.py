"""The tables behind the exact matchers, each computed from its definition."""

from collections.abc import Iterator
from random import Random
from typing import Any

from conformance.spec.answers import brief, integer, list_of, same_table
from conformance.spec.pictures import tables
from conformance.spec.pictures.grid import Row
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    MalformedError,
    Planted,
    Problem,
    Series,
    TooCostlyError,
)
from conformance.spec.problems import exact_inputs
from conformance.spec.problems.exact import empty_pattern
from conformance.spec.words import (
    BOUNDARIES,
    all_words,
    changed_at,
    fibonacci,
    periodic,
    random_word,
    small_alphabet,
    structured_word,
    symbols,
    thue_morse,
)


def _afford(work: int) -> None:
    if work > 1_500_000:
        raise TooCostlyError


def _overlap(word: str, pattern: str, longest: int) -> int:
    """The length of the longest prefix of the pattern, up to `longest`, that ends the word."""
    return next(k for k in range(longest, -1, -1) if word.endswith(pattern[:k]))


def failure_function(pattern: str) -> list[int]:
    if len(pattern) > 20_000:
        raise TooCostlyError
    borders = [0]
    for end in range(2, len(pattern) + 1):  # a border grows by at most one symbol a step
        borders.append(_overlap(pattern[:end], pattern, borders[-1] + 1))
    return borders


def good_suffix_shifts(pattern: str) -> list[int]:
    m = len(pattern)
    _afford(m * m)

    def fits(j: int, shift: int) -> bool:
        """The shifted pattern agrees with what matched, and differs where the mismatch was."""
        if shift <= j and pattern[j - shift] == pattern[j]:
            return False
        return pattern.endswith(pattern[max(0, j + 1 - shift) : m - shift])

    return [next(shift for shift in range(1, m + 1) if fits(j, shift)) for j in range(m - 1)] + [1]


def automaton_table(pattern: str, alphabet: str) -> list[list[int]]:
    m = len(pattern)
    _afford(m * m * len(alphabet) // 2)
    return [
        [_overlap(pattern[:q] + c, pattern, min(m, q + 1)) for c in alphabet] for q in range(m + 1)
    ]


def shift_and_matrix(text: str, pattern: str) -> list[list[int]]:
    _afford(len(text) * len(pattern))
    prefixes = (pattern[: i + 1] for i in range(len(pattern)))
    return [[int(text.endswith(p, 0, j + 1)) for j in range(len(text))] for p in prefixes]


def hard_words(rng: Random) -> Iterator[tuple[str, str]]:
    for pattern in (*all_words("ab", 10, shortest=1), *all_words("abc", 6, shortest=3)):
        if pattern[0] == "a" or len(pattern) < 4:
            yield "every short pattern", pattern
    for m in (*range(11, 36), 54, 55, 88, 89):
        for word in (fibonacci(m), thue_morse(m), fibonacci(m)[::-1]):
            yield "Fibonacci and Thue-Morse words", word
            yield "Fibonacci and Thue-Morse words", changed_at(word, m - 1)
    for m in (*BOUNDARIES, 300):
        for word in ("a" * m, periodic("ab", m), structured_word(rng, m, "ab")):
            yield "a pattern that fills a word", word
            yield "a pattern that fills a word", changed_at(word, rng.choice((0, m // 2, m - 1)))
    for how_many in (5, 27, 62, 70):
        yield "many distinct symbols", symbols(how_many) + symbols(how_many)[:4]


def draw_pattern(rng: Random) -> Case:
    length = rng.randint(1, rng.choice((6, 12, 30)))
    return {"pattern": structured_word(rng, length, small_alphabet(rng))}


def _hard_patterns(rng: Random) -> Iterator[tuple[str, Case]]:
    return ((kind, {"pattern": pattern}) for kind, pattern in hard_words(rng))


def pattern_sizes(case: Case, answer: Answer) -> dict[str, float]:
    m = len(case["pattern"])
    return {"n": m, "m": m, "sigma": len(set(case.get("alphabet") or case["pattern"]))}


def with_alphabet(rng: Random, pattern: str) -> Case:
    """The alphabet may hold symbols that the pattern lacks, and need not be sorted."""
    alphabet = sorted({*pattern, *rng.choice(("", "", "c", "az"))})
    if rng.randrange(3) == 0:
        rng.shuffle(alphabet)
    return {"pattern": pattern, "alphabet": "".join(alphabet)}


def word_over_text(text: str, word: str) -> Case:
    """The word's end is the pattern, since a table by definition is slow to fill."""
    return {"pattern": word[-3:], "alphabet": "".join(sorted({*text, *word}))}


def alphabet_objection(case: Case) -> str | None:
    if len(set(case["alphabet"])) < len(case["alphabet"]):
        return "the alphabet holds a symbol twice"
    if not set(case["pattern"]) <= set(case["alphabet"]):
        return "the pattern holds a symbol that the alphabet lacks"
    return empty_pattern(case)


def _bit_row(row: Any) -> list[int]:
    if isinstance(row, str) and set(row) <= {"0", "1"}:
        return list(map(int, row))
    if isinstance(row, list) and all(bit in (0, 1) for bit in row):
        return list(map(int, row))
    raise MalformedError(f"{brief(row)} is not a row of bits")


def _hard_matrices(rng: Random) -> Iterator[tuple[str, Case]]:
    for kind, case in exact_inputs.hard(rng):
        cells = len(case["text"]) * len(case["pattern"])
        if cells < 100 or (cells < 20_000 and rng.randrange(cells) < 300):
            yield kind, case


_SHAPES = (
    Series("a long Fibonacci word", lambda rng, m: {"pattern": fibonacci(m)}, 2**10),
    Series("a long random word", lambda rng, m: {"pattern": random_word(rng, m)}, 2**10),
)

PROBLEMS = [
    Problem(
        name="failure-function",
        summary="for each i, the length of the longest border of pattern[:i + 1]",
        inputs={"pattern": Kind.STRING},
        objection=empty_pattern,
        oracle=failure_function,
        read=list_of(integer),
        judge=same_table,
        picture=tables.cells_under("pattern"),
        examples={"failure function": Planted},
        hard=_hard_patterns,
        draw=draw_pattern,
        series=(
            *_SHAPES,
            Series(
                "a long run that breaks off",
                lambda rng, m: Planted({"pattern": "a" * m + "ba"}, [*range(m), 0, 1]),
            ),
        ),
        habits={
            "each entry is one too low: the table holds lengths, not last positions": (
                lambda _, table: [length - 1 for length in table]
            ),
            "the table is shifted and starts with -1; entry i is for pattern[:i + 1]": (
                lambda _, table: [-1, *table[:-1]]
            ),
            "the table has an extra -1 in front": lambda _, table: [-1, *table],
            "the table has an extra 0 in front": lambda _, table: [0, *table],
        },
        sizes=pattern_sizes,
    ),
    Problem(
        name="good-suffix-shifts",
        around=lambda text, _: {"pattern": text[-20:]},  # the definition takes cubic time
        summary="for each j, Boyer-Moore's good-suffix shift after a mismatch at j; the last is 1",
        inputs={"pattern": Kind.STRING},
        objection=empty_pattern,
        oracle=good_suffix_shifts,
        read=list_of(integer),
        judge=same_table,
        picture=tables.cells_under("pattern"),
        examples={"good-suffix shifts": Planted},
        hard=_hard_patterns,
        draw=draw_pattern,
        series=(
            *_SHAPES,
            Series("a long run", lambda rng, m: Planted({"pattern": "a" * m}, [*range(1, m), 1])),
        ),
        habits={
            "the last entry skips equal symbols; here it is 1, since nothing has matched yet": (
                lambda case, table: [
                    *table[:-1],
                    len(case["pattern"]) - len(case["pattern"].rstrip(case["pattern"][-1])),
                ]
            ),
            "the table is indexed by the number of matched symbols, not by the mismatch": (
                lambda _, table: table[::-1]
            ),
        },
        sizes=pattern_sizes,
    ),
    Problem(
        name="automaton-table",
        summary="one row for each state from 0 to m, with the next state for each alphabet symbol",
        inputs={"pattern": Kind.STRING, "alphabet": Kind.STRING},
        objection=alphabet_objection,
        around=word_over_text,
        oracle=automaton_table,
        read=list_of(list_of(integer)),
        judge=same_table,
        picture=lambda case, got, table: tables.matrix(
            got, table, ["", *case["pattern"]], Row("symbol", case["alphabet"])
        ),
        examples={"automaton table, one row a state": Planted},
        hard=lambda rng: ((kind, with_alphabet(rng, word)) for kind, word in hard_words(rng)),
        draw=lambda rng: with_alphabet(rng, draw_pattern(rng)["pattern"]),
        draws=1500,
        series=(
            Series("a long Fibonacci word", lambda rng, m: with_alphabet(rng, fibonacci(m)), 2**9),
            Series(
                "a long run",
                lambda rng, m: Planted(
                    {"pattern": "a" * m, "alphabet": "ab"},
                    [[min(q + 1, m), 0] for q in range(m + 1)],
                ),
                top=2**16,
            ),
        ),
        habits={"the row of the accepting state is missing": lambda _, table: table[:-1]},
        sizes=pattern_sizes,
    ),
    Problem(
        name="shift-and-matrix",
        summary="one row for each i, with a 1 at each j at which pattern[:i + 1] ends in the text",
        inputs={"text": Kind.STRING, "pattern": Kind.STRING},
        objection=empty_pattern,
        oracle=shift_and_matrix,
        read=list_of(_bit_row),
        judge=same_table,
        picture=lambda case, got, table: tables.matrix(
            got, table, case["pattern"], Row("text", case["text"])
        ),
        examples={"shift-and matrix, one row a pattern prefix": Planted},
        hard=_hard_matrices,
        draw=exact_inputs.draw,
        draws=1200,
        series=(
            Series("a long text", lambda rng, n: exact_inputs.pair(fibonacci(n), "aba"), 2**16),
            Series("a long run", lambda rng, m: exact_inputs.pair("a" * m + "ba", "a" * m), 2**9),
        ),
        habits={
            "the matrix is transposed: it should have one row for each pattern prefix": (
                lambda _, rows: [list(column) for column in zip(*rows)]
            ),
            "the first column of zeros should be left out": lambda _, rows: [[0, *r] for r in rows],
        },
    ),
]
