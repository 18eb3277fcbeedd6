"""One of our own implementations, called in this process under a meter."""

import json
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

from algorithms.implementation import Solver
from asv_benchmarks import meters
from conformance.spec.problems import problem_named
from conformance.spec.trial import Trial

_MOST_ITEMS = 10**7


class WrongAnswerError(Exception):
    """Its cost then means nothing."""


@contextmanager
def _limited(seconds: float) -> Iterator[None]:
    """No worker stands between us and an edit that loops forever."""

    def stop(*_: object) -> None:
        raise WrongAnswerError(f"no answer within {seconds:g} s")

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@dataclass(frozen=True)
class Subject:
    problem: str
    solver: Solver
    seconds: float = 30.0
    """Of processor time for one call, which may have to compile."""

    def solve(self, case: dict[str, Any]) -> Any:
        with _limited(self.seconds):
            return self.call(case)

    def call(self, case: dict[str, Any]) -> Any:
        """With no limit, which would disturb a clock."""
        answer = self.solver(**case)
        return list(islice(answer, _MOST_ITEMS)) if isinstance(answer, Iterator) else answer

    def _require_right(self, case: dict[str, Any], answer: Any) -> None:
        if fault := Trial(problem_named(self.problem), case).fault(json.loads(json.dumps(answer))):
            raise WrongAnswerError(str(fault))

    def right_answer(self, **case: Any) -> Any:
        answer = self.solve(case)
        self._require_right(case, answer)
        return answer

    def read(self, meter: Callable[..., Any], **case: Any) -> Any:
        """The cost of a right answer."""
        answer, reading = meter(self, case)
        self._require_right(case, answer)
        return reading

    def comparisons(self, text: str, pattern: str) -> int:
        return int(self.read(meters.symbols, text=text, pattern=pattern)["search_comparisons"])
