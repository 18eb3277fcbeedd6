"""Inputs that one version fails and the one before it passed: finding one, and shrinking it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from conformance.checking.deadline import Deadline
from conformance.checking.explanation import explain
from conformance.checking.judge import Attempt, Verdict
from conformance.checking.shrink import Shrinker, Shrunk
from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.problem import Case, Problem
from conformance.spec.trial import Trial
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.verdicts import Change, Shift

SMALL = "small inputs"
_EFFORT, _OF_EACH_KIND, _LARGEST = 0.1, 40, 5000
_SEARCH_SECONDS, _SHRINK_SECONDS = 8.0, 8.0
_MOST_FAILURES = 50


@cache
def _trials(problem: Problem, alphabet: str) -> list[Trial]:
    plan = Plan(problem, seed=0, effort=_EFFORT, alphabet=alphabet)
    groups = [group[:_OF_EACH_KIND] for groups in plan.groups.values() for group in groups]
    rungs = (
        plan.rung(s, size)
        for s in problem.series
        for size in plan.large_sizes(s)
        if size < _LARGEST / 2
    )
    trials = chain(*groups, filter(None, rungs))
    return sorted((trial for trial in trials if trial.size <= _LARGEST), key=lambda t: t.size)


def _is_new(old: VersionExaminer, new: VersionExaminer, trial: Trial) -> bool:
    return old.afresh(trial).passed and not new.afresh(trial).passed


def sampled(old: VersionExaminer, new: VersionExaminer) -> Attempt | None:
    """A little of the check, since the families miss the edge cases. It gives the new version's
    attempt at the smallest input that it newly fails, or else newly declines, or newly passes."""
    deadline = Deadline(lambda: new.clock() + old.target_clock(), _SEARCH_SECONDS)
    declined = fixed = None
    failures: Counter[Area] = Counter()
    for trial in _trials(new.problem, new.session.target.domain.alphabet):
        if deadline.passed:
            break
        if failures[trial.area] >= _MOST_FAILURES or not (old.admits(trial) and new.admits(trial)):
            continue
        before = None if fixed else old.attempt(trial)
        if (now := new.attempt(trial)).passed:
            fixed = now if before and before.failed and _is_new(new, old, trial) else fixed
        elif not (before := before or old.attempt(trial)).passed:
            failures[trial.area] += _MOST_FAILURES if now.outcome.exhausted else now.failed
        elif not now.failed:
            declined = declined or now
        elif _is_new(old, new, trial):
            return now
        for each in filter(None, (before, now)):  # a hang that both have must not use up the time
            deadline.postpone(each.outcome.seconds * each.outcome.exhausted)
    return declined or fixed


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
