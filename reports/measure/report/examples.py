"""The worked examples as the report shows them: the usual slip, and who reproduces each."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from conformance.checking.examiner import Examiner
from conformance.checking.judge import Verdict, judge
from conformance.checking.results import Result
from conformance.spec.examples import worked_examples
from conformance.spec.problem import Answer, MalformedError, Planted, Problem
from conformance.spec.trial import Source, Trial
from conformance.targets.session import Session
from conformance.targets.target import Target
from reports.measure.comparison.standing import Unranked
from reports.measure.report.drawings import drawings_of

Row = dict[str, Any]


def _slips(problem: Problem, example: Planted) -> dict[str, Answer]:
    """The habits that go wrong on an example with an answer of the right shape, and that answer."""
    trial, slips = Trial(problem, example.case, planted=example.answer), {}
    for hint, habit in problem.habits.items():
        answer = habit(trial.case, trial.expected)
        try:
            if not callable(answer) and trial.fault(problem.read(answer)):
                slips[hint] = answer
        except MalformedError:
            continue
    return slips


def _drawn(problem: Problem, example: Planted) -> list[Row]:
    """They come from our own code. If that is broken, the checks show how."""
    try:
        return list(map(asdict, drawings_of(problem.name, example.case)))
    except Exception:
        return []


def example_rows(problem: Problem) -> Iterator[Row]:
    """An example's slip is the one that the fewest others expose: it is there to catch that one."""
    examples = worked_examples(problem)
    exposed, told = [_slips(problem, example) for example in examples], set()
    for example, slips in zip(examples, exposed):
        untold = (hint for hint in slips if hint not in told)
        hint = min(untold, key=lambda each: sum(each in other for other in exposed), default=None)
        told.add(hint)
        yield {
            "problem": problem.name,
            "input": example.case,
            "answer": example.answer,
            "slip": hint and {"cause": hint, "answer": slips[hint]},
            "drawings": _drawn(problem, example),
        }


def _verdict(examiner: Examiner, example: Planted) -> str:
    trial = Trial(examiner.problem, example.case, planted=example.answer)
    if examiner.problem.outside(trial.case) or not examiner.admits(trial):
        return Verdict.SKIPPED
    outcome = examiner.ask(trial)
    verdict = judge(trial, outcome, examiner.heuristic).verdict
    return (
        Unranked.SUBOPTIMAL if verdict is Verdict.PASS and judge(trial, outcome).failed else verdict
    )


def reproductions(problem: Problem, target: Target, checked: Result) -> list[Row]:
    """A target's verdict on each example. If it has passed them all in its check, none is run."""
    examples = worked_examples(problem)
    is_whole = checked.stages.get(Source.EXAMPLES) == len(examples) and not checked.fit
    verdicts: list[str] = [checked.verdict] * len(examples)
    if checked.verdict != Verdict.SKIPPED and (
        checked.verdict != Verdict.PASS or checked.grade or not is_whole
    ):
        with Session(problem, target) as session:
            examiner = Examiner(session)
            verdicts = [_verdict(examiner, example) for example in examples]
    return [
        {"problem": problem.name, "target": target.name, "input": example.case, "verdict": verdict}
        for example, verdict in zip(examples, verdicts)
    ]
