"""The bench on which candidates are tried. Each call is made once, and from a clean state."""

from collections.abc import Sequence
from dataclasses import replace

from conformance.spec.problem import Case
from conformance.spec.trial import Trial
from conformance.targets.fits.conventions import as_sent
from conformance.targets.fits.match import Candidate, Match
from conformance.targets.fits.readings import Sample
from conformance.targets.fits.ways import Run
from conformance.targets.languages.language import Order
from conformance.targets.outcome import Outcome
from conformance.targets.session import Session

CALL_SECONDS = 0.2
_OVERHEAD = 0.003
_READING = 0.00005
_RESTART = 0.1

Tried = tuple[Candidate, Case, Outcome]
"""A candidate with its first probe, and what came of that."""


class Bench:
    def __init__(self, session: Session) -> None:
        assert session.target.link
        self.session, self.link = session, session.target.link
        self._outcomes: dict[str, Outcome] = {}
        self.spent = 0.0
        """Seconds, reckoned so that a busy machine does not cut the search short."""

    def _order(self, candidate: Candidate, case: Case) -> Order:
        limit = CALL_SECONDS + self.link.language.start_seconds
        sent = candidate.way.order(candidate.problem, as_sent(case, [candidate.ending]))
        return Order(0, limit * (2 if isinstance(candidate.way, Run) else 1), items=10**5, **sent)

    def outcome(self, candidate: Candidate, case: Case, more_seconds: float = 0) -> Outcome:
        order = self._order(candidate, case)
        order = replace(order, limit=order.limit + more_seconds) if more_seconds else order
        if (key := repr(order)) not in self._outcomes:
            self._outcomes[key] = outcome = self.session.put(replace(order, isolated=True))
            self.spent += outcome.seconds + _OVERHEAD + _RESTART * (not self.session.is_running)
        return self._outcomes[key]

    def samples(self, candidate: Candidate, trials: Sequence[Trial]) -> list[Sample]:
        """What it gives for those that it answers. One that keeps running out of time is let go."""
        samples, late = [], 0
        for trial in trials:
            outcome = self.outcome(candidate, trial.case)
            samples += [(trial.case, outcome.answer)] * outcome.answered
            if (late := late + outcome.exhausted) > (2 if samples else 1):
                break
        return samples

    def explained(self, match: Match, trials: Sequence[Trial]) -> int:
        self.spent += _READING * len(trials)
        return sum(
            match.explains(each, self.outcome(match.candidate, each.case)) for each in trials
        )

    def stands_alone(self, match: Match) -> bool:
        """Whether it explains the probes one after another too, with no program to reset it."""
        trials = match.trials()
        try:
            outcomes = [self.session.put(self._order(match.candidate, e.case)) for e in trials]
        finally:
            self.session.close()
        return sum(map(match.explains, trials, outcomes)) >= self.explained(match, trials)
