"""A guess at a fit, and how well it explains the probes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from conformance.spec.problem import Case, Problem
from conformance.spec.trial import Trial
from conformance.targets.fits.domain import Domain, Fixed
from conformance.targets.fits.probes import DNA, probes
from conformance.targets.fits.reading import MISREAD, Reading
from conformance.targets.fits.ways import Way
from conformance.targets.languages.signatures import Routine
from conformance.targets.outcome import Outcome

MOST = 0.6
SOME = 0.3
"""Shares of the probes. `SOME` is more than a constant answer can explain."""
PLAIN = 1.5
"""The highest cost of a guess that leaves little doubt."""

Probes = Callable[[Problem], Sequence[Case]]


@dataclass(frozen=True)
class Candidate:
    """A way in. Its cost is higher the more far-fetched it is."""

    cost: float
    problem: Problem
    entry: Routine
    way: Way
    ending: str = ""
    """A convention that changes what is sent."""
    letters: str = DNA
    """Those that stand for A, C, G and T in the probes."""


@dataclass(frozen=True)
class Match:
    """A candidate with a reading."""

    candidate: Candidate
    reading: Reading
    fixed: Fixed = ()
    cost: float = 0.0
    share: float = 0.0
    """Of the probes that it explains, with equal weight for each distinct answer."""
    formed: bool = False
    """Whether most answers have the right form, whatever they say."""
    sized: bool = False
    """Whether they have the right length too."""
    gauged: bool = False
    """Whether built-in scores were measured, which only an aligner allows."""
    stumbles: int = 0
    """The tie-breakers that it fails."""

    @property
    def entry(self) -> Routine:
        return self.candidate.entry

    @property
    def problem(self) -> Problem:
        return self.candidate.problem

    @property
    def is_perfect(self) -> bool:
        return self.share == 1 and not (self.stumbles or self.reading.weaker)

    @property
    def rank(self) -> tuple[bool, float, bool, int, float]:
        """A full answer that is sometimes right stands before a weaker one that is always so."""
        is_full = self.share >= SOME and not self.reading.weaker
        return is_full, self.share, self.sized, -self.stumbles, -self.cost

    def trials(self, among: Probes = probes) -> list[Trial]:
        domain = Domain(self.fixed, weaker=self.reading.weaker)
        return _trials(self.problem, domain, self.candidate.letters, among)

    def explains(self, trial: Trial, outcome: Outcome) -> bool:
        """Beside a score, rows and CIGARs are left for the check to judge."""
        try:
            return outcome.answered and not trial.fault(
                self.reading.read(self.problem, trial.case, outcome.answer, whole=False)
            )
        except MISREAD:
            return False


@lru_cache(maxsize=2048)
def _trials(problem: Problem, domain: Domain, letters: str, among: Probes) -> list[Trial]:
    posed, names = domain.narrowed(problem), dict(zip(DNA, letters))
    made = (posed.adapt(problem.rename(case, names)) for case in among(problem))
    return [Trial(posed, case) for case in made if isinstance(case, dict)]
