"""The stored history as asv results, under the names of the asv suites, for `asv publish`."""

import json
import math
import platform
import re
from contextlib import suppress
from os.path import relpath
from pathlib import Path
from shlex import quote
from tempfile import TemporaryDirectory
from typing import Any

from asv.benchmarks import Benchmarks
from asv.machine import Machine
from asv.results import Results
from asv.runner import BenchmarkResult

from asv_benchmarks.workloads import is_current, suite_name, version_of, workloads_of
from conformance.checking.judge import FAILING
from conformance.storage import write_atomically
from reports.measure.history.asv_runs import OURS
from reports.measure.history.git import Commit, Repository
from reports.measure.history.store import Record, Store
from reports.measure.history.verdicts import Cost


def _benchmark(record: Record, meter: Cost) -> dict[str, Any]:
    problem, version = record["problem"], record["suite"].split()[0]
    method = "time_call" if meter is Cost.SECONDS else f"track_{meter}"
    return {
        "name": f"suites.{suite_name(record['problem'], record['target'])}.{method}",
        "type": method.partition("_")[0],
        "unit": "bytes" if meter is Cost.MEMORY else meter,
        "code": "",
        "param_names": ["family"],
        "params": [[repr(each.name) for each in workloads_of(record["problem"])]],
        "version": version_of(problem)
        if is_current(problem, version, record["readings"])
        else version,
    }


def _values(record: Record, meter: Cost) -> list[float | None]:
    """For asv, None is a failure and NaN a skip."""
    readings = (record["readings"].get(each.name, {}) for each in workloads_of(record["problem"]))
    return [None if r.get("status") in FAILING else r.get(meter, math.nan) for r in readings]


def _results(
    commit: Commit, records: list[Record], machine: str, benchmarks: dict[str, Any]
) -> Results:
    """The commit's results. Their benchmarks are added to `benchmarks`."""
    params = {"machine": machine, "runner": OURS}
    results = Results(params, {}, commit.hash, commit.time * 1000, "", OURS, {})
    for record in records:
        for meter in Cost:
            if meter is Cost.SECONDS or any(meter in each for each in record["readings"].values()):
                benchmark, values = _benchmark(record, meter), _values(record, meter)
                benchmarks[benchmark["name"]], nothing = benchmark, [None] * len(values)
                results.add_result(
                    benchmark, BenchmarkResult(values, nothing, nothing, 0, "", None)
                )
    return results


def _home(repository: Repository) -> tuple[Path, str]:
    """The folder of results, and the command that publishes them. They are kept from asv's own,
    where `asv run NEW` would take each of our commits for done."""
    root = repository.root
    config = repository.private_folder / "asv/asv.conf.json"
    settings = {"version": 1, "project": root.name, "repo": str(root), "branches": ["HEAD"]}
    write_atomically(config, json.dumps(settings, indent=1))
    return config.with_name("results"), f"asv publish --config {quote(relpath(config))}"


def export(repository: Repository, last: Commit) -> str:
    """Write the stored commits that lead to `last`, and return the command that publishes them."""
    folder, command = _home(repository)
    machine = re.sub(r"[^\w.-]", "_", platform.node()) or "machine"
    if not (description := folder / machine / "machine.json").exists():
        write_atomically(
            description, json.dumps({"machine": machine, "version": Machine.api_version})
        )
    for stray in (repository.root / ".asv/results").glob(f"*/*-{OURS}.json"):  # of earlier releases
        write_atomically(folder / machine / stray.name, stray.read_bytes())
        stray.unlink()
    benchmarks: dict[str, Any] = {}
    with TemporaryDirectory() as scratch:  # asv writes in place, which an interruption would cut
        for commit, records in Store(repository).along(repository.line(last.hash)):
            _results(commit, records, machine, benchmarks).save(scratch)
        for file in Path(scratch).glob("*/*.json"):
            write_atomically(folder / machine / file.name, file.read_bytes())
    listing, listed = Path(Benchmarks.get_benchmark_file_path(folder)), {}
    with suppress(OSError, ValueError):
        listed = json.loads(listing.read_bytes())
    for name, benchmark in benchmarks.items():
        if listed.get(name, {}).get("version") != benchmark["version"]:
            listed[name] = benchmark
    write_atomically(listing, json.dumps(listed | {"version": Benchmarks.api_version}))
    return command
