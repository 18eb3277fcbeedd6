"""The longest palindrome in a text."""

from collections.abc import Callable, Iterator
from random import Random

from conformance.spec.answers import brief, string
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.problems import longest, text_inputs
from conformance.spec.words import (
    BOUNDARIES,
    changed_at,
    fibonacci,
    periodic,
    random_word,
    small_alphabet,
    structured_word,
    thue_morse,
)


def _longest(text: str, shortest: int) -> str:
    """Of one parity. At each end, try for two symbols more than the best so far."""
    best, length, work = "", shortest, 0
    for end in range(1, len(text) + 1):
        word = text[max(0, end - length) : end]
        if len(word) == length and word == word[::-1]:
            best, length = word, length + 2
        if (work := work + length) > 3 * 10**8:
            raise TooCostlyError
    return best


def _odd(text: str) -> str:
    return _longest(text, 1)


def _even(text: str) -> str:
    return _longest(text, 2)


def longest_palindrome(text: str) -> str:
    return max(_odd(text), _even(text), key=len)


def _is_palindrome(case: Case, word: str) -> Fault | None:
    if word not in case["text"]:
        return Fault(f"{brief(word)} is not in the text", Way.INVALID)
    return None if word == word[::-1] else Fault(f"{brief(word)} is no palindrome", Way.INVALID)


def _mirrored(half: str, odd: int) -> str:
    return half + half[::-1][odd:]


def _draw(rng: Random) -> Case:
    """Palindromes inside palindromes, each with something added or cut off."""
    if rng.randrange(4) == 0:
        return {"text": text_inputs.draw(rng)}
    alphabet = small_alphabet(rng)
    text = structured_word(rng, rng.randint(1, 4), alphabet)
    for _ in range(rng.randint(1, 3)):
        text = _mirrored(text, rng.randrange(2))[rng.randrange(len(text)) :]
        text += random_word(rng, rng.randrange(3), alphabet)
    return {"text": text[:: rng.choice((1, -1))]}


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, {"text": text}) for kind, text in text_inputs.hard(rng))
    for n in (*range(2, 16), *BOUNDARIES[3:]):
        word = _mirrored(random_word(rng, (n + 1) // 2, "ACGT"), n % 2)
        for text in (word, "xy" + word, word + "xy", f"x{word}y"):
            yield "a palindrome at an end, or inside", {"text": text}
        for spot in (0, n // 2 - 1, n // 4):
            yield "a near miss", {"text": changed_at(word, spot, "x")}
        if n < 30:
            rival = _mirrored(random_word(rng, n // 2, "ab"), 1 - n % 2)
            yield "a rival that is nearly as long", {"text": f"{rival}xy{word}"}
            yield "a rival that is nearly as long", {"text": f"{word}xy{rival}"}
            half = periodic("abc", n)
            yield "a word and its reverse, apart", {"text": f"{half}xy{half[::-1]}"}


def _planted(rng: Random, n: int) -> Planted:
    word = _mirrored(random_word(rng, n // 2, "ACGT"), n % 2)
    return Planted({"text": f"x{word}yz"}, word)


def _late(rng: Random, n: int) -> Planted:
    return Planted({"text": periodic("abc", n) + "xyyx"}, "xyyx")


def _cut_short(case: Case, right: str) -> Callable[[str], bool]:
    return lambda got: len(got) == len(right) - 1 and not _is_palindrome(case, got + got[:1])


PROBLEMS = [
    Problem(
        name="longest-palindrome",
        summary="any longest substring that is its own reverse",
        inputs={"text": Kind.STRING},
        oracle=longest_palindrome,
        read=string,
        certify=_is_palindrome,
        judge=longest.same_length,
        shortfall=longest.shortfall,
        hard=_hard,
        draw=_draw,
        draws=2000,
        cheap=66,  # by the definition, it takes cubic time
        series=[
            Series("a long run", lambda rng, n: Planted({"text": "a" * n + "b"}, "a" * n)),
            Series("a long palindrome", _planted),
            Series("a late palindrome", _late),
            Series("a long Fibonacci word", lambda rng, n: {"text": fibonacci(n)}, 2**13),
            Series("a long Thue-Morse word", lambda rng, n: {"text": thue_morse(n)}, 2**13),
            Series("long random text", lambda rng, n: {"text": random_word(rng, n)}, 2**16),
        ],
        relations=[longest.TEXT_REVERSAL],
        habits={
            "it returns the length, not the word": lambda _, word: len(word),
            "palindromes of even length are missed": lambda case, _: _odd(case["text"]),
            "palindromes of odd length are missed": lambda case, _: _even(case["text"]),
            "palindromes of odd length, but for one symbol, are missed": lambda case, _: (
                _even(case["text"]) or case["text"][:1]
            ),
            "the last symbol of the palindrome is cut off": _cut_short,
            "a single symbol is a palindrome too": lambda _, word: word * (len(word) > 1),
            "the last symbol of the text is never used": lambda case, _: longest_palindrome(
                case["text"][:-1] or case["text"]
            ),
            "the first symbol of the text is never used": lambda case, _: longest_palindrome(
                case["text"][1:] or case["text"]
            ),
        },
    )
]
