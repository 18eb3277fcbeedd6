"""What a text index's `count` must say: for each pattern, the number of its occurrences."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from conformance.spec.answers import brief, integer
from conformance.spec.faults import Fault, Way
from conformance.spec.problem import Answer, Case, MalformedError
from conformance.spec.problems.exact import occurrences


def _right_counts(case: Case, answer: Answer) -> list[int]:
    if "patterns" in case:
        hits = Counter(i for _, i in answer)
        return [hits[i] for i in range(len(case["patterns"]))]
    return [len(answer if isinstance(answer, list) else occurrences(**case))]


def miscount(case: Case, answer: Answer, counts: Sequence[Any]) -> Fault | None:
    """What is wrong with the counts, given a right answer. It may raise `TooCostlyError`."""
    patterns = case["patterns"] if "patterns" in case else [case["pattern"]]
    for pattern, count, right in zip(patterns, counts, _right_counts(case, answer), strict=True):
        try:
            got = integer(count)
        except MalformedError as error:
            return Fault(f"count({brief(pattern)}): {error}", Way.MISCOUNTED)
        if got != right:
            return Fault(f"count({brief(pattern)}) is {brief(got)}, not {right}", Way.MISCOUNTED)
    return None
