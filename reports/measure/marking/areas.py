"""The marks for a part's areas.

What a student is shown comes from a check that met no hidden input, and that runs first. So code
that keeps its inputs, to print or raise them later, has none of those to give away.
"""

from dataclasses import replace

from conformance.checking.check import check, replay
from conformance.checking.judge import FAILING, Verdict
from conformance.checking.replay import holds_its_input
from conformance.checking.results import Failure, Result
from conformance.grading.assignment import Part
from conformance.inputs.plan import plan_for
from conformance.output.describe import failure_lines, first_line
from conformance.spec.areas import OF_SYMBOLS, TRAIT_OF_INPUT, Area
from conformance.spec.faults import Way
from conformance.spec.problem import Problem
from conformance.spec.trial import Source
from conformance.spec.words import spelled_short
from conformance.targets.target import Target
from reports.measure.marking.marks import Mark, Standing

_PATIENCE = 12
"""So that slow code, or a slow machine, still gets through every input."""
_MISTAKES: dict[str, str] = {
    Way.MALFORMED: "the answer has the wrong form",
    Way.INVALID: "the answer is not valid",
    Way.MISSING: "part of the answer is missing",
    Way.EXTRA: "the answer holds too much",
    Way.REPEATED: "part of the answer is repeated",
    Way.TOO_LOW: "the answer is too low",
    Way.TOO_HIGH: "the answer is too high",
    Way.SUBOPTIMAL: "the answer is not the best",
    Way.MISSCORED: "the rows do not have the score that is given",
    Way.MISCOUNTED: "the index miscounts",
    Way.LENGTH: "the answer has the wrong length",
    Way.DIFFERENT: "the answer is wrong",
    Verdict.TIMEOUT: "it does not finish",
    Verdict.CRASH: "it crashes",
    Verdict.ERROR: "it ends in an error",
}


def checked(problem: Problem, target: Target, part: Part, hidden_too: bool) -> Result:
    """`large` is tried only for points, since how far it gets depends on the machine."""
    without = {Area.LARGE} - part.points.keys() | (set() if hidden_too else part.hidden)
    settings = replace(part.settings, without=frozenset(without - {Area.CORE}), patience=_PATIENCE)
    return check(problem, target, settings)


def _mistake(failure: Failure, verdict: str) -> str:
    verb = "it crashes with" if verdict == Verdict.CRASH else "it raises"
    ways = (_MISTAKES.get(way, f"{verb} {way}") for way in failure.fails_by)
    return failure.hint or ", and ".join(ways)


def _details(problem: Problem, failure: Failure, verdict: str) -> dict[str, str]:
    """A student can replay only our own problems, on an input that stands in the command."""
    replays = not problem.file and holds_its_input(failure.replay)
    plain = replace(failure, traits=[], stage=Source.GIVEN, replay=failure.replay * replays)
    details: dict[str, str] = {}
    for label, text in failure_lines(plain, verdict):
        details[label] = f"{details[label]}\n{text}" if label in details else text
    return details


def _untried(mark: Mark, target: Target) -> Mark:
    """An area of which no input was put. It is lost if the code declines it, and not if we do."""
    domain = target.domain
    if mark.item in OF_SYMBOLS and domain.alphabet:
        why = f"it takes only the symbols {spelled_short(domain.alphabet)}"
    elif inputs := [name for name, area in TRAIT_OF_INPUT.items() if area == mark.item]:
        why = f"it does not take {inputs[0]}"
    else:
        limits = "; ".join(domain.left_out())
        reason = "no input of this area could be put to it" + f": {limits}" * bool(limits)
        return replace(mark, standing=Standing.REVIEW, reason=reason)
    return replace(mark, reason=why, mistake=why)


def area_mark(problem: Problem, target: Target, part: Part, result: Result, area: str) -> Mark:
    verdict = result.areas.get(area, Verdict.SKIPPED.value)
    mark = Mark(area, part.points.get(area, 0), Standing.LOST, verdict)
    if failure := result.failures.get(area):
        details = _details(problem, failure, verdict)
        return replace(
            mark, reason=first_line(failure), mistake=_mistake(failure, verdict), details=details
        )
    if verdict in FAILING:
        return replace(mark, reason="through the fault in core")
    if verdict == Verdict.PARTIAL:
        reason = "it is too slow to try every input. Those that were tried showed no fault"
        if area == Area.LARGE:
            reason += f", up to {result.reached[area]:,} symbols"
        return replace(mark, standing=Standing.REVIEW, reason=reason)
    return (
        replace(mark, standing=Standing.EARNED)
        if verdict == Verdict.PASS
        else _untried(mark, target)
    )


def with_empty_lines(problem: Problem, target: Target, part: Part, untried: Mark) -> Mark:
    """A check puts no empty string to a program, which may read words. If it answers them all
    rightly even so, it has earned the points. A failure proves nothing."""
    limits = tuple(replace(limit, empty=False) for limit in target.domain.limits)
    target, settings = replace(target, domain=replace(target.domain, limits=limits)), part.settings
    alphabet = settings.alphabet or target.domain.alphabet
    plan = plan_for(target.domain.narrowed(problem), settings.seed, settings.effort, alphabet)
    cases = [trial.case for trial in plan.small if trial.area is Area.EMPTY]
    result = replay(problem, target, settings, cases)
    if result.failure:
        failure = replace(result.failure, after=[], replay="")
        reason = "it fails on an empty line, which may not have been its job"
        return replace(untried, reason=reason, details=_details(problem, failure, result.verdict))
    if result.verdict == Verdict.PASS:
        return Mark(untried.item, untried.points, Standing.EARNED, result.verdict)
    return untried
