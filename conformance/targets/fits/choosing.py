"""Which of the entries that gave something like an answer are to be checked."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from conformance.spec.problem import Problem
from conformance.targets.fits.bench import MOST, PLAIN, SOME, Candidate, Match, Tried
from conformance.targets.fits.candidates import Source
from conformance.targets.fits.names import DEMONSTRATES, PREPARES, words_of
from conformance.targets.fits.reading import Origin, Reading
from conformance.targets.fits.ways import Call, Run
from conformance.targets.languages.signatures import VOID, Role, Routine

_NEARLY_ALL = 0.9
_OVERRUN = re.compile("IndexError|OutOfBounds|out.of.(range|bounds)|buffer-|segmentation|assertion")


@dataclass(frozen=True)
class Chooser:
    source: Source
    is_named: bool
    """Whether the user named the problem."""
    rival: Callable[[Candidate], Problem | None]
    """Another problem that the same call solves."""
    stands_alone: Callable[[Match], bool]
    """Whether a function is worth checking beside the program that calls it."""

    def _clue(self, match: Match) -> int:
        return self.source.clue(match.candidate.problem, match.candidate.entry)

    def _reached(self, start: Routine) -> set[str]:
        """The names that a routine calls, directly or not."""
        reached, waiting = set(start.mentions), [*self.source.survey.routines]
        while callees := [each for each in waiting if each.name in reached]:
            waiting = [each for each in waiting if each not in callees]
            reached = reached.union(*(each.mentions for each in callees))
        return reached

    def is_helper(self, entry: Routine) -> bool:
        return any(
            entry.name in each.mentions and each.name != entry.name and not each.last
            for each in self.source.survey.routines
            if not DEMONSTRATES.match(words_of(each.name))
        )

    def fits(self, match: Match) -> bool:
        """Where no name points to the problem, the answers must leave no doubt."""
        if self.is_named or self._clue(match):
            return match.share >= MOST
        return match.share >= _NEARLY_ALL and dict(match.fixed).get("match") != "0"

    def _is_faulty(self, match: Match, is_alone: bool) -> bool:
        """It explains too few probes, and yet is plainly meant to solve the problem."""
        source, entry = self.source, match.candidate.entry
        is_wanted = bool(source.language.entry) or not entry.name
        if not (self.is_named or self._clue(match)):
            return False
        if not is_wanted and self.is_helper(entry):
            return False
        if (match.gauged and is_alone) or (match.share >= SOME and match.cost <= 2 * PLAIN):
            return is_alone or not self.rival(match.candidate)
        is_meant = is_wanted or (self._clue(match) and not isinstance(match.candidate.way, Run))
        is_plain = match.formed and match.cost <= PLAIN
        return bool(is_alone and is_meant and is_plain and not self.rival(match.candidate))

    def _is_covered(self, match: Match, others: Sequence[Match]) -> bool:
        """Whether checking another entry checks this one, as its author meant it to be called.

        An entry that calls several, as a demonstration does, may use the answer of only one.
        """
        entry, problem = match.candidate.entry, match.candidate.problem
        for other in others:
            outer = other.candidate.entry
            if outer == entry or outer.last:
                continue
            if entry.last or (entry.role is Role.CONSTRUCTOR and outer.owner == entry.owner):
                return True
            reached = self._reached(outer)
            if entry.name not in reached or outer.name in self._reached(entry):
                continue
            if other.candidate.problem is not problem or (
                match.reading.weaker and not other.reading.weaker
            ):
                return True
            if isinstance(other.candidate.way, Run) and entry.name in outer.mentions:
                if not self.stands_alone(match):
                    return True
                continue
            if entry.private:
                return True
            called = {
                each.candidate.entry.name
                for each in others
                if each.candidate.problem is problem and each.candidate.entry.name in outer.mentions
            }
            if len(called - {outer.name}) <= 1 and other.reading.weaker in (
                "",
                match.reading.weaker,
            ):
                return True
        return False

    def chosen(self, matches: Sequence[Match]) -> list[Match]:
        """At most one for each entry."""
        fitting = [each for each in matches if self.fits(each)]
        is_alone = not fitting
        faulty = [
            each for each in matches if each not in fitting and self._is_faulty(each, is_alone)
        ]
        if any(each.share >= SOME for each in faulty):
            faulty = [each for each in faulty if each.share >= SOME]
        elif len({each.candidate.entry for each in faulty if not each.gauged}) > 1:
            faulty = []
        best: dict[str, Match] = {}
        for match in sorted(
            [*fitting, *faulty],
            key=lambda each: (not each.reading.weaker, self._clue(each) == 2, *each.rank),
        ):
            best[match.candidate.entry.label] = match
        kept = [each for each in best.values() if not self._is_covered(each, list(best.values()))]
        order = {each: i for i, each in enumerate(self.source.survey.routines)}
        return sorted(kept or best.values(), key=lambda each: order.get(each.candidate.entry, -1))

    def overrunning(self, tried: Sequence[Tried]) -> list[Match]:
        """A file's one solution, if its parameters are plain and it always runs off an array."""
        source = self.source
        plain = [
            (candidate, outcome)
            for candidate, _, outcome in tried
            if isinstance(candidate.way, Call) and candidate.cost <= PLAIN and not candidate.ending
            if source.clue(candidate.problem, candidate.entry) or source.language.entry
            if source.language.entry or not self.is_helper(candidate.entry)
        ]
        if not plain or source.survey.notes or len({each.entry for each, _ in plain}) > 1:
            return []
        (first, _), entry = plain[0], plain[0][0].entry
        if not all(_OVERRUN.search(each.exception) for one, each in plain if one.way == first.way):
            return []
        takes_all = first.problem.inputs.keys() <= first.way.gives
        users = [each for each in source.survey.routines if PREPARES.match(words_of(each.name))]
        if not takes_all or any(
            each != entry and each.name not in self._reached(entry) for each in users
        ):
            return []  # it may wait for a step that we did not take
        has_buffer = isinstance(first.way, Call) and first.way.has_buffer
        origin = (
            Origin.OUT
            if has_buffer
            else Origin.PRINTED
            if entry.returns == VOID
            else Origin.RETURNED
        )
        return [Match(first, Reading(origin), (), first.cost, 0, False)]
