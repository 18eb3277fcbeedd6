"""What the report's first screen says."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from conformance.checking.judge import FAILING

Row = dict[str, Any]


@dataclass(frozen=True)
class Summary:
    checks: Counter[str]
    failing: list[Row]
    known: list[str]
    """Targets whose only failures are known."""
    bounds: Counter[str]
    exceeding: list[Row]
    commits: int
    regressions: list[Row]
    fastest: list[Row]


def _fastest(rankings: list[Row], checks: list[Row]) -> list[Row]:
    """Of each problem's largest job. Being right on that one input is not enough."""
    exact = {
        (r["problem"], r["target"])
        for r in checks
        if r["verdict"] == "pass" and not (r["grade"] or (r.get("fit") or {}).get("weaker"))
    }
    best = {}
    for job in rankings:
        rows = [r for r in job["rows"] if r["rank"] and (r["problem"], r["target"]) in exact]
        if rows:
            best[job["problem"]] = job | min(rows, key=lambda row: row["rank"])
    return list(best.values())


def summarise(data: dict[str, Any]) -> Summary:
    checks, costs, history = data["results"], data["costs"], data["history"]
    return Summary(
        checks=Counter(row["verdict"] for row in checks),
        failing=[row for row in checks if row["verdict"] in FAILING],
        known=sorted({row["target"] for row in checks if row["verdict"] == "known"}),
        bounds=Counter(
            row["verdict"] for row in costs if row.get("bound") and not row.get("fitted")
        ),
        exceeding=[row for row in costs if row["verdict"] == "exceeds"],
        commits=len(history["commits"]),
        regressions=[s for s in history["steps"] if s["verdict"] not in ("improved", "fixed")][
            ::-1
        ],
        fastest=_fastest(data["rankings"], checks),
    )
