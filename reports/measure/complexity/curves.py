"""Measuring one curve: a target on one family and meter, as the size doubles."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import inf, log
from pathlib import Path

import psutil

from asv_benchmarks import phases
from asv_benchmarks.family import Family, Growth
from asv_benchmarks.workloads import Phase
from conformance.checking.deadline import Deadline
from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt, Verdict, judge
from conformance.checking.settings import Settings
from conformance.spec.problem import Problem
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.counting import CountingSession
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Probe, Session
from reports.measure.complexity.bounds import Bound
from reports.measure.complexity.trend import COUNTS, Meter, Point, Trend, trend, usable
from reports.measure.families import UNTAKEN_SYMBOLS, lacks_the_symbols
from reports.measure.fitted import has_jit, prints, trial_in, warm
from reports.measure.trust import has_known_defects

_PROBES = {
    Meter.STEPS: "steps",
    Meter.SYMBOLS: "work",
    Meter.TIME: "seconds",
    Meter.MEMORY: "memory",
}
_CAPS = {Meter.STEPS: 60_000, Meter.SYMBOLS: 20_000, Meter.TIME: 0.06}
_NEGLIGIBLE = {meter: _CAPS[meter] / 16 for meter in (Meter.STEPS, Meter.TIME)}
"""A fixed cost below this hides nothing by the time that a curve reaches its cap."""
_RUNNER_FLOOR = 2e-5
"""A runner's clock covers the user's code alone, so shorter times mean something."""
_WARM_SIZE, _WARM_CALL, _WARM_SECONDS = 2**14, 0.002, 0.1
"""A warm-up repeats a call of this size or length, for this long."""
_LATEST_START = 1024
"""A curve starts at the first size that is the target's job."""
_TINY = 64
_PASSES = 3
_LIMIT = 6.0
_COUNTED_LIMIT = 0.1
"""A longer call would keep Valgrind for too long."""
_EXPLOSIVE = 6
"""A cost that grows faster than this power of the size would not survive a doubling."""
_Reading = tuple[Point, float]
"""A point, and the seconds that it took."""


class FailedError(Exception):
    """The target gave a wrong answer, or none. Its cost then means nothing."""

    def __init__(self, attempt: Attempt, place: object) -> None:
        super().__init__(f"{attempt.reason}, on {place}")
        self.verdict = attempt.verdict


@dataclass(frozen=True)
class EarlyEnd:
    """The call that ended a curve before we would have."""

    size: int
    attempt: Attempt


@dataclass(eq=False)
class Curve:
    family: Family
    growth: Growth
    meter: Meter
    phase: Phase
    bound: Bound | None
    points: list[Point] = field(default_factory=list)
    fixed: float = 0.0
    """What a call costs whatever its size, if that would hide growth. The points are net of it."""
    cut: EarlyEnd | None = None

    @property
    def trend(self) -> Trend:
        return trend(self.points, self.bound, self.meter) if self.bound else Trend.WITHIN


@lru_cache(maxsize=1)
def _trials_of(problem: Problem) -> dict[tuple[str, str, int], Trial]:
    """By family, growth and size. All curves and targets share them, and so the oracle's work."""
    return {}


