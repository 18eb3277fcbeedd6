"""The verdict on one target: which curves to measure, and what they add up to."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import zip_longest
from random import Random
from typing import Any

from algorithms.registry import implementations
from asv_benchmarks.family import Family
from asv_benchmarks.workloads import Phase
from conformance.checking.deadline import Deadline
from conformance.checking.judge import Verdict
from conformance.errors import UsageError
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.counting import CountingSession, UncountableError
from conformance.targets.target import Target
from reports.measure.complexity.bounds import Bound, capped, parse_bound
from reports.measure.complexity.classes import candidates, tightest
from reports.measure.complexity.curves import CostExaminer, Curve, FailedError, measure
from reports.measure.complexity.instructions import count, is_native
from reports.measure.complexity.trend import (
    COUNTS,
    Meter,
    Trend,
    exponent,
    leading_term,
    ratios,
    usable,
)
from reports.measure.families import chosen_families
from reports.measure.fitted import fit_fields, has_jit, runs_afresh

_SECONDS = 20.0
_COUNTING_SHARE = 1.4
"""Valgrind gets so many times the seconds of the other meters, on top of them."""
_SECOND_LOOKS = 3
_CLOCK_NOISE = 0.5
"""How far caches and load can raise the exponent of a curve of times."""
Row = dict[str, Any]


class CostVerdict(StrEnum):
    """For a target whose answers are right. Any other gets the judge's `Verdict`."""

    WITHIN = "within"
    EXCEEDS = "exceeds"
    INCONCLUSIVE = "inconclusive"
    FOUND = "found"
    """By the search for a worst input, which judges no bound."""


class Aspect(StrEnum):
    TIME = "time"
    SPACE = "space"
    BUILD = "build"
    QUERY = "query"


_PHASES = {Aspect.BUILD: Phase.BUILD, Aspect.QUERY: Phase.QUERY}


@dataclass(frozen=True)
class Question:
    """Bounds that are not given come from the registry. With none at all, a class is fitted."""

    time: str | None = None
    space: str | None = None
    build: str | None = None
    query: str | None = None
    families: Sequence[str] = ()
    effort: float = 1.0
    """Below 1, only the whole call's time is judged, by one meter."""
    counting: bool = False
    """Whether the instructions of native code are counted too."""


def variables(problem: Problem) -> list[str]:
    return list(problem.sizes(problem.draw(Random(0)), None))


def _home(problem: Problem, aspect: Aspect) -> Problem:
    """The problem on whose inputs an aspect is measured."""
    return problem_named("exact-match") if aspect in _PHASES else problem


def _claims(problem: Problem, target: Target, question: Question) -> dict[Aspect, Bound | None]:
    """Each aspect to judge, with its bound."""
    texts = [question.time, question.space, question.build, question.query]
    if (entry := target.implementation) and all(text is None for text in texts):
        declared = entry.time, entry.space, entry.build_time, entry.query_time
        texts = [text or None for text in declared] if question.effort >= 1 else [entry.time]
    return {
        aspect: parse_bound(text, variables(_home(problem, aspect)), entry.where if entry else {})
        for aspect, text in zip(Aspect, texts)
        if text is not None
    } or {Aspect.TIME: None}


def _meters(target: Target, aspect: Aspect, effort: float) -> list[Meter]:
    foreign = target.is_program or target.origin == "library"
    if aspect is Aspect.SPACE:
        return [Meter.RESIDENT if foreign else Meter.MEMORY]
    if foreign or target.origin == "compiled":
        return [Meter.TIME]
    if effort < 1 or (aspect in _PHASES and target.implementation):
        return [Meter.STEPS]
    if aspect in _PHASES:
        return [Meter.STEPS, Meter.TIME]
    return [Meter.STEPS, Meter.SYMBOLS, Meter.TIME]


def _unweighable(target: Target) -> str:
    """Why the peak of a target's process says nothing of one call, if it does not."""
    if runs_afresh(target):
        return "memory is not measured where each call starts afresh, as a program does"
    if target.link and (target.link.language.compiled or has_jit(target)):
        return f"the memory of a call is not measured in {target.link.language.name}"
    return ""


