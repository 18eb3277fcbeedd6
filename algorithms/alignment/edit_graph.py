"""Alignment as the heaviest path in the edit graph, in O(nm).

A vertex is a cell, and an edge is a column with its score. Edges lead only down and right, so
taking the vertices row by row and relaxing the edges out of each finds every heaviest path.
Counting ties on the way gives the number of optimal alignments.

Local alignment is the same search, with edges of weight 0 from the source to every vertex, and
from every vertex to the sink. A free start adds those from the source to the first row or column.

>>> align("AAAU", "AGU", match=1, mismatch=-1, gap=-2).score
-1
>>> count("AAAU", "AGU", match=1, mismatch=-1, gap=-2)
3
>>> align_local("AAAAACUCUCUCU", "GCGCGCGCAAAAA", match=1, mismatch=-1, gap=-1)
Alignment(score=5, row_a='AAAAA', row_b='AAAAA')
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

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
from algorithms.alignment.semiglobal import require_ends

Vertex = tuple[int, int]
SOURCE = (0, 0)


@dataclass(slots=True)
class Paths:
    """The heaviest paths to a vertex: their weight, their number, and the last edge of one."""

    weight: float
    number: int
    last_edge: tuple[Vertex, Column] | None


def vertices(a: str, b: str) -> Iterator[Vertex]:
    """Row by row, so that every edge leads to a later one."""
    return ((i, j) for i in range(len(a) + 1) for j in range(len(b) + 1))


def edges(
    a: str, b: str, i: int, j: int, pair: PairScore, gap: float
) -> Iterator[tuple[Vertex, Column, float]]:
    if i < len(a) and j < len(b):
        yield (i + 1, j + 1), (a[i], b[j]), pair(a[i], b[j])
    if i < len(a):
        yield (i + 1, j), (a[i], GAP), gap
    if j < len(b):
        yield (i, j + 1), (GAP, b[j]), gap


def heaviest_paths(
    a: str, b: str, pair: PairScore, gap: float, free_starts: Iterable[Vertex] = ()
) -> dict[Vertex, Paths]:
    """The edges of weight 0 to `free_starts` are relaxed first. They spell no column."""
    require_cells(a, b, "the edit graph", CELLS // 10)
    paths = {start: Paths(0, 1, None) for start in (SOURCE, *free_starts)}
    for i, j in vertices(a, b):
        here = paths[i, j]
        for vertex, column, score in edges(a, b, i, j, pair, gap):
            weight = here.weight + score
            if vertex not in paths or weight > paths[vertex].weight:
                paths[vertex] = Paths(weight, here.number, ((i, j), column))
            elif weight == paths[vertex].weight:
                paths[vertex].number += here.number
    return paths


def spelled(paths: dict[Vertex, Paths], end: Vertex) -> Alignment:
    """The columns along a heaviest path to a vertex."""
    vertex, columns = end, []
    while edge := paths[vertex].last_edge:
        vertex, column = edge
        columns.append(column)
    return alignment(paths[end].weight, reversed(columns))


def align(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    paths = heaviest_paths(a, b, pair_score(match, mismatch, matrix), gap)
    return spelled(paths, (len(a), len(b)))


def align_local(
    a: str, b: str, match: float, mismatch: float, gap: float, matrix: Matrix | None = None
) -> Alignment:
    paths = heaviest_paths(a, b, pair_score(match, mismatch, matrix), gap, vertices(a, b))
    before_sink = max(paths, key=lambda vertex: paths[vertex].weight)
    return spelled(paths, before_sink)


def table(
    a: str,
    b: str,
    match: float,
    mismatch: float,
    gap: float,
    matrix: Matrix | None = None,
    free: Collection[str] = (),
    local: bool = False,
) -> Table:
    require_ends(free)
    starts = (
        (i, j)
        for i, j in vertices(a, b)
        if local or (i == 0 and "a-start" in free) or (j == 0 and "b-start" in free)
    )
    paths = heaviest_paths(a, b, pair_score(match, mismatch, matrix), gap, starts)
    return [[paths[i, j].weight for j in range(len(b) + 1)] for i in range(len(a) + 1)]


def count(a: str, b: str, match: float, mismatch: float, gap: float) -> int:
    match, mismatch, gap = whole_numbers(match, mismatch, gap)
    return heaviest_paths(a, b, pair_score(match, mismatch, None), gap)[len(a), len(b)].number
