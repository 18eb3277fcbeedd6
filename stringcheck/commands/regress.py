"""`stringcheck regress`."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import AnyProblem, Json, Python
from stringcheck.exits import FINDING, INCONCLUSIVE, WELL

if TYPE_CHECKING:
    from reports.measure.history.changes import Change

Tracked = Annotated[
    list[str] | None,
    Argument(
        metavar="[TARGET]...",
        help="A registered name, or a committed FILE, FILE:ENTRY or module:function. "
        "Default: all that are registered.",
        show_default=False,
    ),
]
Jobs = Annotated[
    int | None, Option(metavar="N", min=1, help="Targets at a time. Default: one a core.")
]


def show_changes(subject: str, changes: Iterable["Change"]) -> None:
    """One line for each family, with the meter that moved most."""
    from stringcheck.terminal import verdict_line

    def extent(change: "Change") -> float:
        factor = change.factor or 1
        return max(factor, 1 / factor)

    groups: dict[tuple[str, str], list[Change]] = {}
    for change in changes:
        groups.setdefault((change.verdict, change.family), []).append(change)
    for (verdict, _), group in groups.items():
        verdict_line(verdict, f"{subject}: {max(group, key=extent)}")


@with_fit_flags
def command(
    base: Annotated[str, Argument(metavar="BASE", help="The commit to compare with.")],
    head: Annotated[str, Argument(metavar="HEAD", help="The commit to judge.")],
    problem: AnyProblem = None,
    targets: Tracked = None,
    everything: Annotated[
        bool, Option("--all", help="Also run the targets whose code is the same at both commits.")
    ] = False,
    python: Python = None,
    jobs: Jobs = None,
    json: Json = None,
    *,
    fit: FitFlags,
) -> None:
    """Tell whether a commit is slower than another, or newly wrong."""
    from conformance.checking.judge import Verdict
    from conformance.output.describe import printable
    from conformance.output.document import write_results
    from reports.measure.history.changes import FINDINGS, Shift, compare_all
    from reports.measure.history.regress import Pairing, results_of
    from reports.measure.history.versions import selected
    from reports.render.fit_notes import fit_note
    from stringcheck.destinations import require_outputs
    from stringcheck.terminal import err, out, progress, verdict_line

    if ".." in base:
        raise UsageError(f"give two commits, as in: regress {base.replace('..', ' ', 1)}")
    require_outputs([json], targets)
    with selected(problem, targets or [], python, fit.pins) as selection:
        commits = [selection.repository.commit(name) for name in (base, head)]
        for remark in selection.repository.remarks():
            err.print(printable(f"note: {remark}"))
        pairing = Pairing(selection, commits[0], commits[1], everything)
        out.print(printable(f"base {pairing.base}\nhead {pairing.head}"))
        results: list[dict[str, Any]] = []
        measured = False
        with progress("comparing", len(pairing.pairs)) as advance:
            for comparison in compare_all(pairing.pairs, jobs):
                pairing.require_built(comparison)
                measured |= comparison.measured
                results += results_of(comparison)
                subject = f"{comparison.problem} {comparison.target}"
                if said := fit_note(comparison.fit):
                    out.print(printable(f"{comparison.target}: {said}"))
                show_changes(subject, comparison.changes)
                if results[-1]["verdict"] is Verdict.PASS:
                    verdict_line(Verdict.PASS, subject)
                advance()
    results += pairing.left_out
    skipped = [result for result in results if result["verdict"] is Verdict.SKIPPED]
    for reason in dict.fromkeys(result["message"] for result in skipped):
        names = dict.fromkeys(each["target"] for each in skipped if each["message"] == reason)
        verdict_line(Verdict.SKIPPED, f"{reason}: {', '.join(names)}")
    if json:
        ends = {"base": pairing.base.hash, "head": pairing.head.hash}
        write_results(json, "regress", (result | ends for result in results), 0, python)
    distinct = dict.fromkeys((r["verdict"], r["problem"], r["target"]) for r in results)
    verdicts = Counter(verdict for verdict, _, _ in distinct)
    out.print("\n" + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    if verdicts.keys() & FINDINGS:
        raise Exit(FINDING)
    raise Exit(WELL if measured or Shift.UNCHANGED in verdicts else INCONCLUSIVE)
