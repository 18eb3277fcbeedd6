"""The right edit distance, with or without transpositions. The tests hold it to the definitions."""

from functools import lru_cache

from conformance.spec.problem import TooCostlyError
from conformance.spec.problems.alignment_oracle import Scheme, best_score


def _with_transpositions(a: str, b: str, restricted: bool) -> int:
    """Cell (i, j) may exchange a's i-th symbol with the last earlier one that equals b's j-th.

    What lies between the two in a is deleted, and in b inserted. If `restricted`, nothing may.
    """
    import numpy

    if len(a) * (len(b) + 1500) > 8 * 10**6:
        raise TooCostlyError
    codes, columns = numpy.array([*map(ord, b)], int), numpy.arange(len(b) + 1)
    table = numpy.empty((len(a) + 1, len(b) + 1), numpy.int32)
    table[0], last_row = columns, numpy.zeros(len(b), int)
    for i, x in enumerate(a, start=1):
        equal = codes == ord(x)
        last_column = numpy.maximum.accumulate(columns[1:] * equal)
        between = (i - last_row - 1) + (columns[1:] - last_column - 1)
        may = (last_row > 0) & (last_column > 0) & ~equal & ((between == 0) | (not restricted))
        exchanged = numpy.where(may, table[last_row - 1, last_column - 1] + between + 1, 2**30)
        row = table[i - 1] + 1
        row[1:] = numpy.minimum(numpy.minimum(row[1:], table[i - 1, :-1] + ~equal), exchanged)
        table[i] = numpy.minimum.accumulate(row - columns) + columns  # any number of insertions
        last_row[equal] = i
    return int(table[-1, -1])


@lru_cache(maxsize=8192)  # one pair comes under several cutoffs
def _distance(shorter: str, longer: str, osa: bool, damerau: bool) -> int:
    if osa or damerau:
        return _with_transpositions(shorter, longer, restricted=osa)
    return -int(best_score(shorter, longer, Scheme(0, -1, -1)))


def edit_distance(
    a: str, b: str, cutoff: int | None = None, osa: bool = False, damerau: bool = False
) -> int:
    """The distance itself is a right answer under every cutoff."""
    shorter, longer = sorted((a, b), key=lambda word: (len(word), word))
    return _distance(shorter, longer, osa, damerau)
