"""From a target's name to what can be asked, by way of a fit where it needs one."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from conformance.errors import (
    LoadError,
    MisfitError,
    NoSuchFunctionError,
    OldPythonError,
    UsageError,
)
from conformance.spec.problem import Answer, Case, Problem
from conformance.spec.problems import all_problems
from conformance.spec.trial import Trial
from conformance.targets import target as plain
from conformance.targets.fits.candidates import Source
from conformance.targets.fits.domain import Domain, fixed_input
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.probes import probes
from conformance.targets.fits.reading import Reading
from conformance.targets.fits.search import Search
from conformance.targets.fits.ways import Call
from conformance.targets.languages import language_of
from conformance.targets.languages.command import Command
from conformance.targets.languages.language import Language, Purpose
from conformance.targets.languages.python import Python
from conformance.targets.naming import existing_file, file_and_entry, is_registered_name
from conformance.targets.session import Session
from conformance.targets.target import Target

_TRIAL_SECONDS = 0.2

Fitted = tuple[Problem, Target]


def _refusal(name: str, as_it_is: LoadError | None, fitted: LoadError) -> LoadError:
    """The one error to show, from those of a target as it is and with a fit."""
    if as_it_is and name.startswith("cmd:"):
        return LoadError(f"{as_it_is}\nAs a program that reads one case: {fitted}")
    if isinstance(fitted, MisfitError):
        return type(fitted)(
            f"{as_it_is}\nWith a fit: {fitted}" if as_it_is else f"{name}: {fitted}"
        )
    if as_it_is and not isinstance(fitted, OldPythonError):
        return as_it_is
    return type(fitted)(f"{name} does not load: {fitted}")


def probe_answers(problem: Problem, target: Target) -> list[Answer]:
    with Session(problem, target) as session:
        cases = map(session.problem.adapt, probes(problem))
        return [session.ask(e, _TRIAL_SECONDS).answer for e in cases if isinstance(e, dict)]


@dataclass(frozen=True)
class Resolver:
    python: str | None = None
    pins: Pins = Pins()  # noqa: RUF009
    purpose: Purpose = Purpose.CHECK
    memory: int = 2048

    def resolve(self, problem: Problem | None, name: str, known_as: str = "") -> list[Fitted]:
        """One target for each entry that fits. With no problem, each comes with its own.

        `known_as` is the user's name for it, if `name` is that of a copy.
        """
        known_as, failure = known_as or name, None
        self.pins.require_sound(problem)
        if problem and not self.needs_search(name):
            target = replace(plain.resolve(problem, name, self.python), name=known_as)
            if target.implementation and self.pins.needs_fit:
                raise UsageError(f"{name} is registered, and needs no --call, --stdin or --answer")
            try:
                if target.implementation or self._works_as_it_is(problem, target):
                    return [(problem, self._confined(problem, target))]
            except NoSuchFunctionError:
                raise
            except LoadError as error:
                failure = error
        try:
            return self._fitted(problem, name, known_as)
        except LoadError as error:
            raise _refusal(known_as, failure, error) from None

    def one(self, problem: Problem, name: str, known_as: str = "") -> Target:
        """For a command that has no use for several."""
        first, *others = (target for _, target in self.resolve(problem, name, known_as))
        if others:
            names = ", ".join(each.name for each in (first, *others))
            raise LoadError(f"several entries of {known_as or name} fit. Name one of them: {names}")
        return first

    def all(self, problem: Problem, names: Sequence[str]) -> list[Target]:
        """The named targets, or with no name every registered one."""
        if not names:
            plain.require_registered(problem)
            return plain.resolve_all(problem, [])
        own = replace(self, pins=Pins())
        return [
            target
            for name in dict.fromkeys(names)
            for _, target in (own if is_registered_name(name) else self).resolve(problem, name)
        ]

    def flags_for(self, problem: Problem, target: Target, case: Case) -> list[str]:
        """Those of a fit under which a Python function is right on a case that it failed."""
        where = target.source.get("file") or target.source["module"]
        function = target.source["function"]
        with suppress(UsageError):
            [(_, fitted), *_] = self._fitted(problem, f"{where}:{function}", target.name)
            with Session(problem, fitted, self.memory) as session:
                trial, outcome = Trial(session.problem, case), session.ask(case, _TRIAL_SECONDS)
            if fitted.fit and outcome.answered and not trial.fault(outcome.answer):
                answer = str(fitted.fit.reading).removeprefix("returned,")
                return ["--answer", answer] if fitted.fit.reading != Reading() else fitted.flags[:2]
        return []

    def needs_search(self, name: str) -> bool:
        """Whether the name alone shows that the target must be fitted."""
        if is_registered_name(name):
            return False
        file, entry = file_and_entry(name)
        is_plain = not file or (bool(entry) and language_of(file) in (Python, None))
        return self.pins.needs_fit or not is_plain

    def _confined(self, problem: Problem, target: Target) -> Target:
        fixed = tuple(fixed_input(problem, each) for each in self.pins.fix)
        return replace(target, domain=Domain(fixed, where=self.pins.where))

    def _works_as_it_is(self, problem: Problem, target: Target) -> bool:
        """A program speaks the protocol, or a function takes the inputs and does not just print."""
        session = Session(problem, target, self.memory)
        try:
            if target.is_program:
                session.launch().end_input()
                session.start()
                return True
            outcomes = [session.ask(case, _TRIAL_SECONDS) for case in probes(problem)[:1]]
        except LoadError:
            if "protocol" in session.greeting or (target.is_program and session.greeting):
                return True  # it is told what is wrong with its greeting when it is checked
            raise
        finally:
            session.finish()
        return not any(each.answered and each.answer is None and each.output for each in outcomes)

    def _languages(self, name: str) -> Iterator[Language]:
        """The ways to see a target, best first. A Python script runs faster in our own runner."""
        file, entry = file_and_entry(name)
        if name.startswith("cmd:"):
            program, *rest = command = plain.program(name).command
            is_python = re.match(r"python(3[\d.]*)?$", os.path.basename(program))
            if is_python and len(rest) == 1 and language_of(rest[0]) is Python:
                yield Python(existing_file(rest[0]), program, "main")
            yield Command(Path.cwd() / os.path.basename(command[-1]), command=command)
        elif file:
            yield (language_of(file) or Python)(existing_file(file), self.python, entry)
        else:
            module, _, entry = name.rpartition(":")
            yield Python(Path.cwd() / module, self.python, entry, module)

    def _fitted(self, problem: Problem | None, name: str, known_as: str) -> list[Fitted]:
        *shortcuts, surest = self._languages(name)
        for language in shortcuts:
            with suppress(LoadError):
                return self._fitted_in(language, problem, known_as)
        return self._fitted_in(surest, problem, known_as)

    def _fitted_in(
        self, language: Language, problem: Problem | None, known_as: str
    ) -> list[Fitted]:
        source = Source(language, language.survey(), self.pins)
        search = Search(source, [problem] if problem else all_problems(), self.memory)
        found = search.targets(self.purpose)
        file, named = file_and_entry(known_as)[0], []
        for own, target in found:
            label = f"{file}:{target.fit.entry}" if found[1:] and file and target.fit else known_as
            named.append((own, self._in_process(own, replace(target, name=label), language)))
        return named

    def _in_process(self, problem: Problem, target: Target, language: Language) -> Target:
        """A Python function that needs no fit is measured as any other, with all our meters."""
        fit = target.fit
        if self.purpose is Purpose.CHECK or type(language) is not Python or not fit:
            return target
        if not (fit.entry and isinstance(fit.way, Call)) or fit.reading != Reading():
            return target
        where = getattr(language, "module", "") or language.path
        direct = plain.resolve(problem, f"{where}:{fit.entry}", self.python)
        direct = replace(direct, name=target.name, domain=target.domain)
        with suppress(LoadError):
            if probe_answers(problem, direct) == probe_answers(problem, target):
                return direct
        return target
