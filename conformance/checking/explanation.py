"""From a shrunk failure to what its reader needs: the input, a hint, and how to see it again."""

from collections import Counter
from contextlib import suppress

from conformance.checking.examiner import Examiner
from conformance.checking.hints import hint_for
from conformance.checking.judge import Attempt, Verdict
from conformance.checking.likeness import marks_of
from conformance.checking.replay import replay_command
from conformance.checking.results import Failure
from conformance.checking.shrink import Shrunk
from conformance.inputs.plan import Plan
from conformance.spec.areas import Area
from conformance.spec.faults import Way
from conformance.spec.trial import UNKNOWN


def _is_deep(dump: str) -> bool:
    frames = Counter(line for line in dump.splitlines() if line.startswith("  File "))
    return max(frames.values(), default=0) >= 8


def _hint(examiner: Examiner, shrunk: Shrunk, plan: Plan | None, found: Attempt | None) -> str:
    attempt = shrunk.attempt
    if not shrunk.repeats:
        return "the same input passed when tried again: the answer depends on chance or on timing"
    if shrunk.after and found:
        return "the input passes alone: something is left over from an earlier call"
    if attempt.verdict is Verdict.CRASH and _is_deep(attempt.outcome.output):
        return "the stack overflowed: the recursion is as deep as the input is long"
    if Way.MISCOUNTED in attempt.ways:
        return "locate is right here; count should give the number of starts, overlapping ones too"
    return hint_for(examiner, plan, [attempt, found]) if plan and found else ""


def drawing_of(attempt: Attempt) -> str:
    """Empty for a malformed answer or a costly input. No failure is lost for want of a drawing."""
    trial, problem = attempt.trial, attempt.trial.problem
    is_wrong = attempt.verdict is Verdict.WRONG and Way.MISCOUNTED not in attempt.ways
    if problem.picture and is_wrong and trial.expected is not UNKNOWN:
        with suppress(Exception):
            return problem.picture(trial.case, problem.read(attempt.outcome.answer), trial.expected)
    return ""


def explain(
    examiner: Examiner, shrunk: Shrunk, plan: Plan | None = None, found: Attempt | None = None
) -> Failure:
    """`found` is the failure before it was shrunk, if a search found it."""
    attempt, trial = shrunk.attempt, shrunk.attempt.trial
    # No cut makes an input less tiny or less empty, so it may be either by chance.
    by_chance = {Area.TINY, Area.EMPTY} - {shrunk.witness.area}
    needs = (shrunk.witness.traits & trial.traits) - by_chance - (set() if found else {Area.TINY})
    cases = [*shrunk.after, trial.case]
    return Failure(
        input=trial.case,
        expected=None if trial.expected is UNKNOWN else trial.expected,
        got=attempt.outcome.answer,
        reason=attempt.reason,
        stage=str((found or attempt).trial.source),
        kind=(found or attempt).trial.kind,
        traits=sorted(map(str, needs)),
        hint=_hint(examiner, shrunk, plan, found),
        traceback=attempt.outcome.traceback,
        output=attempt.outcome.output,
        after=list(shrunk.after),
        replay=replay_command(trial.problem, examiner.session.target, examiner.settings, cases),
        fails_by=sorted(map(str, marks_of(attempt))),
        drawing=drawing_of(attempt),
    )
