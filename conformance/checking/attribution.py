"""Tell known defects from others. `docs/library-authors/known-failures.md` states the rule."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from conformance.checking.examiner import Examiner
from conformance.checking.judge import Attempt, Verdict
from conformance.checking.known import Entry
from conformance.checking.likeness import (
    LONG,
    Marks,
    extent_of,
    marks_of,
    reach_of,
    same_shape,
    similar_size,
    within,
)
from conformance.checking.search import allowance
from conformance.checking.shrink import Shrinker, Shrunk, descend
from conformance.spec.areas import Area
from conformance.spec.examples import worked_examples
from conformance.spec.trial import Source, Trial

SAMPLE_SHARE = 0.25
"""Of a check's time, for shrinking a sample of the failures."""
_DESCENT_SHARE = 0.4
_PATIENCE = 6  # times that, before a failure is called new only because shrinking was cut short
_SLOW_CALL = 0.05

Groups = dict[frozenset[Hashable], list[Attempt]]


@dataclass
class Listed:
    """One input of an entry, and what the target does with it today."""

    entry: Entry
    attempt: Attempt
    covered: bool
    """Whether it fails, and in the entry's own way."""
    traced: int = 0


def _features(attempt: Attempt) -> frozenset[Hashable]:
    """What a second defect might depend on."""
    trial, marks = attempt.trial, marks_of(attempt)
    sizes = [(i, n.bit_length()) for i, n in enumerate(trial.problem.lengths(trial.case))]
    origin = trial.source, trial.kind
    return frozenset([marks, origin, trial.traits, *trial.traits, *sizes, tuple(sizes)])


def _diverse(groups: Groups) -> Iterator[Attempt]:
    """One failure after another, each from the group least like those before it."""
    used: Counter[Hashable] = Counter()
    for group in groups.values():
        group.sort(key=lambda attempt: -attempt.trial.size)
    while groups:
        features = max(groups, key=lambda each: sum(4.0 ** -used[feature] for feature in each))
        used.update(features)
        yield groups[features].pop()
        if not groups[features]:
            del groups[features]


