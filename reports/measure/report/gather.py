"""Everything that the report measures, as one JSON document."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from algorithms.reductions import TEXT_INDEX
from asv_benchmarks.families import families_of
from conformance.checking.check import check
from conformance.checking.known import shipped
from conformance.checking.settings import Settings
from conformance.grading.pool import in_parallel
from conformance.output.document import document
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.target import Target
from reports.measure.claims import claims
from reports.measure.comparison.job import Budget
from reports.measure.comparison.ranking import compare
from reports.measure.complexity.verdict import Question, complexity
from reports.measure.fitted import moved_in
from reports.measure.history.store import load_history
from reports.measure.report.jobs import jobs_of
from reports.measure.studies import all_studies

Row = dict[str, Any]
Progress = Callable[[str, int], AbstractContextManager[Callable[[], None]]]
Chosen = Sequence[tuple[Problem, Sequence[Target]]]
Guarded = Mapping[str, Target]
"""By name, the builds to check in place of those that are timed."""
Task = tuple[str, Callable[[], list[Row]]]


@dataclass(frozen=True)
class Depth:
    check: float
    reduced_check: float
    """The effort for an implementation that is checked more deeply on its own problem."""
    cost: float
    ranking: Budget


QUICK = Depth(0.1, 0.02, 0.2, Budget(seconds=1.0, runs=3))
FULL = Depth(1.0, 1.0, 1.0, Budget(seconds=20.0, runs=7))


def is_own(target: Target) -> bool:
    """Whether it was written for this problem, or this is the first that it serves."""
    return not target.implementation or target.implementation.via in ((), (TEXT_INDEX,))


def _checked(problem: str, target: Target, settings: Settings) -> list[Row]:
    return [check(problem_named(problem), target, settings).to_json()]


def _costed(problem: str, target: Target, effort: float) -> list[Row]:
    return list(complexity(problem_named(problem), target, Question(effort=effort)))


def _studied(name: str, full: bool) -> list[Row]:
    [study] = [study for study in all_studies() if study.name == name]
    return [{"name": name, "rows": list(study.measure(full))}]


def _run(task: Task) -> tuple[str, list[Row]]:
    return task[0], task[1]()


def _tasks(chosen: Chosen, guarded: Guarded, full: bool, seed: int) -> Iterator[Task]:
    """The long ones first. A user's target always gets the default effort, or more."""
    depth = FULL if full else QUICK
    complete = {
        problem.name for problem, targets in chosen if any(t.implementation for t in targets)
    }
    for study in all_studies():
        if study.problem in complete:
            yield "studies", partial(_studied, study.name, full)
    for problem, targets in chosen:
        for target in targets:
            own = FULL if target.origin == "user" else depth
            settings = Settings(seed, own.check if is_own(target) else own.reduced_check)
            yield (
                "results",
                partial(_checked, problem.name, guarded.get(target.name, target), settings),
            )
        for target in filter(is_own, targets if families_of(problem.name) else ()):
            effort = (FULL if target.origin == "user" else depth).cost
            yield "costs", partial(_costed, problem.name, target, effort)


def rankings(chosen: Chosen, full: bool, progress: Progress) -> Iterator[Row]:
    """One job at a time, with nothing else running."""
    jobs = [
        (problem, job) for problem, targets in chosen for job in jobs_of(problem, targets, full)
    ]
    budget = (FULL if full else QUICK).ranking
    with progress("ranking", len(jobs)) as advance:
        for problem, (title, case, targets) in jobs:
            ranked = [target for target in targets if full or is_own(target)]
            if (moved := moved_in(problem, ranked, case)) != case:
                title += ", in your targets' domain"
            rows = compare(problem, ranked, moved, budget, label=title)
            yield {"problem": problem.name, "title": title, "rows": rows}
            advance()


def measure(chosen: Chosen, guarded: Guarded, full: bool, seed: int, progress: Progress) -> Row:
    """All but the claims, and the rankings, which need a quiet machine."""
    parts: dict[str, list[Row]] = {"results": [], "costs": [], "studies": []}
    tasks = list(_tasks(chosen, guarded, full, seed))
    with progress("checking and measuring", len(tasks)) as advance:
        for part, rows in in_parallel(_run, tasks, advance=advance):
            parts[part] += rows
    return document("report", parts.pop("results"), seed) | parts | {"full": full}


def whole_report(
    chosen: Chosen, guarded: Guarded, full: bool, seed: int, progress: Progress
) -> Row:
    history = load_history()
    data = measure(chosen, guarded, full, seed, progress)
    pairs = {(row["problem"], row["target"]) for row in data["results"]}
    return data | {
        "rankings": list(rankings(chosen, full, progress)),
        "claims": claims(),
        "known": [asdict(entry) for entry in shipped() if (entry.problem, entry.target) in pairs],
        "history": history,
    }


def with_targets(
    saved: Row, added: Chosen, ranked: Chosen, guarded: Guarded, progress: Progress
) -> Row:
    """A saved report with more targets. Their problems are ranked again, since times must be
    taken side by side."""
    fresh = measure(added, guarded, saved["full"], saved["seed"], progress)
    fresh["rankings"] = list(rankings(ranked, saved["full"], progress))
    merged = dict(saved)
    for part in ("results", "costs", "rankings"):
        replaced = {(row["problem"], row.get("target")) for row in fresh[part]}
        kept = [row for row in saved[part] if (row["problem"], row.get("target")) not in replaced]
        merged[part] = kept + fresh[part]
    return merged
