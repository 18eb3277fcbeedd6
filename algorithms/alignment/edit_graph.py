"""Alignment as the heaviest path in the edit graph, in O(nm).

A vertex is a cell, and an edge is a column with its score. Edges lead only down and right, so
taking the vertices row by row and relaxing the edges out of each finds every heaviest path.
Counting ties on the way gives the number of optimal alignments.

>>> align("AAAU", "AGU", match=1, mismatch=-1, gap=-2).score
-1
>>> count("AAAU", "AGU", match=1, mismatch=-1, gap=-2)
3
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from algorithms.alignment.counting import whole_numbers
from algorithms.alignment.scoring import (
    CELLS,
    GAP,
    Alignment,
    Column,
    Matrix,
    PairScore,
    Table,
    alignment,
    pair_score,
    require_cells,
)

Vertex = tuple[int, int]


@dataclass(slots=True)
class Paths:
    """The heaviest paths to a vertex: their weight, their number, and the last edge of one."""

    weight: float
    number: int
    last_edge: tuple[Vertex, Column] | None


def edges(
    a: str, b: str, i: int, j: int, pair: PairScore, gap: float
) -> Iterator[tuple[Vertex, Column, float]]:
    if i < len(a) and j < len(b):
        yield (i + 1, j + 1), (a[i], b[j]), pair(a[i], b[j])
    if i < len(a):
        yield (i + 1, j), (a[i], GAP), gap
    if j < len(b):
        yield (i, j + 1), (GAP, b[j]), gap


def heaviest_paths(a: str, b: str, pair: PairScore, gap: float) -> dict[Vertex, Paths]:
    require_cells(a, b, "the edit graph", CELLS // 10)
    paths = {(0, 0): Paths(0, 1, None)}
    for i, j in product(range(len(a) + 1), range(len(b) + 1)):
        here = paths[i, j]
        for vertex, column, score in edges(a, b, i, j, pair, gap):
            weight = here.weight + score
            if vertex not in paths or weight > paths[vertex].weight:
                paths[vertex] = Paths(weight, here.number, ((i, j), column))
            elif weight == paths[vertex].weight:
                paths[vertex].number += here.number
    return paths


def align(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    paths = heaviest_paths(a, b, pair_score(match, mismatch, matrix), gap)
    vertex, columns = (len(a), len(b)), []
    while edge := paths[vertex].last_edge:
        vertex, column = edge
        columns.append(column)
    return alignment(paths[len(a), len(b)].weight, reversed(columns))


def table(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Table:
    paths = heaviest_paths(a, b, pair_score(match, mismatch, matrix), gap)
    return [[paths[i, j].weight for j in range(len(b) + 1)] for i in range(len(a) + 1)]


def count(a: str, b: str, match: float, mismatch: float, gap: float) -> int:
    match, mismatch, gap = whole_numbers(match, mismatch, gap)
    return heaviest_paths(a, b, pair_score(match, mismatch, None), gap)[len(a), len(b)].number
