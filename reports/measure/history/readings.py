"""Reading the cost of one version on every workload."""

from typing import Any

from asv_benchmarks import phases
from asv_benchmarks.workloads import Workload, workloads_of
from conformance.checking.judge import Verdict
from conformance.errors import UsageError
from conformance.targets.session import Probe
from reports.measure.families import UNTAKEN_SYMBOLS, lacks_the_symbols
from reports.measure.history.examiner import VersionExaminer
from reports.measure.history.verdicts import Cost

_SLOWEST_COUNTED = 0.25  # counting slows a call some twenty times
_MOST_TIMEOUTS = 2

Reading = dict[str, Any]
"""As it is stored: a `Verdict` as `status`, and a `message`. After a pass, also each `Cost` that
could be measured."""


def counts(examiner: VersionExaminer, workload: Workload) -> dict[str, int]:
    """A count is left out where the target fails under its meter."""

    def read(meter: str) -> Any:
        outcome = examiner.call(workload, meter, limit=4 * examiner.settings.timeout)
        return outcome.reading if examiner.judged(workload, outcome).passed else None

    if not examiner.has_counts:
        return {}
    found: dict[str, int] = {} if (steps := read("steps")) is None else {Cost.STEPS: steps}
    if examiner.version.origin in ("textbook", "user") and (symbols := read("symbols")):
        found |= {
            Cost.COMPARISONS: symbols["comparisons"],
            Cost.READS: sum(symbols["reads"].values()),
        }
    return found


def _other_counts(examiner: VersionExaminer, workload: Workload) -> dict[str, int]:
    """Instructions for native code, and for Python the peak of what it allocates."""
    meter, count = Cost.INSTRUCTIONS, None
    if examiner.is_native:
        count = examiner.instructions(workload)
    elif examiner.has_counts:
        meter, count = Cost.MEMORY, examiner.call(workload, Cost.MEMORY).reading
    return {meter: count} if count else {}


def _reading(examiner: VersionExaminer, workload: Workload, before: Reading) -> Reading:
    """A call gets more time where it was slow `before`."""
    limit = max(examiner.settings.timeout, 5 * before.get(Cost.SECONDS, 0))
    trial = examiner.trial(workload)
    if outside := examiner.problem.outside(trial.case):
        return {"status": Verdict.SKIPPED, "message": outside}
    if not examiner.admits(trial):
        trait = min(trial.traits.intersection(examiner.left_out))
        return {"status": Verdict.SKIPPED, "message": f"it does not support {trait} inputs"}
    for meter in ("once", "seconds"):  # the first call imports and compiles
        attempt = examiner.judged(workload, examiner.call(workload, meter, limit=limit))
        took_them = before.get("status") is Verdict.PASS
        if not took_them and lacks_the_symbols(examiner, workload.family, attempt):
            return {"status": Verdict.SKIPPED, "message": UNTAKEN_SYMBOLS}
        if not attempt.passed:
            examiner.failures[workload.name] = attempt
            return {"status": attempt.verdict, "message": attempt.reason}
    seconds = attempt.outcome.reading
    counted = {}
    if seconds < _SLOWEST_COUNTED:
        counted = counts(examiner, workload) | _other_counts(examiner, workload)
    return {"status": Verdict.PASS, "message": "", Cost.SECONDS: seconds, **counted}


def require_committed_code(examiner: VersionExaminer) -> None:
    """An editable install would serve the same files to every commit, and hide any change."""
    version = examiner.version
    if version.resolver and examiner.has_counts:
        tree = version.checkout.repository.root
        probe = Probe(phases.__file__, "files_under", {"folder": str(tree)})
        files = examiner.session.ask({}, examiner.settings.timeout, probe).reading or ()
        if strays := [path for path in files if not path.startswith(f"{version.checkout.top}/")]:
            raise UsageError(
                f"{version.target.name} imports {strays[0]} from the working tree, not from the "
                "commit. Put the folder that it is imported from in PYTHONPATH"
            )


def readings(examiner: VersionExaminer, before: dict[str, Reading]) -> dict[str, Reading]:
    """By workload."""
    found: dict[str, Reading] = {}
    for workload in workloads_of(examiner.version.problem):
        if sum(each["status"] is Verdict.TIMEOUT for each in found.values()) == _MOST_TIMEOUTS:
            break
        found[workload.name] = _reading(examiner, workload, before.get(workload.name, {}))
    require_committed_code(examiner)
    return found
