"""The longest word that a text holds twice."""

from collections.abc import Iterator
from random import Random

from conformance.spec.answers import brief, string
from conformance.spec.collisions import colliding_pairs
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.problems import longest, text_inputs
from conformance.spec.problems.suffixes import lcp_array, suffix_array
from conformance.spec.words import changed_at, fibonacci, random_word, symbols, thue_morse

_BY_DEFINITION = 3000


def _by_search(text: str, overlaps: bool = True) -> str:
    """At each start, try for one symbol more than the best so far."""
    if len(text) > _BY_DEFINITION:
        raise TooCostlyError
    best = ""
    for start in range(len(text)):
        for end in range(start + len(best) + 1, len(text) + 1):
            if text.find(text[start:end], start + 1 if overlaps else end) < 0:
                break
            best = text[start:end]
    return best


def longest_repeat(text: str) -> str:
    """In a long text, it is the longest prefix that two neighbours among the suffixes share."""
    if len(text) <= _BY_DEFINITION:
        return _by_search(text)
    length, start = max(zip(lcp_array(text), suffix_array(text)))
    return text[start : start + length]


def _is_repeat(case: Case, word: str) -> Fault | None:
    first = case["text"].find(word)
    if first < 0:
        return Fault(f"{brief(word)} is not in the text", Way.INVALID)
    if word and case["text"].find(word, first + 1) < 0:
        return Fault(f"{brief(word)} occurs only once", Way.INVALID)
    return None


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, {"text": text}) for kind, text in text_inputs.hard(rng))
    for n in (*range(2, 14), 20):
        word, other = symbols(2 * n)[:n], symbols(2 * n)[n:-1]
        yield "no repeat", {"text": word}
        for rival in (word[1:], word[:-1], other, changed_at(word, n // 2, "Z")):
            for copies in ((word, word, rival, rival), (rival, rival, word, word)):
                text = "".join(copy + mark for copy, mark in zip(copies, ("W", "X", "Y", "")))
                yield "a rival that is nearly as long", {"text": text[:66]}
    for pattern, text in colliding_pairs():
        if len(pattern) <= 128 and rng.randrange(3) == 0:
            yield "equal fingerprints", {"text": f"{pattern}Z{text}"}


def _planted(rng: Random, n: int) -> Planted:
    """No repeat can hold one of the marks."""
    word = random_word(rng, n // 2, "ACGT")
    return Planted({"text": f"x{word}y{word}"}, word)


PROBLEMS = [
    Problem(
        name="longest-repeat",
        summary="any longest word that occurs twice, overlaps allowed",
        inputs={"text": Kind.STRING},
        oracle=longest_repeat,
        read=string,
        certify=_is_repeat,
        judge=longest.same_length,
        shortfall=longest.shortfall,
        hard=_hard,
        draws=1500,
        cheap=66,  # by the definition, it takes cubic time
        series=[
            Series("a long run", lambda rng, n: Planted({"text": "a" * n}, "a" * (n - 1)), 2**16),
            Series("a long repeat", _planted),
            Series("a long Fibonacci word", lambda rng, n: {"text": fibonacci(n)}, 2**13),
            Series("a long Thue-Morse word", lambda rng, n: {"text": thue_morse(n)}, 2**13),
            Series("long random text", lambda rng, n: {"text": random_word(rng, n, "ACGT")}, 2**15),
        ],
        relations=[longest.TEXT_REVERSAL],
        habits={
            "it returns the length, not the word": lambda _, word: len(word),
            "the two occurrences may overlap": lambda case, _: _by_search(case["text"], False),
            "an occurrence at the very end of the text is missed": lambda case, _: longest_repeat(
                case["text"][:-1]
            ),
            "an occurrence at position 0 is missed": lambda case, _: longest_repeat(
                case["text"][1:]
            ),
            "the word is one symbol short": lambda _, word: word[:-1],
            "a repeat of one symbol is missed": lambda _, word: word * (len(word) > 1),
            "with no repeat, the answer is the empty word, not None": lambda _, word: word or None,
        },
    )
]
