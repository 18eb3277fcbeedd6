"""Everything that the report measures, as one JSON document."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

from algorithms.reductions import TEXT_INDEX
from asv_benchmarks.families import families_of
from conformance.checking.check import check
from conformance.checking.known import shipped
from conformance.checking.settings import Settings
from conformance.output.document import document
from conformance.spec.areas import Area
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.target import Target
from reports.measure.claims import claims
from reports.measure.comparison.job import Budget
from reports.measure.comparison.ranking import compare
from reports.measure.complexity.verdict import Question, complexity
from reports.measure.fitted import moved_in
from reports.measure.history.store import load_history
from reports.measure.report.examples import example_rows, reproductions
from reports.measure.report.jobs import RankingJob, jobs_of
from reports.measure.report.recent import Recent, measure_recent
from reports.measure.report.tasks import Parts, Progress, Row, Task, joined, run_all
from reports.measure.studies import all_studies
from reports.measure.trust import has_known_defects

Chosen = Sequence[tuple[Problem, Sequence[Target]]]
Guarded = Mapping[str, Target]
"""By name, the builds to check in place of those that are timed."""

_BY_TARGET = "results", "reproductions", "costs"
_BY_PROBLEM = "rankings", "examples"


@dataclass(frozen=True)
class Depth:
    check: float
    reduced_check: float
    """The effort for an implementation that is checked more deeply on its own problem."""
    patience: float
    """The share of a check's usual time."""
    cost: float
    ranking: Budget


QUICK = Depth(0.1, 0.02, 0.5, 0.2, Budget(seconds=1.5, runs=3, triage=True, rationed=True))
FULL = Depth(1.0, 1.0, 1.0, 1.0, Budget(seconds=20.0, runs=7, triage=True))


def is_own(target: Target) -> bool:
    """Whether it was written for this problem, or this is the first that it serves."""
    return not target.implementation or target.implementation.via in ((), (TEXT_INDEX,))


def _rivals(targets: Sequence[Target], origin: str) -> list[Target]:
    """The problem's own. If none has this origin, then also those that have, one problem away."""
    own = list(filter(is_own, targets))
    near = [t for t in targets if t.implementation and len(t.implementation.via) == 1]
    is_lacking = all(each.origin != origin for each in own)
    return own + [each for each in near if is_lacking and each.origin == origin]


