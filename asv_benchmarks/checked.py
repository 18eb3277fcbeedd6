"""A registered implementation on one workload, in this process, with its answer checked."""

import inspect
import json
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from algorithms import registry
from algorithms.guards import OutsideDomainError, SizeLimitError
from asv_benchmarks.phases import answer_of, part_of
from asv_benchmarks.workloads import workloads_of
from conformance.checking.judge import judge
from conformance.spec.areas import TRAIT_OF_INPUT
from conformance.targets.outcome import Outcome, Status
from conformance.targets.worker.values import drained, plain


class WrongAnswerError(Exception):
    """A benchmark's answer is wrong, so its cost means nothing."""


class CheckedCall:
    """It raises `NotImplementedError`, which asv reads as "skip", for what does not apply."""

    def __init__(self, problem: str, name: str, workload: str) -> None:
        entries = {(entry.problem, entry.name): entry for entry in registry.entries()}
        entry = entries.get((problem, name))
        if entry is None or not entry.installed:
            raise NotImplementedError(f"{name} is not installed, or not in this commit")
        chosen = next(each for each in workloads_of(problem) if each.name == workload)
        self._trial, self._phase, self._heuristic = chosen.trial(), chosen.phase, entry.heuristic
        self._case = case = self._trial.case
        solver = entry.load_entry()
        untaken = self._trial.problem.optional.keys() - inspect.signature(solver).parameters.keys()
        if self._trial.traits & {*entry.without, *map(TRAIT_OF_INPUT.get, untaken)}:
            raise NotImplementedError(f"{name} does not support this input")
        whole = SimpleNamespace(solve=lambda given: drained(solver(**given)), index=solver)
        try:
            self._part = part_of(whole, case, self._phase)
            first = self.run()  # it also imports and compiles, which no benchmark should time
        except (SizeLimitError, OutsideDomainError) as refusal:
            raise NotImplementedError(str(refusal)) from None
        self.check(first)

    def run(self) -> Any:
        return self._part.solve(self._case)

    def check(self, result: Any) -> None:
        as_sent = json.dumps(plain(answer_of(result, self._case, self._phase)))  # without tuples
        outcome = Outcome(Status.ANSWER, json.loads(as_sent))
        if (attempt := judge(self._trial, outcome, self._heuristic)).failed:
            raise WrongAnswerError(attempt.reason)

    def read(self, meter: Callable[[Any, dict[str, Any]], tuple[Any, Any]]) -> Any:
        result, reading = meter(self._part, self._case)
        self.check(result)
        return reading
