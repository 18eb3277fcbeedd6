"""The jobs of the speed table, made from public files with a fixed seed."""

import gzip
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from Bio.Align import substitution_matrices

from conformance.spec.words import random_word

FILES = ("seq/ecoli536.fna.gz", "seq/MT-human.fa", "seq/MT-orang.fa", "text/alice29.txt")
_DNA, _AMINO_ACIDS = "ACGT", "ACDEFGHIKLMNPQRSTVWY"
_SEARCHERS = ("stringzilla", "str-find")
_AUTOMATA = ("ahocorasick-rs", "daachorse", "pyahocorasick")
_DISTANCES = ("rapidfuzz", "edlib", "polyleven", "pywfa")
_SCORERS = ("parasail-striped", "parasail-scan", "parasail-diag")
_TRACERS = ("parasail-striped-rows", "parasail-scan-rows", "pywfa")


@dataclass(frozen=True)
class Race:
    title: str
    problem: str
    calls: Sequence[tuple[Any, ...]]
    """The required inputs of each call."""
    libraries: Sequence[str]
    """Those that are at all likely to be the fastest."""
    ours: str = "fast"
    options: Mapping[str, Any] = field(default_factory=dict)


def _sequence(file: Path) -> str:
    content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    return "".join(content.decode().splitlines()[1:]).upper()


def _pieces(text: str, count: int, length: int) -> list[str]:
    starts = Random(length).sample(range(len(text) - length), count)
    return [text[start : start + length] for start in starts]


def _mutated(rng: Random, word: str, rate: float, alphabet: str = _DNA) -> str:
    """Of the edits, four in five are substitutions, and the others insert or delete."""

    def edited(symbol: str) -> str:
        other = rng.choice(alphabet.replace(symbol, ""))
        return rng.choices((other, symbol + other, ""), (8, 1, 1))[0]

    return "".join(edited(symbol) if rng.random() < rate else symbol for symbol in word)


def _searches(genome: str, english: str) -> Iterator[Race]:
    for title, text, length in (
        ("ten 20-mers in E. coli, one at a time", genome, 20),
        ("ten 16-letter patterns in English", english, 16),
    ):
        calls = [(text, pattern) for pattern in _pieces(text, 10, length)]
        yield Race(title, "exact-match", calls, _SEARCHERS)
    many = [(genome, _pieces(genome, 100_000, 20))]
    few, words = many[0][1][:1000], sorted(set(re.findall(r"\w{7,}", english)))
    with_hyperscan = (*_AUTOMATA, "hyperscan")
    yield Race("1,000 20-mers in E. coli", "multi-match", [(genome, few)], with_hyperscan)
    yield Race("100,000 20-mers in E. coli", "multi-match", many, _AUTOMATA)
    title = "all words of over six letters in English"
    yield Race(title, "multi-match", [(english, words)], with_hyperscan)
    for name, text in (("E. coli", genome), ("English", english)):
        yield Race(f"suffix array of {name}", "suffix-array", [(text,)], ["pydivsufsort"])
    title = "FM-index of E. coli, and 100,000 20-mers"
    yield Race(title, "multi-match", many, ["fm-index-rs"], "fast-fm-index")
    call = genome, _pieces(genome, 1, 24)[0], 3
    title = "a 24-mer within 3 edits in E. coli"
    yield Race(title, "approximate-match", [call], ["sassy-rs"])


def _distances(genome: str, mitochondria: tuple[str, str]) -> Iterator[Race]:
    rng, long, reads = Random(0), genome[:200_000], _pieces(genome, 5000, 150)
    for title, calls in (
        ("two mitochondria", [mitochondria]),
        ("200 kb, 1% apart", [(long, _mutated(rng, long, 0.01))]),
        ("5,000 reads of 150, 5% apart", [(r, _mutated(rng, r, 0.05)) for r in reads]),
        ("5,000 reads of 150, unrelated", list(zip(reads, reversed(reads)))),
    ):
        yield Race(f"edit distance of {title}", "edit-distance", calls, _DISTANCES)


def _alignments(genome: str, mitochondria: tuple[str, str]) -> Iterator[Race]:
    rng, local = Random(0), "local-alignment"
    scores, affine = (2, -3, -1), {"gap_open": -4}
    title = "local affine score of two mitochondria"
    yield Race(title, local, [mitochondria + scores], _SCORERS, options=affine)
    blosum = substitution_matrices.load("BLOSUM62")
    matrix = {x: {y: int(blosum[x][y]) for y in _AMINO_ACIDS} for x in _AMINO_ACIDS}
    protein, stranger = (random_word(rng, 3000, _AMINO_ACIDS) for _ in range(2))
    relative = _mutated(rng, protein, 0.3, _AMINO_ACIDS)
    for kind, other in (("30% apart", relative), ("unrelated", stranger)):
        title = f"local BLOSUM62 score of two proteins of 3,000, {kind}"
        options = {"gap_open": -10, "matrix": matrix}
        yield Race(title, local, [(protein, other, 1, -1, -1)], _SCORERS, "fast", options)
    for kind, count, length, rate in (
        ("2 kb, 15% apart", 1, 2000, 0.15),
        ("200 reads of 150, 5% apart", 200, 150, 0.05),
    ):
        calls = [(a, _mutated(rng, a, rate), *scores) for a in _pieces(genome, count, length)]
        title = f"global affine rows of {kind}"
        yield Race(title, "global-alignment", calls, _TRACERS, "fast-rows", affine)


def races(data: Path) -> list[Race]:
    genome, human, orangutan = (_sequence(data / name) for name in FILES[:3])
    words = (data / FILES[3]).read_text("ascii").split()
    english = " ".join(Random(0).choices(words, k=800_000))
    return [
        *_searches(genome, english),
        *_distances(genome, (human, orangutan)),
        *_alignments(genome, (human, orangutan)),
    ]
