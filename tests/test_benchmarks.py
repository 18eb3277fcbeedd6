"""The asv and pytest-benchmark suites."""

import math
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from asv_runner.discovery import get_benchmark_from_name
from repositories import ROOT

from algorithms import registry
from asv_benchmarks import suites
from asv_benchmarks.checked import CheckedCall, WrongAnswerError
from asv_benchmarks.workloads import suite_name, workloads_of

METHODS = ["track_comparisons", "track_reads", "track_steps", "time_call", "peakmem_call"]
KMP = registry.lookup("exact-match", "kmp")


@pytest.fixture
def run(monkeypatch):
    """Run KMP's benchmark on XXXXY as asv does, at a commit with the given registry."""
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))

    def run(method, *entries):
        monkeypatch.setattr(registry, "entries", lambda: entries)
        index = [each.name for each in workloads_of("exact-match")].index("xxxxy")
        name = f"suites.exact_match__kmp.{method}-{index}"
        benchmark = get_benchmark_from_name(str(ROOT / "asv_benchmarks"), name)
        if benchmark.do_setup():
            return math.nan
        result = benchmark.do_run()
        benchmark.do_teardown()
        return result

    return run


def test_every_entry_with_families_has_a_suite_of_its_own():
    tracked = [entry for entry in registry.entries() if workloads_of(entry.problem)]
    found = [getattr(suites, suite_name(entry.problem, entry.name)) for entry in tracked]
    assert [(s.problem, s.target) for s in found] == [(e.problem, e.name) for e in tracked]
    assert suite_name("bwt", "a/b.py:f") != suite_name("bwt", "a_b.py:f")


def test_a_result_follows_its_name_whatever_the_registry_holds(run):
    brute_force = registry.lookup("exact-match", "brute-force")
    assert run("track_comparisons", KMP, brute_force) == run("track_comparisons", brute_force, KMP)
    assert run("track_comparisons", replace(brute_force, name="kmp")) == (512 - 128 + 1) * 128
    assert math.isnan(run("track_comparisons", brute_force))


@pytest.mark.parametrize("method", METHODS)
def test_every_benchmark_checks_its_measured_answer(run, monkeypatch, method):
    assert run(method, KMP)
    answers = iter([[]])
    monkeypatch.setattr("algorithms.exact.kmp.search", lambda text, pattern: next(answers, [1]))
    with pytest.raises(WrongAnswerError):
        run(method, KMP)


AS_ASV_RUNS_IT = """
import sys
sys.path.insert(0, "site-packages")
sys.modules.update(dict.fromkeys(["psutil", "hypothesis", "rich", "typer", "pandas", "reports"]))
from asv_runner.discovery import disc_benchmarks, get_benchmark_from_name
benchmark = get_benchmark_from_name(sys.argv[1], "suites.exact_match__kmp.track_comparisons-0")
assert list(disc_benchmarks(sys.argv[1]))
benchmark.do_setup()
print(benchmark.do_run())
"""


def test_asv_takes_only_the_algorithms_from_the_measured_commit(tmp_path):
    """This commit's KMP is brute force, its spec is of no use, and most libraries are missing."""
    site = tmp_path / "site-packages"
    shutil.copytree(ROOT / "algorithms", site / "algorithms", ignore=lambda *_: ["__pycache__"])
    shutil.copy(site / "algorithms/exact/brute_force.py", site / "algorithms/exact/kmp.py")
    (site / "conformance").mkdir()
    (site / "conformance/__init__.py").touch()
    command = [sys.executable, "-c", AS_ASV_RUNS_IT, ROOT / "asv_benchmarks"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == f"{(512 - 128 + 1) * 128}\n", done.stderr


def test_the_pytest_benchmark_suite_runs():
    case = "benchmarks/test_speed.py::test_speed[exact-match-kmp-xxxxy]"
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", case]
    environment = {name: value for name, value in os.environ.items() if "XDIST" not in name}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (done.returncode, "benchmark 'exact-match: xxxxy'" in done.stdout) == (0, True), done


def test_an_answer_of_tuples_is_read_as_the_check_reads_it():
    call = CheckedCall("multi-match", "aho-corasick", "all-a")
    call.check(hits := call.run())
    with pytest.raises(WrongAnswerError, match="miss"):
        call.check(hits[1:])
