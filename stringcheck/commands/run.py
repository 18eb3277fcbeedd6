"""`stringcheck run`."""

from enum import StrEnum
from itertools import product
from typing import Annotated

from typer import Argument, Exit, Option

from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.input_flags import InputFlags, with_input_flags
from stringcheck.commands.options import TARGETS, Memory, ProblemName, Python, Seed
from stringcheck.commands.values import one_of, seconds
from stringcheck.exits import FINDING

EXAMPLES = """
# Solve a problem on an input that you type
stringcheck run edit-distance --input '{"a": "kitten", "b": "sitting"}'
# Find a site in your own file, on both strands
stringcheck run exact-match --text genome.fa --pattern GAATTC --both-strands
"""


class Format(StrEnum):
    JSON = "json"
    BED = "bed"
    TSV = "tsv"
    SAM = "sam"


@with_fit_flags
@with_input_flags
def command(
    problem: ProblemName,
    target: Annotated[
        str | None,
        Argument(
            metavar="[TARGET]",
            help=f"The code to run: {TARGETS} Default: a fast built-in one with no known defects.",
        ),
    ] = None,
    *,
    flags: InputFlags,
    names: Annotated[
        bool,
        Option(
            "--names",
            help="In the answer, call each pattern, text or read by its name in the file, and not "
            "by its place in the list.",
        ),
    ] = False,
    format: Annotated[
        Format,
        Option(
            "--format",
            metavar="NAME",
            parser=one_of(Format),
            help="How to print the answer: json for any problem, bed or tsv for a line for each "
            "match of a search, or sam for read-mapping.",
        ),
    ] = Format.JSON,
    mutations: Annotated[
        bool,
        Option(
            "--mutations",
            help="For read-mapping: print where the reads differ from the genome, and not where "
            "each one maps.",
        ),
    ] = False,
    seed: Seed = 0,
    timeout: Annotated[
        float, Option(metavar="SECONDS", parser=seconds(0.001), help="Give up after this long.")
    ] = 3600.0,
    memory: Memory = 4096,
    python: Python = None,
    fit: FitFlags,
) -> None:
    """Solve a problem on your own input, and print the answer.

    An input FILE may be FASTA, FASTQ, GenBank, EMBL or plain text, compressed or not, and - means
    standard input. A list may also be a spreadsheet (CSV, TSV or xlsx), or one entry a line.
    """
    from algorithms.registry import implementations
    from conformance.spec.problems import problem_named
    from reports.measure.comparison.job import Job
    from reports.measure.fitted import fit_fields
    from reports.render.fit_notes import fit_note
    from stringcheck.hits.sam import sam
    from stringcheck.hits.search import Search, require_search
    from stringcheck.hits.tables import bed, tsv
    from stringcheck.inputs import read_inputs
    from stringcheck.solving import (
        as_json,
        by_definition,
        called_mutations,
        canonical,
        named,
        solve,
    )
    from stringcheck.terminal import err, note, progress

    spec = problem_named(problem)
    chosen = None if target is None else fit.for_timing(python).one(spec, target)
    if (mutations or format is Format.SAM) and spec.name != "read-mapping":
        raise UsageError("--mutations and --format sam are for read-mapping")
    if mutations and format is not Format.JSON:
        raise UsageError(f"--mutations prints JSON, so it does not go with --format {format}")
    asked = {"--both-strands": flags.both_strands, "--iupac": flags.iupac}
    asked[f"--format {format}"] = format is not Format.JSON
    for_hits = [flag for flag, is_given in asked.items() if is_given]
    for flag in for_hits:
        require_search(spec, flag)
    fitted = fit_fields(spec, chosen) if chosen else {}
    if fitted.get("weaker") and (needy := ["--names"] * names + for_hits):
        raise UsageError(
            f"{needy[0]} needs the whole answer, and {target} gives {fitted['weaker']}"
        )
    if said := fit_note(fitted | {"time_covers": None}):
        note(f"{target}: {said}")
    inputs = read_inputs(spec, flags, seed, [chosen] if chosen else [])
    if not (chosen or implementations(spec.name)):
        print(as_json([by_definition(spec, case) for case in inputs.cases], inputs.labels))
        return
    search = Search(spec, inputs, flags.both_strands, flags.iupac) if for_hits else None
    with progress("solving", None):
        solver, outcome = solve(Job(spec, (search or inputs).cases), chosen, timeout, memory)
    if not outcome.answered:
        lines = (
            f"stringcheck: {solver.name}: {outcome.message}",
            outcome.traceback,
            outcome.output,
        )
        err.print("\n".join(line.rstrip() for line in lines if line))
        raise Exit(FINDING)
    answers = [canonical(solver.domain.narrowed(spec), answer) for answer in outcome.answer]
    if search and format is not Format.JSON:
        write = {Format.BED: bed, Format.TSV: tsv, Format.SAM: sam}[format]
        print("".join(write(search, search.hits(answers))), end="")
        return
    if search:
        answers = list(map(search.answer, inputs.cases, search.hits(answers)))
    if mutations:
        answers = list(map(called_mutations, inputs.cases, answers))
    else:
        for answer, place in product(answers, inputs.empty_reads):
            if isinstance(answer, list):
                answer.insert(place, None)
        if names:
            answers = [named(spec, answer, inputs.lists) for answer in answers]
    print(as_json(answers, inputs.labels))
