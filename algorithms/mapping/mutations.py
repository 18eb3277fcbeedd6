"""Mutations in genome coordinates: those of one read, and those that most reads agree on.

>>> mutations("GATTACA", "GATACA", (0, "3=1D3="))
[Mutation(position=2, kind='deletion', reference='T', variant='')]
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from algorithms.mapping.placement import Placement, runs
from algorithms.nucleotides import is_rna, reverse_complement


class Mutation(NamedTuple):
    """`variant` stands for `reference`, which starts at `position`. One of them may be empty."""

    position: int
    kind: str
    reference: str
    variant: str


class Call(NamedTuple):
    position: int
    kind: str
    reference: str
    variant: str
    support: int
    """The reads that show the mutation."""
    depth: int
    """The reads that cover its position."""


def leftmost(genome: str, gap: Mutation, floor: int = 0) -> Mutation:
    """In a repeat, one insertion or deletion can be written in many places. This is the first."""
    position, bases = gap.position, gap.reference or gap.variant
    while position > floor and genome[position - 1] == bases[-1]:
        position, bases = position - 1, bases[-1] + bases[:-1]
    return Mutation(position, gap.kind, gap.reference and bases, gap.variant and bases)


def _span(cigar: str, without: str) -> int:
    return sum(count for count, operation in runs(cigar) if operation != without)


def mutations(genome: str, read: str, placement: Placement) -> list[Mutation]:
    """How one read differs from the genome. Gaps are moved left, and joined where they meet."""
    start, cigar = placement[:2]
    if _span(cigar, "D") != len(read) or not 0 <= start <= len(genome) - _span(cigar, "I"):
        raise ValueError(f"{cigar} at {start} does not fit the read and the genome")
    if "-" in placement[2:]:
        read = reverse_complement(read, "T" not in read and is_rna(genome))
    found: list[Mutation] = []

    def add_gap(gap: Mutation) -> None:
        floor = found[-1].position + len(found[-1].reference) if found else start
        gap = leftmost(genome, gap, floor)
        if found and gap.position == floor and found[-1].kind == gap.kind:
            at, kind, reference, variant = found.pop()
            add_gap(Mutation(at, kind, reference + gap.reference, variant + gap.variant))
        else:
            found.append(gap)

    i, j = 0, start
    for count, operation in runs(cigar):
        old = "" if operation == "I" else genome[j : j + count]
        new = "" if operation == "D" else read[i : i + count]
        if old and new:
            pairs = enumerate(zip(old, new), j)
            found.extend(Mutation(at, "substitution", a, b) for at, (a, b) in pairs if a != b)
        elif count:
            add_gap(Mutation(j, "deletion" if old else "insertion", old, new))
        i, j = i + len(new), j + len(old)
    return found


def call_mutations(
    genome: str, reads: Sequence[str], placements: Sequence[Placement | None], min_reads: int = 2
) -> list[Call]:
    """The mutations shown by more than half of the reads that cover them, and by `min_reads`.

    An insertion at the very end of a read has no base on one side, so it is not counted. Nor is an
    unread base, N, a substitution.
    """
    support: Counter[Mutation] = Counter()
    changes = [0] * (len(genome) + 1)
    for read, placement in zip(reads, placements, strict=True):
        if placement is not None:
            start, end = placement[0], placement[0] + _span(placement[1], "I")
            support.update(
                each
                for each in mutations(genome, read, placement)
                if (start < each.position < end or each.reference) and each.variant != "N"
            )
            changes[start] += 1
            changes[end] -= 1
    depth = list(accumulate(changes))
    return sorted(
        Call(*mutation, count, depth[mutation.position])
        for mutation, count in support.items()
        if count >= min_reads and 2 * count > depth[mutation.position]
    )
