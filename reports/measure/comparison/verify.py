"""Verifying answers: by the oracle, by a certificate, or by implementations that agree."""

import time
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from conformance.checking.deadline import Deadline
from conformance.checking.examiner import Examiner
from conformance.checking.judge import Verdict, judge
from conformance.spec.trial import UNKNOWN, Trial
from conformance.targets.fits.domain import Domain
from conformance.targets.fits.styles import weaker_named
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Session
from conformance.targets.target import Target
from reports.measure.comparison.choice import trusted_targets
from reports.measure.comparison.job import Budget, Job
from reports.measure.comparison.standing import Standing, Unranked
from reports.measure.trust import is_trusted

_ORACLE_SECONDS = 3.0
_MOST_WITNESSES = 4


@dataclass(eq=False)
class _Claim:
    """One result, with all who gave it."""

    answers: list[Any]
    flaw: str | None
    """What is wrong on its face."""
    fault: str | None
    """That, or else what the oracle finds wrong."""
    weaker: str = ""
    """The kind of answer, if it says less than the problem asks. Such a claim backs no other."""
    targets: list[Target] = field(default_factory=list)
    against: dict["_Claim", str | None] = field(default_factory=dict)
    """What is wrong beyond the oracle's reach, if another claim is right."""


def _author(target: Target) -> str:
    """Two targets are independent if this differs: the library, else the module."""
    entry = target.implementation
    if entry is None:
        return target.name
    is_peer = entry.origin == "library"
    return "".join(entry.requires) if is_peer else entry.entry.partition(":")[0]


def _weakened(trial: Trial, word: str, is_known: bool) -> Trial:
    """The trial of a weaker answer, which follows from the whole one."""
    if not (weaker := weaker_named(trial.problem, word)):
        return trial
    answer = weaker.of(trial.case, trial.expected) if is_known else UNKNOWN
    return Trial(Domain(weaker=word).narrowed(trial.problem), trial.case, planted=answer)


