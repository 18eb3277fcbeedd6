"""From a user's file to a `Problem`. What is wrong with the file is said here, before any check."""

import re
from collections.abc import Callable, Collection
from functools import partial
from random import Random
from typing import Any

from conformance.spec.answers import brief, items_in
from conformance.spec.areas import traits_of
from conformance.spec.faults import Fault, Way
from conformance.spec.own import forms
from conformance.spec.own.inputs import SAMPLE, STEPS, Inputs
from conformance.spec.own.oracle import PATIENT, Oracle, shown, steps_for
from conformance.spec.own.process import Process
from conformance.spec.problem import (
    Answer,
    Case,
    Kind,
    MalformedError,
    OwnFile,
    Planted,
    Problem,
    TooCostlyError,
)
from conformance.spec.trial import Trial

_FEWEST = 20
"""Inputs below which a pass would mean little."""
_DRAWS = 1500
_CLOSED = "inputs that the strategy does not draw (the problem has no valid= to judge them by)"


class _Answers:
    """Right answers in canonical form, and the judge of others."""

    def __init__(self, oracle: Oracle, cases: list[Case]) -> None:
        self._oracle, self._notes = oracle, oracle.process.definition
        tagged = [each for case in cases for each in oracle.ask(case).value[:50]]
        self._unordered = self._notes["unordered"] or forms.is_bag(tagged)
        self.read = forms.reader_for(tagged, self._notes["unordered"])

    def every(self, case: Case) -> list[Answer]:
        reply = self._oracle.ask(case, patient=True)
        if not reply.value:
            raise TooCostlyError(reply.fault or "the input is not valid")
        try:
            return forms.in_order([self.read(forms.untagged(each)) for each in reply.value])
        except MalformedError as error:
            unlike = "its answer has a form that none of the strategy's inputs gives"
            raise TooCostlyError(f"{unlike}: {error}") from None

    def objection(self, case: Case) -> str | None:
        try:
            self.every(case)
        except TooCostlyError as error:
            return str(error)
        return None

    def judge(self, case: Case, got: Answer, expected: Answer) -> Fault | None:
        """`expected` may be a hint's wrong answer, which has no ties."""
        tolerance = self._notes["tolerance"]
        if forms.is_close(got, expected, tolerance):
            return None
        ties = self.every(case) if self._notes["ties"] else []
        if len(ties) < 2 or expected not in ties or ties[0] == ties[-1]:
            return forms.difference(got, expected, self._unordered)
        if any(forms.is_close(got, each, tolerance) for each in ties):
            return None
        return Fault(f"{brief(got)} is none of the right answers, {brief(ties)}", Way.DIFFERENT)


def _kinds(process: Process, sample: list[Case]) -> dict[str, Kind]:
    kinds = {}
    for name in sample[0]:
        possible = (Kind.STRING, Kind.STRINGS, Kind.INTEGER)
        kind = next((k for k in possible if all(k.admits(case[name]) for case in sample)), None)
        if kind is None:
            raise process.blame(f"the strategy gives {name} in more than one type")
        kinds[name] = kind
    if set(kinds.values()) <= {Kind.INTEGER}:
        raise process.blame("one input at least must be a string or a list of strings")
    return kinds


def _summary(function: str, doc: str) -> str:
    """The first paragraph, as it would follow "Returns"."""
    text = re.sub(r"^Returns? ", "", " ".join(doc.partition("\n\n")[0].split())).removesuffix(".")
    is_word = not text[1:2].isupper()
    return (text[:1].lower() + text[1:] if is_word else text) or f"what {function} gives"


def _habit(process: Process, name: str, tried: list[Case]) -> Callable[[Case, Answer], Answer]:
    def habit(case: Case, _: Answer) -> Answer:
        reply = process.ask("hint", name=name, case=case, most=steps_for(case))
        if reply.fault:
            raise TooCostlyError
        return forms.untagged(reply.value)

    faults = (process.ask("hint", name=name, case=case, most=PATIENT).fault for case in tried)
    if all(last := fault for fault in faults):
        raise process.blame(f"the hint {name!r}: {last}")
    return habit


