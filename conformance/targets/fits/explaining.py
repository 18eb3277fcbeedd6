"""For one way in, the reading and the built-in inputs that best explain what comes back."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import fmean

from conformance.errors import UsageError
from conformance.spec.faults import Way
from conformance.spec.problem import Answer, Kind, MalformedError, Problem
from conformance.spec.problems import all_problems
from conformance.spec.trial import Trial
from conformance.targets.fits import scores
from conformance.targets.fits.bench import CALL_SECONDS, Bench, Tried
from conformance.targets.fits.conventions import BARE, NEGATED, TERMINATED, has_rows
from conformance.targets.fits.domain import Fixed
from conformance.targets.fits.match import MOST, PLAIN, SOME, Candidate, Match, Probes
from conformance.targets.fits.names import COUNTS, mismatches_in, words_of
from conformance.targets.fits.probes import a_few, probes, tie_breakers, with_random_pairs
from conformance.targets.fits.reading import MISREAD, Origin, Reading
from conformance.targets.fits.readings import Guess, Sample, manners, readings, score_beside
from conformance.targets.fits.styles import style_of, weaker_named
from conformance.targets.fits.ways import Call, dispensable, is_complete

_FIRST = 3
_SCORES = {"match", "mismatch", "gap"}


def _share(trials: Sequence[Trial], explained: Sequence[bool]) -> float:
    answers = [repr(trial.expected) for trial in trials]
    right = Counter(answer for answer, each in zip(answers, explained) if each)
    return fmean(right[answer] / count for answer, count in Counter(answers).items())


class Explainer:
    def __init__(self, bench: Bench, answer: str, fixed: Fixed) -> None:
        """`answer` and `fixed` are what the user pinned."""
        self._bench, self._answer, self._fixed = bench, answer, fixed
        self._likely = list(scores.likely(bench.link.language.text()))
        self.tried: list[Tried] = []

    def _readings(self, candidate: Candidate, samples: Sequence[Sample]) -> list[Guess]:
        problem, way = candidate.problem, candidate.way
        origins = [Reading(), *[Reading(Origin.PRINTED)] * style_of(problem).is_printable]
        origins += [Reading(Origin.OUT)] * (isinstance(way, Call) and way.has_buffer)
        origins += [Reading(Origin.WRITTEN, name) for name in self._bench.link.outputs]
        if not self._answer:
            endings = {TERMINATED} | ({BARE} if "text" in problem.inputs else set())
            among = [
                (cost, each)
                for cost, each in manners(problem)
                if endings.intersection(each.conventions) == {candidate.ending} - {""}
            ]
            return readings(problem, samples, origins, among)
        pinned = Reading.parsed(problem, self._answer)
        has_place = pinned.place != Reading(pinned.origin, pinned.file)
        if has_place or Origin.RETURNED in self._answer.split(","):
            return [(0, pinned)]
        origins = origins if pinned.origin is Origin.RETURNED else [pinned.place]
        return readings(problem, samples, origins, [(0, pinned)]) or [(0, pinned)]

    def _start(self, candidate: Candidate, reading: Reading) -> Match:
        fixed = {name: value for name, value in self._fixed if name in candidate.problem.kinds}
        if "texts[0]" in candidate.way.gives and fixed.setdefault("texts", "2") != "2":
            raise UsageError(f"it takes two texts, so --fix texts={fixed['texts']} cannot hold")
        if "k" in candidate.problem.inputs and "k" not in candidate.way.gives:
            fixed = ({"k": k} if (k := mismatches_in(candidate.entry.name)) else {}) | fixed
        return Match(candidate, reading, tuple(fixed.items()), candidate.cost)

    @staticmethod
    def _lacks_scores(match: Match) -> bool:
        known = match.candidate.way.gives | dict(match.fixed).keys()
        return match.problem.is_scored and not known >= ({"gap"} if "matrix" in known else _SCORES)

    def _gauged(self, match: Match) -> list[scores.Scores]:
        problem, candidate, reading = match.problem, match.candidate, match.reading

        def total(a: str, b: str) -> float:
            case = match.trials()[0].case | {"a": a, "b": b}
            outcome = self._bench.outcome(candidate, case)
            found: float = outcome.answered and reading.answer(
                problem, case, outcome.answer, whole=False
            )
            if not Kind.NUMBER.admits(found):
                raise scores.UngaugedError
            return found

        with suppress(scores.UngaugedError):
            return [scores.gauged(total, candidate.letters, problem.name == "global-alignment")]
        return []

    def _schemes(self, start: Match) -> Iterator[Match]:
        """With each set of inputs that the code may have built in."""
        problem, gives, fixed = start.problem, start.candidate.way.gives, dict(start.fixed)
        is_open = problem.inputs.get("free") is Kind.NAMES and "free" not in fixed.keys() | gives
        name = f"{self._bench.link.language.path.stem} {start.entry.name}"
        ends = [{"free": each} for each in scores.free_ends(name)] if is_open else [{}]
        found: list[scores.Scores] = [{"matrix": fixed["matrix"]} if "matrix" in fixed else {}]
        is_gauged = self._lacks_scores(start) and start.reading.scored and has_rows(problem)
        if self._lacks_scores(start):
            found = self._gauged(start) if is_gauged else self._likely
            found = [each for each in found if scores.is_possible(each, problem, gives)]
        if NEGATED in start.reading.conventions and not self._answer:  # or it is a slip of sign
            found = [each for each in found if scores.is_cost(each | fixed)]
        for scheme in found:
            built_in = scores.as_fixed(scheme, gives) | fixed
            for each in ends:
                yield replace(start, fixed=tuple((built_in | each).items()), gauged=is_gauged)

    def _is_formed(self, match: Match, trial: Trial) -> bool:
        if not (outcome := self._bench.outcome(match.candidate, trial.case)).answered:
            return False
        answer = match.reading.answer(match.problem, trial.case, outcome.answer)
        is_returned = match.reading.origin is Origin.RETURNED and not isinstance(
            match.reading.taken(outcome.answer), str
        )
        is_silent = answer in (None, "") or (answer == [] and not is_returned)
        return not (is_silent or ((fault := trial.fault(answer)) and Way.MALFORMED in fault.ways))

    def _is_sized(self, match: Match, trial: Trial) -> bool:
        outcome = self._bench.outcome(match.candidate, trial.case)
        answer: Answer = outcome.answered and match.reading.answer(
            match.problem, trial.case, outcome.answer
        )
        is_alike = isinstance(answer, list | str) and type(answer) is type(trial.expected)
        return is_alike and len(answer) == len(trial.expected) and answer not in trial.case.values()

    def _scored(self, match: Match, least: float, among: Probes = probes) -> Match | None:
        """With its share, or None as soon as it is plain that this will be below `least`."""
        trials, explained = match.trials(among), list[bool]()
        for trial in trials:
            explained.append(bool(self._bench.explained(match, [trial])))
            if explained.count(False) > (1 - least) * len(trials) + 1:
                return None
        if (share := _share(trials, explained)) < least:
            return None
        formed = share >= MOST or sum(self._is_formed(match, each) for each in trials[-6:]) >= 4
        sized = formed and sum(self._is_sized(match, each) for each in trials[-6:]) >= 5
        return replace(match, share=share, formed=formed, sized=sized)

    def _matches(self, candidate: Candidate, guess: Guess, least: float) -> Iterator[Match]:
        (cost, reading), way = guess, candidate.way
        has_blank = isinstance(way, Call) and len(re.findall(r"\btable\b", way.snippet.code)) == 1
        cost += 2 * (has_blank and reading.origin is not Origin.OUT)  # it may need a real table
        start = replace(self._start(candidate, reading), cost=candidate.cost + cost)
        for scheme in self._schemes(start):
            is_guess = self._lacks_scores(start) and not scheme.gauged
            among, floor = (with_random_pairs, MOST) if is_guess else (probes, 0)
            if is_guess and not self._is_formed(scheme, scheme.trials(a_few)[0]):
                return
            if is_guess and self._bench.explained(scheme, scheme.trials(a_few)) < 2:
                continue
            if match := self._scored(scheme, max(least, floor), among):
                least = match.share
                yield match
                if match.share == 1:
                    return

    def _is_promising(self, candidate: Candidate) -> bool:
        """By the first few probes. A far-fetched candidate gets fewer."""
        bench, start = self._bench, self._start(candidate, Reading())
        trials, is_plain = start.trials()[:_FIRST], candidate.cost <= PLAIN
        first = bench.outcome(candidate, trials[0].case)
        self.tried.append((candidate, trials[0].case, first))
        if not (first.answered or is_plain) or not (samples := bench.samples(candidate, trials)):
            return False
        if is_plain and isinstance(candidate.way, Call):
            return True
        if all(raw == samples[0][1] for _, raw in samples):  # it may be saying "yes" each time
            unmatched = bench.samples(candidate, start.trials()[4:5])
            if all(raw == samples[0][1] for _, raw in unmatched):
                return False
        return self._lacks_scores(start) or any(
            bench.explained(scheme, scheme.trials()[:_FIRST])
            or (is_plain and all(self._is_sized(scheme, each) for each in scheme.trials()[:_FIRST]))
            for _, reading in self._readings(candidate, samples)
            for scheme in self._schemes(replace(start, reading=reading))
        )

    def _stumbles(self, match: Match) -> int:
        trials, right = match.trials(tie_breakers), 0
        for trial in trials if match.entry.name else ():
            outcome = self._bench.outcome(match.candidate, trial.case)
            right += match.explains(trial, outcome)
            if outcome.exhausted or outcome.seconds > CALL_SECONDS / 10:
                break
        return len(trials) - right

    def _full_beside(self, weak: Match, samples: Sequence[Sample]) -> Match | None:
        """A full answer from which the weaker one follows is the answer, however wrong it is."""
        problem, weaker = weak.problem, weaker_named(weak.problem, weak.reading.weaker)
        assert weaker

        def follows(reading: Reading, trial: Trial) -> bool:
            raw = self._bench.outcome(weak.candidate, trial.case).answer
            try:
                full = problem.read(reading.read(problem, trial.case, raw))
                return not trial.fault(weaker.of(trial.case, full))
            except (MalformedError, *MISREAD):
                return False

        for _, reading in self._readings(weak.candidate, samples):
            is_same = reading.place == weak.reading.place  # 0 and 1 may be yes and no
            if not (reading.weaker or is_same):
                agreed = [follows(reading, trial) for trial in weak.trials()]
                full = replace(weak, reading=reading)
                is_part = weaker.is_usual and bool(reading.part)
                stands_beside = is_part and self._is_formed(full, full.trials()[0])
                if stands_beside or _share(weak.trials(), agreed) > (1 + MOST) / 2:
                    return full
        return None

    def _returns_answer(self, candidate: Candidate, samples: Sequence[Sample]) -> bool:
        """Whether what it returns has the answer's form. What it prints is then only talk."""
        start = self._start(candidate, Reading())
        returned = [raw.get(Origin.RETURNED) for _, raw in samples]
        is_status = len(set(map(repr, returned))) <= 2 and returned[0] != []
        formed = sum(self._is_formed(start, trial) for trial in start.trials())
        return not is_status and formed > MOST * len(start.trials())

    def best(self, candidate: Candidate) -> Match | None:
        """What is returned is the answer if it explains most probes, however well the rest does."""
        if not self._is_promising(candidate):
            return None
        trials = self._start(candidate, Reading()).trials()
        if len(samples := self._bench.samples(candidate, trials)) < SOME * len(trials):
            return None
        best: Match | None = None
        only_returned = not self._answer and self._returns_answer(candidate, samples)
        counts = bool(COUNTS.search(words_of(candidate.entry.name)))
        for cost, reading in self._readings(candidate, samples):
            if only_returned and reading.origin is not Origin.RETURNED:
                continue
            if counts and reading.weaker == "presence":
                continue
            is_settled = best and best.share >= MOST and not best.reading.weaker
            if best and is_settled and (best.share == 1 or reading.origin != best.reading.origin):
                continue
            if best and not reading.scored and (best.gauged or best.share >= SOME):
                continue
            weaker = weaker_named(candidate.problem, reading.weaker)
            is_meant = not weaker or weaker.is_usual or (counts and weaker.word == "count")
            least = MOST if not is_meant else SOME if cost > 1 else 0
            if best and (reading.weaker or not best.reading.weaker):
                least = max(least, best.share)
            for match in self._matches(candidate, (cost, reading), least):
                if (match.formed or match.share >= SOME) and (not best or match.rank > best.rank):
                    best = match
        if not best or best.share < MOST:
            return best
        if best.reading.weaker and not self._answer:
            best = self._full_beside(best, samples) or best
        best = replace(best, stumbles=self._stumbles(best))
        if best.reading.scored or self._answer:
            return best
        return replace(best, reading=score_beside(best.reading, samples))

    def rival(self, candidate: Candidate) -> Problem | None:
        """Another problem that the same call solves in full."""
        given = {each.partition("[")[0] for each in candidate.way.gives}
        for problem in () if self._answer or candidate.problem.file else all_problems():
            takes = given <= problem.kinds.keys() and is_complete(problem, candidate.way.gives)
            takes &= dispensable(problem) != "k" or "k" in given
            if takes and problem is not candidate.problem:
                match = self.best(replace(candidate, problem=problem))
                if match and match.share == 1 and not match.reading.weaker:
                    return problem
        return None
