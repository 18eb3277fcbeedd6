"""Whether one version needs more memory than another."""

from contextlib import suppress
from pathlib import Path

import psutil

from asv_benchmarks.workloads import Phase
from reports.measure.fitted import has_jit, runs_afresh
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.readings import Reading
from reports.measure.history.timing import Race
from reports.measure.history.verdicts import Change, Cost

_RISE = 1.25
_WORTH_A_LOOK = 1.1
_LEAST_TRACED, _LEAST_RESIDENT = 2**14, 2**19
_READINGS = 3


def _bytes(folders: list[Path], field: str) -> int:
    lines = (line for each in folders for line in (each / "status").read_text().splitlines())
    return sum(1024 * int(line.split()[1]) for line in lines if line.startswith(field))


def _resident(examiner: VersionExaminer, race: Race) -> int | None:
    """How far one call raises the peak of a new process and its children. Linux alone can tell."""
    examiner.restart()
    examiner.call(race.workload, "once")
    with suppress(OSError, psutil.Error):
        root = psutil.Process(examiner.session.start().pid)
        folders = [Path(f"/proc/{each.pid}") for each in (root, *root.children(recursive=True))]
        for each in folders:
            (each / "clear_refs").write_text("5")
        floor = _bytes(folders, "VmRSS")
        if examiner.call(race.workload, "once", race.scale).answered:
            return max(_LEAST_RESIDENT // 2, _bytes(folders, "VmHWM") - floor)
    return None


def _traced(examiner: VersionExaminer, race: Race) -> int | None:
    reading: int | None = examiner.call(race.workload, Cost.MEMORY, race.scale).reading
    return reading


def _is_visible(race: Race) -> bool:
    """A JIT's heap grows as it likes, a program that ends takes its peak along, and a query's is
    hidden by its index."""
    targets = race.base.session.target, race.head.session.target
    hidden = any(has_jit(each) or runs_afresh(each) for each in targets)
    return not hidden and race.workload.phase is not Phase.QUERY


def memory_change(race: Race, old: Reading, new: Reading) -> Change | None:
    """One that holds between the two closest of several readings, and that bought no time."""
    if not _is_visible(race):
        return None
    read, least = _resident, _LEAST_RESIDENT
    if (before := old.get(Cost.MEMORY)) and (after := new.get(Cost.MEMORY)):
        if max(before, after) < _WORTH_A_LOOK * min(before, after):
            return None
        read, least = _traced, _LEAST_TRACED
    if race.prepare(deep=True):
        return None
    olds, news = [], []
    for _ in range(_READINGS):
        if not ((before := read(race.base, race)) and (after := read(race.head, race))):
            return None
        olds.append(before)
        news.append(after)
        rose = news[0] > olds[0]
        low, high = (max(olds), min(news)) if rose else (max(news), min(olds))
        if high - low < least or high < _RISE * low:
            return None
    race.run()
    if rose and race.ratio * high <= low:
        return None
    before, after = (low, high) if rose else (high, low)
    return Change.of_cost(race.workload.name, Cost.MEMORY, before, after, race.size)
