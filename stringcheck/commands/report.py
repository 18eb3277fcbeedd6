"""`stringcheck report`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import AnyProblem, Python, Seed
from stringcheck.commands.values import folder, whole

EXAMPLES = """
# Everything, in about five minutes, into report/index.html
stringcheck report
# One problem, with your own file beside the built-in implementations
stringcheck report exact-match kmp.py
"""


@with_fit_flags
def command(
    problem: AnyProblem = None,
    targets: Annotated[
        list[str] | None,
        Argument(
            metavar="[TARGET]...",
            help="Your own implementations, such as kmp.py, to show beside the built-in ones.",
        ),
    ] = None,
    out: Annotated[
        Path, Option(metavar="FOLDER", parser=folder, help="The folder to write the report into.")
    ] = Path("report"),
    full: Annotated[
        bool,
        Option(
            "--full",
            help="Check and measure everything at the default effort. It takes over an hour; if it "
            "is stopped, the same command goes on from there.",
        ),
    ] = False,
    commits: Annotated[
        int,
        Option(
            metavar="N",
            parser=whole(0, 1000),
            help="In a git repository, measure the last N commits. With 0, none is measured.",
        ),
    ] = 10,
    redraw: Annotated[
        bool,
        Option(
            "--redraw",
            help="Draw the pages from the results saved in the folder. Only targets that you "
            "name are run.",
        ),
    ] = False,
    seed: Seed = 0,
    python: Python = None,
    *,
    fit: FitFlags,
) -> None:
    """Check, measure and rank the implementations, and write an HTML report."""
    from asv_benchmarks.workloads import TEXT_INDEX
    from conformance.spec.problems import all_problems, problem_named
    from conformance.storage import require_writable
    from conformance.targets.languages.language import Purpose
    from conformance.targets.session import Session
    from conformance.targets.target import require_registered, resolve_all
    from reports.measure.report import gather, saved
    from reports.measure.report.recent import Recent
    from reports.render.pages import write_pages
    from reports.render.summary import summarise
    from stringcheck import terminal

    problems = [problem_named(problem)] if problem else all_problems()
    if problems[0].file:
        raise UsageError("a report is for our problems. Use check, complexity and compare on yours")
    if problem and not (targets or redraw):
        require_registered(problems[0])
    resolver = fit.for_timing(python)
    named = resolver.all(problems[0], targets) if targets else []
    own = [target for target in named if not target.implementation]
    to_check = replace(resolver, purpose=Purpose.CHECK).all(problems[0], targets) if targets else []
    guarded = {target.name: target for target in to_check if not target.implementation}
    for target in own:
        with Session(problems[0], target):  # a mistake should show now, not after minutes
            pass
    require_writable(out / "index.html")
    chosen = [(each, [*resolve_all(each, []), *own]) for each in problems]
    watching = terminal.progress, terminal.err.print
    if not redraw:
        saved.require_own(out)
        tracked = {each.name for each in problems}
        tracked |= {TEXT_INDEX} if "multi-match" in tracked else set()
        names = [target.name for target in own]
        recent = Recent(commits, tracked, full, problem, names, python, fit.pins)
        data = gather.whole_report(chosen, gather.Run(full, seed, guarded), recent, *watching)
        for each in data["remarks"]:
            terminal.err.print(f"note: {each}")
    else:
        data = saved.load(out)
        if problem and not named and all(row.get("problem") != problem for row in data["results"]):
            raise UsageError(f"the saved report lacks {problem}; name the targets to add")
        if named:
            added = [(problems[0], named)]
            run = gather.Run(data["full"], data["seed"], guarded)
            data = gather.with_targets(data, added, chosen, run, *watching)
    if named or not redraw:
        saved.save(data, out)
    try:
        write_pages(data, out, terminal.progress)
    except (KeyError, TypeError, IndexError) as error:
        if not redraw:
            raise
        raise UsageError(f"{out / saved.RESULTS} is damaged: {error!r}") from None
    summary = summarise(data)
    for title, verdicts in (("checks", summary.checks), ("bounds", summary.bounds)):
        terminal.out.print(f"{title}: " + ", ".join(f"{n} {name}" for name, n in verdicts.items()))
    terminal.out.print(f"report: {(out / 'index.html').absolute().as_uri()}")
