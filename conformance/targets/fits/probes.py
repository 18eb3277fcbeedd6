"""Probes: the few easy inputs on which a fit is found.

They keep clear of the edges where bugs live, so that code with a bug still fits. But their answers
differ from those of neighbouring problems, so that code for another problem does not.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial, reduce
from itertools import chain, count, cycle, islice, permutations, zip_longest
from random import Random

from conformance.spec.problem import Case, Problem
from conformance.spec.problems import problem_named
from conformance.spec.problems.exact import occurrences
from conformance.spec.trial import UNKNOWN, Trial

PROBES = 12
DNA = "ACGT"
_HITS = (1, 2, 3, 1, 0, 2, 1, 3, 2, 0, 1, 2)
_SCORES = [(2, -1, -2), (1, -1, -1), (3, -2, -1), (1, -1, -2), (2, -3, -2), (4, -2, -3)]
_COMPLEMENT = str.maketrans(DNA, DNA[::-1])


def _word(rng: Random, length: int) -> str:
    return "".join(rng.choices(DNA, k=length))


def _hiding(rng: Random, words: list[str]) -> str:
    """A text with these words in it, apart from each other and from its ends."""
    return "".join(_word(rng, rng.randint(2, 4)) + word for word in words) + _word(rng, 3)


def _changed(rng: Random, word: str, at: int) -> str:
    return word[:at] + rng.choice(DNA.replace(word[at], "")) + word[at + 1 :]


def _search(rng: Random, i: int) -> Case | None:
    pattern, hits = "".join(rng.sample(DNA, 3 + i % 2)), _HITS[i]
    decoys = [pattern[::-1].translate(_COMPLEMENT), _changed(rng, pattern, 1)]
    words = [pattern] * hits + decoys
    text = _hiding(rng, rng.sample(words, len(words)))
    return {"text": text, "pattern": pattern} if len(occurrences(text, pattern)) == hits else None


def _several(rng: Random, i: int) -> Case | None:
    patterns = [_word(rng, 3 + (i + j) % 3) for j in range(2 + i % 3)]
    present = patterns[i % 2 :] + patterns[-1:] * (i % 3 == 0)
    text = _hiding(rng, rng.sample(present, len(present)))
    starts = [start for each in patterns for start in occurrences(text, each)]
    is_apart = all(x not in y for x in patterns for y in patterns if x is not y)
    return (
        {"text": text, "patterns": patterns} if is_apart and len(starts) == len(present) else None
    )


def _edits(rng: Random, i: int) -> Case | None:
    a = b = _word(rng, 5 + i % 3)
    for _ in range(1 + i % 4):
        at, kind = rng.randrange(1, len(b)), rng.randrange(2 + i % 2)
        b = [b[:at] + b[at + 1 :], b[:at] + rng.choice(DNA) + b[at:], _changed(rng, b, at)][kind]
    distance = problem_named("edit-distance").oracle(a, b)
    differs = distance != abs(len(a) - len(b)) or i % 4 == 0
    return {"a": a, "b": b} if distance == 1 + i % 4 and differs and len(b) <= 8 else None


def _pair(rng: Random, i: int) -> Case:
    """Two similar strings. Most have ragged ends, which tell global from local from fitting."""
    a = _word(rng, 7 + i % 3)
    at = rng.randrange(3, len(a) - 3)
    b = [a[:at] + a[at + 1 :], _changed(rng, a, at), a[:at] + _word(rng, 2) + a[at:]][i % 3]
    ends = [(0, 0, 0, 0), (3, 2, 0, 0), (3, 0, 0, 3), (0, 0, 0, 0), (0, 0, 2, 3), (0, 2, 3, 0)]
    before_a, after_a, before_b, after_b = (_word(rng, n) for n in ends[(i + i // 6) % 6])
    scores = dict(zip(("match", "mismatch", "gap"), _SCORES[i % 6 - i // 6]))
    return {"a": before_a + a + after_a, "b": before_b + b + after_b, **scores}


def _text(rng: Random, i: int) -> str:
    root = _word(rng, 2 + i % 3)
    return root + _word(rng, 1 + i % 2) + root + _word(rng, 1 + i % 4)


def _suffixes(rng: Random, i: int) -> Case | None:
    """In most, the suffixes sort otherwise than the rotations, which code that needs `$` sorts."""
    text = _text(rng, i)
    starts = range(len(text))
    agree = sorted(starts, key=lambda s: text[s:]) == sorted(starts, key=lambda s: text[s:] + text)
    return {"text": text} if agree == (i % 3 == 0) else None


def _column(rng: Random, i: int) -> Case:
    return {"column": problem_named("bwt").oracle(_text(rng, i) + "$")}


def _sharing(rng: Random, i: int) -> Case:
    shared = _word(rng, 3 + i % 4)
    if i == 4:
        return {"texts": ["ACCA", "GTTG"]}
    return {"texts": [_hiding(rng, [shared]), _hiding(rng, [shared[1:], shared][i % 2 :])]}


def _motif(rng: Random, i: int) -> Case:
    motif = _word(rng, 3 + i % 2)
    around = [rng.randint(1, 4) for _ in range(3 + (i + 1) % 2 + i % 3 // 2)]
    sequences = [_word(rng, n) + motif + _word(rng, 5 - n) for n in around]
    return {"sequences": sequences, "length": len(motif)}


def _near_copies(rng: Random, i: int) -> Case | None:
    """Only a few have a window with exactly k mismatches, or with one more."""
    pattern, k = _word(rng, 7 + i % 2), 2 + i % 4 // 3

    def copy(mismatches: int) -> str:
        spots = rng.sample(range(len(pattern)), mismatches)
        return reduce(partial(_changed, rng), spots, pattern)

    words = [copy(k if i % 4 == 1 else (hit + 1) % k) for hit in range(min(2, _HITS[i]))]
    case = {"text": _hiding(rng, [*words, copy(k + 2 - (i % 6 == 0))]), "pattern": pattern, "k": k}
    oracle = problem_named("hamming-match").oracle
    counts = [len(oracle(**case | {"k": most})) for most in (k, k + 1)]
    return case if counts == [len(words), len(words) + (i % 6 == 0)] else None


def _competing(rng: Random, i: int) -> Case | None:
    """In a few, a pattern lies at the start or the end of another, or a hit overlaps the next."""
    if not (case := _several(rng, i)) or i % 3 != 2:
        return case
    last = case["patterns"][-1]
    after = case["text"][case["text"].find(last) + 1 :]
    return case | {"patterns": [(last[:2], after[: len(last)])[i % 2], *case["patterns"]]}


def _scattered(rng: Random, i: int) -> Case | None:
    """The longest common subsequence is no substring."""
    if i == 4:
        return {"a": "ACCA", "b": "GTTG"}
    a, b = _word(rng, 6 + i % 3), _word(rng, 8 - i % 2)
    length = len(problem_named("longest-common-subsequence").oracle(a, b))
    is_scattered = length > len(problem_named("longest-common-substring").oracle([a, b]))
    return (
        {"a": a, "b": b} if length == 3 + (i + i // 6) % 3 + (i % 6 == 5) and is_scattered else None
    )


def _repeating(rng: Random, i: int) -> Case | None:
    word = _word(rng, 3 + i % 3)
    text = _hiding(rng, [word, word]) if i != 4 else DNA
    return {"text": text} if problem_named("longest-repeat").oracle(text) in (word, "") else None


def _mirrored(rng: Random, i: int) -> Case | None:
    """Most are of odd length."""
    half = _word(rng, 2 + i % 3)
    word = half + half[::-1][i % 4 != 3 :]
    text = _hiding(rng, [word])
    return {"text": text} if problem_named("longest-palindrome").oracle(text) == word else None


def _branching(rng: Random, i: int) -> Case | None:
    """No pattern starts another."""
    first = _word(rng, 4 + i % 2)
    patterns = [first, first[: 1 + i % 3] + _word(rng, 2), _word(rng, 3)][: 2 + i % 2]
    is_apart = not any(x.startswith(y) for x, y in permutations(patterns, 2))
    return {"patterns": patterns} if is_apart else None


def _ended(rng: Random, i: int) -> Case:
    return {"text": _text(rng, i) + "$"}


Maker = Callable[[Random, int], Case | None]

_MAKERS: dict[str, Maker] = {
    **dict.fromkeys(["exact-match", "first-match", "shift-and-matrix"], _search),
    "multi-match": _several,
    "edit-distance": _edits,
    **dict.fromkeys(["global-alignment", "local-alignment"], _pair),
    **dict.fromkeys(["alignment-count", "alignment-matrix"], _pair),
    "semiglobal-alignment": lambda rng, i: _pair(rng, i) | {"free": []},
    **dict.fromkeys(["suffix-array", "lcp-array", "maximal-repeats", "z-array"], _suffixes),
    **dict.fromkeys(
        ["failure-function", "good-suffix-shifts"], lambda rng, i: {"pattern": _text(rng, i)}
    ),
    "bad-character-table": lambda rng, i: {"pattern": _text(rng, i), "alphabet": DNA},
    **dict.fromkeys(["bwt", "suffix-tree-edges"], _ended),
    "hamming-match": _near_copies,
    "leftmost-longest-match": _competing,
    "longest-common-subsequence": _scattered,
    "longest-repeat": _repeating,
    "longest-palindrome": _mirrored,
    "trie-edges": _branching,
    **dict.fromkeys(["inverse-bwt", "last-to-first"], _column),
    "longest-common-substring": _sharing,
    **dict.fromkeys(["median-string", "motif-search"], _motif),
    "planted-motif": lambda rng, i: _motif(rng, i) | {"d": i % 2},
}


def _drawn(problem: Problem, largest: int = 30) -> Maker:
    """The problem's own small draws, written in DNA."""

    def make(rng: Random, _: int) -> Case | None:
        trial = Trial(problem, problem.draw(rng))
        symbols = problem.symbols(trial.case)
        if problem.objection(trial.case) or trial.traits or not 6 <= trial.size <= largest:
            return None
        if not 2 <= len(symbols) <= len(DNA) or trial.expected is UNKNOWN or not trial.expected:
            return None
        return problem.rename(trial.case, dict(zip(symbols, DNA)))

    return make


