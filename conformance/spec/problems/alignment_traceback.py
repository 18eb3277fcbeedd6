"""One optimal alignment, traced back through the oracle's table."""

from dataclasses import dataclass
from itertools import product

from conformance.spec.problem import TooCostlyError
from conformance.spec.problems.alignment_oracle import Column, Scheme, table_rows

_MOST_CELLS = 250_000
_MOST_SYMBOLS = 1500

_Cell = tuple[int, int]


@dataclass(frozen=True)
class Alignment:
    columns: list[Column]
    start: _Cell = (0, 0)
    """Where a local alignment starts in a and in b."""


def _gaps(a: str, b: str) -> list[Column]:
    return [(x, "") for x in a] + [("", y) for y in b]


def _ends(n: int, m: int, scheme: Scheme, local: bool) -> list[_Cell]:
    if local:
        return list(product(range(n + 1), range(m + 1)))
    ends = [(n, m)]
    ends += [(n, j) for j in range(m) if "a-end" in scheme.free]
    return ends + [(i, m) for i in range(n) if "b-end" in scheme.free]


def _before(table: list[list[float]], i: int, j: int, pair: float, scheme: Scheme) -> _Cell:
    """The best cell to come from. A gap is one step, whatever its length, so it opens once."""
    steps = {(i - 1, j - 1): pair}
    steps |= {(i - k, j): scheme.gap_open + k * scheme.gap for k in range(1, i + 1)}
    steps |= {(i, j - k): scheme.gap_open + k * scheme.gap for k in range(1, j + 1)}
    return max(steps, key=lambda cell: table[cell[0]][cell[1]] + steps[cell])


def best_alignment(a: str, b: str, scheme: Scheme, local: bool = False) -> Alignment:
    if len(a) * len(b) > _MOST_CELLS or len(a) + len(b) > _MOST_SYMBOLS:
        raise TooCostlyError
    rows = table_rows(a, b, scheme, local)
    table = [row if isinstance(row, list) else row.tolist() for row in rows]
    i, j = max(_ends(len(a), len(b), scheme, local), key=lambda cell: table[cell[0]][cell[1]])
    columns = [] if local else _gaps(a[i:], b[j:])
    while i and j and not (local and scheme.rounded(table[i][j]) <= 0):
        p, q = _before(table, i, j, scheme.pair(a[i - 1], b[j - 1]), scheme)
        columns[:0] = [(a[p], b[q])] if p < i and q < j else _gaps(a[p:i], b[q:j])
        i, j = p, q
    return Alignment(columns, (i, j)) if local else Alignment(_gaps(a[:i], b[:j]) + columns)
