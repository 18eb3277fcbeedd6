"""Timing one job's implementations in turns, in this process, and verifying their answers.

`compare` times each call by itself, which would hide a difference between calls of a microsecond.
"""

import gc
import json
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import starmap
from statistics import median
from typing import Any

from algorithms import registry
from conformance.checking.judge import Verdict
from conformance.spec.problems import problem_named
from conformance.targets.target import registered
from reports.measure.comparison.job import Budget, Job
from reports.measure.comparison.verify import Verifier
from tools.speed.jobs import Race

_LEAST_RUNS, _MOST_RUNS = 7, 101
_CONTENDING = 3
"""A library that takes more times the best one's time is timed only once."""


class RaceError(Exception):
    """The job has no ratio."""


@dataclass(frozen=True)
class Finish:
    race: Race
    library: str
    theirs: float
    ours: float

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


def _answers(race: Race, name: str) -> Callable[[], Iterator[Any]]:
    entry = registry.lookup(race.problem, name)
    if not entry.installed:
        raise RaceError(f"{name} needs {', '.join(entry.requires)}, which is not installed")
    solve = partial(entry.load(), **race.options) if race.options else entry.load()
    return partial(starmap, solve, race.calls)


def _seconds(answers: Callable[[], Iterator[Any]]) -> float:
    """Without the collector, whose cost depends on all else that this process holds."""
    gc.disable()
    began = time.perf_counter()
    kept = list(answers())
    if isinstance(kept[0], Iterator):
        kept = list(map(list, kept))
    seconds = time.perf_counter() - began
    del kept
    gc.enable()
    return seconds


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value)


def correct_libraries(race: Race) -> list[str]:
    """Those that `compare` would pass. So must ours."""
    problem = problem_named(race.problem)
    cases = [{**dict(zip(problem.kinds, call)), **race.options} for call in race.calls]
    verifier = Verifier(Job(problem, cases), Budget(seconds=60))
    names = [race.ours, *race.libraries]
    ours, *targets = [registered(registry.lookup(race.problem, name)) for name in names]
    for target in (ours, *targets):
        answers = list(_answers(race, target.name)())
        verifier.submit(target, [json.loads(json.dumps(answers, default=_plain))])
    verifier.settle([ours, *targets])
    if (standing := verifier.standing(ours)).verdict is not Verdict.PASS:
        raise RaceError(f"{race.ours} is {standing.verdict}: {standing.detail}")
    passed = [each.name for each in targets if verifier.standing(each).verdict is Verdict.PASS]
    if not passed:
        raise RaceError("no library answers correctly")
    return passed


def timed(race: Race, libraries: list[str], seconds: float = 2.0) -> Finish:
    """Medians of runs that go on for that long. Everything must have run once before."""
    runners = {name: _answers(race, name) for name in (race.ours, *libraries)}
    first = {name: _seconds(runners[name]) for name in libraries}
    close = [name for name in libraries if first[name] <= _CONTENDING * min(first.values())]
    runs: dict[str, list[float]] = {name: [] for name in (race.ours, *close)}
    for turn in range(1, _MOST_RUNS + 1):
        for name in list(runs)[:: 1 if turn % 2 else -1]:
            runs[name].append(_seconds(runners[name]))
        if turn >= _LEAST_RUNS and sum(map(sum, runs.values())) > seconds:
            break
    best = min(close, key=lambda name: median(runs[name]))
    return Finish(race, best, median(runs[best]), median(runs[race.ours]))
