"""`stringcheck run`."""

from itertools import product
from typing import Annotated

from typer import Argument, Exit, Option

from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.input_flags import InputFlags, with_input_flags
from stringcheck.commands.options import TARGETS, Memory, ProblemName, Python, Seed
from stringcheck.exits import FINDING


@with_fit_flags
@with_input_flags
def command(
    problem: ProblemName,
    target: Annotated[
        str | None,
        Argument(
            metavar="[TARGET]",
            help=f"{TARGETS} Default: a fast one that conforms.",
            show_default=False,
        ),
    ] = None,
    *,
    flags: InputFlags,
    names: Annotated[
        bool, Option("--names", help="Name the records of a list, in place of their indexes.")
    ] = False,
    both_strands: Annotated[
        bool, Option("--both-strands", help="Also map each read's reverse complement.")
    ] = False,
    mutations: Annotated[
        bool, Option("--mutations", help="Print the mutations that the mapped reads show.")
    ] = False,
    seed: Seed = 0,
    timeout: Annotated[
        float, Option(metavar="S", min=0.001, max=10**6, help="Give up after this long.")
    ] = 3600.0,
    memory: Memory = 4096,
    python: Python = None,
    fit: FitFlags,
) -> None:
    """Solve a problem on your input, and print the answer as JSON."""
    from algorithms.registry import implementations
    from conformance.output.describe import printable
    from conformance.spec.problems import problem_named
    from reports.measure.comparison.job import Job
    from reports.measure.fitted import fit_fields
    from reports.render.fit_notes import fit_note
    from stringcheck.inputs import note, read_inputs
    from stringcheck.solving import (
        as_json,
        by_definition,
        called_mutations,
        canonical,
        named,
        solve,
    )
    from stringcheck.terminal import err, progress

    spec = problem_named(problem)
    chosen = None if target is None else fit.for_timing(python).one(spec, target)
    if (both_strands or mutations) and spec.name != "read-mapping":
        raise UsageError("--both-strands and --mutations are for read-mapping")
    fitted = fit_fields(spec, chosen) if chosen else {}
    if fitted.get("weaker") and names:
        raise UsageError(f"--names needs the whole answer, and {target} gives {fitted['weaker']}")
    if said := fit_note(fitted | {"time_covers": None}):
        note(f"{target}: {said}")
    inputs = read_inputs(spec, flags, seed, [chosen] if chosen else [])
    if not (chosen or implementations(spec.name)):
        print(as_json([by_definition(spec, case) for case in inputs.cases], inputs.labels))
        return
    options = {"both_strands": True} if both_strands else {}
    with progress("solving", None):
        solver, outcome = solve(Job(spec, inputs.cases), chosen, timeout, memory, options)
    if not outcome.answered:
        lines = (
            f"stringcheck: {solver.name}: {outcome.message}",
            outcome.traceback,
            outcome.output,
        )
        err.print(printable("\n".join(line.rstrip() for line in lines if line)))
        raise Exit(FINDING)
    if mutations:
        answers = list(map(called_mutations, inputs.cases, outcome.answer))
    else:
        answers = [canonical(solver.domain.narrowed(spec), answer) for answer in outcome.answer]
        for answer, place in product(answers, inputs.empty_reads):
            if isinstance(answer, list):
                answer.insert(place, None)
        if names:
            answers = [named(spec, answer, inputs.names) for answer in answers]
    print(as_json(answers, inputs.labels))
