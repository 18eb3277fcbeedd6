"""`stringcheck compare`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from conformance.errors import UsageError, about
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.input_flags import InputFlags, with_input_flags
from stringcheck.commands.options import FAMILY, Json, Memory, ProblemName, Python, Seed, targets_to
from stringcheck.commands.values import seconds, whole
from stringcheck.exits import FINDING, INCONCLUSIVE, WELL

if TYPE_CHECKING:
    from conformance.spec.problem import Case, Problem

EXAMPLES = """
# Rank three built-in matchers on a generated input
stringcheck compare exact-match kmp horspool str-find --family english
# Rank every built-in matcher on your own file
stringcheck compare exact-match --text genome.fa --pattern GAATTC
"""


def _family_case(
    problem: "Problem", name: str, size: int | None, megabytes: int
) -> tuple["Case", str]:
    from reports.measure.families import chosen_families

    [family] = chosen_families(problem, [name])
    size, top = size or family.size, family.growths[0].top
    if size > top:
        raise UsageError(f"--size is {size}, and the family {name} goes up to size {top:,}")
    if size > megabytes << 20:
        raise UsageError(f"--size {size} is more than {megabytes} MB; --max-size MB raises this")
    return family.case(size), f"family {name}, size {size:,}"


def _label(given: dict[str, Any]) -> str:
    """The inputs in a few words, for titles."""

    def shown(name: str, value: Any) -> str:
        if isinstance(value, list):
            return " ".join(shown(name, each) for each in value[:4])
        word = f"{value:g}" if isinstance(value, float) else str(value)
        word = os.path.basename(word) if name != "pattern" and os.path.exists(word) else word
        return word if len(word) <= 30 else word[:27] + "..."

    names = {"source": "input", "gap_open": "gap-open"}
    return ", ".join(f"{names.get(k, k)} {shown(k, value)}" for k, value in given.items())


def _exit_code(rows: list[dict[str, Any]]) -> int:
    from conformance.checking.judge import Verdict
    from reports.measure.comparison.standing import Unranked

    faults = Verdict.WRONG, Verdict.ERROR, Verdict.CRASH
    if any(r["verdict"] in faults and not r["known_defects"] for r in rows):
        return FINDING
    verdicts = {row["verdict"] for row in rows}
    return (
        WELL if Verdict.PASS in verdicts and Unranked.UNVERIFIED not in verdicts else INCONCLUSIVE
    )


@with_fit_flags
@with_input_flags
def command(
    problem: ProblemName,
    targets: Annotated[list[str] | None, targets_to("time")] = None,
    *,
    flags: InputFlags,
    family: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help=f"Generate the input from a family: {FAMILY}. `stringcheck list PROBLEM` shows "
            "them.",
        ),
    ] = None,
    size: Annotated[
        int | None,
        Option(
            metavar="N",
            parser=whole(1),
            help="How large an input --family generates, such as the length of the text. Default: "
            "a small one.",
        ),
    ] = None,
    seed: Seed = 0,
    runs: Annotated[
        int | None,
        Option(
            metavar="N",
            parser=whole(1, 10**4),
            help="How many times each target is timed. Default: 7, or fewer for slow ones that you "
            "did not name.",
        ),
    ] = None,
    timeout: Annotated[
        float,
        Option(metavar="SECONDS", parser=seconds(0.001), help="Cut off a run that takes longer."),
    ] = 10.0,
    threads: Annotated[
        int, Option(metavar="N", parser=whole(1, 1024), help="How many threads a target may use.")
    ] = 1,
    memory: Memory = 4096,
    heuristic: Annotated[
        bool,
        Option(
            "--heuristic",
            help="Do not call your target wrong for an answer that is valid but not the best.",
        ),
    ] = False,
    python: Python = None,
    json: Json = None,
    csv: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the results to FILE, as CSV.")
    ] = None,
    markdown: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the ranking to FILE, in Markdown.")
    ] = None,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also plot the times in a .png, .svg or .pdf file."),
    ] = None,
    fit: FitFlags,
) -> None:
    """Rank implementations by speed on one input, and verify their answers.

    An input FILE may be FASTA, FASTQ, GenBank, EMBL or plain text, compressed or not, and - means
    standard input. A list may also be a spreadsheet (CSV, TSV or xlsx), or one entry a line.
    """
    from conformance.output.document import write_results
    from conformance.spec.problems import problem_named
    from conformance.storage import write_atomically
    from reports.measure.comparison.job import Budget
    from reports.measure.comparison.ranking import compare, excused
    from reports.measure.fitted import moved_in
    from reports.render import ranking_tables as tables
    from stringcheck.destinations import require_outputs
    from stringcheck.hits.search import Search
    from stringcheck.inputs import read_inputs
    from stringcheck.inputs.flags import given_flags
    from stringcheck.terminal import note, out, progress, table

    spec, given = problem_named(problem), given_flags(flags)
    chosen = fit.for_timing(python).all(spec, targets or [])
    if plot:
        from reports.render.figures import require_image, save_figure
        from reports.render.ranking_plot import draw_comparison

        with about(plot):
            require_image(plot)
    named = (v for each in given.values() for v in (each if isinstance(each, list) else [each]))
    require_outputs([json, csv, markdown, plot], targets, map(str, named))
    if family is not None and (given or flags.both_strands or flags.iupac):
        raise UsageError("--family supplies all inputs, so no others can be added")
    if family is not None:
        case, label = _family_case(spec, family, size, flags.max_size)
        cases = [moved_in(spec, chosen, case)]
        label += ", in the targets' domain" * (cases != [case])
    elif size is not None:
        raise UsageError("--size needs --family")
    else:
        inputs = read_inputs(spec, flags, seed, chosen)
        cases, label = inputs.cases, _label(given)
        if flags.both_strands or flags.iupac:
            cases = Search(spec, inputs, flags.both_strands, flags.iupac).cases
            label += ", both strands" * flags.both_strands + ", IUPAC" * flags.iupac

    triage, rationed = not targets, not (targets or runs)
    budget = Budget(timeout, runs or Budget.runs, threads, memory, triage, rationed)
    with progress("comparing", len(chosen) * (budget.runs + 1)) as advance:
        rows = compare(spec, chosen, cases, budget, label, heuristic, advance)
        if family is not None:
            rows = excused(spec, family, chosen, cases[0], budget, rows, heuristic)
    if json:
        write_results(json, "compare", rows, seed, python)
    if csv:
        write_atomically(csv, tables.as_csv(rows))
    if markdown:
        write_atomically(markdown, tables.as_markdown(rows))
    if plot:
        save_figure(draw_comparison(rows), plot)
    out.print(tables.title(rows), style="bold")
    table(*tables.cells(rows))
    for footnote in tables.footnotes(rows):
        out.print(footnote)
    waited = [r for r in rows if r["cpu_seconds"] and r["seconds"] > 1.3 * r["cpu_seconds"] + 1e-4]
    if waited:
        note("some median times are well above their cpu times, so the machine may have been busy")
    raise Exit(_exit_code(rows))
