"""The check: search every area for a failure, explain what is found, and say what was not tried."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from conformance.checking import remembered
from conformance.checking.attribution import SAMPLE_SHARE, Attribution
from conformance.checking.coverage import Cut
from conformance.checking.examiner import Examiner
from conformance.checking.explanation import explain
from conformance.checking.findings import Findings
from conformance.checking.judge import Verdict
from conformance.checking.known import Entry, entries_for, shipped
from conformance.checking.likeness import marks_of
from conformance.checking.results import Result
from conformance.checking.search import Search, allowance
from conformance.checking.settings import Settings
from conformance.checking.shrink import Shrunk
from conformance.errors import UsageError
from conformance.inputs.plan import plan_for
from conformance.spec.areas import Area
from conformance.spec.problem import Case, Problem
from conformance.spec.trial import UNKNOWN, Trial
from conformance.spec.words import spelled_short
from conformance.targets.fits.reading import Origin
from conformance.targets.outcome import Status
from conformance.targets.session import Session
from conformance.targets.target import Target

_PROGRAM_EFFORT = 0.4
"""For a program that reads one case, whose every input costs a process."""
_MOST_REASONS = 3


def check(
    problem: Problem,
    target: Target,
    settings: Settings = Settings(),  # noqa: B008
    known: Sequence[Entry] | None = None,
    remember: bool = False,
) -> Result:
    """The verdict on one target. One that does not load raises `LoadError`.

    `known` defaults to our own list. With `remember`, counterexamples are kept and tried first.
    """
    result = _blank(problem, target)
    if target.implementation and not target.implementation.installed:
        return replace(result, notes=["not installed"])
    if known is None:
        known = shipped() if target.implementation else ()
    began = time.monotonic()
    settings = replace(settings, alphabet=settings.alphabet or target.domain.alphabet)
    posed = target.domain.narrowed(problem)
    effort = settings.effort * (_PROGRAM_EFFORT if target.runs_anew else 1)
    plan = plan_for(posed, settings.seed, effort, settings.alphabet)
    with Session(problem, target, settings.memory) as session:
        examiner = _examiner(session, settings)
        deadline = examiner.deadline(settings.patience * allowance(effort))
        attribution = Attribution(examiner, entries_for(known, problem.name, target.name))
        search = Search(
            examiner, plan, deadline.share(1 - SAMPLE_SHARE * bool(attribution.covered))
        )
        findings = Findings(search, deadline)
        earlier = remembered.recall(plan, target) if remember else []
        failures = search.failures([*earlier, *attribution.changed])
        if attribution.covered:
            for failure, shrunk in attribution.unlisted(failures, search.wants):
                findings.file(failure, shrunk)
                if shrunk.witness.area is Area.CORE:
                    search.ended.add(failure.trial.area)
        else:
            for failure in failures:
                findings.take(failure)
        result = _summed_up(result, search, findings, attribution)
    for finding in reversed(findings.own.values()) if remember else ():
        shrunk = finding.shrunk
        last = shrunk.attempt.trial if shrunk.after else shrunk.witness
        remembered.remember(problem, target, [*shrunk.after, last.case])
    return replace(result, elapsed=round(time.monotonic() - began, 2))


def replay(problem: Problem, target: Target, settings: Settings, cases: Sequence[Case]) -> Result:
    """The verdict on the given inputs alone, put to one process in order. They cover no area."""
    result = _blank(problem, target)
    if target.implementation and not target.implementation.installed:
        return replace(result, notes=["not installed"])
    with Session(problem, target, settings.memory) as session:
        examiner = _examiner(session, settings)
        for i, case in enumerate(cases):
            trial = Trial(session.problem, case)
            if untried := sorted(trial.traits & examiner.left_out.keys()):
                result.left_out.append(f"{untried[0]}: {examiner.left_out[untried[0]]}")
                continue
            attempt = examiner.attempt(trial)
            verdict = attempt.verdict.value
            if attempt.failed:
                failure = explain(examiner, Shrunk(attempt, trial, tuple(cases[:i])))
                return replace(result, verdict=verdict, cases=i + 1, failure=failure)
            if attempt.outcome.status is Status.DECLINED:
                result.declined[trial.area.value] = result.declined.get(trial.area, 0) + 1
            if not attempt.passed:
                result.left_out.append(attempt.reason)
            elif trial.expected is UNKNOWN:
                result.left_out.append("an input too large for the oracle")
            else:
                largest = max(result.largest, trial.length)
                result = replace(result, verdict=verdict, cases=result.cases + 1, largest=largest)
    is_declined = sum(result.declined.values()) > result.cases
    return replace(result, verdict=Verdict.DECLINED.value) if is_declined else result


def _blank(problem: Problem, target: Target) -> Result:
    result = Result(problem.name, target.name, target.origin, Verdict.SKIPPED.value)
    if not (fit := target.fit):
        return result
    flags = target.flags + ["--alphabet", target.domain.alphabet] * bool(target.domain.alphabet)
    said = {"conventions": fit.says(problem), "weaker": fit.weaker(problem), "notes": [*fit.notes]}
    return replace(result, fit={"entry": fit.entry, "flags": flags, **said})


def _examiner(session: Session, settings: Settings) -> Examiner:
    if settings.heuristic and session.problem.shortfall is None:
        raise UsageError(f"{session.problem.name} has no optimum by which to grade a heuristic")
    return Examiner(session, settings)


def _areas(search: Search, findings: Findings, attribution: Attribution) -> dict[Area, Verdict]:
    """A failure stands before a known one, and that before how far the search got."""
    verdicts = {area: search.coverage[area].verdict for area in search.plan.groups}
    verdicts |= dict.fromkeys(verdicts.keys() & search.examiner.left_out, Verdict.SKIPPED)
    verdicts |= dict.fromkeys(attribution.areas, Verdict.KNOWN) | findings.verdicts
    return {area: verdicts[area] for area in Area if area in verdicts}


def _left_out(search: Search, areas: dict[Area, Verdict]) -> Iterator[str]:
    examiner, coverage = search.examiner, search.coverage
    domain = examiner.session.target.domain
    for trait, why in sorted(examiner.left_out.items()):
        if trait in areas or trait in examiner.settings.without:
            yield f"{trait} inputs ({why})"
    if alphabet := examiner.settings.alphabet:
        why = "the fit does not hold on them" if alphabet == domain.alphabet else "--alphabet"
        yield f"symbols other than {spelled_short(alphabet)} ({why})"
    yield from domain.left_out()
    yield from filter(None, [examiner.problem.caveat])
    if search.plan.effort < min(1, examiner.settings.effort):
        why = f"it starts anew for each; --effort {1 / _PROGRAM_EFFORT:g} tries them all"
        yield f"{1 - _PROGRAM_EFFORT:.0%} of the usual inputs ({why})"
    reasons = sum((each.declined for each in coverage.values()), Counter())
    for reason, count in reasons.most_common(_MOST_REASONS):
        yield f"{count:,} input{'s' * (count > 1)} ({reason.splitlines()[0][:200]})"
    if rest := sum(count for _, count in reasons.most_common()[_MOST_REASONS:]):
        yield f"{rest:,} more that it declines for other reasons"
    unfailed = [area for area in areas if areas[area] in (Verdict.PARTIAL, Verdict.KNOWN)]
    for why in Cut:
        if cut := [area for area in unfailed if why in coverage[area].cuts]:
            yield f"part of {', '.join(cut)}, {why}"


def _summed_up(
    result: Result, search: Search, findings: Findings, attribution: Attribution
) -> Result:
    examiner, coverage = search.examiner, search.coverage
    areas = _areas(search, findings, attribution)
    sources = sum((each.sources for each in coverage.values()), Counter())
    failures = {
        area.value: explain(examiner, finding.shrunk, search.plan, finding.found)
        for area, finding in findings.own.items()
    }
    verdict, failure = Verdict.PASS if sources else Verdict.SKIPPED, None
    if failures:
        first = next(iter(findings.own))
        verdict, failure = areas[first], failures[first]
    elif coverage[Area.CORE].verdict is Verdict.DECLINED:
        verdict = Verdict.DECLINED
    elif attribution.covered:
        attempt = attribution.covered[0].attempt
        verdict, failure = Verdict.KNOWN, explain(examiner, Shrunk(attempt, attempt.trial))
    fit = examiner.session.target.fit
    ignored = search.printed and (not fit or fit.reading.origin is Origin.RETURNED)
    grade = None
    if search.shortfalls:
        optimal = fmean(distance <= 0 for distance in search.shortfalls)
        grade = {"optimal": optimal, "mean_distance": fmean(search.shortfalls)}
    return replace(
        result,
        verdict=verdict.value,
        failure=failure,
        failures=failures,
        areas={area.value: each.value for area, each in areas.items()},
        reached={a.value: coverage[a].reached for a in areas if areas[a] is Verdict.PARTIAL},
        declined={a.value: count for a in Area if (count := coverage[a].declined.total())},
        cases=sources.total(),
        stages={source.value: count for source, count in sources.items()},
        largest=max((max(each.lengths, default=0) for each in coverage.values()), default=0),
        left_out=list(_left_out(search, areas)),
        notes=["it prints; that output was ignored"] if ignored and not failures else [],
        grade=grade,
        attributed=attribution.failures if verdict is Verdict.KNOWN else 0,
        known=[
            {
                "library": each.entry.library,
                "version": each.entry.version,
                "reason": each.entry.reason,
                "input": each.attempt.trial.case,
                "verdict": each.attempt.verdict.value,
                "fails_by": sorted(map(str, marks_of(each.attempt))),
                "covered": each.covered,
                "traced": each.traced,
            }
            for each in attribution.listed
        ],
    )
