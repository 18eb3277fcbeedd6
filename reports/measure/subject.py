"""One of our own implementations, called in this process under a meter."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from algorithms.implementation import Solver
from asv_benchmarks import meters
from conformance.spec.problems import problem_named
from conformance.spec.trial import Trial


class WrongAnswerError(Exception):
    """Its cost then means nothing."""


@dataclass(frozen=True)
class Subject:
    problem: str
    solver: Solver

    def solve(self, case: dict[str, Any]) -> Any:
        answer = self.solver(**case)
        return list(answer) if isinstance(answer, Iterator) else answer

    def read(self, meter: Callable[..., Any], **case: Any) -> Any:
        """The cost of a right answer."""
        answer, reading = meter(self, case)
        if fault := Trial(problem_named(self.problem), case).fault(json.loads(json.dumps(answer))):
            raise WrongAnswerError(str(fault))
        return reading

    def comparisons(self, text: str, pattern: str) -> int:
        return int(self.read(meters.symbols, text=text, pattern=pattern)["search_comparisons"])
