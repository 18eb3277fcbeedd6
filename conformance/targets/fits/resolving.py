"""From a target's name to what can be asked, by way of a fit where it needs one."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from conformance.errors import LoadError, MisfitError, NoSuchFunctionError, UsageError
from conformance.spec.problem import Case, Problem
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
        known_as = known_as or name
        if problem is None and self.pins != Pins(alphabet=self.pins.alphabet):
            raise UsageError("name the problem too, since the flags speak of its inputs")
        if self.pins.call and self.pins.is_run:
            raise UsageError(
                "--call is for a function, and --stdin, --args and --opens for a program"
            )
        if problem and self.pins.answer:
            Reading.parsed(problem, self.pins.answer)
        failure = None
        if problem and not self.needs_search(name):
            target = replace(plain.resolve(problem, name, self.python), name=known_as)
            if target.implementation and self.pins.needs_fit:
                raise UsageError(
                    f"{name} is registered, so it needs no --call, --stdin or --answer"
                )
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
            if failure and name.startswith("cmd:"):
                raise LoadError(f"{failure}\nAs a program that reads one case: {error}") from None
            is_vain = isinstance(error, MisfitError)
            if failure and not is_vain and "Python 2" not in str(error):
                raise failure from None
            lead = (
                f"{failure}\n"
                if failure
                else f"{known_as}{': ' if is_vain else ' does not load: '}"
            )
            raise type(error)(f"{lead}{error}") from None

    def one(self, problem: Problem, name: str) -> Target:
        """For a command that has no use for several."""
        first, *others = (target for _, target in self.resolve(problem, name))
        if others:
            names = ", ".join(each.name for each in (first, *others))
            raise UsageError(f"several entries of {name} fit. Name one of them: {names}")
        return first

    def all(self, problem: Problem, names: Sequence[str]) -> list[Target]:
        """The named targets, or with no name every registered one."""
        if not names:
            return plain.resolve_all(problem, [])
        own = replace(self, pins=Pins())
        return [
            target
            for name in dict.fromkeys(names)
            for _, target in (own if is_registered_name(name) else self).resolve(problem, name)
        ]

    def flags_for(self, problem: Problem, target: Target, case: Case) -> list[str]:
        """Those of a fit under which a Python function is right on a case that it failed."""
        where, function = (
            target.source.get("file") or target.source["module"],
            target.source["function"],
        )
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

    def _language(self, problem: Problem | None, name: str) -> Language:
        if name.startswith("cmd:"):
            command = plain.program(name).command
            if (
                len(command) == 2
                and language_of(command[1]) is Python
                and re.match(r"python[\d.]*$", os.path.basename(command[0]))
            ):
                return Python(existing_file(command[1]), command[0], "main")
            return Command(Path.cwd() / os.path.basename(command[-1]), command=command)
        file, entry = file_and_entry(name)
        if not file:
            module, _, entry = name.rpartition(":")
            return Python(Path.cwd() / module, self.python, entry, module)
        return (language_of(file) or Python)(existing_file(file), self.python, entry)

    def _fitted(self, problem: Problem | None, name: str, known_as: str) -> list[Fitted]:
        language = self._language(problem, name)
        source = Source(language, language.survey(), self.pins)
        search = Search(source, [problem] if problem else all_problems(), self.memory)
        found = search.targets(self.purpose)
        file = file_and_entry(known_as)[0]
        named = [
            (
                own,
                replace(
                    target, name=f"{file}:{target.fit.entry}" if found[1:] and file else known_as
                ),
            )
            for own, target in found
            if target.fit
        ]
        return [(own, self._in_process(own, target, language)) for own, target in named]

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
        try:
            with Session(problem, direct) as one, Session(problem, target) as other:
                cases = [one.problem.adapt(case) for case in probes(problem)]
                answers = [
                    [
                        session.ask(case, _TRIAL_SECONDS).answer
                        for case in cases
                        if isinstance(case, dict)
                    ]
                    for session in (one, other)
                ]
        except LoadError:
            return target
        return direct if answers[0] == answers[1] else target
