"""The jobs on which each problem's implementations are ranked."""

from collections.abc import Iterator, Sequence

from asv_benchmarks.families import families_of
from asv_benchmarks.texts import LAMBDA_LENGTH, lambda_genome
from conformance.spec.problem import Case, Problem
from conformance.targets.target import Target

_QUICK_SIZES = {
    **dict.fromkeys(("multi-match", "suffix-array"), LAMBDA_LENGTH),
    **dict.fromkeys(("edit-distance", "global-alignment", "local-alignment"), 400),
    **dict.fromkeys(("semiglobal-alignment", "alignment-count"), 200),
    **dict.fromkeys(("approximate-match", "read-mapping"), 512),
    **dict.fromkeys(("collection-match", "longest-common-substring", "maximal-repeats"), 8192),
    **dict.fromkeys(("longest-repeat", "longest-palindrome", "leftmost-longest-match"), 1024),
    "longest-common-subsequence": 400,
    "hamming-match": 8192,
    **dict.fromkeys(("bwt", "inverse-bwt"), 4096),
    **dict.fromkeys(("median-string", "motif-search", "planted-motif"), 32),
}
# For native code, whose time on a small job is mostly that of the call: a title, n and m.
_LARGE = {
    "exact-match": ("a 20-mer in 4 million random bases", 4 * 10**6, 20),
    "multi-match": ("1,000 16-mers in a million random bases", 10**6, 16_000),
    "suffix-array": ("a million random bases", 10**6, 0),
    "edit-distance": ("two random sequences of 16,000 bases", 16_000, 16_000),
    "local-alignment": ("two random sequences of 4,000 bases", 4000, 4000),
}


def _small_job(problem: Problem, full: bool) -> tuple[str, Case]:
    """One that plain Python can do, on phage lambda where the problem has that family."""
    if problem.name == "exact-match":
        return "GAATTC in lambda", {"text": lambda_genome(), "pattern": "GAATTC"}
    families = families_of(problem.name)
    family = next((each for each in families if each.name == "lambda"), families[0])
    size = min(_QUICK_SIZES[problem.name] * (4 if full else 1), family.growths[0].top)
    if problem.name == "multi-match":
        case = family.make(size, 1600)
        return f"{len(case['patterns'])} 16-mers in lambda", case
    if family.name != "lambda":
        return f"the family {family.name}, at size {size:,}", family.case(size)
    return f"{'all' if size == LAMBDA_LENGTH else f'{size:,} bases'} of lambda", family.case(size)


def jobs_of(
    problem: Problem, targets: Sequence[Target], full: bool
) -> Iterator[tuple[str, Case, Sequence[Target]]]:
    """A title, a case and who runs it, the smaller first. Table problems are not ranked."""
    if problem.name in (*_QUICK_SIZES, "exact-match"):
        yield *_small_job(problem, full), targets
    if problem.name in _LARGE:
        title, n, m = _LARGE[problem.name]
        [family] = [each for each in families_of(problem.name) if each.name == "random-4"]
        yield title, family.make(n, m), [each for each in targets if each.origin != "textbook"]
