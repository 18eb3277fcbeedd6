"""Many patterns in one text, one pattern in many texts, and Aho-Corasick's failure links."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random
from typing import Any

from conformance.spec.answers import bag_of, brief, integer, row_of, same_items, string
from conformance.spec.faults import Fault, Way
from conformance.spec.pictures.occurrences import many_patterns, many_texts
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
from conformance.spec.problems import exact_inputs
from conformance.spec.problems.exact import empty_pattern
from conformance.spec.words import (
    BOUNDARIES,
    all_words,
    changed_at,
    fibonacci,
    random_word,
    small_alphabet,
    structured_word,
    symbols,
    text_around,
    thue_morse,
)

Hits = list[list[int]]
_read_hits = bag_of(row_of(integer, integer))


def multi_match(text: str, patterns: list[str]) -> Hits:
    """Every window of the text that is a pattern."""
    lengths = set(map(len, patterns))
    if len(text) * (len(lengths) + sum(lengths) // 2000) > 5 * 10**6:
        raise TooCostlyError
    listed: dict[str, list[int]] = {}
    for i, pattern in enumerate(patterns):
        listed.setdefault(pattern, []).append(i)
    return [
        [start, i]
        for m in lengths
        for start in range(len(text) - m + 1)
        for i in listed.get(text[start : start + m], ())
    ]


def collection_match(texts: list[str], pattern: str) -> Hits:
    return [[i, start] for i, text in enumerate(texts) for start, _ in multi_match(text, [pattern])]


def failure_links(patterns: list[str]) -> dict[str, str]:
    if sum(len(pattern) ** 2 for pattern in patterns) > 2 * 10**6:
        raise TooCostlyError
    words = {pattern[:end] for pattern in patterns for end in range(len(pattern) + 1)}
    links = {w: next(w[i:] for i in range(1, len(w) + 1) if w[i:] in words) for w in words if w}
    return {word: link for word, link in sorted(links.items()) if link}


def empty_patterns(case: Case) -> str | None:
    return None if all(case["patterns"]) else "a pattern is empty"


def _many(text: str, patterns: list[str]) -> Case:
    return {"text": text, "patterns": patterns}


def related_patterns(rng: Random, alphabet: str) -> list[str]:
    """Patterns that are prefixes, suffixes, insides, overlaps and near misses of each other."""
    patterns = [structured_word(rng, rng.randint(1, rng.choice((3, 6, 12))), alphabet)]
    for _ in range(rng.randrange(6)):
        word = rng.choice(patterns)
        cut, more = rng.randrange(len(word)), random_word(rng, rng.randint(1, 3), alphabet)
        relatives = (word[: cut + 1], word[cut:], word[cut:][:2], word[cut:] + more, more + word)
        patterns.append(rng.choice((*relatives, word[:cut] + more, more)))
    rng.shuffle(patterns)
    return patterns if rng.randrange(8) == 0 else list(dict.fromkeys(patterns))


def draw_search(rng: Random) -> Case:
    alphabet = small_alphabet(rng)
    patterns = related_patterns(rng, alphabet)
    pieces = range(rng.randint(1, 3))
    text = "".join(text_around(rng, rng.choice(patterns), 2, alphabet) for _ in pieces)
    return _many(text, patterns)


def _pattern_sets(rng: Random) -> Iterator[tuple[str, list[str]]]:
    short = list(all_words("ab", 3, shortest=1))
    yield "no patterns", []
    for first in short:
        yield from (("every pair of short patterns", [first, second]) for second in short)
    for depth in (3, 4, 5, 9, 17, 34):
        for word in ("a" * depth, symbols(depth), fibonacci(depth)):
            suffixes = [word[i:] for i in range(depth)]
            yield "nested patterns", suffixes
            yield "nested patterns", [word[: i + 1] for i in range(depth)]
            yield "nested patterns", [suffix + "Z" for suffix in suffixes[:-1]] + suffixes[-1:]
            yield "nested patterns", [*suffixes[::3], word + "Z", word[1:-1] + "Y"]
    for count in BOUNDARIES[6:]:
        yield (
            "a number of patterns that fills a word",
            rng.sample([*all_words("ACGT", 5, 2)], count),
        )
        yield "a pattern listed many times", ["ab"] * count + ["b"]


def _sample(rng: Random, cases: Iterator[tuple[str, Case]]) -> Iterator[tuple[str, Case]]:
    """A share of exact matching's hard cases, smaller for the long ones."""
    for kind, case in cases:
        share = 0.3 if len(case["text"]) < 80 else 0.1
        if len(set(case["text"])) > 16 or not case["text"] or rng.random() < share:
            yield kind, case


def hard_searches(rng: Random) -> Iterator[tuple[str, Case]]:
    for kind, patterns in _pattern_sets(rng):
        yield kind, _many("".join(patterns[:4] + patterns[-4:]) + "aaababbbaa", patterns)
    for kind, case in _sample(rng, exact_inputs.hard(rng)):
        others = rng.choice(([], [case["pattern"][-3:] + "b"], ["zz"]))
        yield kind, _many(case["text"], [*others, case["pattern"]])
    for text in (fibonacci(60), thue_morse(60), "a" * 40, random_word(rng, 70, "ACGT")):
        for m in (1, 2, 3, 5, 8, 9, 13):
            windows = dict.fromkeys(text[start : start + m] for start in range(len(text)))
            yield "every window of the text", _many(text, list(windows))


