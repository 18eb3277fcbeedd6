"""Correct read mappers: slow, with other tie-breaks and other ways to write a CIGAR."""

from itertools import groupby


def _align(genome, read):
    cells = {(0, j): (0, -j, "") for j in range(len(genome) + 1)}
    for i, symbol in enumerate(read, 1):
        for j in range(len(genome) + 1):
            moves = [((i - 1, j), 1, "I")]
            if j:
                moves += [((i, j - 1), 1, "D"), ((i - 1, j - 1), symbol != genome[j - 1], "M")]
            cells[i, j] = min(
                (cells[at][0] + cost, cells[at][1], cells[at][2] + op) for at, cost, op in moves
            )
    edits, start, path = min(cells[len(read), j] for j in range(len(genome) + 1))
    return edits, -start, path


def _cigar(path):
    return "".join(f"{len(list(run))}{op}" for op, run in groupby(path))


def last_of_ties(genome, reads, k):
    best = [_align(genome, read) for read in reads]
    return [(start, _cigar(path)) if edits <= k else None for edits, start, path in best]


def one_run_a_column(reads, genome, k):
    for read in reads:
        edits, start, path = _align(genome, read)
        yield [start, "".join(f"1{op}" for op in path)] if edits <= k else None
