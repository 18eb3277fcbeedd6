"""A little of the check, for a commit: the families are large, and so miss the edge cases."""

from dataclasses import replace
from functools import cache

from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt
from conformance.inputs.plan import Plan
from conformance.output.describe import call
from conformance.spec.problem import Problem
from conformance.spec.trial import Trial

_OF_EACH_KIND, _LARGEST = 40, 24
_MOST_OLD_FAILURES = 10


@cache
def _trials(problem: Problem, alphabet: str) -> list[Trial]:
    areas = Plan(problem, seed=0, effort=0.02, alphabet=alphabet).groups.values()
    trials = (trial for groups in areas for group in groups for trial in group[:_OF_EACH_KIND])
    return sorted((trial for trial in trials if trial.size <= _LARGEST), key=lambda t: t.size)


def newly_failing(old: Examiner, new: Examiner) -> Attempt | None:
    """The new version's failure on the smallest input that the old one passes."""
    old_failures = 0
    for trial in _trials(new.problem, new.session.target.domain.alphabet):
        if not (old.admits(trial) and new.admits(trial) and new.attempt(trial).failed):
            continue
        if (before := old.afresh(trial)).passed and (now := new.afresh(trial)).failed:
            return replace(now, reason=f"{now.reason}, on {call(trial.case)}")
        old_failures += 1
        if before.outcome.exhausted or old_failures == _MOST_OLD_FAILURES:
            break
    return None