@cache
def _varied(problem: Problem) -> tuple[Case, ...]:
    """For a user's problem, of which nothing is known: its plainest draws, the answers in turns."""
    rng, by_answer = Random(0), defaultdict[str, list[Case]](list)
    trials = {}
    for case in (problem.draw(rng) for _ in range(600)):
        symbols = problem.symbols(case)
        if not problem.alphabet:
            case = problem.rename(case, dict(zip(symbols, cycle(DNA))))
        if not problem.objection(case):
            trials[repr(case)] = Trial(problem, case)

    def oddness(trial: Trial) -> tuple[int, bool, bool]:
        is_dull = len(problem.symbols(trial.case)) < 2 or not 6 <= trial.size <= 30
        return len(trial.traits), is_dull, trial.expected in (None, "", [], {})

    ranked = sorted(trials.values(), key=oddness)
    for trial in ranked[: max(3 * PROBES, len(trials) // 2)]:
        by_answer[repr(trial.expected)].append(trial.case)
    cases = list(filter(None, chain.from_iterable(zip_longest(*by_answer.values()))))
    unanswered = [each.case for each in ranked if each.expected is None]  # shows how code says so
    return (*cases[:4], *unanswered[:1], *cases[4:])


@cache
def probes(problem: Problem) -> tuple[Case, ...]:
    """Over ACGT. Problems with the same maker get the same, so one call serves them all."""
    if problem.file:
        return _varied(problem)[:PROBES]
    make, rng = _MAKERS.get(problem.name) or _drawn(problem), Random(0)

    def tries(i: int) -> Iterator[Case]:
        return filter(None, (make(rng, i) for _ in islice(count(), 10_000)))

    return tuple(case for i in range(PROBES) for case in islice(tries(i), 1))


@cache
def tie_breakers(problem: Problem) -> tuple[Case, ...]:
    """Harder inputs. A call that leaves out a step, such as building a table, fails on these."""
    if problem.file:
        return _varied(problem)[PROBES : 3 * PROBES]
    make, rng = _drawn(problem, 16 if "a" in problem.inputs else 30), Random(0)
    return tuple(islice(filter(None, (make(rng, 0) for _ in range(2000))), 2 * PROBES))


def a_few(problem: Problem) -> tuple[Case, ...]:
    return with_random_pairs(problem)[:4]


@cache
def with_random_pairs(problem: Problem) -> tuple[Case, ...]:
    """The probes, after unlike strings whose best alignments depend on every score."""
    rng, own = Random(1), probes(problem)
    words = (_word(rng, rng.randint(6, 9)) for _ in count())
    return (*(own[0] | {"a": a, "b": b} for a, b in islice(zip(words, words), 2 * PROBES)), *own)
