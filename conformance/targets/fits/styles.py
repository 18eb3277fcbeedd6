"""For each problem, the conventions and the weaker answers that a fit may name."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from random import Random
from typing import Any

from conformance.spec.problem import Case, Problem
from conformance.spec.problems.longest import length_of
from conformance.spec.trial import Trial
from conformance.targets.fits import tables
from conformance.targets.fits.conventions import (
    BARE,
    NEGATED,
    TERMINATED,
    Change,
    Convention,
    Style,
    Weaker,
)
from conformance.targets.fits.printed import Want, is_token


def _is_nothing(value: Any) -> bool:
    value = value[0] if isinstance(value, list) and len(value) == 1 else value
    is_number = type(value) in (int, float)
    return value < 0 if is_number else value in (None, False, []) or isinstance(value, str)


def _or_none(none: Any) -> Convention:
    return Convention(
        "or-none",
        "None, a negative number or a message means no occurrence",
        lambda _, value: none if _is_nothing(value) else value,
        0.5,
    )


def _moved(how: Callable[[Any, Callable[[str], int]], Any]) -> list[Convention]:
    """Ways to count a position. `how` lowers each in an answer, by a function of its pattern."""

    def convention(word: str, meaning: str, by: Callable[[str], int]) -> Convention:
        return Convention(word, meaning, lambda case, value: how((case, value), by))

    return [
        convention("one-based", "positions count from 1", lambda _: 1),
        convention("ends", "positions are ends", len),
        convention("inclusive-ends", "positions are last symbols", lambda word: len(word) - 1),
    ]


def _all(given: tuple[Case, Any], by: Callable[[str], int]) -> Any:
    case, starts = given
    return [start - by(case.get("pattern", "")) for start in starts]


def _first(given: tuple[Case, Any], by: Callable[[str], int]) -> Any:
    case, start = given
    return start if start is None or start < 0 else start - by(case["pattern"])


def _hits(given: tuple[Case, Any], by: Callable[[str], int]) -> Any:
    case, hits = given
    return [[start - by(case["patterns"][i]), i] for start, i in hits]


def _counted(_: Case, items: list[Any]) -> list[Any]:
    if items[0] != len(items) - 1:
        raise ValueError
    return items[1:]


def _pairs(value: Any, patterns: Sequence[str]) -> list[tuple[int, str]]:
    """Each position in a structure with the pattern that stands beside it."""
    items = list(value.items()) if isinstance(value, dict) else value
    pairs = []
    for item in items:
        parts = list(item.values()) if isinstance(item, dict) else list(item)
        if isinstance(value, dict) and isinstance(parts[1], list) and str in map(type, parts[1]):
            parts[0] = int(parts[0])
        words = [p for p in parts if isinstance(p, str) and p in patterns][-1:]
        numbers = [p for p in parts if type(p) is int][:1]
        for part in (each for each in parts if isinstance(each, list)):
            words += [each for each in part if isinstance(each, str)]
            numbers += [each for each in part if not isinstance(each, str)]
        if numbers and not words:
            raise ValueError
        pairs += [(number, word) for number in numbers for word in words]
    return pairs


def _by_word(case: Case, value: Any) -> list[list[int]]:
    """A pattern that is listed twice has one name, so it may be reported once or twice."""
    patterns, hits = case["patterns"], []
    for (start, word), times in Counter(_pairs(value, patterns)).items():
        places = [i for i, each in enumerate(patterns) if each == word] or [len(patterns)]
        hits += [[start, i] for i in places] * (1 if times == len(places) else times)
    return hits


def _by_pattern(case: Case, value: Any) -> list[list[int]]:
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return [[start, int(i)] for i, starts in items for start in starts]


def _sites(case: Case, words: list[str]) -> list[int]:
    if any(len(word) != case["length"] for word in words):
        raise ValueError
    return [each.find(word) for each, word in zip(case["sequences"], words, strict=True)]


def _without_end(case: Case, starts: list[int]) -> list[int]:
    if starts[0] != len(case["text"]):
        raise ValueError
    return starts[1:]


def _without_first(allowed: Sequence[int]) -> Change:
    def change(_: Case, table: list[int]) -> list[int]:
        if table[0] not in allowed:
            raise ValueError
        return table[1:]

    return change


def _starts_of(case: Case, suffixes: list[str]) -> list[int]:
    text = case["text"] + "$" * any(each.endswith("$") for each in suffixes)
    return [len(text) - len(each) if text.endswith(each) else -1 for each in suffixes]


def _next_row(_: Case, table: list[int]) -> list[int]:
    if table and table[-1] not in (0, -1):
        raise ValueError
    return [0, *table[:-1]][: len(table)]


def _placements(_: Case, records: list[Any]) -> list[Any]:
    rows = [
        each and sorted(each.values(), key=lambda part: type(part) is not int) for each in records
    ]
    return [None if row == [-1, None] else row for row in rows]


def _first_by_word(case: Case, value: Any) -> list[list[int]]:
    """Of equal patterns, any will do."""
    patterns = case["patterns"]
    return [[start, patterns.index(word)] for start, word in _pairs(value, patterns)]


def _by_span(case: Case, spans: Any) -> list[list[int]]:
    if any(not 0 <= start < end <= len(case["text"]) for start, end in spans):
        raise ValueError
    return [[start, case["patterns"].index(case["text"][start:end])] for start, end in spans]


def _ending(change: Change) -> list[Convention]:
    return [
        Convention("with-end", "the empty suffix has a row", change),
        Convention(TERMINATED, "$ must end the text", change, 1.5),
    ]


_COUNTED = [Convention("counted", "their number comes first", _counted)]
_SWAPPED = Convention("swapped", "pairs are the other way round", lambda _, v: [p[::-1] for p in v])
_TERMINATED = [Convention(TERMINATED, "$ must end the text", lambda _, value: value, 2.5)]
_NEGATED = [Convention(NEGATED, "it gives a cost, not a score", lambda _, score: -score, 1.5)]
_ONE_BASED = _moved(_all)[:1]
_NUMBER, _TRUTH = Style(Want.NUMBER), Style(Want.TRUTH)
_COUNT = Weaker("count", "the number of occurrences", lambda _, hits: len(hits), _NUMBER)
_PRESENCE = "whether the pattern occurs"

_NO_WORD = [Convention("or-none", "None means the empty word", lambda _, word: word or "", 0.5)]
_LENGTH = Weaker("length", "the length", lambda _, word: length_of(word), _NUMBER, is_usual=True)
_BARE = [Convention(BARE, "it adds the $ itself", lambda _, answer: answer)]
_BY_PATTERN = Convention("by-pattern", "each pattern has a list", _by_pattern)
_FROM_ONE = [
    Convention(
        "numbered-from-one",
        "patterns count from 1",
        lambda _, hits: [[s, i - 1] for s, i in hits],
        1.2,
    )
]

WORDS = Convention("words", "motifs come as words", _sites, 0.2)
_STYLES: Mapping[str, Style] = {
    "exact-match": Style(
        Want.NUMBERS,
        [_TERMINATED, [_or_none([])], _COUNTED, _moved(_all)],
        [_COUNT, Weaker("presence", _PRESENCE, lambda _, starts: bool(starts), _TRUTH)],
    ),
    "first-match": Style(
        Want.NUMBER,
        [
            [
                _or_none(-1),
                Convention(
                    "or-length",
                    "the text's length means no occurrence",
                    lambda case, start: -1 if start == len(case["text"]) else start,
                ),
            ],
            _moved(_first),
        ],
        [Weaker("presence", _PRESENCE, lambda _, start: start >= 0, _TRUTH)],
    ),
    "multi-match": Style(
        Want.STRUCTURE,
        [
            [
                _SWAPPED,
                Convention("words", "patterns are named, not numbered", _by_word),
                _BY_PATTERN,
            ],
            _FROM_ONE,
            _moved(_hits),
        ],
        [
            Weaker(
                "starts",
                "the starts, without their patterns",
                lambda _, hits: sorted({start for start, _ in hits}),
                Style(Want.NUMBERS, [_TERMINATED, _ONE_BASED]),
                is_set=True,
            ),
            Weaker(
                "counts",
                "the number of occurrences of each pattern",
                lambda case, hits: [
                    sum(i == j for _, j in hits) for i in range(len(case["patterns"]))
                ],
                Style(Want.NUMBERS),
            ),
            Weaker(
                "presence",
                "whether each pattern occurs",
                lambda case, hits: [
                    any(i == j for _, j in hits) for i in range(len(case["patterns"]))
                ],
                Style(Want.TRUTHS),
            ),
            _COUNT,
        ],
    ),
    "collection-match": Style(Want.TABLE, [[_SWAPPED]], [_COUNT]),
    "approximate-match": Style(
        Want.TABLE,
        [
            [_SWAPPED],
            [
                Convention(
                    "inclusive-ends",
                    "positions are last symbols",
                    lambda _, hits: [[end + 1, edits] for end, edits in hits],
                )
            ],
        ],
    ),
    "suffix-array": Style(
        Want.NUMBERS,
        [
            [*_ONE_BASED, Convention("suffixes", "it gives the suffixes themselves", _starts_of)],
            _ending(_without_end),
        ],
    ),
    "lcp-array": Style(
        Want.NUMBERS,
        [
            [
                Convention(
                    "no-first",
                    "the first row has no entry",
                    lambda case, table: [0, *table] if table or case["text"] else [],
                ),
                Convention("next-row", "each entry is for the row after", _next_row),
            ],
            _ending(_without_first([0])),
        ],
    ),
    "bwt": Style(Want.WORD, [_BARE]),
    "inverse-bwt": Style(
        Want.WORD, [[Convention(BARE, "it leaves the $ off", lambda _, word: word + "$")]]
    ),
    "longest-common-substring": Style(Want.WORD, [_NO_WORD], [_LENGTH]),
    "longest-common-subsequence": Style(Want.WORD, [_NO_WORD], [replace(_LENGTH, suffices=True)]),
    "longest-repeat": Style(Want.WORD, [_TERMINATED, _NO_WORD], [_LENGTH]),
    "longest-palindrome": Style(Want.WORD, [_NO_WORD], [_LENGTH]),
    "hamming-match": Style(Want.NUMBERS, [[_or_none([])], _COUNTED, _moved(_all)], [_COUNT]),
    "leftmost-longest-match": Style(
        Want.STRUCTURE,
        [
            [
                _SWAPPED,
                Convention("words", "patterns are named, not numbered", _first_by_word),
                Convention("spans", "a hit is its start and its end", _by_span),
                _BY_PATTERN,
            ],
            _FROM_ONE,
            _moved(_hits),
        ],
    ),
    "z-array": Style(
        Want.NUMBERS,
        [
            [
                Convention(
                    "no-first",
                    "entry 0 is left out",
                    lambda case, table: [0, *table] if table or case["text"] else [],
                )
            ]
        ],
    ),
    "trie-edges": Style(
        Want.STRUCTURE,
        [
            [
                Convention("symbol-first", "the symbol precedes the child", tables.symbol_last),
                Convention("by-node", "each node has its children", tables.edges_by_node),
                Convention("lines", "each edge is a line of text", tables.edges_in_lines),
            ]
        ],
    ),
    "suffix-tree-edges": Style(Want.WORDS, [_BARE]),
    "bad-character-table": Style(
        Want.NUMBERS,
        [
            [Convention("one-based", "positions count from 1", tables.lowered)],
            [
                Convention("sparse", "an absent symbol has no entry", tables.filled, 0.5),
                Convention("by-code", "a symbol's code is its index", tables.by_code, 0.5),
                Convention("by-letter", "index 0 is for the letter a", tables.by_letter),
            ],
        ],
    ),
    "failure-function": Style(
        Want.NUMBERS,
        [
            [Convention("leading", "an entry comes first", _without_first([0, -1]))],
            [Convention("minus-one", "entries are positions", lambda _, t: [n + 1 for n in t])],
        ],
        [
            Weaker(
                "shifted",
                "the table without its last entry",
                lambda _, table: [-1, *table[:-1]],
                Style(Want.NUMBERS),
            )
        ],
    ),
    "global-alignment": Style(Want.NUMBER, [_NEGATED]),
    "semiglobal-alignment": Style(Want.NUMBER, [_NEGATED]),
    "local-alignment": Style(
        Want.NUMBER,
        [[Convention("largest", "it gives the table", lambda _, rows: max(map(max, rows)), 2)]],
    ),
    "motif-search": Style(Want.NUMBERS, [[*_ONE_BASED, WORDS]]),
    "read-mapping": Style(
        Want.STRUCTURE,
        [[Convention("records", "placements are records", _placements, 0.5)]],
        is_printable=False,
    ),
    "edit-distance": _NUMBER,
    "alignment-count": _NUMBER,
    "median-string": Style(Want.WORD),
    **dict.fromkeys(["maximal-repeats", "planted-motif"], Style(Want.WORDS)),
    **dict.fromkeys(["good-suffix-shifts", "last-to-first"], Style(Want.NUMBERS)),
    **dict.fromkeys(["alignment-matrix", "automaton-table", "shift-and-matrix"], Style(Want.TABLE)),
}


_WANTS = {
    (0, bool): Want.TRUTH,
    (0, int): Want.NUMBER,
    (0, str): Want.WORD,
    (1, bool): Want.TRUTHS,
    (1, int): Want.NUMBERS,
    (1, str): Want.WORDS,
    (2, int): Want.TABLE,
}
"""By the depth and the type of what an answer holds."""


def _leaves(value: Any, depth: int = 0) -> set[tuple[int, type]]:
    if isinstance(value, list):
        return set().union(*(_leaves(item, depth + 1) for item in value))
    return set() if value is None else {(depth, int if type(value) is float else type(value))}


@cache
def _plain_style(problem: Problem) -> Style:
    """From the oracle's answers. What their numbers mean is not known, so none is moved."""
    rng = Random(0)
    drawn = [Trial(problem, problem.draw(rng)) for _ in range(100)]
    answers = [each.expected for each in drawn if not problem.objection(each.case)]
    first, *others = _leaves(answers, -1) or [(0, dict)]
    want = Want.STRUCTURE if others else _WANTS.get(first, Want.STRUCTURE)
    groups = [_COUNTED] if want is Want.NUMBERS else []
    for nothing, meaning, is_for in [(-1, "-1", Want.NUMBER), ("", "the empty word", Want.WORD)]:
        if want is is_for and None in answers and nothing not in answers:
            groups.append([_standing_for_none(nothing, meaning)])
    if want in (Want.WORD, Want.WORDS):
        written = {symbol for each in answers if each for symbol in "".join(each)}
        given = {symbol for each in drawn for symbol in problem.symbols(each.case)}
        if not is_token("".join(written if problem.alphabet else written - given)):
            want = Want.LINE if want is Want.WORD else Want.LINES
    return Style(want, groups)


def _standing_for_none(nothing: Any, meaning: str) -> Convention:
    return Convention(
        "or-none", f"{meaning} means None", lambda _, v: None if v == nothing else v, 0.5
    )


def style_of(problem: Problem, weaker: str = "") -> Style:
    style = _STYLES.get(problem.name) or _plain_style(problem)
    return next((each.style for each in style.weaker if each.word == weaker), style)


def weaker_named(problem: Problem, word: str) -> Weaker | None:
    return next((each for each in style_of(problem).weaker if each.word == word), None)


def shortcoming(problem: Problem, word: str) -> Weaker | None:
    """The weaker answer of this name, unless the problem asks for no more."""
    weaker = weaker_named(problem, word)
    return None if weaker and weaker.suffices else weaker
