"""`stringcheck history`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit

from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import AnyProblem, Json, Python
from stringcheck.commands.regress import Jobs, Tracked, show_changes
from stringcheck.exits import FINDING, INCONCLUSIVE, WELL

if TYPE_CHECKING:
    from reports.measure.history.walk import Visit

_RECENT = 20


def _show(visit: "Visit", baseline: bool) -> list[dict[str, Any]]:
    """Print what a commit changed, and return it as results."""
    from conformance.checking.judge import FAILING, Verdict
    from conformance.output.describe import printable
    from reports.measure.history.changes import Change, Shift
    from stringcheck.terminal import out

    if visit.error or not visit.records:
        out.print(printable(visit.error or f"{visit.commit}: nothing to measure"))
        return []
    work = f"measured {visit.measured} of {len(visit.records)}"
    out.print(printable(f"{visit.commit}: {'already stored' if visit.stored else work}"))
    results = []
    for record in visit.records:
        who = {name: record[name] for name in ("problem", "target", "origin")}
        changes = [Change(**each) for each in record["changes"] if each["verdict"] != Shift.NEW]
        if baseline:
            changes = [Change(Verdict.KNOWN, message=record["error"])] if record["error"] else []
            changes += [
                Change(Verdict.KNOWN, family, message=f"{reading['status']}: {reading['message']}")
                for family, reading in record["readings"].items()
                if reading["status"] in FAILING
            ]
        show_changes(f"at {visit.commit.hash[:8]}, {who['problem']} {who['target']}", changes)
        results += [who | vars(change) | {"commit": visit.commit.hash} for change in changes]
    return results


@with_fit_flags
def command(
    span: Annotated[
        str | None,
        Argument(
            metavar="[RANGE]",
            help=f"BASE..HEAD, or a commit with all before it. Default: the last {_RECENT}.",
            show_default=False,
        ),
    ] = None,
    problem: AnyProblem = None,
    targets: Tracked = None,
    python: Python = None,
    jobs: Jobs = None,
    json: Json = None,
    *,
    fit: FitFlags,
) -> None:
    """Measure the commits that are not yet stored, and name the commit of each step in cost."""
    from asv_benchmarks.workloads import TEXT_INDEX
    from conformance.checking.judge import Verdict
    from conformance.output.describe import printable
    from conformance.output.document import write_results
    from conformance.spec.problems import all_problems
    from conformance.targets.naming import is_registered_name
    from reports.measure.history.asv_results import export
    from reports.measure.history.changes import FINDINGS
    from reports.measure.history.versions import selected
    from reports.measure.history.walk import Walk
    from reports.render.fit_notes import fit_note
    from stringcheck.destinations import require_outputs
    from stringcheck.terminal import err, out, progress

    names = {TEXT_INDEX, *(each.name for each in all_problems())}
    if span and problem not in names and (span in names or not is_registered_name(problem or "")):
        span, problem, targets = None, span, [*filter(None, [problem]), *(targets or [])]
    require_outputs([json], targets)
    with selected(problem, targets or [], python, fit.pins) as selection:
        repository = selection.repository
        commits = repository.line(span) if span else repository.line("HEAD", _RECENT)
        cut_short = [] if ".." in (span or "") else repository.depth_remarks()
        for remark in repository.remarks() + cut_short:
            err.print(printable(f"note: {remark}"))
        walk, visits, results = Walk(selection, jobs), [], []
        for i, commit in enumerate(commits, 1):
            with progress(f"commit {i} of {len(commits)}", None) as advance:
                visits.append((walk.start if i == 1 else walk.visit)(commit, advance))
            results += _show(visits[-1], baseline=i == 1 or visits[-1].is_first)
        if all(visit.error for visit in visits):
            raise UsageError(visits[-1].error)
        selection.require_found(walk.found, "these commits")
    records = [record for visit in visits for record in visit.records]
    if records and all(record["error"] for record in records):
        raise UsageError(records[-1]["error"])
    for name, said in {
        each["target"]: note for each in records if (note := fit_note(each))
    }.items():
        out.print(printable(f"{name}: {said}"))
    if json:
        write_results(json, "history", results, 0, python)
    blamed = dict.fromkeys(r["commit"][:8] for r in results if r["verdict"] in FINDINGS)
    out.print(f"\nWorse at: {', '.join(blamed)}" if blamed else "\nNo regression was found.")
    publish = export(repository, commits[-1])
    out.print(printable(f"For plots, run `stringcheck report` or `{publish}`."))
    statuses = {each["status"] for record in records for each in record["readings"].values()}
    raise Exit(FINDING if blamed else WELL if Verdict.PASS in statuses else INCONCLUSIVE)
