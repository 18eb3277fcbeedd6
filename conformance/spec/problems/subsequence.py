"""The longest common subsequence of two strings."""

from collections import Counter
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from conformance.spec.answers import brief, integer
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.problems import longest
from conformance.spec.problems.alignment_inputs import decoy, draw_pair, edited, hard_pairs, shifted
from conformance.spec.problems.edit_oracle import edit_distance
from conformance.spec.problems.repeats import longest_common_substring
from conformance.spec.words import BOUNDARIES, periodic, random_word, symbols


def _lengths(a: str, b: str) -> list[Any]:
    """Entry [i][j] is for a[:i] and b[:j]: it pairs their last symbols, or leaves one out."""
    import numpy

    if len(a) * (len(b) + 500) > 2 * 10**7:
        raise TooCostlyError
    codes, rows = numpy.array([*map(ord, b)]), [numpy.zeros(len(b) + 1, numpy.int16)]
    for symbol in a:
        row = rows[-1].copy()
        row[1:] = numpy.maximum(row[1:], rows[-1][:-1] + (codes == ord(symbol)))
        rows.append(numpy.maximum.accumulate(row))
    return rows


def longest_common_subsequence(a: str, b: str) -> str:
    a, b = sorted((a, b), key=len)
    table, i, j, backwards = _lengths(a, b), len(a), len(b), []
    while i and j:
        if a[i - 1] == b[j - 1]:
            backwards.append(a[i - 1])
            i, j = i - 1, j - 1
        elif table[i - 1][j] == table[i][j]:
            i -= 1
        else:
            j -= 1
    return "".join(reversed(backwards))


def _is_common(case: Case, word: str | int) -> Fault | None:
    if isinstance(word, int):
        fits = 0 <= word <= min(len(case["a"]), len(case["b"]))
        way = Way.TOO_LOW if word < 0 else Way.TOO_HIGH
        return None if fits else Fault(f"no common subsequence has {word} symbols", way)
    for name in "ab":
        unused = iter(case[name])
        if not all(symbol in unused for symbol in word):
            return Fault(f"{brief(word)} is not a subsequence of {name}", Way.INVALID)
    return None


def _pair(a: str, b: str) -> Case:
    return {"a": a, "b": b}


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, _pair(*pair)) for kind, pair in hard_pairs(rng, longest=256))
    for n in (*range(2, 14), 20, 40):
        word = symbols(n)
        yield "a first match that leads astray", _pair(word[-1] + word[:-1], word)
        yield "a first match that leads astray", _pair(word, word[-1] + word[:-1])
        yield "many ties", _pair(word, word[::-1])
        yield "many ties", _pair(periodic("abc", n), periodic("cba", n))
        yield "one symbol with many partners", _pair("xa", "a" * n + "y")
        yield "one symbol with many partners", _pair("a" * n + "y", "xa")
        for _ in range(6):
            yield "the same symbols in another order", _pair(word, "".join(rng.sample(word, n)))
    for n in BOUNDARIES[12:]:
        yield "a length that fills a counter", _pair("a" * n + "b", "b" + "a" * n)
    for n in BOUNDARIES[6:15]:
        word = random_word(rng, n)
        yield "carries between words", _pair(word, edited(rng, word, 9, "ab"))
        yield "carries between words", _pair("a" + "c" * n + "b", "ba")
        yield "carries between words", _pair("ba", "a" + "c" * n + "b")


def _interleaved(rng: Random, n: int) -> Planted:
    """Each string has a symbol of its own, scattered through the common word."""
    word = random_word(rng, n, "ACGT")
    spots = sorted(rng.sample(range(n), 5))
    pieces = [word[i:j] for i, j in zip([0, *spots], [*spots, n])]
    return Planted(_pair("x".join(pieces), f"y{word[: n // 2]}y{word[n // 2 :]}"), word)


def _greedy(a: str, b: str) -> str:
    word, start = "", 0
    for symbol in a:
        if (found := b.find(symbol, start)) >= 0:
            word, start = word + symbol, found + 1
    return word


def _backwards(case: Case, right: str) -> Callable[[Answer], bool]:
    return lambda got: (
        isinstance(got, str) and len(got) == len(right) and not _is_common(case, got[::-1])
    )


def _sizes(case: Case, answer: Answer) -> dict[str, float]:
    """occ counts the pairs of equal symbols, and d the symbols that are left out."""
    a, b = case["a"], case["b"]
    in_a, in_b = Counter[str](a), Counter[str](b)
    kept = longest.length_of(answer) if isinstance(answer, str | int) else 0
    return {
        "n": len(a),
        "m": len(b),
        "d": max(1, len(a) + len(b) - 2 * kept),
        "occ": sum(count * in_b[symbol] for symbol, count in in_a.items()),
        "sigma": len(in_a | in_b),
    }


PROBLEMS = [
    Problem(
        name="longest-common-subsequence",
        summary="any longest common subsequence of a and b, or its length",
        inputs={"a": Kind.STRING, "b": Kind.STRING},
        oracle=longest_common_subsequence,
        read=lambda value: value if isinstance(value, str) else integer(value),
        certify=_is_common,
        judge=longest.same_length,
        shortfall=longest.shortfall,
        surplus=lambda answer: "the word" * isinstance(answer, str),
        hard=_hard,
        draw=lambda rng: _pair(*draw_pair(rng)),
        series=[
            Series("long similar strings", _interleaved, top=2**15),
            Series(
                "long random strings",
                lambda rng, n: _pair(random_word(rng, n, "ACGT"), random_word(rng, n - 3, "ACGT")),
                top=2**12,
            ),
            Series("a path far from the diagonal", lambda rng, n: _pair(*shifted(rng, n)), 2**10),
            Series("a shared word off the best path", lambda rng, n: _pair(*decoy(rng, n)), 2**10),
            Series("a long a", lambda rng, n: Planted(_pair(f"c{'a' * n}b", "cdb"), "cb"), 2**16),
            Series("a long b", lambda rng, n: Planted(_pair("cdb", f"c{'a' * n}b"), "cb"), 2**16),
        ],
        relations=[longest.reversal(lambda case: _pair(case["b"][::-1], case["a"][::-1]))],
        habits={
            "the word is backwards; a traceback meets its last symbol first": _backwards,
            "it finds a common substring; a subsequence may skip symbols": lambda case, _: (
                longest_common_substring([*case.values()])
            ),
            "each symbol of a takes its first partner in b, which may lead astray": (
                lambda case, _: _greedy(case["a"], case["b"])
            ),
            "each symbol of b takes its first partner in a, which may lead astray": (
                lambda case, _: _greedy(case["b"], case["a"])
            ),
            "the last symbols of a and b are left out": lambda case, _: longest_common_subsequence(
                case["a"][:-1], case["b"][:-1]
            ),
            "the first symbols of a and b are left out": lambda case, _: longest_common_subsequence(
                case["a"][1:], case["b"][1:]
            ),
            "shared symbols are counted in any order": lambda case, _: (
                Counter(case["a"]) & Counter(case["b"])
            ).total(),
            "this is the edit distance": lambda case, _: edit_distance(**case),
            "letter case is ignored": lambda case, _: len(
                longest_common_subsequence(*map(str.lower, case.values()))
            ),
        },
        sizes=_sizes,
    )
]