class CostExaminer(Examiner):
    """It takes the points of curves."""

    def __init__(self, session: Session, effort: float) -> None:
        super().__init__(session, Settings(effort=effort, timeout=_LIMIT))
        self._trials = _trials_of(self.problem)

    def _trial(self, curve: Curve, size: int) -> Trial:
        family, growth = curve.family, curve.growth
        if (key := (family.name, growth.name, size)) not in self._trials:
            answer = family.answer(*growth.lengths(size)) if family.answer else UNKNOWN
            self._trials[key] = trial_in(self.problem, family.case(size, growth), answer)
        return self._trials[key]

    def cost(self, curve: Curve, size: int) -> tuple[Outcome, float]:
        """One call, unjudged."""
        if curve.meter is Meter.INSTRUCTIONS:
            return self._counted(curve, size)
        probe = None
        if not self.session.target.is_program and curve.meter in _PROBES:
            options = {"phase": curve.phase, "meter": _PROBES[curve.meter]}
            probe = Probe(phases.__file__, "measure", options)
        outcome = self.ask(self._trial(curve, size), probe=probe)
        if curve.meter is Meter.RESIDENT and outcome.answered:
            return outcome, _peak_resident(self.session.start().pid)
        cost = outcome.seconds if outcome.reading is None else outcome.reading
        return outcome, max(0, cost - curve.fixed)

    def _counted(self, curve: Curve, size: int) -> tuple[Outcome, float]:
        session, case = self.session, self._trial(curve, size).case
        assert isinstance(session, CountingSession)
        before = session.valgrind_seconds
        outcome = session.count(case, _COUNTED_LIMIT, curve.phase, warm=False)
        self._target_seconds += outcome.seconds + session.valgrind_seconds - before
        return outcome, max(0, (outcome.reading or 0) - curve.fixed)

    def warm(self, curve: Curve) -> None:
        """A JIT that set in along a curve would hide growth, and each family takes other paths."""
        if not has_jit(self.session.target):
            return
        seconds = _WARM_SECONDS * (1 if self.session.history else 6)
        size, top = 4, min(_WARM_SIZE, curve.growth.top)
        while 2 * size <= top and self.cost(curve, size)[1] < _WARM_CALL:
            size *= 2
        warm(self.session, self._trial(curve, size).case, _LIMIT / 4, seconds)

    def first_size(self, curve: Curve) -> int:
        size, latest = 4 if curve.growth.top <= 256 else 8, min(_LATEST_START, curve.growth.top)
        while size < latest and self.problem.outside(self._trial(curve, size).case):
            size *= 2
        return size

    def _excused(self, curve: Curve, attempt: Attempt) -> Attempt:
        """A failure counts as a refusal if the family's symbols alone cause it."""
        if curve.meter is not Meter.SYMBOLS and lacks_the_symbols(self, curve.family, attempt):
            return judge(attempt.trial, Outcome(Status.OUTSIDE, message=UNTAKEN_SYMBOLS))
        return attempt

    def point(self, curve: Curve, size: int) -> _Reading | EarlyEnd:
        trial = self._trial(curve, size)
        if objection := self.problem.outside(trial.case) or self.objection(trial.traits):
            return EarlyEnd(size, judge(trial, Outcome(Status.OUTSIDE, message=objection)))
        outcome, cost = self.cost(curve, size)
        if not (attempt := judge(trial, outcome, self.heuristic)).passed:
            return EarlyEnd(size, self._excused(curve, attempt))
        if curve.meter is Meter.TIME and self.session.target.is_program and cost < 0.1:
            cost = min(cost, self.cost(curve, size)[1], self.cost(curve, size)[1])
        sizes = dict(trial.problem.sizes(trial.case, outcome.answer))
        point = {"size": size, "sizes": sizes, "cost": cost, "input": trial.size}
        if curve.growth.unfilled:
            point["unfilled"] = curve.growth.unfilled
        if trial.expected is UNKNOWN and not trial.problem.certificate_proves:
            point["unverified"] = True
        if curve.meter is Meter.TIME and self.session.target.fit:
            point["floor"] = _RUNNER_FLOOR
        if curve.meter is Meter.INSTRUCTIONS and (prints(self.session.target) or outcome.output):
            numbers = re.findall(r"\d+", str(outcome.answer))
            point |= {"numbers": len(numbers), "digits": sum(map(len, numbers))}
        if curve.fixed and curve.meter is not Meter.INSTRUCTIONS:
            # A time far below it is lost in its noise.
            point["floor"] = curve.fixed / 2 if curve.meter is Meter.TIME else 1
        return point | {"answer": _items(outcome.answer)}, outcome.seconds


def require_excuse(examiner: Examiner, curve: Curve, cut: EarlyEnd) -> None:
    """A refusal or a timeout only ends a curve. Most other failures are the target's verdict."""
    attempt = cut.attempt
    if not attempt.failed or attempt.verdict is Verdict.TIMEOUT:
        return
    if attempt.outcome.status is Status.MEMORY and curve.trend is Trend.EXCEEDS:
        return
    if has_known_defects(examiner.session.target):  # they are the check's business
        return
    if curve.meter is not Meter.SYMBOLS:
        raise FailedError(attempt, f"{curve.family.name} at size {cut.size:,}")
    curve.points.clear()  # code may refuse watched strings; steps checks it too


def _small_point(examiner: CostExaminer, curve: Curve, size: int) -> _Reading | None:
    """One that is no part of the curve, and so does not end it."""
    if isinstance(found := examiner.point(curve, size), EarlyEnd):
        require_excuse(examiner, curve, found)
        return None
    return found


def _fixed_cost(examiner: CostExaminer, curve: Curve, smallest: _Reading | None) -> float:
    """The cost of the smallest input, if it is large and the next input adds little to it."""
    if not smallest or smallest[0]["input"] > _TINY:
        return 0.0
    cost, negligible = smallest[0]["cost"], _NEGLIGIBLE.get(curve.meter, inf)
    if cost < negligible:
        return 0.0
    room, tries = (1.5, 3) if curve.meter is Meter.TIME else (1.1, 1)
    for _ in range(tries):
        larger = _small_point(examiner, curve, 2 * smallest[0]["size"])
        if larger and larger[0]["cost"] < room * cost:
            least: float = min(cost, larger[0]["cost"])
            return least if least >= negligible else 0.0
    return 0.0


