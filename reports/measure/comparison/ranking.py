"""The comparison itself: warm up, verify, time in turns, and rank."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from statistics import median
from typing import Any

from asv_benchmarks.family import Symbols
from conformance.checking.judge import Verdict
from conformance.grading.pool import cores
from conformance.spec.problem import Case, Problem
from conformance.targets.target import Target
from reports.measure.comparison.entrant import Entrant
from reports.measure.comparison.job import Budget, Job
from reports.measure.comparison.standing import Standing, Unranked
from reports.measure.comparison.triage import admitted, ration
from reports.measure.comparison.verify import Verifier
from reports.measure.families import UNTAKEN_SYMBOLS, chosen_families, in_capitals
from reports.measure.fitted import fit_fields, moved_in
from reports.measure.trust import has_known_defects

Row = dict[str, Any]

_TIMED = (Verdict.PASS, Unranked.SUBOPTIMAL, Unranked.UNVERIFIED)
_FAULTS = (Verdict.WRONG, Verdict.ERROR, Verdict.CRASH)
_FIGURES = (
    *("seconds", "min_seconds", "max_seconds", "cpu_seconds"),
    *("build_seconds", "query_seconds", "peak_bytes"),
)


def _figures(entrant: Entrant) -> Row:
    readings = entrant.readings
    times = [each["seconds"] for each in readings]
    figures = {"seconds": median(times), "min_seconds": min(times), "max_seconds": max(times)}
    if readings[0]["cpu"] is not None:
        figures["cpu_seconds"] = median(each["cpu"] for each in readings)
    if readings[0]["build"] is not None:
        figures["build_seconds"] = median(each["build"] for each in readings)
        figures["query_seconds"] = median(each["seconds"] - each["build"] for each in readings)
    return figures | {"peak_bytes": entrant.peak, "runs": len(times)}


def _row(entrant: Entrant, standing: Standing, label: str) -> Row:
    target, passed = entrant.target, standing.verdict is Verdict.PASS
    known = has_known_defects(target)
    problem = entrant.job.problem
    surplus = problem.surplus(entrant.answers[0][0]) if passed else ""
    fit, estimate = fit_fields(problem, target), standing.estimate
    notes = [
        "" if passed else standing.detail.strip().partition("\n")[0],
        "it seems to remember answers, so each run had a new process" * entrant.remembers,
        f"it gives only {fit['weaker']}" * bool(fit["weaker"]),
        f"it also builds {surplus}" * bool(surplus),
        "it has known defects" * (known and standing.verdict is not Verdict.SKIPPED),
    ]
    return {
        "problem": problem.name,
        "job": label,
        "target": target.name,
        "origin": target.origin,
        "verdict": standing.verdict,
        "rank": None,
        "ratio": None,
        **dict.fromkeys(_FIGURES),
        "runs": 0,
        **(_figures(entrant) if standing.verdict in _TIMED else {}),
        "threads": entrant.budget.threads,
        "symbols": entrant.job.size,
        "verified_by": standing.detail if passed else None,
        "known_defects": known,
        "note": "; ".join(filter(None, notes)),
        **fit,
        "estimated_seconds": estimate and estimate.seconds,
        "estimated_from_symbols": estimate and estimate.symbols,
    }


def _ranked(rows: list[Row]) -> list[Row]:
    rows.sort(
        key=lambda row: (
            row["verdict"] is not Verdict.PASS,
            row["verdict"] is Verdict.SKIPPED and not row["estimated_seconds"],
            row["seconds"] is None,
            row["seconds"] or row["estimated_seconds"] or 0,
        )
    )
    for rank, row in enumerate(rows, 1):
        if row["verdict"] is Verdict.PASS:
            row |= {"rank": rank, "ratio": row["seconds"] / max(rows[0]["seconds"], 1e-9)}
    return rows


def _load(entrants: list[Entrant]) -> None:
    """On every core, since nothing is timed yet."""
    for i, entrant in enumerate(entrants):
        for soon in entrants[i : i + cores() + 1]:
            soon.launch()
        entrant.load()
    libraries = [each for each in entrants if each.target.origin == "library"]
    with ThreadPoolExecutor(cores()) as threads:  # an adapter imports at its first call
        list(threads.map(Entrant.call_once, libraries))


def _could_witness(entrant: Entrant) -> bool:
    """One that was left out only to save time is still called if an answer needs it."""
    stopped = entrant.stopped
    return bool(stopped and stopped.estimate and stopped.verdict is Verdict.SKIPPED)


def compare(
    problem: Problem,
    targets: Sequence[Target],
    cases: Case | Sequence[Case],
    budget: Budget | None = None,
    label: str = "",
    heuristic: bool = False,
    advance: Callable[[], None] = lambda: None,
) -> list[Row]:
    """One row a target, the fastest verified one first. A run solves all the cases.

    `advance` is called `len(targets) * (budget.runs + 1)` times.
    """
    job, budget = Job(problem, [cases] if isinstance(cases, dict) else cases), budget or Budget()
    entrants = [Entrant(job, target, budget) for target in targets]
    with ExitStack() as stack:
        for entrant in entrants:
            stack.callback(entrant.close)
        # A user's mistake should not wait for the rest, which load while the oracle works.
        _load([entrant for entrant in entrants if entrant.target.origin == "user"])
        registered = [entrant for entrant in entrants if entrant.target.origin != "user"]
        for entrant in registered:
            entrant.launch()
        verifier = Verifier(job, budget, heuristic)
        _load(registered)

        def take_turn(entrant: Entrant, run: Callable[[], None]) -> None:
            known = len(entrant.answers)
            if entrant.wants_more:
                run()
            if len(entrant.answers) > known and (
                fault := verifier.submit(entrant.target, entrant.answers)
            ):
                entrant.stop(Verdict.WRONG, fault)
            advance()

        for entrant in admitted(entrants, budget) if budget.triage else entrants:
            take_turn(entrant, entrant.warm_up)
        if budget.rationed:
            ration(entrants, budget)
        for turn in range(1, budget.runs + 1):
            shift = turn % max(len(entrants), 1)  # so that none always runs first
            for entrant in entrants[shift:] + entrants[:shift]:
                take_turn(entrant, entrant.sample)
    verifier.settle([entrant.target for entrant in entrants if not _could_witness(entrant)])
    return _ranked([_row(e, e.stopped or verifier.standing(e.target), label) for e in entrants])


def excused(
    problem: Problem,
    family: str,
    targets: Sequence[Target],
    case: Case,
    budget: Budget,
    rows: list[Row],
    heuristic: bool,
) -> list[Row]:
    """The rows of a family's case, with each target skipped that fails for its symbols alone."""
    failed = {row["target"] for row in rows if row["verdict"] in _FAULTS}
    if not failed or chosen_families(problem, [family])[0].symbols is Symbols.USUAL:
        return rows
    suspects = [target for target in targets if target.name in failed]
    plain = moved_in(problem, suspects, in_capitals(problem, case))
    once = replace(budget, runs=1, triage=False, rationed=False)
    again = compare(problem, suspects, plain, once, heuristic=heuristic)
    cleared = {row["target"] for row in again if row["verdict"] in _TIMED}
    skipped = {"verdict": Verdict.SKIPPED, "note": UNTAKEN_SYMBOLS}
    return _ranked([row | skipped if row["target"] in cleared else row for row in rows])
