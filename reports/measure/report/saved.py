"""The report's data on disk: one JSON document, and a CSV file for each table in it."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from conformance.errors import UsageError
from conformance.output.document import FORMAT
from conformance.output.exports import inert
from conformance.storage import write_atomically

RESULTS = "results.json"
_LARGEST = 2**29
_PARTS = {
    **dict.fromkeys(("results", "costs", "studies", "rankings", "claims", "known"), list),
    **dict.fromkeys(("history", "versions", "machine"), dict),
}
_LATER_PARTS = "examples", "reproductions", "remarks"
"""Lists that a report of this format may lack."""


def load(folder: Path) -> dict[str, Any]:
    path = folder / RESULTS
    try:
        if path.stat().st_size > _LARGEST:
            raise UsageError(f"{path} is larger than {_LARGEST >> 20} MB")
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}. Make a report first") from None
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path} is not JSON: {error}") from None
    if isinstance(data, dict) and data.get("format", FORMAT) != FORMAT:
        raise UsageError(f"{path} has format {data['format']!r}, and this version reads {FORMAT}")
    if not isinstance(data, dict) or any(type(data.get(k)) is not t for k, t in _PARTS.items()):
        raise UsageError(f"{path} does not hold the results of a report")
    return data | {name: [] for name in _LATER_PARTS if name not in data}


def require_own(folder: Path) -> None:
    """A new report replaces an old one, and nothing else."""
    for name, mark in ((RESULTS, b'"command": "report"'), ("index.html", b"stringcheck report")):
        with suppress(OSError), (folder / name).open("rb") as stream:
            if mark not in stream.read(1000):
                raise UsageError(f"{folder / name} is not part of a report; choose another --out")


def _cell(value: Any) -> Any:
    return inert(json.dumps(value) if isinstance(value, list | dict) else value)


def _tables(data: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    bounds = [{k: v for k, v in row.items() if k != "curves"} for row in data["costs"]]
    points = [
        {key: row[key] for key in ("problem", "target", "aspect")}
        | {key: curve[key] for key in ("family", "growth", "meter")}
        | point
        for row in data["costs"]
        for curve in row["curves"]
        for point in curve["points"]
    ]
    return {
        "conformance": data["results"],
        "examples": data["reproductions"],
        "bounds": bounds,
        "costs": points,
        "rankings": [row for job in data["rankings"] for row in job["rows"]],
        "claims": data["claims"],
        "history": data["history"]["rows"],
    }


def save(data: dict[str, Any], folder: Path) -> None:
    write_atomically(folder / RESULTS, json.dumps(data) + "\n")


def write_tables(data: dict[str, Any], folder: Path, studies: dict[str, Any]) -> list[str]:
    """The names of the files that hold data."""
    tables = {f"{name}.csv": rows for name, rows in (_tables(data) | studies).items() if rows}
    for name, rows in tables.items():
        table = pd.DataFrame(
            [{inert(key): _cell(value) for key, value in row.items()} for row in rows]
        )
        write_atomically(folder / name, table.to_csv(index=False))
    return [RESULTS, *tables]
