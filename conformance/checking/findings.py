"""Sorting failures into areas: which have a fault of their own, and which fail through `core`."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from conformance.checking.deadline import Deadline
from conformance.checking.judge import Attempt, Verdict
from conformance.checking.search import Search
from conformance.checking.shrink import Shrinker, Shrunk
from conformance.spec.areas import OF_SYMBOLS, Area
from conformance.spec.trial import Trial
from conformance.spec.words import PLAIN

# Once `core` fails, so many of an area's failures of each way are searched for another cause.
_LOOKS = 3
_QUICK_LOOKS = 100  # where that takes one call
_QUICK_CALL = 0.002
_UNCUTTABLE = (Area.TINY, Area.EMPTY)
_LEAST_SECONDS = 1.0


@dataclass(frozen=True)
class Finding:
    found: Attempt
    shrunk: Shrunk

    def explains(self, failure: Attempt) -> bool:
        """By symptoms alone: the same exception from the same lines, or the like for a tiny or
        empty input, which no cut makes plainer."""
        area, traceback = failure.trial.area, failure.outcome.traceback
        if area is Area.TINY and failure.ways and self.found.ways:
            return True
        return (bool(traceback) or area in _UNCUTTABLE) and any(
            (failure.fails_by, traceback) == (own.fails_by, own.outcome.traceback)
            for own in (self.found, self.shrunk.attempt)
        )


class Findings:
    def __init__(self, search: Search, deadline: Deadline) -> None:
        self._search, self._examiner, self._deadline = search, search.examiner, deadline
        self._own: dict[Area, Finding] = {}
        self._through_core: dict[Area, Verdict] = {}
        self._looks: Counter[tuple[Area, frozenset[str]]] = Counter()

    @property
    def own(self) -> dict[Area, Finding]:
        """The areas with a fault of their own, the plainest first."""
        return {area: self._own[area] for area in Area if area in self._own}

    @property
    def verdicts(self) -> dict[Area, Verdict]:
        """Of every area that fails."""
        return self._through_core | {a: f.shrunk.attempt.verdict for a, f in self._own.items()}

    def take(self, failure: Attempt) -> None:
        """Shrink a failure and file it, unless the fault in `core` accounts for it."""
        began = self._examiner.target_clock()
        if Area.CORE in self._own and self._is_through_core(failure):
            self._through_core.setdefault(failure.trial.area, failure.verdict)
        else:
            self.file(failure, self._shrinker(failure).shrunk())
        self._search.excuse(self._examiner.target_clock() - began)

    def file(self, failure: Attempt, shrunk: Shrunk) -> None:
        """A failure belongs to the area of its shrunk input."""
        search, area = self._search, shrunk.witness.area
        self._examiner.restart()  # a call that failed may have left the target's state in pieces
        self._own.setdefault(area, Finding(failure, shrunk))
        search.ended.add(area)
        if area is Area.CORE:
            search.hangs |= shrunk.attempt.outcome.exhausted
            for each in (failure, shrunk.attempt):
                self._through_core.setdefault(each.trial.area, each.verdict)
        else:
            search.faulty.add(area)
        core = self._own.get(Area.CORE)
        for other, finding in self.own.items():
            if core and finding is not core and core.explains(finding.shrunk.attempt):
                self._through_core[other] = self._own.pop(other).shrunk.attempt.verdict

    def _shrinker(self, failure: Attempt) -> Shrinker:
        deadline = self._deadline.share(1 / 2, at_least=_LEAST_SECONDS)
        to_tiny = Area.TINY not in self._own
        return Shrinker(self._examiner, failure, deadline, to_tiny, self._unlike_core(failure))

    def _unlike_core(self, failure: Attempt) -> Callable[[Attempt], bool]:
        """What must hold while a failure shrinks, lest it slip into the fault in `core`."""
        if not (core := self._own.get(Area.CORE)):
            return lambda _: True
        if failure.trial.area in OF_SYMBOLS:
            return self._passes_in_letters
        own_ways = failure.fails_by - core.found.fails_by or failure.fails_by
        return lambda attempt: not own_ways.isdisjoint(attempt.fails_by)

    def _passes_in_letters(self, failure: Attempt) -> bool:
        """Whether the same input is answered rightly once its symbols are letters, in order."""
        examiner, case = self._examiner, failure.trial.case
        problem = examiner.problem
        letters = sorted(set(examiner.settings.alphabet or PLAIN).intersection(PLAIN))
        if len(symbols := problem.symbols(case)) > len(letters):
            return False
        twin = problem.rename(case, dict(zip(symbols[::-1], letters[::-1])))
        limit = examiner.settings.timeout / 8
        return not problem.objection(twin) and examiner.attempt(Trial(problem, twin), limit).passed

    def _is_through_core(self, failure: Attempt) -> bool:
        core, area = self._own[Area.CORE], failure.trial.area
        self._looks[area, failure.fails_by] += 1
        looks = self._looks[area, failure.fails_by]
        erratic = bool(core.shrunk.after) or not core.shrunk.repeats
        dear = area is Area.LARGE or failure.outcome.seconds > _QUICK_CALL
        if (
            erratic
            or failure.verdict is Verdict.CRASH
            or looks > (_LOOKS if dear else _QUICK_LOOKS)
        ):
            self._search.ended.add(area)
        if area is Area.CORE or erratic or core.explains(failure):
            return True
        if area in _UNCUTTABLE:
            return False
        if area in OF_SYMBOLS:
            return not self._passes_in_letters(failure)
        return looks > _LOOKS or not self._shrinker(failure).needs_its_area()
