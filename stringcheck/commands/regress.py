"""`stringcheck regress`."""

from typing import Annotated

from typer import Argument, Exit, Option

from conformance.errors import UsageError
from stringcheck.commands.commit_flags import CommitFlags, Tracked, remark, with_commit_flags
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import CASES, AnyProblem
from stringcheck.exits import FINDING, INCONCLUSIVE, WELL

EXAMPLES = """
# Did the last commit make this function worse?
stringcheck regress HEAD~1 HEAD exact-match kmp.py:search
# Judge your branch against main, with a summary for the pull request
stringcheck regress main HEAD exact-match kmp.py:search --markdown summary.md
"""


@with_fit_flags
@with_commit_flags
def command(
    base: Annotated[
        str,
        Argument(
            metavar="BASE", help="The older commit, by any name that git knows, such as main."
        ),
    ],
    head: Annotated[
        str, Argument(metavar="HEAD", help="The newer commit, which is judged, such as HEAD.")
    ],
    problem: AnyProblem = None,
    targets: Tracked = None,
    everything: Annotated[
        bool, Option("--all", help="Also run the targets whose code is the same at both commits.")
    ] = False,
    given: Annotated[
        str | None,
        Option(
            "--input",
            metavar="JSON|FILE",
            help=f"Try only this input: {CASES}",
        ),
    ] = None,
    *,
    flags: CommitFlags,
    fit: FitFlags,
) -> None:
    """Tell whether one commit made code slower, larger in memory or wrong.

    Run it in a git repository. It copies both commits to a temporary folder and measures them
    there, so changes that you have not committed do not count.
    """
    from asv_benchmarks.workloads import judged_as
    from conformance.checking.judge import Verdict
    from reports.measure.history.changes import compare_all
    from reports.measure.history.regress import Pairing, changes_of
    from reports.measure.history.verdicts import FINDINGS, Shift
    from reports.render.change_lines import Account, as_markdown, tally
    from reports.render.fit_notes import fit_note
    from stringcheck.inputs import read_cases
    from stringcheck.terminal import out, progress, verdict_line

    if ".." in base:
        raise UsageError(f"give two commits, as in: regress {base.replace('..', ' ', 1)}")
    if given and not problem:
        raise UsageError("--input needs a problem")
    with flags.selected(problem, targets or [], fit) as selection:
        cases = read_cases(judged_as(problem), given) if given and problem else []
        old, new = commits = [selection.repository.commit(name) for name in (base, head)]
        ends = {"base": old.hash, "head": new.hash}
        selection.among(commits)
        notes = [f"base {old}", f"head {new}"]
        out.print("\n".join(notes))
        for each in selection.remarks(old):
            notes.append(f"note: {each}")
            remark(notes[-1])
        pairing = Pairing(selection, old, new, everything, cases)
        accounts, measured = [], False
        with progress("comparing", len(pairing.pairs)) as advance:
            for pair, comparison in zip(pairing.pairs, compare_all(pairing.pairs, flags.jobs)):
                pairing.require_loaded(pair, comparison)
                measured |= comparison.measured
                for said in filter(None, (fit_note(comparison.fit), comparison.note)):
                    notes.append(f"{comparison.target}: {said}")
                    out.print(notes[-1])
                account = Account(comparison.who | ends, changes_of(comparison))
                accounts.append(flags.with_replay(account, selection, [*ends.values()], fit))
                flags.show(accounts[-1])
                advance()
    left_out = [Account(who | ends, [change]) for who, change in pairing.left_out]
    skipped = [each for each in left_out if each.worst.verdict is Verdict.SKIPPED]
    for reason in dict.fromkeys(each.summary for each in skipped):
        names = dict.fromkeys(each.who["target"] for each in skipped if each.summary == reason)
        verdict_line(Verdict.SKIPPED, f"{reason}: {', '.join(names)}")
    total = tally(accounts + left_out)
    flags.write(
        "regress", accounts + left_out, as_markdown(f"stringcheck: {total}", accounts, notes)
    )
    out.print(f"\n{total}")
    verdicts = {each.worst.verdict for each in accounts + left_out}
    if not verdicts.isdisjoint(FINDINGS):
        raise Exit(FINDING)
    raise Exit(WELL if measured or Shift.UNCHANGED in verdicts else INCONCLUSIVE)
