"""The mark for a complexity bound. No one reading of a clock takes a student's points."""

from collections.abc import Sequence
from dataclasses import replace

from conformance.grading.assignment import BOUND, Part
from conformance.spec.areas import Area
from conformance.spec.problem import Problem
from conformance.targets.target import Target
from reports.measure.complexity.bounds import parse_bound
from reports.measure.complexity.trend import Meter, Trend
from reports.measure.complexity.verdict import CostVerdict, Question, Row, complexity, variables
from reports.measure.families import chosen_families
from reports.measure.fitted import has_jit
from reports.measure.marking.marks import Mark, Standing

_EFFORTS = (1, 2, 2)


def require_measurable(problem: Problem, part: Part) -> None:
    parse_bound(part.bound, variables(problem))
    chosen_families(problem, part.families)


def _is_settled(rows: list[Row]) -> bool:
    """A count gives the same on every run. Load can only add time, so `within` needs no second
    reading, unless an earlier one spoke against it."""
    verdicts = [row["verdict"] for row in rows]
    if verdicts.count(last := verdicts[-1]) > 1:
        return True
    if last is CostVerdict.WITHIN:
        return CostVerdict.EXCEEDS not in verdicts
    return last is CostVerdict.EXCEEDS and rows[-1]["meter"] is not Meter.TIME


def _still_rising(row: Row, families: Sequence[str]) -> list[str]:
    """The families that alone kept a whole measurement from `within`. On a busy machine, to measure
    the others again would only give noise another chance."""
    curves = row["curves"] if row["verdict"] is CostVerdict.INCONCLUSIVE else []
    timed = {curve["family"] for curve in curves if curve["meter"] is Meter.TIME}
    rising = {curve["family"] for curve in curves if curve["trend"] is Trend.RISING}
    return [name for name in families if name in rising] if timed >= set(families) else []


def _is_counted(target: Target) -> bool:
    """C and C++ answer for a log factor, as Python does by its steps."""
    return bool(target.link and target.link.language.compiled and not has_jit(target))


def _needs_counts(row: Row) -> bool:
    """Whether a further reading does. Counts that were within the bound would be so again."""
    trends = [each["trend"] for each in row["curves"] if each["meter"] is Meter.INSTRUCTIONS]
    return not trends or Trend.RISING in trends


def _measured(problem: Problem, target: Target, part: Part) -> Row:
    rows: list[Row] = []
    families = [family.name for family in chosen_families(problem, part.families)]
    counting = _is_counted(target)
    for effort in _EFFORTS:
        question = Question(part.bound, families=families, effort=effort, counting=counting)
        rows += complexity(problem, target, question)
        counting = counting and _needs_counts(rows[-1])
        if rising := _still_rising(rows[-1], families):
            families = rising
        elif _is_settled(rows):
            return rows[-1]
    if _is_settled(rows):
        return rows[-1]
    readings = ", ".join(row["verdict"] for row in rows)
    return {"verdict": CostVerdict.INCONCLUSIVE, "reason": f"the readings differ: {readings}"}


def bound_mark(problem: Problem, target: Target, part: Part) -> Mark:
    row = _measured(problem, target, part)
    verdict, reason = row["verdict"], row["reason"]
    mark = Mark(BOUND, part.points[BOUND], Standing.LOST, str(verdict), reason)
    if verdict is CostVerdict.WITHIN:
        why = row.get("uncounted")
        reason = f"no family outgrew {part.bound}" + f" by the clock ({why})" * bool(why)
        return replace(mark, standing=Standing.EARNED, reason=reason)
    # The reason may quote the code.
    mark = replace(mark, hidden=bool(part.hidden & {Area.CORE, Area.LARGE}))
    if verdict is CostVerdict.EXCEEDS:
        return replace(mark, mistake=f"its cost outgrows {part.bound}")
    if verdict is CostVerdict.INCONCLUSIVE:
        return replace(mark, standing=Standing.REVIEW, reason=f"measured again, and {reason}")
    return replace(mark, mistake="it fails on the large inputs that measure its cost")