def _curves(
    families: list[Family], meters: list[Meter], phase: Phase, bound: Bound | None, effort: float
) -> Iterator[Curve]:
    """The exact meters first, since they are cheap. Later meters skip the gentler growths."""
    for meter in meters:
        every_growth = effort >= 1 and (meter is meters[0] or effort > 1)
        for family in families:
            for growth in family.growths:
                if growth is family.growths[0] or every_growth or growth.every_meter:
                    yield Curve(family, growth, meter, phase, bound)


def _counted_curves(
    families: list[Family], phase: Phase, bound: Bound | None, effort: float
) -> list[Curve]:
    """As those of a later meter. But only the gentler growths tell log m from log n."""
    has_log = not bound or re.search("log|lg|ln", bound.text.lower())
    meters = [Meter.INSTRUCTIONS] if has_log else [Meter.TIME, Meter.INSTRUCTIONS]
    curves = _curves(families, meters, phase, bound, effort)
    counted = (curve for curve in curves if curve.meter is Meter.INSTRUCTIONS)
    return sorted(counted, key=lambda curve: not curve.growth.every_meter)


def _as_json(curve: Curve) -> Row:
    points, cut = usable(curve.points, curve.meter), curve.cut
    term = leading_term(points, curve.bound, curve.meter) if curve.bound and points else []
    return {
        "family": curve.family.name,
        "growth": curve.growth.name,
        "meter": curve.meter,
        "trend": curve.trend,
        "fixed": curve.fixed,
        "cut": cut
        and {"size": cut.size, "verdict": cut.attempt.verdict, "reason": cut.attempt.reason},
        "points": [
            {"size": point["size"], **point["sizes"], "cost": point["cost"], "bound": value}
            for point, value in zip_longest(points, map(capped, term))
        ],
    }


def _title(curve: Curve) -> str:
    return f"{curve.meter} on {curve.family.name} ({curve.growth.name})"


def _cuts(curves: list[Curve]) -> str:
    """A sentence on the curves that ended early. Code is free to refuse watched strings."""
    cuts = [
        f"{_title(curve)} ended at size {cut.size:,}: {cut.attempt.reason}"
        for curve in curves
        if (cut := curve.cut) and (curve.points or curve.meter is not Meter.SYMBOLS)
    ]
    more = f" ({len(cuts) - 1} more ended early)" * (len(cuts) > 1)
    return f". The curve of {cuts[0]}{more}" if cuts else ""


def _unverified(curves: list[Curve]) -> str:
    sizes = [point["size"] for curve in curves for point in curve.points if "unverified" in point]
    return f". From size {min(sizes):,}, some answers were beyond the oracle" if sizes else ""


def _named(curve: Curve) -> str:
    power, spread = exponent(curve.points, curve.meter)
    beyond = ", beyond a fixed cost," if curve.fixed else ""
    return (
        f"{_title(curve)}{beyond} grows as "
        f"size^{power:.2f} ± {spread:.2f}, up to size {curve.points[-1]['size']:,}"
    )


def _rise(curve: Curve) -> str:
    """An exponent hardly shows a log factor."""
    if curve.meter is not Meter.INSTRUCTIONS or not curve.bound:
        return ""
    *_, before, last = ratios(curve.points[-5:], curve.bound, curve.meter)
    return f", where a doubling still adds {last / before - 1:.0%} beyond the bound"


def _steepest(within: list[Curve]) -> Curve:
    """Of curves that are sorted steepest first. A count is exact, so the clock is named only where
    it sees work that the counts miss."""
    first = within[0]
    counted = next((curve for curve in within if curve.meter in COUNTS), first)
    lead = exponent(first.points, first.meter)[0] - exponent(counted.points, counted.meter)[0]
    return first if lead > _CLOCK_NOISE else counted