class Attribution:
    def __init__(self, examiner: Examiner, entries: Sequence[Entry]) -> None:
        self.examiner, self.problem = examiner, examiner.problem
        self.listed = []
        for entry in entries:
            for trial in (Trial(self.problem, case, Source.LISTED) for case in entry.inputs):
                if examiner.admits(trial):
                    attempt = examiner.attempt(trial)
                    self.listed.append(Listed(entry, attempt, self._covers(entry, attempt)))
        self.covered = [each for each in self.listed if each.covered]
        self.failures = 0
        """How many were put down to the listed defects."""
        self.areas = {each.attempt.trial.area for each in self.covered}
        """Those in which they show."""
        self._marks: Marks = frozenset().union(*(marks_of(each.attempt) for each in self.covered))
        self._tried: dict[str, Attempt] = {}

    @property
    def changed(self) -> list[Trial]:
        """Listed inputs that now fail in another way. They are failures like any other."""
        return [e.attempt.trial for e in self.listed if e.attempt.failed and not e.covered]

    def _covers(self, entry: Entry, attempt: Attempt) -> bool:
        if not attempt.failed:
            return False
        if entry.fails_by:
            return attempt.verdict in entry.fails_by or marks_of(attempt) <= set(entry.fails_by)
        # The entry does not say. Still, it cannot mean that nothing works at all.
        examples = (Trial(self.problem, each.case) for each in worked_examples(self.problem))
        return attempt.verdict is not Verdict.ERROR or any(
            self.examiner.attempt(each).fails_by != attempt.fails_by for each in examples
        )

    def unlisted(
        self, failures: Iterable[Attempt], wanted: Callable[[Trial], bool]
    ) -> Iterator[tuple[Attempt, Shrunk]]:
        """Failures that no entry explains, as they were found and shrunk."""
        groups: Groups = {}
        for attempt in failures:
            if self._is_untraceable(attempt):
                pass
            elif marks_of(attempt) <= self._marks:
                group = groups.setdefault(_features(attempt), [])
                group.append(replace(attempt, earlier=()) if group else attempt)
            elif shrunk := self._trace(attempt):
                yield attempt, shrunk
                continue
            self.failures += 1
            self.areas.add(self._area_of(attempt))
        for attempt in self._sample(groups):
            if wanted(attempt.trial) and (shrunk := self._trace(attempt)):
                yield attempt, shrunk

    def _area_of(self, failure: Attempt) -> Area:
        """An input that has a trait on which the target is known to fail belongs there."""
        for listed in (each.attempt for each in self.covered):
            has_it = listed.trial.area in failure.trial.traits - {Area.TINY}
            if has_it and marks_of(failure) <= marks_of(listed):
                return listed.trial.area
        return failure.trial.area

    def _is_untraceable(self, attempt: Attempt) -> bool:
        """Two answers contradict each other. Either may be the wrong one, and no cut is judged."""
        return (
            attempt.verdict is Verdict.WRONG
            and attempt.trial.by_own_answer
            and any(each.attempt.verdict is Verdict.WRONG for each in self.covered)
        )

    def _sample(self, groups: Groups) -> Iterator[Attempt]:
        seconds = SAMPLE_SHARE * allowance(self.examiner.settings.effort)
        by_size = sorted((a for g in groups.values() for a in g), key=lambda a: a.trial.size)
        done: set[int] = set()
        for sample, share in ((by_size, 0.15), (_diverse(groups), 0.85)):
            deadline = self.examiner.deadline(seconds * share)
            for attempt in sample:
                if id(attempt) not in done and attempt.outcome.seconds < _SLOW_CALL * seconds:
                    done.add(id(attempt))
                    yield attempt
                if deadline.passed:
                    break

    def _match(self, attempt: Attempt, alike: Callable[[Trial, Trial], bool]) -> Listed | None:
        for each in self.covered:
            if alike(attempt.trial, each.attempt.trial) and (
                marks_of(attempt) <= marks_of(each.attempt)
            ):
                return each
        for each in self.covered:
            if each.entry.any_shape and marks_of(attempt) & marks_of(each.attempt):
                family = [other.attempt for other in self.covered if other.entry is each.entry]
                if within(attempt, family):
                    return each
        return None

    def _trace(self, failure: Attempt) -> Shrunk | None:
        """Credit a failure to an entry, or else return it shrunk."""
        examiner, end = self.examiner, self._descend(failure)
        if listed := self._match(end, same_shape) or self._match(end, similar_size):
            listed.traced += 1
            return None
        if not (again := examiner.afresh(end.trial)).failed:
            return Shrinker(examiner, failure, examiner.deadline(self._descent_seconds)).shrunk()
        gained = end.trial.traits - failure.trial.traits
        return Shrunk(again, failure.trial if gained else end.trial)

    @property
    def _descent_seconds(self) -> float:
        return _DESCENT_SHARE * allowance(max(1.0, self.examiner.settings.effort))

    def _descend(self, failure: Attempt) -> Attempt:
        """Shrink, keeping the way it goes wrong, until an entry matches or no further.

        While the input is long, the extent of the damage must stay too. Where the listed defect
        is common, a cut that ends a defect of size would otherwise go on failing by the other.
        """
        examiner = self.examiner
        keep = marks_of(failure) - self._marks or marks_of(failure)
        extent, reach = extent_of(failure), max(LONG, reach_of(e.attempt for e in self.covered))
        usual, utmost = (examiner.deadline(self._descent_seconds * n) for n in (1, _PATIENCE))
        limit = examiner.settings.timeout / (40 if failure.outcome.exhausted else 8)
        unmatched = None

        def enough(best: Attempt) -> bool:
            nonlocal unmatched
            if best is not unmatched and self._match(best, same_shape):
                return True
            unmatched = best
            return usual.passed and (
                utmost.passed or not keep <= self._marks or bool(self._match(best, similar_size))
            )

        def retry(trial: Trial, best: Attempt) -> Attempt | None:
            if (attempt := self._tried.get(key := repr(trial.case))) is None:
                attempt = replace(examiner.attempt(trial, limit), earlier=())
                if trial.size < 1000:
                    self._tried[key] = attempt
            as_wide = best.trial.size <= reach or extent <= extent_of(attempt)
            return attempt if marks_of(attempt) & keep and as_wide else None

        return descend(examiner, failure, retry, enough)
