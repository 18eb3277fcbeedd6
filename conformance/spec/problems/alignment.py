"""Global, local and semiglobal alignment, the number of optima, and the table behind them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import comb, isfinite
from random import Random
from typing import Any

from conformance.spec.answers import brief, integer, list_of, row_of, same_table, string
from conformance.spec.faults import Fault, Way, side
from conformance.spec.pictures import alignments, tables
from conformance.spec.pictures.grid import Row
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    MalformedError,
    Planted,
    Problem,
    Relation,
    Series,
    TooCostlyError,
)
from conformance.spec.problems import alignment_inputs as inputs
from conformance.spec.problems import alignment_oracle as oracle
from conformance.spec.problems.alignment_inputs import ENDS, Extra
from conformance.spec.problems.alignment_oracle import Scheme
from conformance.spec.problems.cigars import CigarError, exchanged, rows_of
from conformance.spec.words import random_word

_SCORED = {"a": Kind.STRING, "b": Kind.STRING} | dict.fromkeys(
    ("match", "mismatch", "gap"), Kind.NUMBER
)


def _scheme(case: Case) -> Scheme:
    return Scheme(
        **{name: value for name, value in case.items() if name not in ("a", "b", "local")}
    )


def _objection(case: Case) -> str | None:
    a, b, matrix = case["a"], case["b"], case.get("matrix")
    if "-" in a or "-" in b:
        return "- marks a gap, so a sequence cannot hold it"
    if case["gap"] > 0 or case.get("gap_open", 0) > 0:
        return "scores are maximised, so gap and gap_open cannot be positive"
    if unknown := [end for end in case.get("free", ()) if end not in ENDS]:
        return f"{unknown[0]!r} is none of {', '.join(ENDS)}"
    if matrix is not None:
        used = sorted({*a, *b})
        if lacking := [(x, y) for x in used for y in used if y not in matrix.get(x, ())]:
            return f"the matrix has no score for {lacking[0][0]!r} against {lacking[0][1]!r}"
    return None


def _number(value: Any) -> float:
    if type(value) is int or (type(value) is float and isfinite(value)):
        return int(value) if value % 1 == 0 else value
    raise MalformedError(f"{brief(value)} is not a number")


_BY_LENGTH = {
    2: row_of(_number, string),
    3: row_of(_number, string, string),
    4: row_of(_number, string, integer, integer),
}
"""A score with a CIGAR, with rows, or with a CIGAR and its starts."""


def _read(value: Any) -> Answer:
    if not isinstance(value, list):
        return _number(value)
    if len(value) not in _BY_LENGTH:
        raise MalformedError(f"{brief(value)} does not have 2, 3 or 4 parts")
    return _BY_LENGTH[len(value)](value)


def _has_cigar(answer: Answer) -> bool:
    return isinstance(answer, list) and len(answer) != 3


def _surplus(answer: Answer) -> str:
    return "a CIGAR" if _has_cigar(answer) else "the rows" if isinstance(answer, list) else ""


def _rows(local: bool, case: Case, answer: Answer) -> list[str]:
    """Those that an answer gives, or for which its CIGAR stands."""
    if not _has_cigar(answer):
        return answer[1:] if isinstance(answer, list) else []
    i, j = answer[2:] or (0, 0)
    return rows_of(case["a"], case["b"], answer[1], (i, j), None if local else case.get("free", ()))


def _score_of(answer: Answer) -> Any:
    return answer[0] if isinstance(answer, list) else answer


def _tolerance(case: Case) -> float:
    """Whole scores are exact. Fractions get room for rounding, far less than any one score."""
    numbers = _scheme(case).numbers
    if all(number % 1 == 0 for number in numbers):
        return 0
    return 1e-7 * max(map(abs, numbers)) * (len(case["a"]) + len(case["b"]) + 10)


def _certify(local: bool, case: Case, answer: Answer) -> Fault | None:
    if not isinstance(answer, list):
        return None
    try:
        score, (row_a, row_b) = answer[0], _rows(local, case, answer)
    except CigarError as error:
        return error.fault
    if len(row_a) != len(row_b):
        return Fault("the rows differ in length", Way.LENGTH)
    for name, row in (("a", row_a), ("b", row_b)):
        spelled = row.replace("-", "")
        if not (spelled in case[name] if local else spelled == case[name]):
            return Fault(
                f"row {name} does not spell {'a substring of ' * local}{name}", Way.INVALID
            )
    columns = [(x.strip("-"), y.strip("-")) for x, y in zip(row_a, row_b)]
    if ("", "") in columns:
        return Fault("a column holds two gaps", Way.INVALID)
    scheme = _scheme(case)
    if abs((rescored := scheme.score(columns)) - score) > _tolerance(case):
        what = "the CIGAR scores" if _has_cigar(answer) else "the rows score"
        return Fault(f"{what} {scheme.rounded(rescored)}, not {score}", Way.MISSCORED)
    return None


def _judge(case: Case, got: Answer, expected: Answer) -> Fault | None:
    score, best = _score_of(got), _score_of(expected)
    if abs(score - best) <= _tolerance(case):
        return None
    text = f"the score is too {'low' if score < best else 'high'}: {score}, not {best}"
    return Fault(text, side(score, best))


def _picture(local: bool, case: Case, got: Answer, _: Answer) -> str:
    flaw = _certify(local, case, got)
    valid = not flaw or Way.MISSCORED in flaw.ways
    rows = _rows(local, case, got) if valid or not _has_cigar(got) else []
    return alignments.scored(case["a"], case["b"], _scheme(case), local, rows, valid)


def _same_count(case: Case, got: int, count: int) -> Fault | None:
    return None if got == count else Fault(f"{brief(got)} is not {brief(count)}", side(got, count))


def _best(local: bool, a: str, b: str, **scores: Any) -> float:
    return oracle.best_score(a, b, Scheme(**scores), local)


def _count(a: str, b: str, **scores: Any) -> int:
    small = len(a) + len(b) <= oracle.ENUMERATED
    return (oracle.enumerated_count if small else oracle.tabled_count)(a, b, Scheme(**scores))


def _matrix(a: str, b: str, local: bool = False, **scores: Any) -> list[list[float]]:
    if len(a) * len(b) > 3 * 10**5:
        raise TooCostlyError
    scheme = Scheme(**scores)
    return [list(map(scheme.rounded, row)) for row in oracle.table_rows(a, b, scheme, local)]


def _snapped(case: Case, got: Answer, expected: Answer) -> Answer:
    """The table with the right value in each cell that is off by rounding alone."""
    if got != expected and list(map(len, got)) == list(map(len, expected)):
        room = _tolerance(case)
        got = [
            [y if abs(x - y) <= room else x for x, y in zip(*rows)] for rows in zip(got, expected)
        ]
    return got


def _same_matrix(case: Case, got: Answer, expected: Answer) -> Fault | None:
    return same_table(case, _snapped(case, got, expected), expected)


def _matrix_picture(case: Case, got: Answer, expected: Answer) -> str:
    side, top = ["", *case["a"]], Row("b", case["b"], start=1)
    return tables.matrix(_snapped(case, got, expected), expected, side, top)


def _flipped(case: Case) -> Case:
    """a and b exchanged, and both reversed."""
    flipped = {**case, "a": case["b"][::-1], "b": case["a"][::-1]}
    if "free" in case:
        flipped["free"] = [ENDS[3 - ENDS.index(end)] for end in case["free"]]
    if matrix := case.get("matrix"):
        flipped["matrix"] = {x: {y: matrix[y][x] for y in matrix} for x in matrix}
    return flipped


def _series(extras: Extra, top: int = 2**11, narrow_top: int = 2**16) -> list[Series]:
    """Each keeps its traits at all sizes, so that a target meets every size or none."""

    def scored(rng: Random, pair: inputs.Pair) -> Case:
        case = inputs.plain(inputs.scores(rng, pair, extras))
        return case | {"gap": case["gap"] or -1}

    def similar(rng: Random, n: int) -> Case:
        word = random_word(rng, n, "ACGT")
        return scored(rng, (word, inputs.edited(rng, word, 1 + n // 12, "ACGT")))

    def narrow(flip: bool, rng: Random, n: int) -> Case:
        word = random_word(rng, n, "ACGT")
        pair = word, word[-3:] + "A"
        return scored(rng, (pair[flip], pair[not flip]))

    def far(rng: Random, n: int) -> Case:
        return scored(rng, inputs.shifted(rng, n)) | {"match": 2, "mismatch": -1, "gap": -1}

    def bridged(rng: Random, n: int) -> Case:
        """The score falls a long way before it rises to its best."""
        left, right = (random_word(rng, n // 2, "ACGT") for _ in range(2))
        pair = left + "x" * (2 * n // 5) + right, left + right
        return scored(rng, pair) | {"match": 1, "mismatch": -1, "gap": -1}

    def misled(rng: Random, n: int) -> Case:
        return scored(rng, inputs.decoy(rng, n)) | {"match": 2, "mismatch": -1, "gap": -2}

    def spanning(flip: bool, rng: Random, n: int) -> Case:
        """A short string is best aligned across all of a long one, so no window holds it."""
        left, right = (random_word(rng, 4, "ACGT") for _ in range(2))
        pair = left + right, left + "x" * n + right
        case = scored(rng, (pair[flip], pair[not flip]))
        return case | {"match": n // 2, "mismatch": -n, "gap": -1}

    def affine(rng: Random, n: int) -> Case:
        return similar(rng, n) | {"gap_open": -rng.randint(1, 10)}

    def by_matrix(rng: Random, n: int) -> Case:
        matrix = {x: {y: rng.randint(-5, 1) + 6 * (x == y) for y in "ACGT"} for x in "ACGT"}
        return similar(rng, n) | {"matrix": matrix}

    def same(rng: Random, n: int) -> Case:
        word = random_word(rng, n, "ACGT")
        ends: Case = {"free": []} if Extra.FREE in extras else {}
        return {"a": word, "b": word, "match": 100, "mismatch": -3, "gap": -4, **ends}

    return [
        Series("long similar strings", similar, top),
        Series("a long a", partial(narrow, False), narrow_top),
        Series("a long b", partial(narrow, True), narrow_top),
        Series("a high total", same, top // 2),
        Series("a path far from the diagonal", far, top),
        Series("one long gap", bridged, top // 2),
        Series("a shared word off the best path", misled, top // 2),
        Series("a short a across a long b", partial(spanning, False), narrow_top // 16),
        Series("a short b across a long a", partial(spanning, True), narrow_top // 16),
        *([Series("long strings with affine gaps", affine, top // 2)] * (Extra.GAP_OPEN in extras)),
        *([Series("long strings under a matrix", by_matrix, top // 4)] * (Extra.MATRIX in extras)),
    ]


def _table_series() -> list[Series]:
    def far(mode: Case, rng: Random, n: int) -> Case:
        return inputs.plain(inputs.scores(rng, inputs.shifted(rng, n), Extra.NONE)) | mode

    return [
        *_series(Extra.MATRIX, top=2**9, narrow_top=2**12),
        Series("a long local table", partial(far, {"local": True}), 2**8),
        Series("a long semiglobal table", partial(far, {"free": list(ENDS[::2])}), 2**8),
    ]


def _table_with(**changes: Any) -> Callable[[Case, Answer], Answer]:
    return lambda case, _: _matrix(**{**case, **changes})


def _other_starts(case: Case, _: Answer) -> Answer:
    other = dict(zip(ENDS, ENDS[2:] + ENDS[:2]))
    return _matrix(**{**case, "free": [other[end] for end in case.get("free", ())]})


def _changed(**changes: Any) -> Callable[[Case, Answer], float]:
    return lambda case, _: _best(False, **{**case, **changes})


def _mended(local: bool, mend: Callable[..., list[Any]]) -> Callable[[Case, Answer], Answer]:
    """The habit of a CIGAR that is right once it and its starts are written otherwise."""

    def is_right(case: Case, best: Answer, got: Answer) -> bool:
        if not _has_cigar(got):
            return False
        answer = [got[0], *mend(got[1], *(got[2:] or (0, 0)))]
        return not (_certify(local, case, answer) or _judge(case, answer, best))

    return lambda case, best: partial(is_right, case, best)


def _sizes(case: Case, _: Answer) -> dict[str, float]:
    return {"n": len(case["a"]), "m": len(case["b"]), "sigma": len({*case["a"], *case["b"]})}


def _aligning(name: str, what: str, extras: Extra, local: bool = False) -> Problem:
    def opening_covers_first(case: Case, _: Answer) -> float:
        return _best(local, **{**case, "gap_open": case.get("gap_open", case["gap"]) - case["gap"]})

    return Problem(
        name=name,
        summary=f"the score of {what}, or (score, row a, row b) with - for gaps, or (score, CIGAR, "
        "start in a, start in b)",
        inputs=_SCORED | ({"free": Kind.NAMES} if Extra.FREE in extras else {}),
        optional={"gap_open": (Kind.NUMBER, 0), "matrix": (Kind.MATRIX, None)},
        objection=_objection,
        reserved="-",
        oracle=partial(_best, local),
        read=_read,
        certify=partial(_certify, local),
        judge=_judge,
        shortfall=lambda case, got, best: round(_score_of(best) - _score_of(got), 6),
        surplus=_surplus,
        picture=partial(_picture, local),
        examples={f"{name} score": Planted},
        hard=inputs.hard(extras),
        draw=lambda rng: inputs.scores(rng, inputs.draw_pair(rng), extras),
        draws=1500,
        series=_series(extras),
        relations=[Relation("exchange and reversal", _flipped, lambda _, best: _score_of(best))],
        habits={
            "gap_open is charged in place of the first position; a gap of length k scores "
            "gap_open + k * gap": opening_covers_first,
            "this is the local score" if not local else "this is the global score": (
                lambda case, _: _best(not local, **{**case, "free": ()})
            ),
            "gaps at the ends are not charged": _changed(free=ENDS),
            "gaps at the starts are not charged": _changed(free=ENDS[::2]),
            "the score has the wrong sign; scores are maximised": lambda _, best: -_score_of(best),
            "I and D are exchanged; a is the query, so I uses a and D uses b": _mended(
                local, lambda cigar, i, j: [exchanged(cigar), i, j]
            ),
            "the starts are exchanged; that in a comes first": _mended(
                local, lambda cigar, i, j: [cigar, j, i]
            ),
            "b is taken for the query; exchange I and D, and the starts": _mended(
                local, lambda cigar, i, j: [exchanged(cigar), j, i]
            ),
            "the starts count from 1; they should count from 0": _mended(
                local, lambda cigar, i, j: [cigar, i - 1, j - 1]
            ),
        },
        sizes=_sizes,
    )


_ALL = Extra.GAP_OPEN | Extra.MATRIX | Extra.TENTHS
GLOBAL = _aligning("global-alignment", "a best alignment of a and b", _ALL)

PROBLEMS = [
    GLOBAL,
    _aligning("local-alignment", "a best alignment of substrings", _ALL, local=True),
    _aligning("semiglobal-alignment", "a best alignment with these ends free", _ALL | Extra.FREE),
    Problem(
        name="alignment-count",
        summary="the number of optimal global alignments",
        inputs=_SCORED,
        objection=_objection,
        reserved="-",
        oracle=_count,
        read=integer,
        judge=_same_count,
        hard=inputs.hard(Extra.NONE, longest=64),
        draw=lambda rng: inputs.scores(rng, inputs.draw_pair(rng), Extra.NONE),
        draws=1500,
        series=[
            *_series(Extra.NONE, top=2**8, narrow_top=2**12)[:3],
            Series(
                "a count past 64 bits",
                lambda rng, n: Planted(
                    {"a": "A" * 2 * n, "b": "A" * n, "match": 1, "mismatch": -1, "gap": -2},
                    comb(2 * n, n),
                ),
                top=2**9,
            ),
        ],
        relations=[Relation("exchange and reversal", _flipped, lambda _, ways: ways)],
        sizes=_sizes,
    ),
    replace(
        GLOBAL,
        name="alignment-matrix",
        summary="for each i and j, the best global score of a[:i] and b[:j]",
        optional={
            "matrix": (Kind.MATRIX, None),
            "free": (Kind.NAMES, ()),
            "local": (Kind.TRUTH, False),
        },
        oracle=_matrix,
        read=list_of(list_of(_number)),
        certify=None,
        judge=_same_matrix,
        shortfall=None,
        surplus=lambda _: "",
        picture=_matrix_picture,
        examples={"alignment matrix": Planted},
        hard=inputs.hard_tables,
        draw=lambda rng: inputs.scores(rng, inputs.draw_pair(rng), Extra.MATRIX | Extra.TENTHS),
        draws=1000,
        series=_table_series(),
        relations=(),
        habits={
            "the table is transposed: it should have a row for each prefix of a": lambda _, rows: [
                list(column) for column in zip(*rows)
            ],
            "this is the global table": _table_with(free=(), local=False),
            "this is the local table": _table_with(local=True),
            "the first row and column are both 0, and other cells may be negative": _table_with(
                free=ENDS, local=False
            ),
            "the starts are exchanged: a-start makes the first row 0": _other_starts,
        },
    ),
]
