"""A comparison's rows as cells for the terminal, as Markdown and as CSV."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from conformance.checking.judge import Verdict
from conformance.output.exports import inert
from reports.render.fit_notes import fit_note
from reports.render.markdown import escaped, grid

Rows = Sequence[Mapping[str, Any]]

NOISE_BYTES = 2**19
"""The kernel counts resident memory in batches of pages, so less is noise."""
_ESTIMATES = "Estimates come from smaller jobs, and are rough. Name a target to run it anyway."


def duration(seconds: float) -> str:
    for unit, size in (("µs", 1e-6), ("ms", 1e-3)):
        if seconds < 999.5 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def megabytes(size: int) -> str:
    return f"{size / 2**20:,.1f} MB" if size >= NOISE_BYTES else "<0.5 MB"


def is_estimated(row: Mapping[str, Any]) -> bool:
    """Whether it was spared the run. Rows that were stored may lack the field."""
    return row.get("estimated_seconds") is not None


def _verdict(row: Mapping[str, Any]) -> str:
    is_foreseen = is_estimated(row) and row["verdict"] == Verdict.TIMEOUT
    return "too slow" if is_foreseen else str(row["verdict"])


def _spread(row: Mapping[str, Any]) -> str:
    if row["runs"] < 2:
        return "one run" if row["runs"] else ""
    return f"{duration(row['min_seconds'])} to {duration(row['max_seconds'])}"


def cells(rows: Rows) -> tuple[list[str], list[list[str]]]:
    """The header and the lines, without columns that are empty throughout."""

    def column(key: str, show: Callable[[Any], str] = str) -> list[str]:
        return ["" if row[key] is None else show(row[key]) for row in rows]

    columns = {
        "rank": column("rank"),
        "target": column("target"),
        "origin": column("origin"),
        "verdict": [_verdict(row) for row in rows],
        "median": column("seconds", duration),
        "ratio": column("ratio", lambda ratio: f"{ratio:,.2f}" if ratio < 100 else f"{ratio:,.0f}"),
        "spread": [_spread(row) for row in rows],
        "cpu": column("cpu_seconds", duration),
        "build": column("build_seconds", duration),
        "query": column("query_seconds", duration),
        "memory": column("peak_bytes", megabytes),
        "verified": column("verified_by"),
        "note": column("note", lambda note: note if len(note) <= 160 else note[:157] + "..."),
    }
    shown = {name: values for name, values in columns.items() if any(values)}
    return list(shown), [list(line) for line in zip(*shown.values())]


def as_markdown(rows: Rows) -> str:
    notes = "".join(f"- {escaped(note)}\n" for note in footnotes(rows))
    return "\n".join(filter(None, [f"{escaped(title(rows))}\n", grid(*cells(rows)), notes]))


def footnotes(rows: Rows, estimates: bool = True) -> list[str]:
    """One for each fitted target, and one on estimates. A weaker answer is in the table already."""
    notes = ((row["target"], fit_note({**row, "weaker": None})) for row in rows)
    fits = [f"{target}: {note}" for target, note in notes if note]
    return fits + [_ESTIMATES] * (estimates and any(map(is_estimated, rows)))


def title(rows: Rows) -> str:
    first = rows[0]
    threads = f"{first['threads']} thread{'s' * (first['threads'] > 1)}"
    return f"{first['problem']}: " + ", ".join(filter(None, (first["job"], threads)))


def as_csv(rows: Rows) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows(map(inert, row.values()) for row in rows)
    return stream.getvalue()