def _refusal(oracle: Oracle, case: Case) -> str | None:
    """A user's input may lie beyond the strategy, and beyond what the function can afford."""
    reply = oracle.ask(case)
    if reply.costly:
        reply = oracle.process.ask("valid", case=case, most=PATIENT)
    if reply.value or reply.costly:
        return None
    return (
        f"the problem's function fails on it: {reply.fault}" if reply.fault else "it is not valid"
    )


def _require_sound(problem: Problem, process: Process, sample: list[Case]) -> None:
    for example in problem.worked:
        if fault := Trial(problem, example.case).fault(example.answer):
            where = f"on {shown(example.case)}, an example and the function disagree"
            raise process.blame(f"{where}. In the example, {fault}")
    rng = Random(0)
    cases = [*sample, *(problem.draw(rng) for _ in range(200))]
    core = [Trial(problem, case) for case in cases if not traits_of(problem, case)]
    if len({repr(trial.case) for trial in core}) < _FEWEST // 2:
        raise process.blame(
            "too few of the strategy's inputs are everyday ones, for the area core: with two or "
            "more symbols in each string, and two or more distinct strings in each list"
        )
    if not any(trial.fault(core[0].expected) for trial in core):
        raise process.blame(
            f"{brief(core[0].expected)} is right on every everyday input that is drawn, so a check "
            "would show nothing. The function must return its answer, and the strategy vary it"
        )


def _problem(file: OwnFile, process: Process, taken: Collection[str]) -> Problem:
    oracle, notes = Oracle(process), process.definition
    if len(sample := oracle.drawn(SAMPLE, 0, STEPS)) < _FEWEST:
        raise process.blame(
            f"only {len(sample)} of the strategy's inputs are distinct, valid and soon answered, "
            f"and a check needs {_FEWEST}"
        )
    worked = [Planted(case, forms.untagged(answer)) for case, answer in notes["examples"]]
    known = [*sample, *(example.case for example in worked)]
    kinds = _kinds(process, known)
    for example in worked:
        if not oracle.vouched(example.case, "an example").value:
            raise process.blame(f"the example {shown(example.case)} is not valid")
    inputs, answers = Inputs(oracle, kinds, sample), _Answers(oracle, known)
    families = list(map(inputs.family, notes["families"]))
    has_items = any(isinstance(answers.every(case)[0], list | dict) for case in sample)

    def solve(**case: Any) -> Answer:
        return answers.every(case)[0]

    name = "-".join(filter(None, notes["name"].lower().split("_"))) or "problem"
    problem = Problem(
        name=f"own-{name}" if name in taken else name,
        file=file,
        summary=_summary(notes["name"], notes["doc"]),
        inputs=kinds,
        objection=lambda case: inputs.objection(case) or answers.objection(case),
        refusal=partial(_refusal, oracle),
        caveat="" if inputs.is_open else _CLOSED,
        alphabet=inputs.extent.alphabet,
        is_large=inputs.extent.is_large,
        built_in=inputs.extent.single_symbols,
        oracle=solve,
        read=answers.read,
        judge=answers.judge,
        worked=worked,
        hard=inputs.hard,
        draw=inputs.draw,
        draws=_DRAWS if inputs.is_cheap else len(sample),
        strategy=inputs.from_strategy,
        series=[*inputs.series(), *families],
        families=families,
        habits={hint: _habit(process, hint, sample[-_FEWEST:]) for hint in notes["hints"]},
        more_sizes={"occ": items_in} if has_items else {},
    )
    _require_sound(problem, process, sample)
    return problem


def build(file: OwnFile, content: bytes, taken: Collection[str]) -> Problem:
    process = Process(file, content)
    try:
        return _problem(file, process, taken)
    except BaseException:
        process.close()
        raise