def _adapted(
    series: Series, case: Callable[[Case], Case], hit: Callable[[int], list[int]]
) -> Series:
    def make(rng: Random, size: int) -> Case | Planted:
        made = series.make(rng, size)
        if isinstance(made, Planted):
            return Planted(case(made.case), list(map(hit, made.answer)))
        return case(made)

    return replace(series, make=make, top=min(series.top, 2**16))


_SHARED_SERIES = (exact_inputs.ACROSS_BLOCKS, *exact_inputs.LONG_PATTERNS)


def many_words(rng: Random, count: int) -> Case:
    patterns = list(dict.fromkeys(random_word(rng, 12, "ACGT") for _ in range(count)))
    return _many("".join(patterns[:3] + patterns[-9:]), patterns)


def sizes(case: Case, answer: Answer) -> dict[str, float]:
    texts = case["texts"] if "texts" in case else [case.get("text", "")]
    patterns = case["patterns"] if "patterns" in case else [case["pattern"]]
    m = sum(map(len, patterns))
    return {
        "n": sum(map(len, texts)) or m,
        "m": m,
        "l": max(map(len, patterns), default=0),
        "t": max(len(texts), len(patterns)),
        "occ": len(answer) if isinstance(answer, list | dict) else 0,
        "sigma": len(set().union(*texts, *patterns)),
    }


def _longest_at_each_end(case: Case, hits: Hits) -> Hits:
    return list({start + len(case["patterns"][i]): [start, i] for start, i in hits[::-1]}.values())


def _without_output_links(case: Case, hits: Hits) -> Hits:
    """An automaton's state is the longest start of a pattern, and only that is reported."""
    text, patterns = case["text"], case["patterns"]
    if len(text) * len(hits) * len(patterns) > 10**6:
        raise TooCostlyError

    def is_hidden(start: int, end: int) -> bool:
        return any(word.startswith(text[at:end]) for at in range(start) for word in patterns)

    return [[start, i] for start, i in hits if not is_hidden(start, start + len(patterns[i]))]


def _draw_collection(rng: Random) -> Case:
    """One text, cut anywhere, so that occurrences are cut too."""
    case = exact_inputs.draw(rng)
    text, texts = case["text"], []
    for _ in range(rng.randrange(4)):
        cut = rng.randint(0, len(text))
        texts += [text[:cut]] if cut or rng.randrange(4) == 0 else []
        text = text[cut:]
    texts.append(text)
    return {"texts": texts + texts[:1] * (rng.randrange(8) == 0), "pattern": case["pattern"]}


def _hard_collection(rng: Random) -> Iterator[tuple[str, Case]]:
    yield "no texts", {"texts": [], "pattern": "a"}
    for first in all_words("ab", 2):
        for second in all_words("ab", 2):
            for pattern in all_words("ab", 2, shortest=1):
                yield "every tiny input", {"texts": [first, second], "pattern": pattern}
    for kind, case in _sample(rng, exact_inputs.hard(rng)):
        yield (
            kind,
            {"texts": [case["pattern"][:-1] + "b", case["text"]], "pattern": case["pattern"]},
        )
    for count in (11, 37, 50, 70, 99, 130, 260):  # marks that are numbered run into real symbols
        texts = [random_word(rng, 2, "aA0") + "a" for _ in range(count)]
        for pattern in ("a", "aa", "aA", "a0", "a1", "ab"):
            yield "many texts", {"texts": texts, "pattern": pattern}


def _read_links(value: Any) -> dict[str, str]:
    """A mapping or its pairs. Links to the root may be listed, or not."""
    pairs = list(map(list, value.items())) if isinstance(value, dict) else value
    return {word: link for word, link in bag_of(row_of(string, string))(pairs) if link}


def _same_links(case: Case, got: dict[str, str], expected: dict[str, str]) -> Fault | None:
    for word in sorted(got.keys() | expected.keys(), key=len):
        if got.get(word) != expected.get(word):
            ours, theirs = (brief(links.get(word, "")) for links in (expected, got))
            return Fault(f"the link of {brief(word)} leads to {theirs}, not {ours}", Way.DIFFERENT)
    return None


def hard_patterns(rng: Random) -> Iterator[tuple[str, Case]]:
    for kind, patterns in _pattern_sets(rng):
        yield kind, {"patterns": patterns}
    for m in BOUNDARIES:
        word = structured_word(rng, m, "ab")
        yield "a pattern that fills a word", {"patterns": [word, changed_at(word[1:], m - 2)]}


