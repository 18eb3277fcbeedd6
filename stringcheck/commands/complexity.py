"""`stringcheck complexity`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from conformance.errors import UsageError, about
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import FAMILY, Json, ProblemName, Python, Seed, targets_to
from stringcheck.commands.values import EFFORT, whole
from stringcheck.exits import FINDING, INCONCLUSIVE, WELL

LONGEST_SEARCHED = 2000
EXAMPLES = """
# Is your matcher linear?
stringcheck complexity exact-match kmp.py --bound "n + m"
# Boyer-Moore is not, on a text of one letter
stringcheck complexity exact-match boyer-moore --bound n+m --family all-a
"""


def _bound(help: str) -> Any:
    return Option(metavar="BOUND", help=help)


def _length(name: str, of: str) -> Any:
    help = f"With --search: {name}, the length of the {of}."
    return Option(f"--{name}", metavar=name.upper(), parser=whole(1, LONGEST_SEARCHED), help=help)


def _line(row: dict[str, Any]) -> str:
    from conformance.checking.judge import FAILING

    bound = f" O({row['bound']})" if row.get("bound") else ""
    fitted = " fits" if row.get("fitted") and bound else ""
    line = f"{row['problem']} {row['target']}: {row['aspect']}{fitted}{bound}\n  {row['reason']}"
    if row["verdict"] in FAILING:
        return f"{row['problem']} {row['target']}: {row['reason']}"
    if row.get("undecided") and bound:
        line += f"\n  tighter, and not ruled out: {', '.join(row['undecided'][:4])}"
    return line


@with_fit_flags
def command(
    problem: ProblemName,
    targets: Annotated[list[str] | None, targets_to("measure")] = None,
    bound: Annotated[
        str | None,
        _bound(
            'The bound on time to judge, as on paper: "n + m" or "n log n". In matching, n is the '
            "length of the text and m that of the pattern. Default: a built-in target's own bound. "
            "For your code, it names the tightest usual bound that holds."
        ),
    ] = None,
    space_bound: Annotated[
        str | None, _bound('The bound on memory, beyond the input and the answer: "m".')
    ] = None,
    build_bound: Annotated[
        str | None,
        _bound(
            "For a text index, which is a class with locate(pattern): the bound on the time to "
            "build it."
        ),
    ] = None,
    query_bound: Annotated[
        str | None, _bound("For a text index: the bound on the time to locate one pattern.")
    ] = None,
    family: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help=f"Measure only on this family: {FAMILY}. `stringcheck list PROBLEM` shows them. "
            "Repeat it for several.",
        ),
    ] = None,
    effort: Annotated[
        float,
        Option(
            metavar="X",
            parser=EFFORT,
            help="Measure about X times as long, on larger inputs. Raise it if the verdict is "
            "inconclusive.",
        ),
    ] = 1.0,
    search: Annotated[
        bool,
        Option(
            "--search",
            help="Judge no bound, and search for the input of one size that costs the target most. "
            "It needs plain Python code.",
        ),
    ] = False,
    n: Annotated[int, _length("n", "text or first sequence")] = 64,
    m: Annotated[int, _length("m", "pattern or second sequence")] = 8,
    seed: Seed = 0,
    python: Python = None,
    plot: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="The .png, .svg or .pdf file for the plot of cost against size. Default: "
            "complexity.png.",
        ),
    ] = None,
    json: Json = None,
    *,
    fit: FitFlags,
) -> None:
    """Measure how cost grows with the input, and judge it against a bound.

    The verdict is within, exceeds or inconclusive. Every answer is checked on the way.
    """
    from conformance.checking.judge import Verdict
    from conformance.output.document import write_results
    from conformance.output.shortening import shown
    from conformance.spec.problems import problem_named
    from reports.measure.complexity import worst
    from reports.measure.complexity.curves import FailedError
    from reports.measure.complexity.verdict import CostVerdict, Question, complexity
    from reports.measure.families import chosen_families
    from reports.measure.fitted import fit_fields
    from reports.render.cost_plot import draw_costs
    from reports.render.figures import require_image, save_figure
    from reports.render.fit_notes import fit_note
    from stringcheck.destinations import require_outputs
    from stringcheck.terminal import out, progress, verdict_line

    spec = problem_named(problem)
    chosen_families(spec, family or ())
    chosen = fit.for_timing(python).all(spec, targets or [])
    if search and any((bound, space_bound, build_bound, query_bound, family)):
        raise UsageError("--search makes its own inputs and judges no bound; run the two apart")
    if search and plot:
        raise UsageError("--search finds one input, and draws no plot; leave out --plot")
    plot = plot or Path("complexity.png")
    with about(plot):
        require_image(plot)
    require_outputs([json, None if search else plot], targets)
    bounds = bound, space_bound, build_bound, query_bound
    question = Question(*bounds, family or (), effort, counting=True)
    rows: list[dict[str, Any]] = []
    with progress("measuring", len(chosen) * (worst.TRIES if search else 1)) as advance:
        for target in chosen:
            if said := fit_note(fit_fields(spec, target)):
                out.print(f"{target.name}: {said}")
            if not search:
                for row in complexity(spec, target, question):
                    rows.append(row)
                    verdict_line(row["verdict"], _line(row))
                advance()
            elif targets or target.origin == "textbook":
                row = {"problem": spec.name, "target": target.name, "origin": target.origin}
                try:
                    row |= {
                        "verdict": CostVerdict.FOUND,
                        **worst.worst_input(spec, target, n, m, seed, advance),
                    }
                    inputs = ", ".join(f"{k}={shown(v)}" for k, v in row["input"].items())
                    out.print(f"{target.name!r}: {row['cost']:,} {row['meter']} on {inputs}")
                except FailedError as error:
                    row |= {"verdict": error.verdict, "reason": str(error)}
                    verdict_line(error.verdict, f"{spec.name} {target.name}: {error}")
                rows.append(row)
    if json:
        write_results(json, "complexity", rows, seed, python)
    deciding = [row for row in rows if len(chosen) == 1 or row["verdict"] is not Verdict.SKIPPED]
    if not search and (figure := draw_costs(deciding, brief=len(chosen) > 1)):
        save_figure(figure, plot)
        out.print(f"plot: {str(plot)!r}")
    verdicts = {row["verdict"] for row in deciding} - {CostVerdict.WITHIN, CostVerdict.FOUND}
    undecided = verdicts <= {CostVerdict.INCONCLUSIVE, Verdict.SKIPPED}
    raise Exit(WELL if not verdicts else INCONCLUSIVE if undecided else FINDING)
