"""`stringcheck history`."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit

from conformance.errors import UsageError, unknown
from stringcheck.commands.commit_flags import CommitFlags, Tracked, remark, with_commit_flags
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import AnyProblem
from stringcheck.exits import COULD_NOT, FINDING, INCONCLUSIVE, WELL

if TYPE_CHECKING:
    from reports.measure.history.walk import Visit
    from reports.render.change_lines import Account

EXAMPLES = """
# Follow one function through the recent commits
stringcheck history exact-match kmp.py:search
# Follow it through the commits since the tag v1.0
stringcheck history v1.0..HEAD exact-match kmp.py:search
"""
_RECENT = 20


def _heading(visit: "Visit") -> str:
    if visit.error or all(each["absent"] and not each["changes"] for each in visit.records):
        return visit.error or f"{visit.commit}: nothing to measure"
    work = f"measured {visit.measured} of {len(visit.records)}"
    return f"{visit.commit}: {'already stored' if visit.stored else work}"


def _accounts(visit: "Visit", baseline: bool) -> Iterator[tuple["Account", str]]:
    """Of the targets that a commit changed, each with the commit that it was compared with."""
    from conformance.checking.judge import FAILING, Verdict
    from reports.measure.history.verdicts import Change, Shift
    from reports.render.change_lines import Account

    for record in visit.records:
        who = {name: record[name] for name in ("problem", "target", "origin")}
        changes = [Change(**each) for each in record["changes"] if each["verdict"] != Shift.NEW]
        if baseline:
            is_broken = record["error"] and not record["absent"]
            changes = [Change(Verdict.KNOWN, message=record["error"])] if is_broken else []
            changes += [
                Change(Verdict.KNOWN, family, message=f"{reading['status']}: {reading['message']}")
                for family, reading in record["readings"].items()
                if reading["status"] in FAILING
            ]
        if changes:
            yield Account(who | {"commit": visit.commit.hash}, changes), record["against"]


@with_fit_flags
@with_commit_flags
def command(
    span: Annotated[
        str | None,
        Argument(
            metavar="[RANGE]",
            help="The commits to measure, as git names them: a range such as v1.0..HEAD, or one "
            f"commit for it and all before it. Default: the last {_RECENT}.",
        ),
    ] = None,
    problem: AnyProblem = None,
    targets: Tracked = None,
    *,
    flags: CommitFlags,
    fit: FitFlags,
) -> None:
    """Find the commits that made code slower, larger in memory or wrong.

    Run it in a git repository. It compares each commit with the one before. The measurements are
    kept in .git/stringcheck, so a later run measures only the new commits.
    """
    from asv_benchmarks.workloads import TEXT_INDEX
    from conformance.checking.judge import Verdict
    from conformance.spec.problems import all_problems
    from conformance.targets.naming import is_registered_name
    from reports.measure.history.asv_results import export
    from reports.measure.history.verdicts import FINDINGS
    from reports.measure.history.walk import Walk
    from reports.render.change_lines import as_markdown
    from reports.render.fit_notes import fit_note
    from stringcheck.terminal import out, progress

    names = {TEXT_INDEX, *(each.name for each in all_problems())}
    if span and problem not in names and (span in names or not is_registered_name(problem or "")):
        span, problem, targets = None, span, [*filter(None, [problem]), *(targets or [])]
    with flags.selected(problem, targets or [], fit) as selection:
        repository = selection.repository
        try:
            commits = repository.line(span) if span else repository.line("HEAD", _RECENT)
        except UsageError:
            if span and not problem and get_close_matches(span, names, cutoff=0.8):
                raise unknown("commit or problem", span, names) from None
            raise
        selection.among(commits)
        cut_short = [] if ".." in (span or "") else repository.depth_remarks()
        for each in selection.remarks(commits[0]) + cut_short:
            remark(f"note: {each}")
        walk, visits, accounts = Walk(selection, flags.jobs), [], []
        for i, commit in enumerate(commits, 1):
            with progress(f"commit {i} of {len(commits)}", None) as advance:
                visits.append(visit := (walk.start if i == 1 else walk.visit)(commit, advance))
            out.print(_heading(visit))
            for account, against in _accounts(visit, baseline=i == 1 or visit.is_first):
                accounts.append(flags.with_replay(account, selection, [against, commit.hash], fit))
                flags.show(accounts[-1])
        if all(visit.error for visit in visits):
            raise UsageError(visits[-1].error)
        selection.require_found(walk.found, "these commits")
    records = [record for visit in visits for record in visit.records]
    if records and all(record["error"] for record in records):
        raise UsageError(records[-1]["error"])
    said = {
        each["target"]: (fit_note(each), each.get("note")) for each in records if each["readings"]
    }
    notes = [f"{name}: {note}" for name in said for note in said[name] if note]
    for note in notes:
        out.print(note)
    blamed = dict.fromkeys(o.who["commit"][:8] for o in accounts if o.worst.verdict in FINDINGS)
    unbuilt = [visit for visit in visits if visit.error]
    verdict = f"Worse at: {', '.join(blamed)}" if blamed else "No regression was found."
    if unbuilt:
        verdict += (
            f"\nNot built, and so not judged: {', '.join(v.commit.hash[:8] for v in unbuilt)}"
        )
    notes = [f"From {commits[0]} to {commits[-1]}", *notes]
    flags.write("history", accounts, as_markdown(f"stringcheck: {verdict}", accounts, notes))
    out.print(f"\n{verdict}")
    publish = export(repository, commits[-1])
    out.print(f"For plots, run `stringcheck report` or `{publish}`.")
    statuses = {each["status"] for record in records for each in record["readings"].values()}
    if visits[-1].error and not blamed:
        raise Exit(COULD_NOT)
    raise Exit(FINDING if blamed else WELL if Verdict.PASS in statuses else INCONCLUSIVE)
