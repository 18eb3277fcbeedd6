"""Precision and recall of mutation calls, on reads simulated from a mutated phage lambda."""

from collections.abc import Iterator
from random import Random
from typing import Any

from algorithms.mapping.mutations import Mutation, call_mutations, leftmost
from algorithms.mapping.seeds import with_kmer_index
from algorithms.nucleotides import reverse_complement
from asv_benchmarks.texts import lambda_genome
from reports.measure.study import Study

KINDS = ("substitution", "insertion", "deletion")
READ, K, ERROR_RATE, SPACING = 100, 6, 0.01, 150


def _other(rng: Random, base: str) -> str:
    return rng.choice("ACGT".replace(base, ""))


def mutated(rng: Random, genome: str) -> tuple[str, set[Mutation]]:
    """A genome with one mutation in each stretch, and those mutations."""
    pieces, truth, done = [], set(), 0
    for i, stretch in enumerate(range(READ, len(genome) - READ - SPACING, SPACING)):
        at, kind, size = stretch + rng.randrange(SPACING - 20), KINDS[i % 3], rng.randint(1, 3)
        if kind == "substitution":
            change = Mutation(at, kind, genome[at], _other(rng, genome[at]))
        elif kind == "insertion":
            change = Mutation(at, kind, "", "".join(rng.choices("ACGT", k=size)))
        else:
            change = Mutation(at, kind, genome[at : at + size], "")
        pieces += [genome[done:at], change.variant]
        done = at + len(change.reference)
        truth.add(change if kind == "substitution" else leftmost(genome, change))
    return "".join(pieces) + genome[done:], truth


def _read(rng: Random, donor: str) -> str:
    start = rng.randint(0, len(donor) - READ)
    read = "".join(_other(rng, b) if rng.random() < ERROR_RATE else b for b in donor[start:][:READ])
    return reverse_complement(read) if rng.random() < 0.5 else read


def accuracy(genome: str, coverage: int) -> Iterator[dict[str, Any]]:
    rng = Random(0)
    donor, truth = mutated(rng, genome)
    reads = [_read(rng, donor) for _ in range(coverage * len(donor) // READ)]
    placements = with_kmer_index(genome, reads, K, both_strands=True)
    calls = {Mutation(*call[:4]) for call in call_mutations(genome, reads, placements)}
    for kind in KINDS:
        true, called = ({m for m in each if m.kind == kind} for each in (truth, calls))
        counts = {"true": len(true), "called": len(called), "right": len(true & called)}
        yield {"coverage": coverage, "kind": kind, **counts}


def _measure(full: bool) -> Iterator[dict[str, Any]]:
    for coverage in (2, 5, 10, 20, 40) if full else (2, 5, 10, 20):
        yield from accuracy(lambda_genome()[: None if full else 20_000], coverage)


STUDIES = [
    Study(
        "mutation-calls",
        "read-mapping",
        "Precision and recall of mutation calls",
        f"Phage lambda (its first 20,000 bases, unless the run is full) gets a mutation every "
        f"{SPACING} bases or so; gaps are 1 to 3 long. Reads of {READ} are from both strands, with "
        f"{ERROR_RATE:.0%} of bases misread, and are mapped with k = {K}. A call is right if its "
        "position and bases are exactly those of a mutation, with gaps moved left in both.",
        _measure,
    )
]