def _far_enough(curve: Curve, seconds: float, effort: float) -> bool:
    last, meter, short = curve.points[-1], curve.meter, curve.trend is Trend.SHORT
    # Small inputs have transients, so an excess too must hold at larger sizes.
    patiences = {Trend.RISING: 16, Trend.EXCEEDS: 8, Trend.SHORT: 16 if meter in COUNTS else 4}
    patience = patiences.get(curve.trend, 1)
    if last["answer"] > 50_000 * effort * patience:
        return True
    if meter in COUNTS:  # a count, not a time, so that every run stops at the same size
        steep = short and len(curve.points) > 1 and _power(curve.points[-2], last, curve.fixed) > 3
        done = last["cost"] * (8 if steep else 1) > _CAPS[meter] * effort * patience
        return done or last["size"] >= 2**15 * min(effort, 8) * patience or seconds > 1.5
    if meter is Meter.TIME:
        done = seconds > max(_CAPS[meter] * effort, 4 * curve.fixed) * patience
        done &= not (curve.fixed and short)
        return done or last["size"] >= min(2**21, 2**18 * effort * patience)
    top = 2**20 if meter is Meter.RESIDENT else 2**14 * max(1, effort) * patience
    return seconds > 2 * _CAPS[Meter.TIME] * patience or last["size"] >= top


def _next_size(curve: Curve, before: _Reading | None, last: _Reading, effort: float) -> int:
    """Twice the last, or a little more where cost explodes, or 0 to end the curve."""
    point, seconds = last
    size: int = point["size"]
    if before and _power(before[0], point, curve.fixed) > _EXPLOSIVE and size < 64:
        goes_on = curve.trend is not Trend.EXCEEDS and seconds < _LIMIT / 4
        return size + max(1, size // 8) if goes_on else 0
    doubled = seconds * (min(8, seconds / before[1]) if before and before[1] else 2)
    return 0 if doubled > _LIMIT or _far_enough(curve, seconds, effort) else 2 * size


def _read_again(examiner: CostExaminer, curve: Curve, how_many: int, idle: float = 0.0) -> None:
    """A disturbance only ever adds time, and the garbage of earlier calls only adds memory.
    So keep the least of two readings."""
    for point in usable(curve.points, curve.meter)[-how_many:]:
        if curve.meter is Meter.RESIDENT:
            examiner.restart()
        outcome, cost = examiner.cost(curve, point["size"])
        if outcome.answered:
            point |= {"cost": min(point["cost"], max(0, cost - idle)), "read_again": True}


def _read_in_passes(examiner: CostExaminer, curve: Curve) -> None:
    """A processor that speeds up between two sizes flattens a step, and least readings keep that.
    So read the last sizes in a row, and take a pass that exceeds if another does so too."""
    exceeding = 0
    for done in range(1, _PASSES + 1):
        points = curve.points[:-4]
        for point in curve.points[-4:]:
            outcome, cost = examiner.cost(curve, point["size"])
            if not outcome.answered:
                return
            points.append(point | {"cost": cost, "read_again": True})
        exceeding += replace(curve, points=points).trend is Trend.EXCEEDS
        if exceeding == 2:
            curve.points = points
        if 2 in (exceeding, done - exceeding):
            return


def measure(examiner: CostExaminer, curve: Curve, deadline: Deadline) -> bool:
    """Double the size until the trend is plain. False if time ran out first."""
    if curve.meter is Meter.RESIDENT:
        examiner.restart()  # a process's peak never falls
    size = examiner.first_size(curve)
    examiner.warm(curve)
    _small_point(examiner, curve, size // 2)  # a first call also imports and compiles
    before = _small_point(examiner, curve, size // 2)
    curve.fixed = _fixed_cost(examiner, curve, before)
    while 0 < size <= curve.growth.top:
        if deadline.passed:
            return False
        if isinstance(measured := examiner.point(curve, size), EarlyEnd):
            curve.cut = measured
            break
        if curve.points and curve.points[-1]["sizes"] == measured[0]["sizes"]:
            curve.points.pop()  # below its least size, a family repeats one input
        exceeded = curve.meter is Meter.TIME and curve.trend is Trend.EXCEEDS
        curve.points.append(measured[0])
        if curve.meter is Meter.TIME and curve.trend in (Trend.EXCEEDS, Trend.RISING):
            _read_again(examiner, curve, 2 if curve.trend is Trend.RISING else 3)
        if exceeded and curve.trend is not Trend.EXCEEDS:
            _read_in_passes(examiner, curve)
        size, before = _next_size(curve, before, measured, examiner.settings.effort), measured
    if curve.meter is Meter.RESIDENT and curve.points:
        idle = curve.points[0]["cost"]
        curve.points = [point | {"cost": point["cost"] - idle} for point in curve.points]
        if curve.trend in (Trend.EXCEEDS, Trend.RISING):
            _read_again(examiner, curve, 4, idle)
    if curve.cut:
        require_excuse(examiner, curve, curve.cut)
    return True


def _power(before: Point, after: Point, fixed: float) -> float:
    """Of the whole cost, since what is left of a reading near the fixed cost is mostly noise."""
    first, second = before["cost"] + fixed, after["cost"] + fixed
    if min(first, second) <= 0:
        return 0.0
    return log(second / first) / log(after["size"] / before["size"])


def _items(answer: object) -> int:
    if not isinstance(answer, list | dict | str):
        return 1
    parts = answer if isinstance(answer, list | dict) else ()
    return len(answer) + sum(len(part) for part in parts if isinstance(part, list | str))


def _peak_resident(pid: int) -> float:
    with suppress(OSError, IndexError):
        return 1024.0 * int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
    return float(psutil.Process(pid).memory_info().rss)
