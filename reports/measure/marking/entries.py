"""The marks of each solution in a student's file, and what they come to together."""

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePosixPath

from conformance.checking.judge import FAILING, Verdict
from conformance.errors import LoadError
from conformance.grading.assignment import BOUND, Part
from conformance.spec.areas import Area
from conformance.spec.problem import Problem
from conformance.spec.words import spelled_short
from conformance.targets.target import Target
from reports.measure.marking.areas import area_mark, checked, with_empty_lines
from reports.measure.marking.bound import bound_mark
from reports.measure.marking.marks import NOT_TRIED, Mark, Standing, total


@dataclass(frozen=True)
class Entry:
    problem: Problem
    part: Part
    file: str
    target: Target
    for_timing: Callable[[], list[Target]]
    beside: str = ""
    """What is wrong with another file that answers the part as well as this one's."""

    @property
    def _names(self) -> tuple[str, str]:
        """Its own and its file's, as bare letters."""
        entry = re.split("[.:]", self.target.fit.entry)[-1] if self.target.fit else ""
        return _letters(entry), _letters(PurePosixPath(self.file).stem)

    @property
    def is_named_for_its_file(self) -> bool:
        """As `kmp_search` in kmp.py is, and the `naive` beside it is not."""
        return str.startswith(*self._names)

    @property
    def conventions(self) -> list[str]:
        alphabet, fit = spelled_short(self.target.domain.alphabet), self.target.fit
        said = fit.says(self.problem) if fit else []
        return said + [f"it takes only the symbols {alphabet}"] * bool(alphabet)

    @property
    def notes(self) -> list[str]:
        if not (fit := self.target.fit):
            return []
        how = "; ".join([shlex.join(self.target.flags), *self.conventions])
        return [f"{self.target.name} was fitted with {how}", *fit.notes]

    @property
    def _doubt(self) -> str:
        """Why a pass may not be one on the task as it was set."""
        fit, pins = self.target.fit, self.part.pins
        pinned = {each.partition("=")[0] for each in pins.fix}
        if self.beside:
            return f"{self.file} passes, but {self.beside}"
        if fit and fit.unfitted and len(set(self._names)) > 1:
            return f"{fit.entry} passes, but {', '.join(fit.unfitted)} gave no right answers"
        if self.part.narrower or not fit:
            return ""
        if not pins.answer and (weaker := fit.weaker(self.problem)):
            return f"it gives only {weaker}"
        fixed = ["=".join(each) for each in self.target.domain.fixed if each[0] not in pinned]
        return f"it has {', '.join(fixed)} built in" if fixed else ""

    def _area_marks(self, hidden_too: bool) -> dict[str, Mark]:
        result = checked(self.problem, self.target, self.part, hidden_too)
        wanted = {Area.CORE, *self.part.points, *result.failures}
        mark = partial(area_mark, self.problem, self.target, self.part, result)
        marks = {area.value: mark(area.value) for area in Area if area in wanted}
        is_due = hidden_too == (Area.EMPTY in self.part.hidden)
        if is_due and Area.EMPTY in marks and Area.EMPTY not in result.areas:
            marks[Area.EMPTY] = with_empty_lines(
                self.problem, self.target, self.part, marks[Area.EMPTY]
            )
        return marks

    def shown_marks(self) -> dict[str, Mark]:
        marks = self._area_marks(hidden_too=False)
        for area in self.part.hidden & marks.keys() - {Area.CORE}:
            marks[area] = Mark(area, marks[area].points, Standing.LOST, NOT_TRIED)
        if BOUND in self.part.points:
            is_right = marks[Area.CORE].verdict not in FAILING
            untried = Mark(BOUND, self.part.points[BOUND], Standing.LOST, NOT_TRIED)
            marks[BOUND] = self._bound_mark(untried) if is_right else untried
        return marks

    def _bound_mark(self, untried: Mark) -> Mark:
        try:
            found = self.for_timing()
            [target] = [each for each in found if each.name == self.target.name] or found[:1]
            alphabet = self.part.settings.alphabet or target.domain.alphabet
            target = replace(target, domain=replace(target.domain, alphabet=alphabet))
            return bound_mark(self.problem, target, self.part)
        except LoadError as error:
            reason = f"it could not be timed: {error}"
            return replace(untried, standing=Standing.REVIEW, reason=reason, hidden=True)

    def with_hidden(self, shown: Mapping[str, Mark]) -> tuple[Mark, ...]:
        """A hidden input may also bring out a fault of an area that is not hidden."""
        marks, hidden = dict(shown), self.part.hidden
        if hidden - {Area.CORE} and marks[Area.CORE].verdict not in FAILING:
            for area, mark in self._area_marks(hidden_too=True).items():
                is_news = area not in marks or marks[area].verdict not in FAILING
                if area in hidden or (is_news and mark.verdict in FAILING):
                    marks[area] = replace(
                        mark, hidden=mark.verdict in FAILING or bool(mark.details)
                    )
        if Area.CORE in hidden:  # a fault in core shows in every area
            marks |= {a: replace(m, hidden=True) for a, m in marks.items() if m.details}
        core = marks[Area.CORE]
        in_order = (marks[item] for item in [*Area, BOUND] if item in marks)
        told = (
            m for m in in_order if m.item in self.part.points or m.standing is not Standing.EARNED
        )
        return tuple(_given_core(mark, core, self._doubt) for mark in told)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name)).casefold()


def _given_core(mark: Mark, core: Mark, doubt: str) -> Mark:
    """Points are earned only if `core` passes, and on the task as it was set."""
    if core.verdict in FAILING and mark.verdict not in FAILING:
        return Mark(
            mark.item, mark.points, Standing.LOST, mark.verdict, "no points, since core fails"
        )
    if mark.standing is Standing.REVIEW and mark is core and doubt:
        return replace(mark, reason=f"{mark.reason}; {doubt}")
    if mark.standing is not Standing.EARNED:
        return mark
    if core.standing is Standing.REVIEW:
        return replace(mark, standing=Standing.REVIEW, reason="it counts only if core passes")
    return replace(mark, standing=Standing.REVIEW, reason=doubt) if doubt else mark


def agreed_marks(entries: Sequence[Entry], marks: Sequence[tuple[Mark, ...]]) -> tuple[Mark, ...]:
    """The marks of the worst entry. Where another does better, the teacher says which counts.

    One that is named for the file is the student's answer: no other saves it, and a slow
    reference solution may stand beside it.
    """
    worst = min(marks, key=lambda own: (total(own, Standing.EARNED), total(own, Standing.REVIEW)))

    named = [entry.target.name for entry in entries if entry.is_named_for_its_file]
    all_right = all(m.verdict == Verdict.PASS for own in marks for m in own if m.item == Area.CORE)

    def agreed(mark: Mark) -> Mark:
        own = {e.target.name: m for e, ms in zip(entries, marks) for m in ms if m.item == mark.item}
        if not mark.points or len({each.standing for each in own.values()}) == 1:
            return mark
        of_named = {own[name].standing for name in named}
        if of_named == {Standing.LOST} or (
            of_named == {Standing.EARNED} and mark.item == BOUND and all_right
        ):
            return own[named[0]]
        told = ", ".join(f"{name} {each.standing}" for name, each in own.items())
        reason = f"several solutions differ here ({told}). {mark.reason}".removesuffix(". ")
        return replace(mark, standing=Standing.REVIEW, reason=reason)

    return tuple(map(agreed, worst))
