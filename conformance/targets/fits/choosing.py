"""Which of the entries that gave something like an answer are to be checked."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from conformance.spec.problem import Problem
from conformance.spec.problems import all_problems
from conformance.targets.fits.bench import Tried
from conformance.targets.fits.candidates import Source
from conformance.targets.fits.match import MOST, PLAIN, SOME, Candidate, Match
from conformance.targets.fits.names import DEMONSTRATES, PREPARES, words_of
from conformance.targets.fits.reading import Origin, Reading
from conformance.targets.fits.ways import Call, Run
from conformance.targets.languages.signatures import VOID, Role, Routine, Shape
from conformance.targets.worker.indexes import counts_patterns

_NEARLY_ALL = 0.9
_OVERRUN = re.compile("IndexError|OutOfBounds|out.of.(range|bounds)|buffer-|segmentation|assertion")


def _required(routine: Routine) -> list[Shape]:
    return [each.shape for each in routine.parameters if not each.optional]


def _counts_beside(count: Candidate, locate: Candidate) -> bool:
    """Whether two calls for exact matching differ in nothing but these methods."""
    if not (isinstance(count.way, Call) and isinstance(locate.way, Call)):
        return False
    return (
        count.problem.name == "exact-match"
        and (count.entry.name, locate.entry.name) == ("count", "locate")
        and replace(count, cost=locate.cost, entry=locate.entry, way=locate.way) == locate
        and count.way.snippet.code == locate.way.snippet.code.replace(".locate(", ".count(")
        and count.way.arguments == locate.way.arguments
        and counts_patterns(*([p.name for p in each.entry.parameters] for each in (count, locate)))
    )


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
        return self.source.clue(match.problem, match.entry)

    def _is_meant(self, candidate: Candidate) -> bool:
        """Whether a name points to the problem, or the user does and no other routine could."""
        takers = [each for each in self.source.entries if each.parameters and not each.last]
        is_only = self.is_named and takers == [candidate.entry]
        return is_only or bool(self.source.clue(candidate.problem, candidate.entry))

    def _stands_in(self, match: Match, all_: Sequence[Match]) -> bool:
        """Whether it is named for another problem, while the one named for this does not fit."""
        entry, clue = match.entry, self.source.clue
        is_other = self._clue(match) < 2 and any(clue(each, entry) == 2 for each in all_problems())
        has_own = any(self.fits(each) and self._clue(each) == 2 for each in all_)
        return (
            is_other
            and not has_own
            and any(
                clue(match.problem, each) == 2 and each.parameters and not self.is_helper(each)
                for each in self.source.entries
            )
        )

    def reached_from(self, start: Routine) -> set[str]:
        """The names that a routine calls, directly or not."""
        reached, waiting = set(start.mentions), [*self.source.survey.routines]
        while callees := [each for each in waiting if each.name in reached]:
            waiting = [each for each in waiting if each not in callees]
            reached = reached.union(*(each.mentions for each in callees))
        return reached

    def is_helper(self, entry: Routine) -> bool:
        """Whether it serves another routine, and the user did not ask for it by name."""
        return not self.source.language.entry and any(
            entry.name in each.mentions and each.name != entry.name and not each.last
            for each in self.source.survey.routines
            if entry in self.source.survey.routines and not DEMONSTRATES.match(words_of(each.name))
        )

    def fits(self, match: Match) -> bool:
        """Where no name points to the problem, the answers must leave no doubt."""
        if self.is_named or self._clue(match):
            return match.share >= MOST
        return match.share >= _NEARLY_ALL and dict(match.fixed).get("match") != "0"

    def _is_faulty(self, match: Match, fitting: Sequence[Match]) -> bool:
        """It explains too few probes, and yet is plainly meant to solve the problem."""
        if not (self.is_named or self._clue(match)) or self.is_helper(match.entry):
            return False
        if match.entry.last and match.reading.part:  # any of a script's globals might be meant
            return False
        callees, is_run = self.reached_from(match.entry), isinstance(match.candidate.way, Run)
        rivals = [e for e in fitting if e.entry.name not in callees or e.entry == match.entry]
        is_alone = not (rivals and self.is_named) and all(
            not self._clue(each)
            or (each.entry == match.entry and self._clue(each) < self._clue(match))
            for each in rivals
        )
        if (match.gauged and is_alone) or (match.share >= SOME and match.cost <= 2 * PLAIN):
            return is_alone or (self._clue(match) == 2 and not self.rival(match.candidate))
        if match.sized and self._clue(match) == 2 and match.cost <= 2 * PLAIN:
            return not self.rival(match.candidate)
        is_wanted = (
            bool(self.source.language.entry or self.source.pins.answer) or not match.entry.name
        )
        is_meant = is_wanted or match.sized or (self._is_meant(match.candidate) and not is_run)
        is_plain = match.formed and match.candidate.cost <= PLAIN and match.cost <= PLAIN + 1
        return bool(is_alone and is_meant and is_plain and not self.rival(match.candidate))

    def _covers(self, outer: Match, inner: Match, all_: Sequence[Match]) -> bool:
        """Whether checking one entry checks another, as its author meant that to be called.

        An entry that calls several, as a demonstration does, may use the answer of only one.
        """
        caller, entry = outer.entry, inner.entry
        if caller == entry or caller.last:
            return False
        if entry.last or (entry.role is Role.CONSTRUCTOR and caller.owner == entry.owner):
            return True
        if entry.name not in self.reached_from(caller) or caller.name in self.reached_from(entry):
            return False
        if outer.problem is not inner.problem:  # the main problems come before their tables
            return all_problems().index(outer.problem) < all_problems().index(inner.problem)
        if inner.reading.weaker != outer.reading.weaker:
            return not outer.reading.weaker
        if isinstance(outer.candidate.way, Run):
            return not self.stands_alone(inner)
        if not entry.private and (inner.share < outer.share or inner.stumbles > outer.stumbles + 2):
            return False  # the caller does not show its faults
        callees = {
            each.entry.name
            for each in all_
            if each.problem is inner.problem and each.entry.name in caller.mentions
        }
        return entry.private or len(callees - {caller.name}) <= 1

    def _serves_unfitted(self, match: Match, all_: Sequence[Match]) -> bool:
        """Whether its caller seems to solve another problem, and does not fit."""
        fitted, earlier = (
            {each.entry for each in all_},
            all_problems()[: all_problems().index(match.problem)],
        )
        return self.is_helper(match.entry) and any(
            each.parameters
            and match.entry.name in each.mentions
            and self.source.clue(problem, each) >= max(1, self.source.clue(match.problem, each))
            for each in self.source.entries
            if each not in fitted and not (each.last or DEMONSTRATES.match(words_of(each.name)))
            for problem in earlier
        )

    def chosen(self, matches: Sequence[Match]) -> list[Match]:
        """At most one for each entry."""
        matches = [
            each for each in matches if not (self.is_named and self._stands_in(each, matches))
        ]
        fitting = [each for each in matches if self.fits(each)]
        if self.is_named and any(each.share == 1 for each in fitting):
            fitting = [e for e in fitting if e.share == 1 or not self.rival(e.candidate)]
        faulty = [e for e in matches if not self.fits(e) and self._is_faulty(e, fitting)]
        if any(each.share >= SOME or each.sized for each in faulty):
            faulty = [each for each in faulty if each.share >= SOME or each.sized]
        elif len({each.entry for each in faulty if not each.gauged}) > 1:
            faulty = []
        ranked = sorted([*fitting, *faulty], key=lambda e: (e.rank[0], self._clue(e), *e.rank))
        best = list({each.entry.label: each for each in ranked}.values())
        kept = [e for e in best if not any(self._covers(other, e, best) for other in best)]
        if not self.is_named and all(self._serves_unfitted(each, best) for each in kept or best):
            return []  # a pass for the table would be taken for a pass for the matcher
        order = {each: i for i, each in enumerate(self.source.survey.routines)}
        return sorted(kept or best, key=lambda each: order.get(each.entry, len(order)))

    def siblings(
        self, chosen: Sequence[Match], matches: Sequence[Match], tried: Sequence[Tried]
    ) -> list[Match]:
        """Entries that are named and called like one that fits, however badly they do."""
        found = {each.entry: each for each in chosen}
        for (candidate, _, outcome), model in product(tried, chosen):
            entry, way, usual = candidate.entry, candidate.way, model.candidate
            if entry in found or not (isinstance(way, Call) and isinstance(usual.way, Call)):
                continue
            is_alike = (
                replace(candidate, cost=usual.cost, entry=usual.entry, way=usual.way) == usual
                and way.gives == usual.way.gives
                and candidate.cost <= PLAIN
                and _required(entry) == _required(usual.entry)
                and self.source.clue(candidate.problem, replace(entry, owner="")) == 2
            )
            if not is_alike or entry.private or self.is_helper(entry) or self.rival(candidate):
                continue
            own = [each for each in matches if each.candidate == candidate and each.formed]
            if own or not outcome.answered:
                found[entry] = own[0] if own else replace(model, candidate=candidate, share=0)
        return list(found.values())

    def counters(self, chosen: Sequence[Match], tried: Sequence[Tried]) -> list[Match]:
        """The `count` of a text index whose `locate` fits, however badly it does."""
        found = {each.entry: each for each in chosen}
        for (candidate, _, _), model in product(tried, chosen):
            if candidate.entry not in found and _counts_beside(candidate, model.candidate):
                found[candidate.entry] = Match(candidate, Reading(weaker="count"))
        return list(found.values())

    def overrunning(self, tried: Sequence[Tried]) -> list[Match]:
        """A file's one solution, if its parameters are plain and it always runs off an array."""
        source = self.source
        plain = [
            (candidate, outcome)
            for candidate, _, outcome in tried
            if candidate.cost <= PLAIN and not (candidate.ending or self.is_helper(candidate.entry))
            if self._is_meant(candidate) or source.language.entry
        ]
        if source.survey.notes or len({each.entry for each, _ in plain}) != 1:
            return []
        first = plain[0][0]
        way, entry = first.way, first.entry
        if not all(_OVERRUN.search(each.exception) for one, each in plain if one.way == way):
            return []
        steps = {e.name for e in source.survey.routines if PREPARES.match(words_of(e.name))}
        may_wait = bool(steps - self.reached_from(entry) - {entry.name})  # for one that we left out
        if may_wait or isinstance(way, Run) or not first.problem.inputs.keys() <= way.gives:
            return []
        origin = Origin.PRINTED if entry.returns == VOID else Origin.RETURNED
        return [Match(first, Reading(Origin.OUT if way.has_buffer else origin))]
