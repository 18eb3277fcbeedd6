"""Motif finding in DNA: the median string, the best starts, and every planted word."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from operator import ne
from random import Random

from conformance.spec.answers import bag_of, integer, list_of, same_items, string
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Series, TooCostlyError

DNA = "ACGT"


def _distances(word: str, sequence: str) -> list[int]:
    starts = range(len(sequence) - len(word) + 1)
    return [sum(map(ne, word, sequence[i : i + len(word)])) for i in starts]


@lru_cache(maxsize=256)
def _windows(sequence: str, length: int) -> frozenset[str]:
    return frozenset(sequence[i : i + length] for i in range(len(sequence) - length + 1))


def _nearest(word: str, sequence: str) -> int:
    if word in (windows := _windows(sequence, len(word))):
        return 0
    return min([sum(map(ne, word, window)) for window in windows])


def _total(word: str, counts: Counter[str]) -> int:
    return sum(times * _nearest(word, sequence) for sequence, times in counts.items())


def _words(sequences: list[str], length: int) -> Iterator[str]:
    if length > 8 or 4**length * sum(map(len, sequences)) > 10**6:
        raise TooCostlyError
    return map("".join, product(DNA, repeat=length))


def _median(sequences: list[str], length: int) -> str:
    counts = Counter(sequences)
    return min(_words(sequences, length), key=lambda word: _total(word, counts))


def _starts(sequences: list[str], length: int) -> list[int]:
    """The best score is t * l less the least total distance, so a median gives the starts."""
    word = _median(sequences, length)
    return [row.index(min(row)) for row in (_distances(word, s) for s in sequences)]


def _planted(sequences: list[str], length: int, d: int) -> list[str]:
    words = _words(sequences, length)
    return [w for w in words if all(_nearest(w, s) <= d for s in sequences)]


def _objection(case: Case) -> str | None:
    if not 1 <= case["length"] <= min(map(len, case["sequences"]), default=0):
        return "the length must be from 1 to that of the shortest sequence"
    if set().union(*case["sequences"]) - set(DNA):
        return "the sequences must be over ACGT"
    return "d must be 0 or more" if case.get("d", 0) < 0 else None


def _certify_word(case: Case, word: str) -> Fault | None:
    if len(word) == case["length"] and set(word) <= set(DNA):
        return None
    return Fault(f"the word must be {case['length']} symbols of ACGT", Way.INVALID)


def _certify_starts(case: Case, starts: list[int]) -> Fault | None:
    if len(starts) != len(case["sequences"]):
        return Fault("there must be one start for each sequence", Way.LENGTH)
    for start, sequence in zip(starts, case["sequences"], strict=True):
        if not 0 <= start <= len(sequence) - case["length"]:
            return Fault(f"no window starts at {start}", Way.INVALID)
    return None


def _farther(case: Case, got: str, best: str) -> int:
    counts = Counter[str](case["sequences"])
    return _total(got, counts) - _total(best, counts)


def _score(case: Case, starts: list[int]) -> int:
    sites = [s[i : i + case["length"]] for s, i in zip(case["sequences"], starts, strict=True)]
    return sum(max(map(column.count, DNA)) for column in zip(*sites, strict=True))


def _lower(case: Case, got: list[int], best: list[int]) -> int:
    return _score(case, best) - _score(case, got)


def _missed_by(gap: int) -> Fault | None:
    return Fault(f"it is {gap} from the optimum", Way.SUBOPTIMAL) if gap else None


def _judge_starts(case: Case, got: list[int], best: list[int]) -> Fault | None:
    """A hint's answer, or the answer that it explains, may have starts outside the sequences."""
    flaw = _certify_starts(case, got) or _certify_starts(case, best)
    return flaw or _missed_by(_lower(case, got, best))


def _instance(rng: Random, lengths: list[int], length: int) -> Case:
    """Each sequence holds a changed copy of one word, often at an end."""
    alphabet = rng.choice([DNA, DNA, "AT", "CGT"])
    motif = [rng.choice(alphabet) for _ in range(length)]
    sequences = []
    for n in lengths:
        bases = [rng.choice(alphabet) for _ in range(n)]
        start = rng.choice([0, n - length, rng.randint(0, n - length)])
        bases[start : start + length] = motif
        for _ in range(rng.randrange(3)):
            bases[start + rng.randrange(length)] = rng.choice(DNA)
        sequences.append("".join(bases))
    return {"sequences": sequences, "length": length}


def _draw(rng: Random) -> Case:
    length = rng.randint(1, 4)
    return _instance(rng, [length + rng.randrange(6) for _ in range(rng.randint(1, 4))], length)


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    for base in DNA:
        yield "one base", {"sequences": [base * 4, base * 5], "length": 3}
        others = [base * i + other + base * (2 - i) for i in range(3) for other in DNA]
        yield "a motif in no sequence", {"sequences": sorted({*others} - {base * 3}), "length": 3}
    for length in (5, 5, 6):
        yield "a longer motif", _instance(rng, [length + 3] * 3, length)
    for length, copies in ((1, 1), (3, 1), (4, 3), (5, 1)):
        sequences = [base * (length + 1) for base in DNA * copies]
        yield "nothing in common", {"sequences": sequences, "length": length}
    for length in (4, 5, 6):
        motif, sequences = rng.choices(DNA, k=length), []
        for turn, first in enumerate(range(0, 2 * length, 2)):
            site = motif.copy()
            for column in (first % length, (first + 1) % length):
                site[column] = DNA.replace(motif[column], "")[turn % 3]
            sequences.append("".join(site))
        yield "a motif far from every window", {"sequences": sequences, "length": length}
    for _ in range(6):
        yield "many sequences", _instance(rng, [4] * 8, 3)
    for n in (33, 65, 260):
        yield "a late site", {"sequences": ["A" * n + "CGT", "TCGT"], "length": 3}
    yield "counts past a byte", {"sequences": ["CA"] * 256 + ["GT"] * 3, "length": 2}
    for _ in range(2):
        choices = _instance(rng, [8, 8], 3)["sequences"]
        sequences = _far_apart(rng, 250, 3).case["sequences"] + choices
        yield "a total distance past a byte", {"sequences": sequences, "length": 3}