class Verifier:
    def __init__(self, job: Job, budget: Budget, heuristic: bool = False) -> None:
        self.job, self.budget, self.heuristic = job, budget, heuristic
        self._claims: list[_Claim] = []
        self._reference: tuple[_Claim, list[Target]] | None = None
        self._trials = [Trial(job.problem, case) for case in job.cases]
        self._certified = job.problem.certificate_proves
        deadline = Deadline(time.thread_time, _ORACLE_SECONDS)
        self._open = {
            i
            for i, trial in enumerate(self._trials)
            if (deadline.passed and not self._certified) or trial.expected is UNKNOWN
        }
        """The places of the cases that are beyond the oracle."""

    def _fault(
        self,
        answers: list[Any],
        weaker: str,
        trials: Iterable[tuple[int, Trial]],
        valid_only: Container[int] = (),
    ) -> str | None:
        """The judge's first objection. Each trial comes with its place among the cases."""
        for i, whole in trials:
            trial = _weakened(whole, weaker, i not in valid_only)
            if (
                attempt := judge(trial, Outcome(Status.ANSWER, answers[i]), i in valid_only)
            ).failed:
                return f"input {i + 1}: {attempt.reason}" if len(answers) > 1 else attempt.reason
        return None

    def _differs(self, claim: _Claim, right: _Claim) -> str | None:
        if claim is not right and right not in claim.against:
            trials = (
                (i, replace(self._trials[i], planted=right.answers[i])) for i in sorted(self._open)
            )
            claim.against[right] = self._fault(claim.answers, claim.weaker, trials)
        return claim.against.get(right)

    def _is_heuristic(self, target: Target) -> bool:
        return target.implementation.heuristic if target.implementation else self.heuristic

    def _claim(self, target: Target, answers: list[Any]) -> _Claim:
        """Equal results are judged once."""
        weaker, trials = target.domain.weaker, self._trials
        claim = next((c for c in self._claims if (c.weaker, c.answers) == (weaker, answers)), None)
        if claim is None:
            fault = self._fault(answers, weaker, enumerate(trials), self._open)
            flaw = fault and self._fault(answers, weaker, enumerate(trials), range(len(answers)))
            self._claims.append(claim := _Claim(answers, flaw, flaw or fault, weaker))
        if target not in claim.targets:
            claim.targets.append(target)
        return claim

    def submit(self, target: Target, results: list[list[Any]]) -> str | None:
        """Take a target's results, and say what is wrong on their face or by the oracle."""
        for i, answers in enumerate(results):
            claim = self._claim(target, answers)
            results[i] = claim.answers  # one copy of a long answer is enough
            if fault := claim.flaw if self._is_heuristic(target) else claim.fault:
                return fault
        return None

    def _camps(self) -> list[tuple[_Claim, list[Target]]]:
        """Each opinion that a trusted target holds, with all who share it, best backed first."""
        valid = [c for c in self._claims if not (c.fault or c.weaker)]
        camps: list[tuple[_Claim, list[Target]]] = []
        for claim in valid:
            if any(map(is_trusted, claim.targets)) and all(
                self._differs(claim, leader) for leader, _ in camps
            ):
                agreeing = [c for c in valid if not self._differs(c, claim)]
                camps.append((claim, [target for each in agreeing for target in each.targets]))
        return sorted(camps, key=lambda camp: -_backing(camp[1]))

    def settle(self, heard: Sequence[Target]) -> None:
        """Beyond the oracle's reach, call trusted targets until two independent ones agree."""
        proved = self._certified and not any(claim.weaker for claim in self._claims)
        if not self._open or proved or all(claim.flaw for claim in self._claims):
            return
        names = {target.name for target in heard}
        waiting = [target for target in trusted_targets(self.job) if target.name not in names]
        called = 0
        while True:
            camps = self._camps()
            ahead = len(camps) == 1 or (camps and _backing(camps[0][1]) > _backing(camps[1][1]))
            self._reference = camps[0] if ahead else None
            if ahead and len(set(map(_author, camps[0][1]))) > 1:
                return
            authors = {_author(target) for _, backers in camps for target in backers}
            waiting = [target for target in waiting if _author(target) not in authors]
            if not waiting or called == _MOST_WITNESSES:
                return
            called += self._hear(waiting.pop(0))

    def _hear(self, witness: Target) -> bool:
        """False if the job is not for it."""
        with Session(self.job.problem, witness, self.budget.memory) as session:
            if self.job.objection(Examiner(session)):
                return False
            outcome = self.job.solve(session, max(self.budget.seconds, Budget.seconds))
        if outcome.answered:
            self._claim(witness, outcome.answer)
        return True

    def standing(self, target: Target) -> Standing:
        """The verdict on all that a target has submitted. It follows `settle`."""
        claims = [claim for claim in self._claims if target in claim.targets]
        failed = Unranked.SUBOPTIMAL if self._is_heuristic(target) else Verdict.WRONG
        for claim in claims:
            if claim.fault:
                return Standing(Verdict.WRONG if claim.flaw else failed, claim.fault)
        if not self._open or (self._certified and not target.domain.weaker):
            return Standing(Verdict.PASS, "certificate" if self._open else "oracle")
        if self._reference:
            leader, backers = self._reference
            others = [each for each in backers if _author(each) != _author(target)]
            others.sort(key=lambda each: not is_trusted(each))
            for claim in claims:
                if fault := self._differs(claim, leader):
                    return Standing(failed, f"{fault} (against {(others or backers)[0].name})")
            if others:
                return Standing(Verdict.PASS, f"agrees with {others[0].name}")
        return Standing(
            Unranked.UNVERIFIED, "too large for the oracle, and nothing independent confirms it"
        )


def _backing(targets: Sequence[Target]) -> int:
    return len({_author(target) for target in targets if is_trusted(target)})