def _conclusion(curves: list[Curve], unmeasured: int) -> Row:
    def by_trend(trend: Trend) -> list[Curve]:
        found = (curve for curve in curves if curve.trend is trend)
        return sorted(found, key=lambda curve: -round(exponent(curve.points, curve.meter)[0], 1))

    within = by_trend(Trend.WITHIN)
    blind = {curve.meter for curve in curves} - {curve.meter for curve in within}
    blind -= {Meter.SYMBOLS, Meter.INSTRUCTIONS}
    if deciding := by_trend(Trend.EXCEEDS):
        verdict, reason = CostVerdict.EXCEEDS, _named(deciding[0]) + _rise(deciding[0])
    elif deciding := by_trend(Trend.RISING):
        verdict = CostVerdict.INCONCLUSIVE
        reason = f"{_named(deciding[0])}, and may outgrow the bound"
    elif unmeasured or blind or not within:
        why = f"time ran out with {unmeasured} curves to go" if unmeasured else "too few sizes ran"
        verdict = CostVerdict.INCONCLUSIVE
        reason = f"{why}; a higher --effort or one --family may settle it"
    else:
        deciding = [_steepest(within)]
        meters = ", ".join(dict.fromkeys(curve.meter for curve in within))
        verdict = CostVerdict.WITHIN
        count = f"{len(within)} curve{'s' * (len(within) > 1)}"
        which = "steepest" if deciding[0] is within[0] else "steepest count"
        reason = f"{count} by {meters}; the {which}: {_named(deciding[0])}"
    first = deciding[0] if deciding else None
    return {
        "verdict": verdict,
        "reason": reason,
        "family": first and first.family.name,
        "meter": first and first.meter,
    }


def _has_counts(curves: list[Curve]) -> bool:
    counted = (curve for curve in curves if curve.meter is Meter.INSTRUCTIONS)
    return any(len(curve.points) >= 5 or curve.trend is Trend.EXCEEDS for curve in counted)


def _add_counts(
    examiner: CostExaminer, curves: list[Curve], planned: list[Curve], deadline: Deadline
) -> str:
    """Add curves of instructions, unless the bound is broken already. Why not all, if so."""
    assert isinstance(examiner.session, CountingSession)
    try:
        examiner.session.require_countable()
        for curve in planned:
            if any(each.trend is Trend.EXCEEDS for each in curves):
                return ""
            if not count(examiner, curve, deadline):
                return "time ran out under Valgrind"
            curves.append(curve)
    except UncountableError as error:
        return str(error)
    return "" if _has_counts(curves) else "it is too slow under Valgrind, or takes too few sizes"


def _uncounted(why: str, curves: list[Curve]) -> str:
    where = " on every family" * _has_counts(curves)
    return f". Instructions were not counted{where} ({why}), and the clock sees no log factor"


def _look_again(examiner: CostExaminer, curve: Curve, bound: Bound, deadline: Deadline) -> Curve:
    anew = Curve(curve.family, curve.growth, curve.meter, curve.phase, bound)
    with suppress(UncountableError):
        if (measure if curve.meter is Meter.TIME else count)(examiner, anew, deadline):
            return anew
    return curve


def _fitted(
    examiner: CostExaminer, curves: list[Curve], deadline: Deadline
) -> tuple[Bound | None, list[Bound]]:
    """As `tightest`. A curve of times or instructions that leaves a class in doubt is replaced by
    one that is measured against that class, which reads again and goes further: one disturbed
    reading proves nothing."""
    problem = examiner.problem
    declared = [e.time for e in implementations(problem.name) if e.origin == "textbook"]
    classes = candidates(variables(problem), declared)
    fits, undecided = tightest(classes, curves)
    for _ in range(_SECOND_LOOKS):
        if not undecided:
            break
        for i, curve in enumerate(curves):
            if (
                curve.meter in (Meter.TIME, Meter.INSTRUCTIONS)
                and replace(curve, bound=undecided[0]).trend is Trend.RISING
            ):
                curves[i] = _look_again(examiner, curve, undecided[0], deadline)
        fits, undecided = tightest(classes, curves)
    return fits, undecided