@dataclass(frozen=True)
class Run:
    """A user's target always gets the default effort, or more."""

    full: bool
    seed: int
    guarded: Guarded

    def _depth(self, target: Target) -> Depth:
        return FULL if self.full or target.origin == "user" else QUICK

    def _settings(self, target: Target) -> Settings:
        depth = self._depth(target)
        effort = depth.check if is_own(target) else depth.reduced_check
        settings = Settings(self.seed, effort, patience=depth.patience)
        if self.full or is_own(target) or has_known_defects(target):
            return settings
        return replace(settings, without=frozenset([Area.LARGE]))  # its own problem has those

    def _checked(self, name: str, targets: Sequence[Target]) -> Parts:
        problem, results, reproduced = problem_named(name), [], []
        for target in (self.guarded.get(each.name, each) for each in targets):
            result = check(problem, target, self._settings(target))
            results.append(result.to_json())
            reproduced += reproductions(problem, target, result)
        return {"results": results, "reproductions": reproduced}

    def _costed(self, name: str, targets: Sequence[Target]) -> Parts:
        problem = problem_named(name)
        asked = ((each, Question(effort=self._depth(each).cost)) for each in targets)
        return {"costs": [row for pair in asked for row in complexity(problem, *pair)]}

    def _ranked(self, name: str, targets: Sequence[Target], job: RankingJob) -> Parts:
        problem, case, title = problem_named(name), job.make(), job.title
        if (moved := moved_in(problem, targets, case)) != case:
            title += ", in your targets' domain"
        budget = (FULL if self.full else QUICK).ranking
        rows = compare(problem, targets, moved, budget, label=title)
        return {"rankings": [{"problem": name, "title": title, "rows": rows}]}

    def _studied(self, name: str) -> Parts:
        """It calls our code in this process. If that is broken, the checks show how."""
        [study] = [study for study in all_studies() if study.name == name]
        try:
            return {"studies": [{"name": name, "rows": list(study.measure(self.full))}]}
        except Exception as error:
            return {"studies": [{"name": name, "rows": [], "error": str(error) or repr(error)}]}

    def _task(
        self, work: Callable[..., Parts], name: str, targets: Sequence[Target], *more: RankingJob
    ) -> Task:
        facts = [self.full, self.seed, work.__name__, name, [each.name for each in targets]]
        facts += [job.title for job in more]
        is_ours = all(each.implementation for each in targets)
        return Task(partial(work, name, targets, *more), facts if is_ours else None)

    def _batches(self, targets: Sequence[Target]) -> list[list[Target]]:
        """Targets in one task share their inputs, which are much of a quick run's work."""
        batches: dict[object, list[Target]] = {}
        for target in targets:
            is_alone = self.full or target.origin == "user"
            batches.setdefault(target.name if is_alone else is_own(target), []).append(target)
        return list(batches.values())

    def studies(self, chosen: Chosen) -> Iterator[Task]:
        problems = {p.name for p, targets in chosen if any(t.implementation for t in targets)}
        for study in all_studies():
            if study.problem in problems:
                yield Task(partial(self._studied, study.name), [self.full, study.name])
        yield Task(_claimed, ["claims"])

    def checks(self, chosen: Chosen) -> Iterator[Task]:
        for problem, targets in chosen:
            yield Task(partial(_worked, problem.name), ["examples", problem.name])
            for batch in self._batches(targets):
                yield self._task(self._checked, problem.name, batch)

    def costs(self, chosen: Chosen) -> Iterator[Task]:
        for problem, targets in chosen:
            for batch in self._batches(_rivals(targets, "textbook")):
                if families_of(problem.name):
                    yield self._task(self._costed, problem.name, batch)

    def _ranking_jobs(self, chosen: Chosen) -> Iterator[Task]:
        for problem, targets in chosen:
            usual = targets if self.full else _rivals(targets, "compiled")
            for job in jobs_of(problem.name):
                spared = ("textbook",) if job.is_for_native and not self.full else ()
                if entrants := [each for each in usual if each.origin not in spared]:
                    yield self._task(self._ranked, problem.name, entrants, job)

    def rankings(self, chosen: Chosen) -> list[Task]:
        """A full run gives each the whole machine. A quick one gives them one core, in a row."""
        jobs = list(self._ranking_jobs(chosen))
        return [replace(job, is_timed=True) for job in jobs] if self.full else [joined(jobs)]


def _claimed() -> Parts:
    return {"claims": claims()}


def _worked(problem: str) -> Parts:
    return {"examples": list(example_rows(problem_named(problem)))}


def _known(chosen: Chosen) -> list[Row]:
    """The defects of these targets, also on the more general problems that they serve through."""
    pairs = {
        (name, target.name)
        for problem, targets in chosen
        for target in targets
        if target.implementation
        for name in (problem.name, *target.implementation.via)
    }
    return [asdict(entry) for entry in shipped() if (entry.problem, entry.target) in pairs]


def _remarked(recent: Recent) -> Parts:
    return {"remarks": [{"text": text} for text in measure_recent(recent)]}


def whole_report(
    chosen: Chosen, run: Run, recent: Recent, progress: Progress, tell: Callable[[str], None]
) -> Row:
    """The checks come first, since they compile what the others run, and the short tasks last.

    The commits are stored as history, and so need no facts.
    """
    commits = Task(partial(_remarked, recent), None)
    tasks = [*run.checks(chosen), *run.rankings(chosen), commits]
    tasks += [*run.studies(chosen), *run.costs(chosen)]
    parts = run_all(tasks, progress, tell)
    return document("report", parts["results"], run.seed) | {
        **{name: parts[name] for name in ("studies", "claims", *_BY_TARGET[1:], *_BY_PROBLEM)},
        "full": run.full,
        "known": _known(chosen),
        "history": load_history(),
        "remarks": [row["text"] for row in parts["remarks"]],
    }


def with_targets(
    saved: Row,
    added: Chosen,
    ranked: Chosen,
    run: Run,
    progress: Progress,
    tell: Callable[[str], None],
) -> Row:
    """A saved report with more targets. Their problems are ranked again, since times must be
    taken side by side."""
    tasks = [*run.checks(added), *run.costs(added), *run.rankings(ranked)]
    fresh = run_all(tasks, progress, tell)
    fresh["results"] = document("report", fresh["results"], run.seed)["results"]
    merged = dict(saved)
    for part in (*_BY_TARGET, *_BY_PROBLEM):
        replaced = {(row["problem"], row.get("target")) for row in fresh[part]}
        kept = [row for row in saved[part] if (row["problem"], row.get("target")) not in replaced]
        merged[part] = kept + fresh[part]
    return merged
