"""What is tracked over commits. The asv suites, pytest-benchmark and `regress` all share it."""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache

from asv_benchmarks.families import families_of
from asv_benchmarks.family import Family
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.spec.trial import UNKNOWN, Trial

TEXT_INDEX = "text-index"
METHOD = 1
"""Raise it when a change to the meters makes old readings incomparable."""
_LARGEST_INDEX = 2048  # building an index costs some twenty times a scan


class Phase(StrEnum):
    """What is measured of a call. An index has two parts."""

    WHOLE = ""
    BUILD = "build"
    QUERY = "query"


@dataclass(frozen=True, eq=False)
class Workload:
    problem: str
    family: Family
    size: int
    phase: Phase = Phase.WHOLE

    @property
    def name(self) -> str:
        return f"{self.family.name} {self.phase}".strip()

    def trial(self, scale: int = 1) -> Trial:
        """The input and the means to judge an answer, at a multiple of the tracked size."""
        return _trial(self.problem, self.family.name, self.size * scale)


def judged_as(problem: str) -> Problem:
    return problem_named("exact-match" if problem == TEXT_INDEX else problem)


@lru_cache(maxsize=64)
def _trial(problem: str, name: str, size: int) -> Trial:
    spec = judged_as(problem)
    family = next(each for each in families_of(spec.name) if each.name == name)
    lengths = family.growths[0].lengths(size)
    answer = family.answer(*lengths) if family.answer else UNKNOWN
    return Trial(spec, family.make(*lengths), planted=answer)


@cache
def workloads_of(problem: str) -> tuple[Workload, ...]:
    if problem != TEXT_INDEX:
        return tuple(Workload(problem, family, family.size) for family in families_of(problem))
    return tuple(
        Workload(problem, family, min(family.size, _LARGEST_INDEX), phase)
        for family in families_of("exact-match")
        for phase in (Phase.BUILD, Phase.QUERY)
    )


@cache
def _digest(problem: str, names: frozenset[str]) -> str:
    cases = {w.name: w.family.case(w.size) for w in workloads_of(problem) if w.name in names}
    return hashlib.sha256(json.dumps([METHOD, cases], sort_keys=True).encode()).hexdigest()[:16]


def version_of(problem: str) -> str:
    """It changes with the problem's inputs, so that readings on different ones are never joined."""
    return _digest(problem, frozenset(each.name for each in workloads_of(problem)))


def is_current(problem: str, version: str, names: Iterable[str]) -> bool:
    """Whether readings of this version, on the named workloads, were taken on today's inputs."""
    return version in (version_of(problem), _digest(problem, frozenset(names)))


def suite_name(problem: str, target: str) -> str:
    """The asv class of a target. Different targets get different identifiers."""
    name = f"{problem}__{target}".replace("-", "_")
    if re.fullmatch(r"[a-z0-9-]+", target):
        return name
    digest = hashlib.sha256(ascii(target).encode()).hexdigest()[:6]
    return f"{re.sub(r'[^A-Za-z0-9]', '_', name)[:100]}_{digest}"