def _judged(
    examiner: CostExaminer, aspect: Aspect, bound: Bound | None, question: Question, seconds: float
) -> Row:
    problem, target = examiner.problem, examiner.session.target
    phase = _PHASES.get(aspect, Phase.WHOLE)
    effort = question.effort
    # A user's bound without sigma takes the alphabet for a constant. Ours are meant for any.
    wide = effort >= 1 and bool(bound and (target.implementation or bound.uses_sigma))
    families = chosen_families(problem, question.families, wide)
    planned = list(_curves(families, _meters(target, aspect, effort), phase, bound, effort))
    curves, deadline = [], examiner.deadline(seconds)
    for curve in planned:
        if not measure(examiner, curve, deadline):
            break
        curves.append(curve)
        if curve.trend is Trend.EXCEEDS:
            planned = curves
            break
    row: Row = {"aspect": aspect, "fitted": bound is None}
    unmeasured = len(planned) - len(curves)
    counts = question.counting and effort >= 1 and aspect is not Aspect.SPACE
    if counts and is_native(examiner.session, curves):
        planned = _counted_curves(families, phase, bound, effort)
        left, allowed = deadline.left, examiner.deadline(_COUNTING_SHARE * seconds)
        row["uncounted"] = _add_counts(examiner, curves, planned, allowed) or None
        deadline = examiner.deadline(left)
    if bound is None:
        bound, undecided = _fitted(examiner, curves, deadline)
        row["undecided"] = [each.text for each in undecided]
        curves = [replace(curve, bound=bound) for curve in curves]
    row |= _conclusion([curve for curve in curves if curve.points], unmeasured)
    if bound is None:
        row |= {
            "verdict": CostVerdict.INCONCLUSIVE,
            "reason": "it grows faster than every class that is tried",
        }
    elif row["fitted"] and not any(curve.trend is Trend.WITHIN for curve in curves):
        bound = None
    if row["verdict"] is CostVerdict.WITHIN and effort < 1 and row["meter"] is Meter.STEPS:
        row["reason"] += ". Below effort 1, work inside slices and builtins is not measured"
    row["reason"] += _cuts(curves) + _unverified(curves) * (target.origin == "user")
    if row.get("uncounted"):
        row["reason"] += _uncounted(row["uncounted"], curves)
    return row | {"bound": bound and bound.text, "curves": list(map(_as_json, curves))}


def complexity(problem: Problem, target: Target, question: Question) -> Iterator[Row]:
    """One row for each aspect: time, space, and for an index its build and query."""
    if not 0 < question.effort <= 100:
        raise UsageError("the effort must be above 0 and at most 100")
    base = {"problem": problem.name, "target": target.name, "origin": target.origin}
    base |= {key: value for key, value in fit_fields(problem, target).items() if value}
    claims = _claims(problem, target, question)
    if target.implementation and not target.implementation.installed:
        yield base | {
            "aspect": Aspect.TIME,
            "verdict": Verdict.SKIPPED,
            "reason": "not installed",
            "curves": [],
        }
        return
    for aspect, bound in claims.items():
        if aspect is Aspect.SPACE and (why := _unweighable(target)):
            unknown_space = {"verdict": CostVerdict.INCONCLUSIVE, "reason": why, "curves": []}
            yield base | {"aspect": aspect, "bound": bound and bound.text, **unknown_space}
            continue
        with CountingSession(_home(problem, aspect), target, threads=1) as session:
            if aspect in _PHASES and not session.greeting.get("index"):
                raise UsageError(f"{target.name} is no index: a class with locate(pattern)")
            examiner = CostExaminer(session, question.effort)
            seconds = _SECONDS * max(question.effort, 0.5)
            try:
                yield base | _judged(examiner, aspect, bound, question, seconds)
            except FailedError as error:
                failure = {"verdict": error.verdict, "reason": str(error), "curves": []}
                yield base | {"aspect": aspect, "bound": bound and bound.text, **failure}
                return
