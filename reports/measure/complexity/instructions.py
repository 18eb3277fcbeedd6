"""Curves of instructions, which show in native code the log factor that the clock cannot.

A count costs some hundred times a call, so a curve has little more than the five sizes that its
trend needs. The clock has been further, and has judged the answers there.
"""

import re
from collections.abc import Sequence

from conformance.checking.deadline import Deadline
from conformance.targets.counting import UncountableError, mapped_files
from conformance.targets.session import Session
from reports.measure.complexity.curves import CostExaminer, Curve, EarlyEnd, require_excuse
from reports.measure.complexity.trend import Meter, Point, Trend
from reports.measure.fitted import is_other_language

_SCOUT, _START, _LIGHT = 64, 128, 400_000
"""A curve leaps to its start if the scout's size costs less than this."""
_TINY = 64
_HEAVY_START = 20_000_000
"""As that of an interpreter, which Valgrind would translate anew for each point."""
_CAP, _TOP = 2_000_000, 2**13
_MOST = 600_000_000
"""About five seconds of Valgrind."""
_PATIENCE = {Trend.RISING: 16, Trend.EXCEEDS: 8}
_LINES_A_SYMBOL = 2
_EXTENSION = re.compile(
    r"/_ctypes[^/]*$|^(?!.*/lib-dynload/).*(/(?!lib|ld-)[^/]*|\.(abi|cpython)[^/]*)\.so$"
)


def is_native(session: Session, curves: Sequence[Curve]) -> bool:
    """Python is if it has loaded an extension from outside the standard library, and on some
    family runs too few lines to be doing the work itself."""
    target = session.target
    if is_other_language(target):
        return True
    if target.origin == "textbook":
        return False
    stepped = [each.points[-1] for each in curves if each.meter is Meter.STEPS and each.points]
    if stepped and all(p["cost"] > _LINES_A_SYMBOL * (p["input"] + p["answer"]) for p in stepped):
        return False
    return any(map(_EXTENSION.search, mapped_files(session.start().pid)))


def _point(examiner: CostExaminer, curve: Curve, size: int) -> Point | None:
    if isinstance(found := examiner.point(curve, size), EarlyEnd):
        require_excuse(examiner, curve, found)
        return None
    return found[0]


def _start(examiner: CostExaminer, curve: Curve) -> int:
    """The first size, or 0 if there is none. It also finds the curve's fixed cost."""
    size = examiner.first_size(curve)
    first = _point(examiner, curve, size)  # the first call on a new path may set something up
    if first and first["cost"] > _HEAVY_START and examiner.session.target.runs_anew:
        raise UncountableError("each run takes too long to start under Valgrind")
    if not (smallest := _point(examiner, curve, size)):
        return 0
    if smallest["input"] <= _TINY:
        curve.fixed = smallest["cost"]
    if size < _SCOUT and curve.growth.top >= 16 * _START:
        scout = _point(examiner, curve, _SCOUT)
        if scout and scout["cost"] + curve.fixed - smallest["cost"] < _LIGHT:
            return _START
    return 2 * size


def _is_far_enough(curve: Curve, effort: float) -> bool:
    *_, before, last = [curve.points[0], *curve.points]
    whole = last["cost"] + curve.fixed
    if whole * max(2, whole / max(1, before["cost"] + curve.fixed)) > _MOST * effort:
        return True
    if curve.trend is Trend.SHORT:
        return bool(last["size"] >= 16 * _TOP)
    reach = effort * _PATIENCE.get(curve.trend, 1)
    return bool(last["cost"] > _CAP * reach or last["size"] >= _TOP * reach)


def count(examiner: CostExaminer, curve: Curve, deadline: Deadline) -> bool:
    """As `measure`. It raises `UncountableError`."""
    size = 0 if deadline.passed else _start(examiner, curve)
    while not deadline.passed:
        if not 0 < size <= curve.growth.top or not (point := _point(examiner, curve, size)):
            return True
        if curve.points and curve.points[-1]["sizes"] == point["sizes"]:
            curve.points.pop()
        curve.points.append(point)
        if _is_far_enough(curve, examiner.settings.effort):
            return True
        size *= 2
    return False
