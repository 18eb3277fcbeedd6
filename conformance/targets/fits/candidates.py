"""Everything worth trying on a file, cheapest first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from conformance.errors import NoSuchFunctionError, unknown
from conformance.spec.problem import Kind, Problem
from conformance.targets.fits.calls import DEAREST, Guesser
from conformance.targets.fits.conventions import BARE, TERMINATED, has_rows
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.layouts import input_files, reads_stdin, runs
from conformance.targets.fits.match import PLAIN, Candidate
from conformance.targets.fits.names import (
    DEMONSTRATES,
    is_variant,
    mismatches_in,
    spoken_of,
    suggests,
    words_of,
)
from conformance.targets.fits.probes import DNA
from conformance.targets.fits.styles import style_of
from conformance.targets.fits.ways import Call, Run, Way, dispensable
from conformance.targets.languages.language import Language, Snippet
from conformance.targets.languages.signatures import Role, Routine, Shape, Survey

_MOST_ENTRIES = 60
_DEAREST_UNCLUED = 3.5


@dataclass(frozen=True)
class Source:
    """A file, and what the user said about it."""

    language: Language
    survey: Survey
    pins: Pins

    @cached_property
    def entries(self) -> list[Routine]:
        """The routines that may give the answer: those named, if any is."""
        wanted, routines = self.language.entry.replace("::", "."), self.survey.routines
        if not wanted:
            return [each for each in routines if not (each.imported or each.name == "main")]
        named = [each for each in routines if f".{each.label}".endswith(f".{wanted}")]
        owners = {each.owner for each in named if each.role is Role.CONSTRUCTOR}
        named += [each for each in routines if each.owner in owners and each not in named]
        if not (named or self.is_main_wanted):
            labels = list(dict.fromkeys(each.label for each in routines if not each.imported))
            error = unknown(
                "function", wanted, labels, f"It has: {', '.join(labels[:12]) or 'none'}."
            )
            raise NoSuchFunctionError(*error.args)
        return named

    @property
    def is_main_wanted(self) -> bool:
        return bool(self.survey.main) and self.language.entry.rpartition(".")[2] in ("", "main")

    @cached_property
    def _may_want_end(self) -> bool:
        """Whether the code speaks of a `$`, or is a program, whose task may have promised one."""
        text = self.language.text()
        return "$" in text or bool(self.survey.opened) or reads_stdin(text)

    @cached_property
    def _spoken_of(self) -> frozenset[str]:
        return spoken_of(self.language.text())

    @cached_property
    def _letters(self) -> list[str]:
        """What may stand for A, C, G and T in the probes."""
        given = set(self.pins.alphabet)
        usual = [each for each in (DNA, DNA.lower()) if given.issuperset(each) or len(given) < 4]
        return usual or ["".join(sorted(given)[-4:])]

    def clue(self, problem: Problem, entry: Routine) -> int:
        """2 if the entry's name points to the problem, 1 if the file's or a program's text does."""
        path = self.language.path
        in_path = any(suggests(problem.name, each) for each in (path.stem, path.parent.name))
        in_path |= not entry.parameters and problem.name in self._spoken_of
        if is_variant(problem.name, entry.name):
            return 0
        return 2 if suggests(problem.name, entry.label) else int(in_path)

    @cached_property
    def _readers(self) -> list[tuple[Routine, Snippet]]:
        """In a file with no main program, the routines that may stand in for one."""
        invoked, plain = (
            self.language.invoked,
            [e for e in self.survey.routines if not e.parameters],
        )
        objects = {e.owner: invoked(e, "", []) for e in plain if e.role is Role.CONSTRUCTOR}
        called = frozenset().union(*(each.mentions for each in self.survey.routines))
        return [
            (
                each,
                Snippet(
                    invoked(each, objects[each.owner] if each.role is Role.METHOD else "", []), ()
                ),
            )
            for each in plain
            if each.name not in called and self.language.entry.rpartition(".")[2] in ("", each.name)
            if each.role is Role.FUNCTION or (each.role is Role.METHOD and each.owner in objects)
        ]

    def _pinned(self, problem: Problem) -> tuple[Routine, Way]:
        pins = self.pins
        if pins.is_run:
            return Routine("main"), Run.pinned(
                problem, pins.stdin, pins.arguments, pins.reads, pins.call
            )
        words = set(re.findall(r"\w+", pins.call))
        shapes = {p.shape for r in self.survey.routines if r.name in words for p in r.parameters}
        is_whole = Shape.NUMBER not in shapes and (
            self.language.compiled or Shape.INTEGER in shapes
        )
        return Routine(""), Call.pinned(
            problem, pins.call, Kind.INTEGER if is_whole else Kind.NUMBER, self.language.compiled
        )

    def _ways(
        self, problem: Problem, kin: Sequence[Problem], is_named: bool
    ) -> Iterator[tuple[float, Routine, Way]]:
        """`kin` are all the problems that have its inputs. Far-fetched calls need a clue."""
        pins, survey = self.pins, self.survey
        if pins.call or pins.stdin or "{" in pins.arguments:
            yield 0, *self._pinned(problem)
            return
        text = self.language.text()
        files = [pins.reads] if pins.reads else input_files(survey, self.language)
        if survey.main and self.is_main_wanted:
            for cost, run in runs(problem, text, files, only_files=bool(pins.reads)):
                if not (pins.arguments and run.arguments):
                    yield cost, survey.main, replace(run, arguments=pins.arguments or run.arguments)
        for entry, snippet in self._readers if files and not survey.main else ():
            for cost, run in runs(problem, text, files, only_files=True):
                yield cost + 0.5, entry, replace(run, snippet=snippet)
        if not pins.is_run:
            guesser = Guesser(problem, self.language, survey.routines)
            likeliest = sorted(self.entries, key=lambda entry: -self.clue(problem, entry))
            for entry in likeliest[:_MOST_ENTRIES]:
                extra = 0.5 * entry.private + 2 * bool(DEMONSTRATES.match(words_of(entry.name)))
                is_likely = is_named or any(self.clue(each, entry) for each in kin)
                calls = guesser.calls(entry, DEAREST if is_likely else _DEAREST_UNCLUED)
                yield from ((cost + extra, entry, call) for cost, call in calls)

    def candidates(self, problems: Sequence[Problem]) -> list[Candidate]:
        found: list[Candidate] = []
        by_inputs: dict[str, list[tuple[float, Routine, Way]]] = {}
        for problem in problems:
            if (key := repr(problem.kinds) + dispensable(problem)) not in by_inputs:
                kin = [each for each in problems if each.kinds == problem.kinds]
                by_inputs[key] = list(self._ways(problem, kin, len(problems) == 1))
            for cost, entry, way in by_inputs[key]:
                doubt = (PLAIN + 0.1, 0.3, 0)[self.clue(problem, entry)] if problems[1:] else 0
                is_table = problem.is_scored and not has_rows(problem)
                if is_table and doubt > 1 and "gap" not in way.gives:
                    continue  # its scores could only be guessed, which takes long
                if dispensable(problem) not in {"", *way.gives} and not self._does_without(
                    problem, entry, doubt
                ):
                    continue
                found += self._variants(Candidate(cost + doubt, problem, entry, way))
        return sorted(found, key=lambda candidate: candidate.cost)

    def _does_without(self, problem: Problem, entry: Routine, doubt: float) -> bool:
        """Whether a dispensable input may be left out. A built-in k is never guessed from the
        answers, since a wrong limit would pass for another k."""
        if dispensable(problem) == "k":
            is_fixed = any(each.partition("=")[0].strip() == "k" for each in self.pins.fix)
            return is_fixed or bool(mismatches_in(entry.name))
        return doubt < PLAIN

    def _variants(self, plain: Candidate) -> Iterator[Candidate]:
        """With and without a `$` at the end, and in either letter case."""
        problem = plain.problem
        styles = [style_of(problem), *(each.style for each in style_of(problem).weaker)]
        words = {each.word for style in styles for group in style.groups for each in group}
        endings = ["", *(words & {TERMINATED, BARE} if "text" in problem.inputs else ())]
        if not (self._may_want_end or self.pins.answer):
            endings = [each for each in endings if each != TERMINATED]  # or it would excuse a bug
        if self.pins.answer:
            pinned = {word.strip() for word in self.pins.answer.split(",")}
            endings = [next((each for each in endings if each in pinned), "")]
        for ending in endings:
            for letters in [DNA] if problem.alphabet else self._letters:
                extra = 0.2 * (letters != DNA) + (ending != endings[0]) * (
                    0.1 if len(problem.inputs) == 1 else 2
                )
                yield replace(plain, cost=plain.cost + extra, ending=ending, letters=letters)
