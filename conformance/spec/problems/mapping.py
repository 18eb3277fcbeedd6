"""Read mapping: a best place for each read, on the given strand, with its CIGAR."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import ne
from random import Random
from typing import Any

from conformance.spec.answers import brief, integer, list_of, row_of, string
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.words import periodic, spread_edits

DNA = "ACGT"


@lru_cache(maxsize=256)
def _best(genome: str, read: str) -> tuple[int, int, str]:
    """The least edits of the read against any substring, with its start and its columns."""
    import numpy

    bases, slope = numpy.array([*map(ord, genome)], int), numpy.arange(len(genome) + 1)
    table = numpy.zeros((len(read) + 1, len(genome) + 1), numpy.int32)
    for i, symbol in enumerate(read):
        row = table[i] + 1
        row[1:] = numpy.minimum(row[1:], table[i, :-1] + (bases != ord(symbol)))
        table[i + 1] = numpy.minimum.accumulate(row - slope) + slope  # any number of deletions
    i, j, path = len(read), int(table[-1].argmin()), []
    while i:
        if j and table[i, j] == table[i - 1, j - 1] + (read[i - 1] != genome[j - 1]):
            path.append("=" if read[i - 1] == genome[j - 1] else "X")
        else:
            path.append("I" if table[i, j] == table[i - 1, j] + 1 else "D")
        i, j = i - (path[-1] != "D"), j - (path[-1] != "I")
    return int(table[-1].min()), j, "".join(reversed(path))


def _oracle(genome: str, reads: list[str], k: int) -> Answer:
    if (len(genome) + 1000) * sum(map(len, set(reads))) > 2 * 10**7:
        raise TooCostlyError
    return [
        [start, "".join(f"{len([*run])}{op}" for op, run in groupby(path))] if edits <= k else None
        for edits, start, path in (_best(genome, read) for read in reads)
    ]


def _placement(value: Any) -> Answer:
    return None if value is None else row_of(integer, string)(value)


def _edits(genome: str, read: str, start: int, cigar: str) -> int | str:
    """The edits that a placement makes, or what is wrong with it."""
    if not re.fullmatch(r"(?:[0-9]{1,9}[M=XID])+", cigar):
        return f"{brief(cigar)} is not a CIGAR of M, =, X, I and D"
    runs = [(int(count), op) for count, op in re.findall(r"(\d+)(\D)", cigar)]
    if (spelled := sum(count for count, op in runs if op != "D")) != len(read):
        return f"the CIGAR uses {spelled} symbols of a read of {len(read)} (I uses the read; D not)"
    if not 0 <= start <= len(genome) - sum(count for count, op in runs if op != "I"):
        return "the alignment runs outside the genome"
    edits, i, j = 0, 0, start
    for count, op in runs:
        cost = count if op in "ID" else sum(map(ne, read[i : i + count], genome[j : j + count]))
        if (op == "=" and cost) or (op == "X" and cost < count):
            return f"{count}{op} at {j} in the genome is not so"
        edits, i, j = edits + cost, i + count * (op != "D"), j + count * (op != "I")
    return edits


def _costs(case: Case, answer: Answer) -> list[int]:
    """The edits of each read in a certified answer, with k + 1 for one that is not mapped."""
    pairs = zip(case["reads"], answer)
    return [int(_edits(case["genome"], read, *at)) if at else case["k"] + 1 for read, at in pairs]


def _certify(case: Case, answer: Answer) -> Fault | None:
    if len(answer) != len(case["reads"]):
        text = "there must be one answer for each read, with None for one that does not map"
        return Fault(text, Way.LENGTH)
    for i, (read, at) in enumerate(zip(case["reads"], answer)):
        edits = _edits(case["genome"], read, *at) if at else 0
        if isinstance(edits, str):
            return Fault(f"read {i}: {edits}", Way.INVALID)
        if edits > case["k"]:
            return Fault(f"read {i}: the alignment has {edits} edits, more than k", Way.EXTRA)
    return None


def _judge(case: Case, got: Answer, expected: Answer) -> Fault | None:
    if flaw := _certify(case, got) or _certify(case, expected):  # a hint's answer may be invalid
        return flaw
    for i, (edits, least) in enumerate(zip(_costs(case, got), _costs(case, expected))):
        if edits != least:
            has = f"has {edits} edits" if got[i] else "is not mapped"
            way = Way.SUBOPTIMAL if got[i] else Way.MISSING
            return Fault(f"read {i} {has}, but the least is {least}: {brief(expected[i])}", way)
    return None


def _objection(case: Case) -> str | None:
    if not all(case["reads"]):
        return "a read is empty"
    return "k must be 0 or more" if case["k"] < 0 else None


def _case(genome: str, reads: list[str], k: int) -> Case:
    return {"genome": genome, "reads": reads, "k": k}


def _text(rng: Random, n: int, alphabet: str = DNA) -> str:
    return "".join(rng.choice(alphabet) for _ in range(n))


def _edited(rng: Random, word: str, edits: int, alphabet: str = DNA) -> str:
    for _ in range(edits):
        i = rng.randint(0, len(word))
        removed, added = rng.choice([(1, 1), (1, 0), (0, 1)])
        word = word[:i] + _text(rng, added, alphabet) + word[i + removed :]
    return word or alphabet[0]


def _draw(rng: Random) -> Case:
    """The genome holds near copies of one word, so the first place found is often not the best."""
    alphabet, k = rng.choice([DNA, DNA, "AC"]), rng.randrange(4)
    word = _text(rng, rng.randint(k + 1, 14), alphabet)
    genome = _edited(rng, word, rng.randrange(3), alphabet)
    for _ in range(rng.randrange(3)):
        genome += _text(rng, rng.randrange(4), alphabet)
        genome += _edited(rng, word, rng.randrange(3), alphabet)
    reads = [_edited(rng, word, rng.randint(0, k + 1), alphabet) for _ in range(rng.randint(1, 3))]
    return _case(genome, reads, k)


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    genome = _text(rng, 60, "ACG")
    yield "no reads", _case(genome, [], 1)
    yield "an empty genome", _case("", ["AC", "ACG"], 2)
    yield "the other strand", _case("AAACCAACAC", ["GTGTTGGTTT", "CACAACCAAA"], 1)
    yield "a repeated read", _case(genome, [genome[5:15], "TTTT", genome[5:15]], 1)
    for k in range(6):
        over = "T" * k
        yield "reads over the ends", _case(genome, [over + genome[:20], genome[-20:] + over], k)
        yield "a read longer than the genome", _case(genome[:12], [genome[: 12 + k], genome], k)
        yield "reads no longer than k", _case("ACCA", ["T", "CA", "TTG", "GCG"], k)
        for at in (7, 20, 33):
            gaps = [genome[5 : 5 + at] + over + genome[5 + at : 45]]
            gaps.append(genome[5 : 5 + at] + genome[5 + at + k : 55])
            yield "one long gap", _case(genome, gaps, k)
        for m in range(3 * k + 3, 4 * k + 4):
            spoiled = []
            for spared in range(k + 1):
                read = list(genome[9 : 9 + m])
                for piece in {*range(k + 1)} - {spared}:
                    read[(2 * piece + 1) * m // (2 * k + 2)] = "T"
                spoiled.append("".join(read))
            yield "one fragment without an edit", _case(genome[:40], spoiled, k)
    for m in (31, 32, 33, 63, 64, 65, 129, 257):
        text = _text(rng, m + 20)
        yield "reads about a word long", _case(text, [_edited(rng, text[9 : 9 + m], 3)], 3)
    for m in (16, 24, 32, 50, 75):
        for k in (1, 2, 3, 4, 6):
            text = _text(rng, m + 6)
            yield "edits spread evenly", _case(text, [spread_edits(text[3 : 3 + m], k)], k)
    for k in (7, 9, 12, 16, 17, 33):
        text = _text(rng, 7 * k)
        gaps = [text[: 3 * k] + text[4 * k :], text[: 2 * k] + "T" * k + text[2 * k : 4 * k]]
        yield "a large k", _case(text, gaps, k)
        yield "a large k", _case("A" * (k + 4), ["C" * k], k)
    for _ in range(150):
        root = rng.choice(("A", "AT", "AT", "AC", "AAT", "ACG"))
        text, k = _edited(rng, periodic(root, 40), rng.randint(2, 7), root + "C"), rng.randint(1, 3)
        windows = (text[rng.randrange(20) :][: 5 * k + 5] for _ in range(5))
        yield "tandem repeats", _case(text, [_edited(rng, w, k, root) for w in windows], k)
    for copies in (20, 70, 300):
        yield "the best of many seeds", _among_decoys(copies, copies // 2)


def _among_decoys(copies: int, before: int) -> Case:
    text = "ACGGTTCAGATT" * before + "ACGGCAGA" + "ACGGTTCAGATT" * (copies - before)
    return _case(text, ["ACGGCAGT", "TCGGCAGA"], 1)


def _marked(rng: Random, n: int, m: int, starts: list[int]) -> Planted:
    """Each read has one T, which the genome lacks, so one edit is the least. TTT needs three."""
    genome = "".join(rng.choices("ACG", k=n))
    reads = [genome[s : s + m // 2] + "T" + genome[s + m // 2 + 1 : s + m] for s in starts]
    return Planted(_case(genome, [*reads, "TTT"], 2), [*([s, f"{m}M"] for s in starts), None])


def _sizes(case: Case, answer: Answer) -> dict[str, float]:
    genome, reads = case["genome"], case["reads"]
    return {
        "n": len(genome),
        "m": sum(map(len, reads)),
        "t": len(reads),
        "l": max(map(len, reads), default=0),
        "k": case["k"],
        "occ": sum(at is not None for at in answer) if isinstance(answer, list) else len(reads),
        "sigma": len(set(genome).union(*reads)),
    }


PROBLEMS = [
    Problem(
        name="read-mapping",
        summary="for each read, any best (start, CIGAR) within k edits, else None",
        inputs={"genome": Kind.STRING, "reads": Kind.STRINGS, "k": Kind.INTEGER},
        objection=_objection,
        oracle=_oracle,
        read=list_of(_placement),
        certify=_certify,
        judge=_judge,
        shortfall=lambda case, got, best: sum(_costs(case, got)) - sum(_costs(case, best)),
        hard=_hard,
        draw=_draw,
        draws=1000,
        series=[
            Series("a long genome", lambda rng, n: _marked(rng, n + 30, 30, [0, n // 2, n])),
            Series("the last of many seeds", lambda rng, n: _among_decoys(n, n), top=2**13),
            Series("a long read", lambda rng, m: _marked(rng, m + 9, m, [5]), top=2**13),
            Series(
                "many reads",
                lambda rng, t: _marked(rng, 60, 18, rng.choices(range(43), k=t)),
                top=2**10,
            ),
        ],
        habits={
            "positions are 1-based; they should be 0-based": lambda _, answer: [
                at and [at[0] + 1, at[1]] for at in answer
            ],
            "I and D are swapped; I is a symbol that only the read has": lambda _, answer: [
                at and [at[0], at[1].translate(str.maketrans("ID", "DI"))] for at in answer
            ],
            "reads with exactly k edits are missed": lambda case, _: _oracle(
                case["genome"], case["reads"], case["k"] - 1
            ),
        },
        sizes=_sizes,
    )
]
