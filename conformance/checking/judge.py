"""The judge: from an input and what a target did with it, to a verdict. Every command asks it."""

from dataclasses import dataclass
from enum import StrEnum

from conformance.spec.faults import Way
from conformance.spec.problem import Case
from conformance.spec.trial import Trial
from conformance.targets.outcome import Outcome, Status


class Verdict(StrEnum):
    PASS = "pass"
    SKIPPED = "skipped"
    WRONG = "wrong"
    ERROR = "error"
    CRASH = "crash"
    TIMEOUT = "timeout"
    KNOWN = "known"
    DECLINED = "declined"
    PARTIAL = "partial"
    """This, `KNOWN` and `DECLINED` sum up many inputs. No single one gets them."""


FAILING = (Verdict.WRONG, Verdict.ERROR, Verdict.CRASH, Verdict.TIMEOUT)

UNANSWERED = {
    Status.ERROR: Verdict.ERROR,
    Status.OVERSIZED: Verdict.ERROR,
    Status.CRASH: Verdict.CRASH,
    Status.MEMORY: Verdict.CRASH,
    Status.TIMEOUT: Verdict.TIMEOUT,
    Status.TOO_LARGE: Verdict.SKIPPED,
    Status.OUTSIDE: Verdict.SKIPPED,
    Status.DECLINED: Verdict.SKIPPED,
}


@dataclass(frozen=True)
class Attempt:
    """One call, judged."""

    trial: Trial
    outcome: Outcome
    verdict: Verdict
    reason: str = ""
    ways: frozenset[Way] = frozenset()
    """How a wrong answer is wrong."""
    earlier: tuple[Case, ...] = ()
    """For a failure: the calls that the same process had served before."""

    @property
    def passed(self) -> bool:
        return self.verdict is Verdict.PASS

    @property
    def failed(self) -> bool:
        return self.verdict in FAILING

    @property
    def fails_by(self) -> frozenset[str]:
        """Each way in which it failed: a `Way`, an exception's name, or else the verdict.

        A runaway loop meets the limit on time or that on memory by chance, so both are `timeout`.
        """
        if self.ways or not self.failed:
            return self.ways
        if self.outcome.exhausted:
            return frozenset([Verdict.TIMEOUT])
        return frozenset([self.outcome.exception or self.verdict])


def judge(trial: Trial, outcome: Outcome, heuristic: bool = False) -> Attempt:
    """A heuristic's answer need only be valid."""
    if not outcome.answered:
        return Attempt(trial, outcome, UNANSWERED[outcome.status], outcome.message)
    fault = trial.fault(outcome.answer, heuristic)
    if outcome.counts is not None:
        fault = fault or trial.miscount(outcome.counts)
    if fault:
        return Attempt(trial, outcome, Verdict.WRONG, str(fault), fault.ways)
    return Attempt(trial, outcome, Verdict.PASS)
