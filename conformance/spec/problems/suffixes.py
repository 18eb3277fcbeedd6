"""Suffix arrays, LCP arrays and the Burrows-Wheeler transform."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any

from conformance.spec.answers import integer, list_of, same_table, string
from conformance.spec.faults import Fault, Way
from conformance.spec.pictures import tables
from conformance.spec.pictures.grid import first_difference
from conformance.spec.problem import (
    Case,
    Kind,
    Planted,
    Problem,
    Relation,
    Series,
    TooCostlyError,
)
from conformance.spec.problems import text_inputs

_BY_DEFINITION = 3000


def _codes(text: str) -> Any:
    import numpy

    return numpy.frombuffer(text.encode("utf-32-le", "surrogatepass"), numpy.uint32).astype(int)


def sorted_by_ranks(text: str) -> list[int]:
    """For texts too long to sort their suffixes as strings: rank prefixes of doubling length."""
    import numpy

    n, width = len(text), 1
    rank = numpy.unique(_codes(text), return_inverse=True)[1]
    while rank.max(initial=-1) < n - 1:
        keys = rank * (n + 1)
        keys[:-width] += rank[width:] + 1
        rank, width = numpy.unique(keys, return_inverse=True)[1], 2 * width
    return list(numpy.argsort(rank).tolist())


def suffix_array(text: str) -> list[int]:
    if len(text) > 2**19:
        raise TooCostlyError
    if len(text) > _BY_DEFINITION:
        return sorted_by_ranks(text)
    return sorted(range(len(text)), key=lambda start: text[start:])


def _certify_long_array(case: Case, order: list[int]) -> Fault | None:
    """Neighbours must be in order by first symbol, and then by the row of what follows it."""
    n = len(case["text"])
    if n <= _BY_DEFINITION:
        return None
    if len(order) != n or min(order) < 0 or max(order) >= n:
        way = Way.LENGTH if len(order) != n else Way.DIFFERENT
        return Fault(f"the answer does not hold each start from 0 to {n - 1}", way)
    import numpy

    starts, row = numpy.array(order), numpy.zeros(n + 1, int)
    row[starts] = numpy.arange(1, n + 1)
    keys = _codes(case["text"])[starts] * (n + 1) + row[starts + 1]
    return (
        None
        if (keys[1:] > keys[:-1]).all()
        else Fault("the suffixes are not in order", Way.DIFFERENT)
    )


def lcp_array(text: str) -> list[int]:
    lcp, work = [], 0
    for i, j in pairwise([len(text), *suffix_array(text)]):
        shared, longest = 0, len(text) - max(i, j)
        for stride in (4096, 64, 1):
            while shared + stride <= longest and text.startswith(
                text[i + shared : i + shared + stride], j + shared
            ):
                shared += stride
                work += 1
        if work > 10**6:
            raise TooCostlyError
        lcp.append(shared)
    return lcp


def bwt(text: str) -> str:
    """With its only `$` last and lowest, a text's rotations sort as its suffixes do."""
    return "".join(text[start - 1] for start in [len(text) - 1, *suffix_array(text[:-1])])


def last_to_first(column: str) -> list[int]:
    """The k-th copy of a symbol in the last column is its k-th copy in the first."""
    rows: dict[str, list[int]] = {}
    for row, symbol in enumerate("$" + "".join(sorted(column.replace("$", "")))):
        rows.setdefault(symbol, []).append(row)
    unused = {symbol: iter(listed) for symbol, listed in rows.items()}
    return [next(unused[symbol]) for symbol in column]


def inverse_bwt(column: str) -> str:
    step, row, pieces = last_to_first(column), 0, ["$"]
    while column[row] != "$":
        pieces.append(column[row])
        row = step[row]
    return "".join(pieces[::-1])


def _unmarked(case: Case) -> str | None:
    text = case["text"]
    return (
        None if text.count("$") == 1 and text.endswith("$") else "the text must end in its only $"
    )


def _no_transform(case: Case) -> str | None:
    column = case["column"]
    if column.count("$") != 1:
        return "the column must hold one $"
    return None if len(inverse_bwt(column)) == len(column) else "the column is the BWT of no text"


def _order_picture(case: Case, got: list[int], order: list[int]) -> str:
    """Below the table, the suffix that belongs in the wrong cell and the one that is there."""
    table, i = tables.cells(case, got, order), first_difference(got, order)
    if not (i < min(len(got), len(order)) and got[i] in order[i:]):
        return table
    pair = tables.suffixes(case["text"], (order[i], "sorts first"), (got[i], ""))
    return f"{table}\n{pair}"


def _lcp_picture(case: Case, got: list[int], lcp: list[int]) -> str:
    """Below the table, the two suffixes that the wrong cell compares."""
    table, i = tables.cells(case, got, lcp), first_difference(got, lcp)
    if not 0 < i < min(len(got), len(lcp)):
        return table
    above, own = suffix_array(case["text"])[i - 1 : i + 1]
    pair = tables.suffixes(case["text"], (above, ""), (own, f"{lcp[i]} in common"))
    return f"{table}\n{pair}"