def _far_apart(rng: Random, count: int, length: int) -> Planted:
    """Sequences of one window, with little in common. The total distance of even the median, which
    is the commonest base of each column, outgrows a narrow counter or a made-up infinity."""
    columns = [rng.choices(DNA, (4, 4, 5, 3), k=count) for _ in range(length)]
    median = "".join(max(DNA, key=column.count) for column in columns)
    return Planted({"sequences": list(map("".join, zip(*columns))), "length": length}, median)


def _shared(case: Case) -> list[str]:
    """The words that are in every sequence."""
    length, (first, *others) = case["length"], case["sequences"]
    words = {first[i : i + length] for i in range(len(first) - length + 1)}
    return sorted(word for word in words if all(word in other for other in others))


def _series(plant: Callable[[Case, list[str]], Planted]) -> list[Series]:
    """An unchanged word in every sequence is optimal, so these need no oracle.

    Doubling the size costs an exhaustive search, over words or starts, a few times more at most.
    """

    def shaped(shape: Callable[[int], tuple[list[int], int]]) -> Callable[[Random, int], Planted]:
        def make(rng: Random, size: int) -> Planted:
            flanks, length = shape(size)
            motif = "G" + "".join(rng.choices(DNA, k=length - 1))
            sides = ["".join(rng.choices("ACT", k=flank)) for flank in flanks]
            cuts = [len(side) - rng.randint(0, min(3, len(side))) for side in sides]
            sequences = [side[:cut] + motif + side[cut:] for side, cut in zip(sides, cuts)]
            case = {"sequences": sequences, "length": length}
            return plant(case, _shared(case))

        return make

    return [
        Series("a long sequence", shaped(lambda size: ([3, size], 3))),
        Series("a long motif", shaped(lambda size: ([4] * 3, size.bit_length()))),
        Series("more sequences", shaped(lambda size: ([1] * size.bit_length(), 3))),
    ]


def _sizes(case: Case, answer: Answer) -> dict[str, float]:
    sequences = case["sequences"]
    occ = len(answer) if isinstance(answer, list) else 1
    shape = {"t": len(sequences), "n": max(map(len, sequences)), "l": case["length"]}
    return {**shape, "d": case.get("d", 0), "occ": occ, "sigma": 4}


def _hard_planted(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, {**case, "d": d}) for kind, case in _hard(rng) for d in (0, 1, 3))
    for length, d in ((2, 3), (4, 4), (5, 4), (5, 5)):
        yield "d as large as the motif", {**_instance(rng, [length] * 2, length), "d": d}


def _draw_planted(rng: Random) -> Case:
    case = _draw(rng)
    return {**case, "d": rng.randint(0, min(2, case["length"]))}


MEDIAN_STRING = Problem(
    name="median-string",
    summary="any word of least total distance to the sequences",
    inputs={"sequences": Kind.STRINGS, "length": Kind.INTEGER},
    objection=_objection,
    alphabet=DNA,
    oracle=_median,
    read=string,
    certify=_certify_word,
    judge=lambda case, got, best: _missed_by(_farther(case, got, best)),
    shortfall=_farther,
    hard=_hard,
    draw=_draw,
    draws=600,
    series=[
        *_series(lambda case, shared: Planted(case, shared[0])),
        # Not for the starts, whose usual search recurses once a sequence.
        Series("a high total distance", partial(_far_apart, length=2), top=2**17),
    ],
    sizes=_sizes,
)

MOTIF_SEARCH = replace(
    MEDIAN_STRING,
    name="motif-search",
    summary="one start a sequence, of best consensus score",
    oracle=_starts,
    read=list_of(integer),
    certify=_certify_starts,
    judge=_judge_starts,
    shortfall=_lower,
    series=_series(
        lambda case, shared: Planted(case, [s.index(shared[0]) for s in case["sequences"]])
    ),
    habits={
        "positions are 1-based; they should be 0-based": lambda _, starts: [s + 1 for s in starts]
    },
)

PLANTED_MOTIF = replace(
    MEDIAN_STRING,
    name="planted-motif",
    summary="every word within d substitutions of a window of each sequence",
    inputs={**MEDIAN_STRING.inputs, "d": Kind.INTEGER},
    oracle=_planted,
    read=bag_of(string),
    certify=None,
    judge=same_items,
    shortfall=None,
    hard=_hard_planted,
    draw=_draw_planted,
    series=_series(lambda case, shared: Planted({**case, "d": 0}, shared)),
    habits={
        "only words that occur in a sequence are tried": lambda case, words: [
            word for word in words if any(word in s for s in case["sequences"])
        ],
        "words at distance exactly d are missed": lambda case, _: _planted(
            case["sequences"], case["length"], case["d"] - 1
        ),
    },
)

PROBLEMS = [MEDIAN_STRING, MOTIF_SEARCH, PLANTED_MOTIF]
