"""The jobs on which each problem's implementations are ranked.

Each problem's last job has a size that people meet. Where there is native code, a smaller job comes
first: one that plain Python can do as well, and on which the price of a call may decide.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from asv_benchmarks.families.motifs import planted
from asv_benchmarks.texts import LAMBDA_LENGTH, lambda_genome, random_text
from conformance.spec.problem import Case
from conformance.spec.problems import problem_named
from reports.measure.families import chosen_families

_MILLION = 10**6


@dataclass(frozen=True)
class RankingJob:
    title: str
    make: Callable[[], Case]
    is_for_native: bool = False
    """Whether it is so far beyond plain Python that a quick run spares the textbook algorithms."""


def _made(problem: str, family: str, n: int, m: int) -> Case:
    return chosen_families(problem_named(problem), [family])[0].make(n, m)


def _in_lambda(**more: str) -> Case:
    return {"text": lambda_genome(), **more}


def _within(k: int, text: Callable[[], str]) -> Case:
    whole = text()
    return {"text": whole, "pattern": f"{whole[-24:-13]}N{whole[-12:]}", "k": k}


def _reads() -> Case:
    genome = lambda_genome()
    pieces = (genome[start : start + 100] for start in range(0, 48_000, 2400))
    reads = [piece[:25] + "A" + piece[25:50] + piece[51:] for piece in pieces]
    return {"genome": genome, "reads": reads, "k": 2}


def _motif(t: int, length: int, **more: int) -> RankingJob:
    """Exact methods are exponential, and so is the oracle that must confirm them."""
    case = {"sequences": planted(t, 100, length, 1)[1], "length": length, **more}
    return RankingJob(f"a {length}-mer in {t} sequences of 100 bases", case.copy)


def jobs_of(problem: str) -> Sequence[RankingJob]:
    """The smaller first. The tables behind the algorithms are not ranked."""

    def job(title: str, family: str, n: int, m: int = 0, native: bool = False) -> RankingJob:
        return RankingJob(title, partial(_made, problem, family, n, m or n), native)

    def pairs(n: int, family: str = "lambda") -> list[RankingJob]:
        kind = "5% apart" if family == "lambda" else "unrelated"
        return [
            job(f"two reads of 150 bases, {kind}", family, 150),
            job(f"two sequences of {n:,} bases, {kind}", family, n, native=True),
        ]

    genome = job(f"the {LAMBDA_LENGTH:,} bases of lambda", "lambda", LAMBDA_LENGTH)
    match problem:
        case "exact-match":
            return [
                RankingJob("GAATTC in lambda", partial(_in_lambda, pattern="GAATTC")),
                job("a 20-mer in 4 million random bases", "random-4", 4 * _MILLION, 20, True),
            ]
        case "multi-match":
            return [
                job("100 16-mers in lambda", "lambda", LAMBDA_LENGTH, 1600),
                job("1,000 16-mers in a million random bases", "random-4", _MILLION, 16_000, True),
            ]
        case "leftmost-longest-match":
            return [
                job("100 words in 50,000 random bases", "random-4", 50_000, 900),
                job("1,000 words in 500,000 random bases", "random-4", 500_000, 9000, True),
            ]
        case "approximate-match":
            large = partial(_within, 3, partial(random_text, _MILLION))
            return [
                RankingJob(
                    "a 24-mer within 3 edits, in lambda", partial(_within, 3, lambda_genome)
                ),
                RankingJob("a 24-mer within 3 edits, in a million random bases", large, True),
            ]
        case "hamming-match":
            return [job("a 24-mer within 2 mismatches, in lambda", "lambda", LAMBDA_LENGTH, 24)]
        case "suffix-array" | "bwt":
            return [genome, job("a million random bases", "random-4", _MILLION, native=True)]
        case "inverse-bwt" | "maximal-repeats":
            return [genome]
        case "longest-repeat" | "longest-palindrome":
            return [RankingJob(genome.title, _in_lambda)]
        case "collection-match":
            return [job("a 20-mer in three halves of lambda", "lambda", LAMBDA_LENGTH, 20)]
        case "longest-common-substring":
            return [job("three overlapping halves of lambda", "lambda", LAMBDA_LENGTH)]
        case "edit-distance":
            return pairs(LAMBDA_LENGTH)
        case "longest-common-subsequence":
            return pairs(16_000, "random-4")
        case "global-alignment" | "local-alignment" | "semiglobal-alignment":
            return pairs(4000)
        case "alignment-count":
            return [job("two genes of 1,000 bases, 5% apart", "lambda", 1000)]
        case "read-mapping":
            return [RankingJob("20 reads of 100 bases, each 2 edits from lambda", _reads)]
        case "motif-search":
            return [_motif(10, 6)]
        case "median-string":
            return [_motif(9, 5)]
        case "planted-motif":
            return [_motif(9, 5, d=1)]
    return []
