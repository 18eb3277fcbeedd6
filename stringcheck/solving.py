"""Getting the answers that `run` prints."""

import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from algorithms.mapping.mutations import call_mutations
from conformance.checking.examiner import Examiner
from conformance.errors import UsageError
from conformance.spec.problem import Answer, Case, MalformedError, Problem, TooCostlyError
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Session
from conformance.targets.target import Target
from reports.measure.comparison.choice import trusted_targets
from reports.measure.comparison.job import Job
from stringcheck.files import Record

_NAMED_PART = {
    **dict.fromkeys(("multi-match", "leftmost-longest-match"), ("patterns", 1)),
    "collection-match": ("texts", 0),
}
_ONE_A_RECORD = {"read-mapping": "reads", "motif-search": "sequences"}


def _outcome(job: Job, target: Target, timeout: float, memory: int) -> Outcome:
    session, job = Session(job.problem, target, memory), job.posed_to(target)
    with ExitStack() as stack:
        stack.callback(session.finish)
        if objection := job.objection(Examiner(session)):
            return Outcome(Status.OUTSIDE, message=objection)
        outcome = job.solve(session, timeout)
    if outcome.status is Status.TIMEOUT:
        return replace(outcome, message=f"no answer within {timeout:g} s")
    return outcome


def solve(job: Job, chosen: Target | None, timeout: float, memory: int) -> tuple[Target, Outcome]:
    """The chosen target's outcome, or that of the first trusted one that takes the job."""
    refusals = []
    for target in [chosen] if chosen else trusted_targets(job):
        outcome = _outcome(job, target, timeout, memory)
        if outcome.status is Status.MEMORY and not chosen:
            refusal = f"{outcome.message}; --memory MB raises this limit"
        elif outcome.refused:
            refusal = outcome.message
        else:
            return target, outcome
        refusals.append(f"{target.name}: {refusal}")
    if chosen:
        raise UsageError(f"this input is not for {refusals[0]}")
    raise UsageError("\n  ".join(["no exact implementation takes this input", *refusals]))


def by_definition(problem: Problem, case: Case) -> Answer:
    """For a problem that has no registered solution, as a user's has none."""
    try:
        return problem.oracle(**case)
    except TooCostlyError as error:
        why = str(error) or "it takes too long"
        raise UsageError(f"the oracle has no answer: {why}. Name a solution") from None


def canonical(problem: Problem, answer: Answer) -> Answer:
    """Hits in order, whichever target found them. An answer of another shape stays as it is."""
    try:
        return problem.read(answer)
    except MalformedError:
        return answer


def named(problem: Problem, answer: Answer, lists: Mapping[str, Sequence[Record]]) -> Answer:
    """The answer with the names of records where it has their indexes."""
    try:
        if problem.name in _NAMED_PART:
            source, part = _NAMED_PART[problem.name]
            return [
                [*hit[:part], lists[source][hit[part]].name, *hit[part + 1 :]] for hit in answer
            ]
        if problem.name in _ONE_A_RECORD:
            return list(
                zip([each.name for each in lists[_ONE_A_RECORD[problem.name]]], answer, strict=True)
            )
    except (LookupError, TypeError, ValueError):
        raise UsageError("--names needs records from files, and an answer that fits them") from None
    return answer


def called_mutations(case: Case, placements: Answer) -> Answer:
    try:
        placed = [each and tuple(each) for each in placements]
        return [call._asdict() for call in call_mutations(case["genome"], case["reads"], placed)]
    except (TypeError, ValueError) as error:
        raise UsageError(f"no mutations can be called from this answer: {error}") from None


def as_json(answers: Sequence[Answer], labels: Sequence[Mapping[str, Any]]) -> str:
    """A lone answer as it is. Several form a list, one a line, each with its record and pattern."""
    items = [{**label, "answer": each} if label else each for label, each in zip(labels, answers)]
    try:
        lines = [json.dumps(item, allow_nan=False) for item in items]
    except ValueError:
        raise UsageError("the answer holds NaN or an infinity, which JSON cannot") from None
    if not labels[0]:
        return lines[0]
    return "[" + ",\n ".join(lines) + "]"
