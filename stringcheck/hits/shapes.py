"""The problems whose answers are hits, and how each writes one."""

from dataclasses import dataclass

from conformance.spec.problem import Problem


@dataclass(frozen=True)
class Shape:
    searched: str
    sought: str
    fields: tuple[str, ...]
    """Of a `Hit`, in the order of the problem's answer."""
    is_every_exact_hit: bool = False


SHAPES = {
    "exact-match": Shape("text", "pattern", ("start",), is_every_exact_hit=True),
    "multi-match": Shape("text", "patterns", ("start", "entry"), is_every_exact_hit=True),
    "collection-match": Shape("texts", "pattern", ("text", "start"), is_every_exact_hit=True),
    "first-match": Shape("text", "pattern", ("start",)),
    "leftmost-longest-match": Shape("text", "patterns", ("start", "entry")),
    "hamming-match": Shape("text", "pattern", ("start",)),
    "approximate-match": Shape("text", "pattern", ("end", "edits")),
    "read-mapping": Shape("genome", "reads", ("start", "cigar")),
}


def is_search(problem: Problem) -> bool:
    return problem.name in SHAPES and not problem.file


def takes_iupac(problem: Problem) -> bool:
    """A read's N is a base that could not be read, and rightly counts as an edit."""
    return is_search(problem) and problem.name != "read-mapping"