def _shaped(
    make: Callable[[str], Case | Planted], kind: str, rng: Random, n: int
) -> Case | Planted:
    return make(text_inputs.SHAPES[kind](rng, n))


def _series(make: Callable[[str], Case | Planted]) -> list[Series]:
    return [Series(kind, partial(_shaped, make, kind)) for kind in text_inputs.SHAPES]


def _column(text: str) -> Case:
    return {"column": bwt(text + "$")}


def _hard_columns(rng: Random) -> Iterator[tuple[str, Case]]:
    """Renaming a column's symbols spoils it, so odd symbols go in before the transform."""
    for kind, text in text_inputs.hard(rng):
        yield kind, _column(text)
    for palette in (
        " !",
        "\0a",
        "#%",
        "\nA",
        "aA",
        "NT",
        "0 ",
        "-~",
        "é日",
        "aš",
        "\uff5e😀",
        "\U0010ffff\0",
    ):
        for _ in range(15):
            text = text_inputs.draw(rng).translate(str.maketrans("abAC", palette * 2))
            yield "symbols that sort around $", _column(text)


def _lcp_case(text: str) -> Case | Planted:
    return (
        Planted({"text": text}, list(range(len(text)))) if len(set(text)) == 1 else {"text": text}
    )


def _round_trip(text: str) -> Planted:
    return Planted(_column(text), text + "$")


SUFFIX_ARRAY = Problem(
    name="suffix-array",
    summary="the starts of the non-empty suffixes in code point order; $ is an ordinary symbol",
    inputs={"text": Kind.STRING},
    oracle=suffix_array,
    read=list_of(integer),
    certify=_certify_long_array,
    certificate_proves=True,
    judge=same_table,
    picture=_order_picture,
    series=_series(lambda text: {"text": text}),
    relations=[
        Relation(
            "without the first symbol",
            lambda case: {"text": case["text"][1:]},
            lambda case, order: [start - 1 for start in order if start],
        )
    ],
    habits={
        "positions are 1-based; they should be 0-based": lambda _, order: [i + 1 for i in order],
        "the empty suffix, or an added end mark, should be left out": lambda _, order: [
            len(order),
            *order,
        ],
        "these are the suffixes' ranks, the inverse of the suffix array": lambda _, order: sorted(
            range(len(order)), key=order.__getitem__
        ),
        "an added $ is not lower than every symbol": lambda case, _: [
            i for i in suffix_array(case["text"] + "$") if i < len(case["text"])
        ],
    },
)

BWT = Problem(
    name="bwt",
    summary="the last column of the sorted rotations; $ ends the text and sorts before everything",
    inputs={"text": Kind.STRING},
    objection=_unmarked,
    reserved="$",
    oracle=bwt,
    read=string,
    picture=tables.cells,
    hard=lambda rng: ((kind, {"text": text + "$"}) for kind, text in text_inputs.hard(rng)),
    around=lambda text, _: {"text": text + "$"},
    draw=lambda rng: {"text": text_inputs.draw(rng) + "$"},
    series=_series(lambda text: {"text": text + "$"}),
    habits={
        "$ is sorted by its code point; it should sort before everything": lambda case, _: "".join(
            case["text"][start - 1] for start in suffix_array(case["text"])
        )
    },
)

INVERSE_BWT = replace(
    BWT,
    name="inverse-bwt",
    summary="the text whose BWT the column is, with its $",
    inputs={"column": Kind.STRING},
    objection=_no_transform,
    oracle=inverse_bwt,
    hard=_hard_columns,
    around=lambda text, _: _column(text),
    draw=lambda rng: _column(text_inputs.draw(rng)),
    draws=1500,
    series=_series(_round_trip),
    habits={
        "the $ at the end is missing": lambda _, text: text[:-1],
        "the $ stands first; it should stand last": lambda _, text: "$" + text[:-1],
        "the text is reversed": lambda _, text: text[::-1],
    },
)

PROBLEMS = [
    SUFFIX_ARRAY,
    BWT,
    INVERSE_BWT,
    replace(
        SUFFIX_ARRAY,
        name="lcp-array",
        summary="for each row of the suffix array, its common prefix with the row before; 0 first",
        oracle=lcp_array,
        certify=None,
        certificate_proves=False,
        picture=_lcp_picture,
        series=_series(_lcp_case),
        relations=(),
        habits={
            "the first entry, 0, is missing": lambda _, lcp: lcp[1:],
            "the first entry should be 0": lambda _, lcp: [-1, *lcp[1:]][: len(lcp)],
            "each entry is for the next row; it should be for the row before": lambda _, lcp: (
                lcp[1:] + lcp[:1]
            ),
        },
    ),
    replace(
        INVERSE_BWT,
        name="last-to-first",
        summary="for each row of a BWT, the row that starts with its last symbol",
        oracle=last_to_first,
        read=list_of(integer),
        judge=same_table,
        picture=tables.cells_under("column"),
        series=_series(_column),
        habits={
            "this is first-to-last, the inverse map": lambda _, rows: sorted(
                range(len(rows)), key=rows.__getitem__
            )
        },
    ),
]
