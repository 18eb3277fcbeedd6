"""What to tell the user about code that did not fit: what was tried, and what to try next."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from textwrap import shorten

from conformance.spec.answers import brief
from conformance.spec.problem import Kind, Problem
from conformance.spec.problems import all_problems
from conformance.spec.trial import Trial
from conformance.targets.fits.bench import Tried
from conformance.targets.fits.candidates import Source
from conformance.targets.fits.choosing import Chooser
from conformance.targets.fits.layouts import reads_stdin
from conformance.targets.fits.match import PLAIN, Candidate, Match
from conformance.targets.fits.names import DEMONSTRATES, suggests, words_of
from conformance.targets.fits.reading import Origin
from conformance.targets.fits.ways import Call
from conformance.targets.languages.language import Runner
from conformance.targets.languages.signatures import Role, Routine
from conformance.targets.outcome import Outcome

_SHOWN = 4


def _given(outcome: Outcome) -> list[str]:
    """Each thing that an answered call gave, in words."""
    verbs = {Origin.RETURNED: "returned", Origin.PRINTED: "printed", Origin.WRITTEN: "wrote"}
    return [
        f"{verb} {brief(value) if origin is Origin.RETURNED else shorten(repr(value), 100)}"
        for origin, verb in verbs.items()
        if (value := outcome.answer.get(origin)) not in (None, "", {})
    ]


def _came_back(outcome: Outcome) -> str:
    if not outcome.answered:
        frames = [line.strip() for line in outcome.traceback.splitlines() if line[:4].strip()]
        place = frames[-1:] or outcome.output.strip().splitlines()[-1:]
        return shorten(" ".join([outcome.message, *(f"({each})" for each in place)]), 240)
    return " and ".join(_given(outcome)) or "returned nothing, and printed nothing"


def _signature(routine: Routine) -> str:
    return f"{routine.label}({', '.join(each.name for each in routine.parameters)})"


def _nearest(source: Source, tried: Sequence[Tried]) -> list[Tried]:
    """The likeliest try of each entry. One that gave something stands before one that did not."""

    def distance(each: Tried) -> float:
        candidate, _, outcome = each
        gave = outcome.answered and bool(_given(outcome))
        return (
            candidate.cost
            - (1.5 if isinstance(candidate.way, Call) else 0.15) * gave
            - source.clue(candidate.problem, candidate.entry) / 4
        )

    first: dict[str, Tried] = {}
    for each in sorted(tried, key=distance):
        first.setdefault(each[0].entry.label, each)
    return list(first.values())[:_SHOWN]


def _takes_the_inputs(routine: Routine, problem: Problem) -> bool:
    return {each.name for each in routine.parameters} == set(problem.inputs)


def is_mute(source: Source, tried: Sequence[Tried]) -> bool:
    """Whether no other way of calling could help."""
    if not tried:
        return not source.language.text().strip()
    return not any(outcome.answered and _given(outcome) for *_, outcome in tried) and any(
        _takes_the_inputs(candidate.entry, candidate.problem)
        and candidate.entry.role is Role.FUNCTION
        and not outcome.answered
        for candidate, _, outcome in tried
    )


def misfit(
    source: Source,
    problems: Sequence[Problem],
    tried: Sequence[Tried],
    runner: Runner,
    notes: Sequence[str],
    rival: Callable[[Candidate], Problem | None],
) -> str:
    language, nearest, is_named = source.language, _nearest(source, tried), len(problems) == 1
    lines = [f"found no way to put {problems[0].name if is_named else 'any problem'} to it"]
    for candidate, case, outcome in nearest:
        given = ", ".join(f"{name}={value!r}" for name, value in case.items())
        right = brief(Trial(candidate.problem, case).expected)
        lines += [
            f"  tried     {shlex.join(candidate.way.flags(language))}",
            f"              with {given}, whose {candidate.problem.name} answer is {right}",
            f"              {'it ' * outcome.answered}{_came_back(outcome)}",
        ]
    if not nearest:
        routines = ", ".join(map(_signature, source.entries[:12]))
        lines.append(
            f"  found     {routines or 'no function, and no program that reads its input'}"
        )
        lines += [f"  compiler  {shorten(why, 240)}" for why in [*runner.rejected.values()][:1]]
    lines += [f"  note      {note}" for note in notes[:_SHOWN]]
    for candidate, _, _ in nearest if is_named else ():
        if other := rival(candidate):
            return "\n".join([*lines, f"  hint      {candidate.entry.label} solves {other.name}"])
    if not (is_named or nearest):
        return "\n".join([*lines, "  next      name the problem. `stringcheck list` shows them"])
    problem = nearest[0][0].problem if nearest else problems[0]
    entry = max(
        source.entries,
        key=lambda each: source.clue(problem, each) + len(each.parameters) / 4,
        default=Routine("solve"),
    )
    inputs = [name for name, kind in problem.inputs.items() if kind is not Kind.NAMES]
    flags = ["--call", language.invoked(entry, "it" * (entry.role is Role.METHOD), inputs)]
    flags = nearest[0][0].way.flags(language) if nearest else flags
    advice = (
        "edit and add" if is_named else f"name the problem, say {problem.name}, or edit and add"
    )
    return "\n".join([*lines, f"  next      {advice}: {shlex.join(flags)} --answer ..."])


def passed_over(
    matches: Sequence[Match], chosen: Sequence[Match], chooser: Chooser
) -> tuple[tuple[str, ...], list[str]]:
    """Entries that look like solutions and gave no right answers, and notes on all that was not
    checked, lest a pass seem to cover it."""
    labels, problems = {each.entry.label for each in chosen}, {each.problem for each in chosen}
    others = [each for each in matches if each.entry.label not in labels and not each.entry.last]
    called = set().union(*(chooser.reached_from(each.entry) for each in chosen))
    inner = dict.fromkeys(e.entry.label for e in others if e.share == 1 and e.entry.name in called)
    strange = dict.fromkeys(
        each.entry.label
        for each in others
        if each.formed and each.cost <= PLAIN and each.problem in problems
        if each.entry.label not in inner and isinstance(each.candidate.way, Call)
        if not (each.reading.weaker or chooser.is_helper(each.entry))
        if suggests(each.problem.name, each.entry.name)
        or not any(suggests(p.name, each.entry.name) for p in all_problems())
        if not chooser.rival(each.candidate)
    )
    answering = {each.entry.label for each in matches if each.formed}
    source, asked = chooser.source, problems if chooser.is_named else all_problems()
    strange |= dict.fromkeys(
        each.label
        for each in source.entries
        if each.parameters and each.role in (Role.FUNCTION, Role.METHOD) and not each.private
        if each.label not in labels | inner.keys()
        and not (source.pins.needs_fit or chooser.is_helper(each))
        if any(source.clue(p, replace(each, owner="")) == 2 for p in asked)
        or (
            chooser.is_named
            and not DEMONSTRATES.match(words_of(each.name))
            and _takes_the_inputs(each, *problems)
            and each.label not in answering
        )
        if not any(
            f"{each.name}(" in " ".join(one.candidate.way.flags(source.language)) for one in chosen
        )
    )
    notes = [f"not checked, since no call gave right answers: {', '.join(strange)}"] * bool(strange)
    survey, text = chooser.source.survey, chooser.source.language.text()
    is_program = (
        survey.main and chooser.source.is_main_wanted and (survey.opened or reads_stdin(text))
    )
    if is_program and all(
        each.entry.name and isinstance(each.candidate.way, Call) for each in chosen
    ):
        notes.append("its main program was not checked, since no usual layout gave right answers")
    if inner:
        notes.append(f"taken for a helper, and not checked by itself: {', '.join(inner)}")
    return tuple(strange), notes