HIT_HABITS: dict[str, Callable[[Case, Hits], Any]] = {
    "positions are 1-based; they should be 0-based": lambda _, hits: [
        [start + 1, i] for start, i in hits
    ],
    "the pairs are swapped; they should be (start, pattern index)": lambda _, hits: [
        hit[::-1] for hit in hits
    ],
    "these are ends of occurrences; they should be starts": lambda case, hits: [
        [start + len(case["patterns"][i]), i] for start, i in hits
    ],
    "these are inclusive ends; they should be starts": lambda case, hits: [
        [start + len(case["patterns"][i]) - 1, i] for start, i in hits
    ],
    "the pairs hold patterns; they should hold their indexes": lambda case, hits: [
        [start, case["patterns"][i]] for start, i in hits
    ],
}

PROBLEMS = [
    Problem(
        name="multi-match",
        summary="every (start, pattern index); a pattern listed twice is reported under both",
        inputs={"text": Kind.STRING, "patterns": Kind.STRINGS},
        objection=empty_patterns,
        oracle=multi_match,
        read=_read_hits,
        judge=same_items,
        picture=many_patterns,
        hard=hard_searches,
        draw=draw_search,
        draws=2000,
        series=[
            Series("a hit at every position", lambda rng, n: _many("a" * n, ["aaa"]), top=2**16),
            *(  # with a second pattern, so that they are tried where `tiny` is not
                _adapted(
                    series, lambda c: _many(c["text"], [c["pattern"], "zz"]), lambda at: [at, 0]
                )
                for series in _SHARED_SERIES
            ),
            Series("many patterns", many_words, top=2**16),
            Series(
                "links between late states",
                lambda rng, m: _many("zabcabd", ["z" * m, "abc", "bc", "cabd", "abd"]),
                top=2**16,
            ),
            Series(
                "deeply nested patterns",
                lambda rng, t: _many("a" * t, ["a" * k for k in range(1, t, 1 + t // 100)]),
                top=2**10,
            ),
            Series(
                "a long Fibonacci word",
                lambda rng, n: _many(fibonacci(n), [fibonacci(n // 5), "abaabab", "bb"]),
                top=2**14,
            ),
        ],
        relations=[
            Relation(
                "reversal",
                lambda case: _many(case["text"][::-1], [word[::-1] for word in case["patterns"]]),
                lambda case, hits: [
                    [len(case["text"]) - len(case["patterns"][i]) - start, i] for start, i in hits
                ],
            )
        ],
        habits={
            **HIT_HABITS,
            "a pattern listed twice is reported under its last index only": lambda case, hits: [
                [start, i]
                for start, i in hits
                if case["patterns"][i] not in case["patterns"][i + 1 :]
            ],
            "a pattern listed twice is reported under its first index only": lambda case, hits: [
                [start, i] for start, i in hits if case["patterns"][i] not in case["patterns"][:i]
            ],
            "only the longest pattern that ends at a position is reported": _longest_at_each_end,
            "a pattern inside a longer one is missed; follow the output links": (
                _without_output_links
            ),
            "positions are UTF-8 byte offsets; they should count code points": lambda case, hits: [
                [len(case["text"][:start].encode()), i] for start, i in hits[:999]
            ],
        },
        sizes=sizes,
    ),
    Problem(
        name="collection-match",
        summary="every (text index, start) of the pattern, in any order",
        inputs={"texts": Kind.STRINGS, "pattern": Kind.STRING},
        objection=empty_pattern,
        oracle=collection_match,
        read=_read_hits,
        judge=same_items,
        picture=many_texts,
        hard=_hard_collection,
        draw=_draw_collection,
        draws=2000,
        series=[
            *(
                _adapted(
                    series,
                    lambda c: {"texts": ["zz", c["text"]], "pattern": c["pattern"]},
                    lambda at: [1, at],
                )
                for series in (exact_inputs.EVERY_POSITION, *_SHARED_SERIES)
            ),
            Series(
                "very many texts",
                lambda rng, t: {"texts": [random_word(rng, 2) for _ in range(t)], "pattern": "ab"},
                top=2**16,
            ),
        ],
        relations=[
            Relation(
                "the texts in reverse order",
                lambda case: {**case, "texts": case["texts"][::-1]},
                lambda case, hits: [[len(case["texts"]) - 1 - i, start] for i, start in hits],
            )
        ],
        habits={
            "the pairs are swapped; they should be (text index, start)": lambda _, hits: [
                hit[::-1] for hit in hits
            ],
            "positions are 1-based; they should be 0-based": lambda _, hits: [
                [i, start + 1] for i, start in hits
            ],
        },
        sizes=sizes,
    ),
    Problem(
        name="failure-links",
        around=lambda text, word: {"patterns": sorted({text[-36:], word[-36:]})},
        summary="a mapping from each prefix of a pattern to its longest proper suffix that is one",
        inputs={"patterns": Kind.STRINGS},
        objection=empty_patterns,
        oracle=failure_links,
        read=_read_links,
        judge=_same_links,
        examples={"failure links that do not lead to the root": Planted},
        hard=hard_patterns,
        draw=lambda rng: {"patterns": related_patterns(rng, small_alphabet(rng))},
        series=[
            Series("a long run", lambda rng, m: {"patterns": ["a" * m + "b", "ab"]}, top=2**10),
            Series(
                "many patterns", lambda rng, t: {"patterns": many_words(rng, t)["patterns"]}, 2**12
            ),
        ],
        sizes=sizes,
    ),
]
