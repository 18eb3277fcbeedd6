"""What the report's front page says."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from algorithms.registry import implementations
from conformance.checking.judge import FAILING, Verdict
from reports.measure.history.verdicts import FINDINGS

Row = dict[str, Any]

SUSPECT = "suspect"
"""What is shown for a pass of code that fails a more general problem."""
_LEVEL = 1.1
"""Times that differ by less than this factor would change places on another run."""


@dataclass(frozen=True)
class Lead:
    """The fastest exact implementation that conforms, on one job."""

    job: str
    target: str
    seconds: float
    remarks: list[str]


@dataclass(frozen=True)
class Summary:
    checks: Counter[str]
    failing: list[Row]
    bounds: Counter[str]
    exceeding: list[Row]
    commits: int
    regressions: list[Row]
    fastest: dict[str, list[Lead]]
    """By problem, the smaller job first."""


def standings(data: Row) -> list[Row]:
    """The checks, each with its `standing`, and the general problems on which the same code is
    `faulty`. A shallow check of a special case may well miss such a defect."""
    is_faulty = {(entry["problem"], entry["target"]): True for entry in data["known"]}
    is_faulty |= {
        (row["problem"], row["target"]): row["verdict"] in (*FAILING, Verdict.KNOWN)
        for row in data["results"]
    }
    general = {
        (problem, entry.name): entry.via
        for problem in {row["problem"] for row in data["results"]}
        for entry in implementations(problem)
    }
    rows = []
    for row in data["results"]:
        via = general.get((row["problem"], row["target"]), ())
        faulty = [problem for problem in via if is_faulty.get((problem, row["target"]))]
        is_suspect = faulty and row["verdict"] == Verdict.PASS
        rows.append(row | {"faulty": faulty, "standing": SUSPECT if is_suspect else row["verdict"]})
    return rows


def _flaw(check: Row | None) -> str:
    """Why it is not named the fastest. Being right on one input is not enough."""
    if check is None or check["standing"] != Verdict.PASS:
        is_known = check and check["standing"] in (Verdict.KNOWN, SUSPECT)
        return "has known defects" if is_known else "does not conform"
    if check["grade"]:
        return "is a heuristic"
    return "gives a weaker answer" if (check.get("fit") or {}).get("weaker") else ""


def _leads(jobs: list[Row], checks: dict[str, Row]) -> Iterator[Lead]:
    for job in jobs:
        ranked = sorted((row for row in job["rows"] if row["rank"]), key=lambda row: row["rank"])
        if not (exact := [row for row in ranked if not _flaw(checks.get(row["target"]))]):
            continue
        best, first, remarks = exact[0], ranked[0], []
        for second in exact[1:2]:
            ratio = second["seconds"] / max(best["seconds"], 1e-9)
            is_level = ratio < _LEVEL or second["min_seconds"] <= best["max_seconds"]
            times = f"{ratio:.1f}" if ratio < 10 else f"{ratio:,.0f}"
            name = second["target"]
            remarks.append(f"level with {name}" if is_level else f"{name} takes {times}× as long")
        if first is not best:
            flaw = _flaw(checks.get(first["target"]))
            remarks.append(f"{first['target']} is faster, but {flaw}")
        yield Lead(job["title"], best["target"], best["seconds"], remarks)


def _fastest(rankings: list[Row], checks: list[Row]) -> dict[str, list[Lead]]:
    leads = {
        problem: list(
            _leads(
                [job for job in rankings if job["problem"] == problem],
                {row["target"]: row for row in checks if row["problem"] == problem},
            )
        )
        for problem in dict.fromkeys(job["problem"] for job in rankings)
    }
    return {problem: own for problem, own in leads.items() if own}


def gravest_steps(steps: list[Row]) -> list[Row]:
    """One for each commit and target, the latest first. A change moves many families and meters."""

    def gravity(step: Row) -> tuple[bool, bool, float]:
        factor = step["factor"] or 1
        return step["verdict"] in FINDINGS, step["verdict"] in FAILING, max(factor, 1 / factor)

    chosen = {(s["order"], s["problem"], s["target"]): s for s in sorted(steps, key=gravity)}
    return [chosen[key] for key in sorted(chosen, key=lambda key: (-key[0], key))]


def summarise(data: Row) -> Summary:
    checks, costs, history = standings(data), data["costs"], data["history"]
    return Summary(
        checks=Counter(row["standing"] for row in checks),
        failing=[row for row in checks if row["verdict"] in FAILING],
        bounds=Counter(
            row["verdict"] for row in costs if row.get("bound") and not row.get("fitted")
        ),
        exceeding=[row for row in costs if row["verdict"] == "exceeds"],
        commits=len(history["commits"]),
        regressions=[s for s in gravest_steps(history["steps"]) if s["verdict"] in FINDINGS],
        fastest=_fastest(data["rankings"], checks),
    )
