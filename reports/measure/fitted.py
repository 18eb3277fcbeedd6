"""What a measurement must know of a fitted target: its inputs, its warm-up and its clock."""

import shlex
import time
from collections.abc import Sequence
from typing import Any

from conformance.spec.problem import Case, Kind, Planted, Problem
from conformance.spec.trial import UNKNOWN, Trial
from conformance.spec.words import spelled_short
from conformance.targets.fits.reading import Origin
from conformance.targets.fits.styles import weaker_named
from conformance.targets.fits.ways import Run
from conformance.targets.languages.command import Command
from conformance.targets.languages.python import Python
from conformance.targets.session import Session
from conformance.targets.target import Target

_WARM_SECONDS = 0.4


def has_jit(target: Target) -> bool:
    return bool(target.link and target.link.language.has_jit)


def is_other_language(target: Target) -> bool:
    """Whether it is a `cmd:` program, or a source file that is no Python."""
    language = target.link and target.link.language
    is_python = isinstance(language, Python) and not isinstance(language, Command)
    return target.is_program and not is_python


def runs_afresh(target: Target) -> bool:
    """Whether each call starts from a clean state, and so leaves no trace in the runner."""
    return bool(target.fit and target.fit.way.is_afresh)


def prints(target: Target) -> bool:
    """Whether a measurement covers the writing of the answer as text."""
    fit = target.fit
    return target.is_foreign or bool(fit and fit.reading.origin in (Origin.PRINTED, Origin.WRITTEN))


def warm(session: Session, case: Case, limit: float, seconds: float = _WARM_SECONDS) -> None:
    """Repeat a call while a JIT compiles it. Other targets are left alone."""
    if not has_jit(session.target):
        return
    session.start()
    ends = time.monotonic() + seconds
    while session.ask(case, limit).answered and time.monotonic() < ends:
        pass


def trial_in(posed: Problem, case: Case, answer: Any = UNKNOWN) -> Trial:
    """The nearest trial in a narrowed problem. A known answer is kept if the case is."""
    made = posed.adapt(case if answer is UNKNOWN else Planted(case, answer))
    if isinstance(made, Planted):
        return Trial(posed, made.case, planted=made.answer)
    return Trial(posed, made)


def moved_in(problem: Problem, targets: Sequence[Target], case: Case) -> Case:
    """A case of ours, in the targets' domains. Where those differ, the first target has its way."""
    for target in reversed(targets):
        case = trial_in(target.domain.narrowed(problem), case).case
    return case


def _meaning(problem: Problem, case: Case) -> Case:
    """Without what makes no difference: the order of names, and scores that are never used."""
    meant = {name: value for name, value in case.items() if problem.uses(name, value)}
    meant |= {name: set(case[name]) for name in meant if problem.kinds[name] is Kind.NAMES}
    if matrix := meant.get("matrix"):
        used = problem.symbols(case)
        meant |= {"match": 0, "mismatch": 0, "matrix": [matrix[x][y] for x in used for y in used]}
    return meant


def respelled(posed: Problem, case: Case) -> Case:
    """The user's case as a narrowed problem writes it, if that is the same case."""
    moved = trial_in(posed, case).case
    return moved if moved != case and _meaning(posed, moved) == _meaning(posed, case) else case


def _time_covers(target: Target) -> str | None:
    if not (target.fit and target.link):
        return None
    if isinstance(target.fit.way, Run):
        return "a whole run, with its reading and printing"
    return (
        "the call" + " with its printing" * prints(target) + ", after a warm-up" * has_jit(target)
    )


def fit_fields(problem: Problem, target: Target) -> dict[str, str | None]:
    """How a target was fitted, for a row of results. Each is None where it does not apply."""
    alphabet, weaker = target.domain.alphabet, weaker_named(problem, target.domain.weaker)
    function = target.source.get("function", "")
    said = [
        f"the function {function}" * (bool(function) and not target.name.endswith(f":{function}")),
        shlex.join(target.flags),
        f"on the symbols {spelled_short(alphabet)}" if alphabet else "",
    ]
    return {
        "fitted_as": ", ".join(filter(None, said)) or None,
        "weaker": weaker.meaning if weaker else None,
        "time_covers": _time_covers(target),
    }
