"""What a plain `asv run` of our suites has measured, as rows of the history."""

import math
import re
from ast import literal_eval
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from asv.benchmarks import Benchmarks
from asv.results import Results, iter_results_paths
from asv.util import UserError, load_json

from conformance.checking.judge import Verdict
from conformance.errors import UsageError
from reports.measure.history.recipes import own_config, settings_in
from reports.measure.history.verdicts import Cost

OURS = "stringcheck"
"""The name of the environment under which we export results."""
_NAME = re.compile(r"suites\.(\w+?)__(\w+)\.(\w+)")
_METERS = {"time_call": Cost.SECONDS, "peakmem_call": Cost.MEMORY}
_METERS |= {f"track_{meter}": meter for meter in Cost}
_DAMAGED = UserError, UsageError, OSError, ValueError, KeyError, TypeError, IndexError, SyntaxError

Row = dict[str, Any]


def _rows(results: Any, benchmarks: dict[str, Any], label: str) -> Iterator[Row]:
    rows: dict[tuple[str, ...], Row] = {}
    for key in sorted(results.get_result_keys(benchmarks)):
        if not (parts := _NAME.fullmatch(key)) or parts[3] not in _METERS:
            continue
        problem, target = (part.replace("_", "-") for part in parts.groups()[:2])
        params = results.get_result_params(key)
        for family, value in zip(
            map(literal_eval, params[0]), results.get_result_value(key, params)
        ):
            if value is not None and math.isnan(value):  # asv's mark for a skip
                continue
            who = {"problem": problem, "target": f"{target} ({label})", "origin": "asv"}
            blank = {"family": family, "status": Verdict.PASS} | dict.fromkeys(map(str, Cost))
            row = rows.setdefault((problem, target, family), who | blank)
            row |= {"status": Verdict.ERROR} if value is None else {_METERS[parts[3]].value: value}
    yield from rows.values()


def rows_by_commit(root: Path) -> dict[str, list[Row]]:
    """Each machine and environment has lines of its own. Damaged files are passed over."""
    runs: list[tuple[str, Any]] = []
    benchmarks = {}
    with suppress(*_DAMAGED):
        if config := own_config(root, root):
            folder = config.parent / settings_in(config)["results_dir"]
            benchmarks = load_json(
                Benchmarks.get_benchmark_file_path(folder), Benchmarks.api_version
            )
            for place, name, machine in sorted(iter_results_paths(folder)):
                with suppress(*_DAMAGED):
                    if not name.endswith(f"-{OURS}.json"):
                        runs.append((machine, Results.load(str(Path(place, name)), machine)))
    setups = sorted({(machine, results.env_name) for machine, results in runs})
    found: dict[str, list[Row]] = {}
    for machine, results in runs:
        number = setups.index((machine, results.env_name)) + 1
        label = f"asv {number}, {machine}" if setups[1:] else "asv"
        with suppress(*_DAMAGED):
            if rows := list(_rows(results, benchmarks, label)):
                found.setdefault(results.commit_hash, []).extend(rows)
    return found
