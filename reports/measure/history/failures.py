"""Inputs that one version fails and the one before it passed: finding one, and shrinking it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from conformance.checking.explanation import explain
from conformance.checking.judge import Attempt, Verdict
from conformance.checking.shrink import Shrinker, Shrunk
from conformance.inputs.plan import Plan
from conformance.spec.problem import Case, Problem
from conformance.spec.trial import Trial
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.verdicts import Change, Shift

SMALL = "small inputs"
_EFFORT, _OF_EACH_KIND, _LARGEST = 0.05, 40, 1200
_SEARCH_SECONDS, _SHRINK_SECONDS = 6.0, 8.0
_MOST_OLD_FAILURES = 10


@cache
def _trials(problem: Problem, alphabet: str) -> list[Trial]:
    areas = Plan(problem, seed=0, effort=_EFFORT, alphabet=alphabet).groups.values()
    trials = (trial for groups in areas for group in groups for trial in group[:_OF_EACH_KIND])
    return sorted((trial for trial in trials if trial.size <= _LARGEST), key=lambda t: t.size)


def newly_unanswered(old: VersionExaminer, new: VersionExaminer) -> Attempt | None:
    """A little of the check, since the families miss the edge cases. It gives the smallest input
    that the old version passes and the new one fails, or else declines."""
    deadline, declined = new.deadline(_SEARCH_SECONDS), None
    old_failures: dict[object, int] = {}
    for trial in _trials(new.problem, new.session.target.domain.alphabet):
        if deadline.passed:
            break
        is_given_up = old_failures.get(trial.area, 0) >= _MOST_OLD_FAILURES
        if is_given_up or not (old.admits(trial) and new.admits(trial)):
            continue
        if (now := new.attempt(trial)).outcome.refused and not declined:
            declined = now if old.attempt(trial).passed else None
        if not now.failed:
            continue
        before = old.attempt(trial)
        if before.passed and old.afresh(trial).passed and (now := new.afresh(trial)).failed:
            return now
        weight = _MOST_OLD_FAILURES if before.outcome.exhausted else 1
        old_failures[trial.area] = old_failures.get(trial.area, 0) + weight
    return declined


def _told(family: str, head: VersionExaminer, shrunk: Shrunk) -> Change:
    tidy, failure = head.version.checkout.tidy, explain(head, shrunk)
    texts = {name: tidy(getattr(failure, name)) for name in ("reason", "traceback", "output")}
    fields = vars(failure) | texts | {"replay": "", "stage": "", "kind": "", "traits": []}
    message = texts["reason"].partition("\n")[0]
    return Change(shrunk.attempt.verdict, family, message=message, failure=fields)


def shrunk(
    family: str, base: VersionExaminer, head: VersionExaminer, failure: Attempt
) -> Change | None:
    """To an input that the base still passes, so that no older bug takes its place. None if the
    failure does not show when the input is asked on its own."""
    if not failure.outcome.exhausted and not (failure := head.attempt(failure.trial)).failed:
        return None

    def is_new(attempt: Attempt) -> bool:
        return base.attempt(attempt.trial, base.settings.timeout / 8).passed

    return _told(
        family, head, Shrinker(head, failure, head.deadline(_SHRINK_SECONDS), True, is_new).shrunk()
    )


def replayed(base: VersionExaminer | None, head: VersionExaminer, cases: Sequence[Case]) -> Change:
    """What became of the given inputs, put to one process of each version in order."""
    verdict: Change = Change(Verdict.SKIPPED, message="it does not take the input")
    for i, case in enumerate(cases):
        trial = Trial(head.problem, case)
        if not head.admits(trial):
            continue
        was, now = base.attempt(trial) if base else None, head.attempt(trial)
        if now.failed:
            change = _told("", head, Shrunk(now, trial, tuple(cases[:i])))
            return replace(change, verdict=Verdict.KNOWN) if was and was.failed else change
        if now.passed:
            verdict = Change(Shift.FIXED if was and was.failed else Verdict.PASS)
        elif was and was.passed:
            return Change(Shift.REFUSED, message=now.reason)
    return verdict
