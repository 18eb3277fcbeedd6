"""Trying one way in on the probes, and finding the reading that explains what comes back."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import fmean

from conformance.spec.faults import Way as Flaw
from conformance.spec.problem import Case, Problem
from conformance.spec.trial import Trial
from conformance.targets.fits import scores
from conformance.targets.fits.conventions import BARE, TERMINATED, as_sent, has_rows, weaker_named
from conformance.targets.fits.domain import Domain
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.probes import DNA, probes, tie_breakers, with_random_pairs
from conformance.targets.fits.reading import MISREAD, Origin, Reading
from conformance.targets.fits.readings import Guess, Sample, manners, readings
from conformance.targets.fits.ways import Run, Way
from conformance.targets.languages.language import Order
from conformance.targets.languages.signatures import Routine
from conformance.targets.outcome import Outcome
from conformance.targets.session import Session

MOST = 0.6
SOME = 0.25
"""Shares of the probes."""
PLAIN = 1.5
"""The highest cost of a guess that leaves little doubt."""
_CALL_SECONDS = 0.2
_OVERHEAD = 0.003
_RESTART = 0.1
_FIRST = 3

Fixed = tuple[tuple[str, str], ...]
Probes = Callable[[Problem], Sequence[Case]]


@dataclass(frozen=True)
class Candidate:
    cost: float
    problem: Problem
    entry: Routine
    way: Way
    ending: str = ""
    """A convention that changes what is sent."""
    letters: str = DNA


Tried = tuple[Candidate, Case, Outcome]
"""A candidate with its first probe, and what came of that."""


@dataclass(frozen=True)
class Match:
    """A candidate with its best reading."""

    candidate: Candidate
    reading: Reading
    fixed: Fixed
    cost: float
    share: float
    """Of the probes that it explains, with equal weight for each distinct answer."""
    formed: bool
    """Whether most answers have the right form, whatever they say."""
    gauged: bool = False
    """Whether built-in scores were measured, which only an aligner allows."""
    stumbles: int = 0
    """The tie-breakers that it fails."""

    @property
    def is_perfect(self) -> bool:
        return self.share == 1 and not (self.stumbles or self.reading.weaker)

    @property
    def rank(self) -> tuple[bool, bool, float, int, float]:
        """A full answer that is mostly right stands before a weaker one that is always so."""
        fits = self.share >= MOST
        return fits and not self.reading.weaker, fits, self.share, -self.stumbles, -self.cost


@lru_cache(maxsize=512)
def trials_of(
    problem: Problem, domain: Domain, letters: str, among: Probes = probes
) -> list[Trial]:
    """The probes as they are put to a domain, in the given letters for A, C, G and T."""
    posed, names = domain.narrowed(problem), dict(zip(DNA, letters))
    made = (posed.adapt(problem.rename(case, names)) for case in among(problem))
    return [Trial(posed, case) for case in made if isinstance(case, dict)]


def explains(problem: Problem, reading: Reading, trial: Trial, outcome: Outcome) -> bool:
    """Beside a score, rows are left for the check to judge."""
    located = replace(reading, rows=()) if reading.rows and reading.scored else reading
    try:
        return outcome.answered and not trial.fault(
            located.read(problem, trial.case, outcome.answer)
        )
    except MISREAD:
        return False


def _share(trials: Sequence[Trial], explained: Sequence[bool]) -> float:
    answers = [repr(trial.expected) for trial in trials]
    right = Counter(answer for answer, each in zip(answers, explained) if each)
    return fmean(right[answer] / count for answer, count in Counter(answers).items())


class Bench:
    """Every call is made once, in a process of its own, however many problems ask for it."""

    def __init__(self, session: Session, pins: Pins, fixed: Fixed, numbers: Sequence[int]) -> None:
        self.session, self._pins, self._fixed, self._numbers = session, pins, fixed, numbers
        self._outcomes: dict[str, Outcome] = {}
        self.spent = 0.0
        """Seconds, reckoned so that a busy machine does not cut the search short."""
        self.tried: list[Tried] = []

    def _order(self, candidate: Candidate, case: Case) -> Order:
        assert self.session.target.link
        limit = _CALL_SECONDS + self.session.target.link.language.start_seconds
        sent = candidate.way.order(candidate.problem, as_sent(case, [candidate.ending]))
        return Order(0, limit * (2 if isinstance(candidate.way, Run) else 1), items=10**5, **sent)

    def outcome(self, candidate: Candidate, case: Case) -> Outcome:
        order = self._order(candidate, case)
        if (key := repr(order)) not in self._outcomes:
            self._outcomes[key] = outcome = self.session.put(replace(order, isolated=True))
            self.spent += outcome.seconds + _OVERHEAD + _RESTART * (not self.session.is_running)
        return self._outcomes[key]

    def _samples(self, candidate: Candidate, cases: Sequence[Case]) -> list[Sample]:
        samples, late = [], 0
        for case in cases:
            outcome = self.outcome(candidate, case)
            samples += [(case, outcome.answer)] * outcome.answered
            if (late := late + outcome.exhausted) > (2 if samples else 1):
                break
        return samples

    def _readings(self, candidate: Candidate, samples: Sequence[Sample]) -> list[Guess]:
        problem, link = candidate.problem, self.session.target.link
        assert link
        origins = [Reading(), Reading(Origin.PRINTED)]
        origins += [Reading(Origin.OUT)] * getattr(candidate.way, "has_buffer", False)
        origins += [Reading(Origin.WRITTEN, name) for name in link.outputs]
        if not self._pins.answer:
            endings = {TERMINATED} | ({BARE} if "text" in problem.inputs else set())
            among = [
                (cost, each)
                for cost, each in manners(problem)
                if endings.intersection(each.conventions) == {candidate.ending} - {""}
            ]
            return readings(problem, samples, origins, among)
        pinned, words = Reading.parsed(problem, self._pins.answer), self._pins.answer.split(",")
        if Origin.RETURNED in words or pinned.place != Reading(pinned.origin, pinned.file):
            return [(0, pinned)]
        origins = origins if pinned.origin is Origin.RETURNED else [pinned.place]
        return readings(problem, samples, origins, [(0, pinned)]) or [(0, pinned)]

    def _match(
        self, candidate: Candidate, guess: Guess, fixed: Fixed, least: float, among: Probes
    ) -> Match | None:
        """None as soon as it is plain that the share will be below `least`."""
        problem, (cost, reading) = candidate.problem, guess
        trials = trials_of(problem, Domain(fixed, weaker=reading.weaker), candidate.letters, among)
        explained: list[bool] = []
        for trial in trials:
            outcome = self.outcome(candidate, trial.case)
            explained.append(explains(problem, reading, trial, outcome))
            if explained.count(False) > (1 - least) * len(trials) + 1:
                return None
        formed = sum(self._is_formed(candidate, reading, trial) for trial in trials[-6:])
        share = _share(trials, explained)
        return Match(candidate, reading, fixed, candidate.cost + cost, share, formed >= 4)

    def _is_formed(self, candidate: Candidate, reading: Reading, trial: Trial) -> bool:
        if not (outcome := self.outcome(candidate, trial.case)).answered:
            return False
        answer = reading.answer(candidate.problem, trial.case, outcome.answer)
        is_silent = answer in (None, "") or (answer == [] and reading.origin is not Origin.RETURNED)
        return not (is_silent or ((fault := trial.fault(answer)) and Flaw.MALFORMED in fault.ways))

    def _schemes(self, candidate: Candidate, reading: Reading) -> Iterator[tuple[Fixed, bool]]:
        """What the code may have built in, and whether that was measured."""
        problem, gives = candidate.problem, candidate.way.gives
        fixed = {name: value for name, value in self._fixed if name in problem.kinds}
        fixed |= {"texts": "2"} if "texts[0]" in gives else {}
        ends = [{"free": each} for each in scores.FREE_ENDS]
        ends = ends if "free" in problem.inputs and "free" not in fixed else [{}]
        known = gives | fixed.keys() | ({"match", "mismatch"} if "matrix" in fixed else set())
        found: list[scores.Scores] = [{"matrix": fixed["matrix"]} if "matrix" in fixed else {}]
        is_gauged = False
        if "gap" in problem.inputs and not {"match", "mismatch", "gap"} <= known:
            if is_gauged := reading.scored and has_rows(problem):
                found = self._gauged(candidate, reading, tuple(fixed.items()))
            else:
                found = list(scores.likely(self._numbers))
            found = [each for each in found if scores.is_possible(each, problem, gives)]
        for scheme in found:
            built_in = scores.as_fixed(scheme, gives) | fixed
            yield from ((tuple((built_in | each).items()), is_gauged) for each in ends)

    def _gauged(self, candidate: Candidate, reading: Reading, fixed: Fixed) -> list[scores.Scores]:
        problem, totals = candidate.problem, []
        base = trials_of(problem, Domain(fixed), DNA)[0].case
        for gauge in scores.GAUGES:
            case = base | problem.rename(gauge, dict(zip(DNA, candidate.letters)))
            if not (outcome := self.outcome(candidate, case)).answered:
                return []
            totals.append(replace(reading, rows=()).answer(problem, case, outcome.answer))
            if type(totals[-1]) not in (int, float):
                return []
        return [found] if (found := scores.gauged(totals)) else []

    def _matches(self, candidate: Candidate, guess: Guess, least: float) -> Iterator[Match]:
        schemes = list(self._schemes(candidate, guess[1]))
        is_guess = bool(schemes[1:]) and not schemes[0][1] and "gap" not in candidate.way.gives
        among = with_random_pairs if is_guess else probes
        for fixed, is_gauged in schemes:
            if match := self._match(candidate, guess, fixed, max(least, MOST * is_guess), among):
                least = max(least, match.share)
                yield replace(match, gauged=is_gauged)
                if match.share == 1:
                    return

    def _is_promising(self, candidate: Candidate, trials: Sequence[Trial]) -> bool:
        """By the first few probes. A far-fetched candidate gets fewer."""
        problem, is_plain = candidate.problem, candidate.cost <= PLAIN
        first = self.outcome(candidate, trials[0].case)
        self.tried.append((candidate, trials[0].case, first))
        if not (first.answered or is_plain):
            return False
        samples = self._samples(candidate, [trial.case for trial in trials[:_FIRST]])
        if not samples or (all(raw == samples[0][1] for _, raw in samples[1:]) and not is_plain):
            return bool(samples) and any(type(raw.get("returned")) is bool for _, raw in samples)
        if "gap" in problem.inputs and not {"match", "mismatch", "gap"} <= candidate.way.gives:
            return True
        return (is_plain and not isinstance(candidate.way, Run)) or any(
            explains(problem, reading, trial, self.outcome(candidate, trial.case))
            for _, reading in self._readings(candidate, samples)
            for fixed, _ in self._schemes(candidate, reading)
            for trial in trials_of(
                problem, Domain(fixed, weaker=reading.weaker), candidate.letters
            )[:_FIRST]
        )

    def best(self, candidate: Candidate) -> Match | None:
        """What is returned is the answer if it explains most probes, however well the rest does."""
        own = tuple(each for each in self._fixed if each[0] in candidate.problem.kinds)
        trials = trials_of(candidate.problem, Domain(own), candidate.letters)
        if not self._is_promising(candidate, trials):
            return None
        samples = self._samples(candidate, [trial.case for trial in trials])
        if len(samples) < SOME * len(trials):
            return None
        best: Match | None = None
        for guess in self._readings(candidate, samples):
            reading = guess[1]
            if best and best.rank[0] and (best.share == 1 or reading.origin != best.reading.origin):
                continue
            if best and not reading.scored and (best.gauged or best.share >= SOME):
                continue  # a wrong score must not pass on the strength of right rows
            weaker = weaker_named(candidate.problem, reading.weaker)
            is_unusual = bool(weaker and not weaker.is_usual)
            least = (
                0 if best is None or (best.reading.weaker and not reading.weaker) else best.share
            )
            for match in self._matches(candidate, guess, max(least, MOST * is_unusual)):
                is_news = match.formed or match.share >= SOME
                if is_news and (best is None or match.rank > best.rank):
                    best = match
        return replace(best, stumbles=self._stumbles(best)) if best and best.share >= MOST else best

    def _stumbles(self, match: Match) -> int:
        candidate, domain = match.candidate, Domain(match.fixed, weaker=match.reading.weaker)
        trials, right = trials_of(candidate.problem, domain, candidate.letters, tie_breakers), 0
        for trial in trials if candidate.entry.name else ():
            outcome = self.outcome(candidate, trial.case)
            right += explains(candidate.problem, match.reading, trial, outcome)
            if outcome.exhausted or outcome.seconds > _CALL_SECONDS / 10:
                break
        return len(trials) - right

    def stands_alone(self, match: Match) -> bool:
        """Whether it explains the probes one after another too, with no program to reset it."""
        candidate, domain = match.candidate, Domain(match.fixed, weaker=match.reading.weaker)
        trials = trials_of(candidate.problem, domain, candidate.letters)
        try:
            outcomes = [self.session.put(self._order(candidate, each.case)) for each in trials]
        finally:
            self.session.close()
        alone = [self.outcome(candidate, each.case) for each in trials]
        right = [
            sum(explains(candidate.problem, match.reading, *e) for e in zip(trials, each))
            for each in (outcomes, alone)
        ]
        return right[0] >= right[1]
