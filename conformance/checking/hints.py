"""Name the habit behind wrong answers. One input proves nothing, so a habit must predict many."""

import shlex
from dataclasses import replace
from itertools import islice

from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt
from conformance.checking.results import Result
from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.faults import Way
from conformance.spec.problem import MalformedError, Problem, TooCostlyError
from conformance.spec.trial import UNKNOWN, Source
from conformance.targets.fits.resolving import Resolver
from conformance.targets.target import Target

_WITNESSES = 60


def _predicts(hint: str, attempt: Attempt) -> bool:
    trial, problem = attempt.trial, attempt.trial.problem
    if not attempt.outcome.answered or trial.expected is UNKNOWN:
        return False
    try:
        habitual = problem.habits[hint](trial.case, trial.expected)
    except TooCostlyError:  # the answer was planted, and the habit needs the oracle
        return False
    try:
        got = problem.read(attempt.outcome.answer)
        if callable(habitual):
            return bool(habitual(got))
        habitual = problem.read(habitual)
    except MalformedError:
        return bool(attempt.outcome.answer == habitual)
    if problem.certify and any(problem.certify(trial.case, each) for each in (got, habitual)):
        return bool(got == habitual)
    return got == habitual or problem.judge(trial.case, got, habitual) is None


def hint_for(examiner: Examiner, plan: Plan, failures: list[Attempt]) -> str:
    """The first habit that predicts these failures and the answers to other inputs like them."""
    hints = [h for h in plan.problem.habits if all(_predicts(h, each) for each in failures)]
    if not hints:
        return ""
    traits = failures[0].trial.traits - {Area.LARGE, Area.EMPTY, Area.TINY}
    witnesses = (
        trial
        for trial in plan.small
        if trial.traits == traits and trial.size < 100 and (traits or trial.source is Source.DRAWS)
    )
    deadline = examiner.deadline(0.5)
    for trial in islice(witnesses, _WITNESSES):
        if not hints or deadline.passed:
            break
        attempt = examiner.attempt(trial, 0.2)
        if attempt.outcome.answered:
            hints = [hint for hint in hints if _predicts(hint, attempt)]
    return hints[0] if hints else ""


def with_fit_hint(result: Result, problem: Problem, target: Target, resolver: Resolver) -> Result:
    """A named Python function is judged on what it returns. If a fit would read that as right,
    the hint gives its flags."""
    failure = result.failures.get(Area.CORE)
    if not (failure and target.origin == "user" and target.source and result.verdict == "wrong"):
        return result
    if Way.MISCOUNTED in failure.fails_by:
        return result
    if not (flags := resolver.flags_for(problem, target, failure.input)):
        return result
    advice = (
        f"if that is meant, add {shlex.join(flags)}"
        if failure.hint
        else f"if its answer is written in another way, add {shlex.join(flags)}"
    )
    hint = "; ".join(filter(None, [failure.hint, advice]))
    return result.with_failures(lambda each: replace(each, hint=hint) if each is failure else each)
