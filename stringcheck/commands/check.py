"""`stringcheck check`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from conformance.checking.settings import Settings
from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import (
    AnyProblem,
    Jobs,
    Json,
    Memory,
    Python,
    Scheduler,
    Seed,
    Targets,
)


@with_fit_flags
def command(
    problem: AnyProblem = None,
    targets: Targets = None,
    without: Annotated[
        list[str] | None,
        Option(
            metavar="AREA",
            help="Leave out an area: tiny, empty, duplicates, affine, matrix, semiglobal, local, "
            "fractional, wide-scores, punctuation, unicode or large. Repeat it for several.",
        ),
    ] = None,
    alphabet: Annotated[str, Option(metavar="ACGT", help="Use only these symbols.")] = "",
    seed: Seed = Settings.seed,
    effort: Annotated[
        float, Option(metavar="X", help="Search X times as long, with more and larger inputs.")
    ] = Settings.effort,
    timeout: Annotated[
        float, Option(metavar="S", help="Seconds allowed for one input.")
    ] = Settings.timeout,
    memory: Memory = Settings.memory,
    heuristic: Annotated[
        bool, Option("--heuristic", help="Grade valid answers by their distance from the optimum.")
    ] = False,
    source: Annotated[
        str | None,
        Option(
            "--input",
            metavar="JSON|FILE",
            help="Check only this input: JSON, or a Rosalind data set.",
        ),
    ] = None,
    python: Python = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    fresh: Annotated[
        bool,
        Option("--fresh", help="Ignore earlier counterexamples, and an interrupted run's results."),
    ] = False,
    known: Annotated[
        Path | None, Option(metavar="FILE", help="Known failures, which do not fail the run.")
    ] = None,
    add_known: Annotated[
        bool, Option("--add-known", help="Append each new failure to the --known file.")
    ] = False,
    no_known: Annotated[
        bool, Option("--no-known", help="Ignore our own list of the libraries' defects.")
    ] = False,
    json: Json = None,
    csv: Annotated[
        Path | None, Option(metavar="FILE", help="Write one row a target, for a grade book.")
    ] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML.")] = None,
    *,
    fit: FitFlags,
) -> None:
    """Run the conformance suite on implementations of a problem.

    Given only a file, as in `stringcheck check kmp.cpp`, it finds the problem too.
    A quoted pattern checks a whole class: 'submissions/*/kmp.py:search'.
    """
    from contextlib import closing

    from conformance.checking import known as lists
    from conformance.grading.batch import Request
    from conformance.grading.submissions import Submission, is_pattern
    from conformance.spec.areas import traits_named
    from conformance.spec.own import PREFIX, require_prefix
    from conformance.spec.problems import all_problems, problem_named
    from conformance.targets.naming import foreign_file, is_registered_name
    from conformance.targets.target import executable, require_registered, resolve_all
    from stringcheck.checking import (
        Outputs,
        exit_code,
        journal_of,
        listed_as,
        show,
        submissions,
        with_entries_apart,
    )
    from stringcheck.destinations import require_outputs
    from stringcheck.dispatch import finished_jobs
    from stringcheck.terminal import tell

    traits = traits_named(without or ())
    settings = Settings(seed, effort, traits, alphabet, timeout, memory, heuristic)
    if problem and problem.startswith(PREFIX):
        problem = problem_named(problem).reference
    elif problem and (is_pattern(problem) or not is_registered_name(problem)):  # the fit finds it
        require_prefix(problem)
        problem, targets = "", [problem, *(targets or [])]
    elif problem and "." in problem and (error := foreign_file(problem)):
        raise error
    problems = [problem_named(problem)] if problem else all_problems()
    if problem and not targets:
        require_registered(problems[0])
    if source is not None and not problem:
        raise UsageError("--input needs a problem")
    if add_known and not known:
        raise UsageError("--add-known needs --known FILE")
    if python and not scheduler:
        executable(python)
    if targets:
        named = problems[0] if problem else None
        pairs = [(problem or "", each) for each in submissions(named, targets, python)]
    else:
        pairs = [(p.name, Submission(each.name)) for p in problems for each in resolve_all(p, [])]
    cases = []
    if source is not None:
        from stringcheck.inputs import read_cases  # most checks need no reader of files

        cases = read_cases(problems[0], source)
    entries = () if no_known else lists.shipped()
    if known and (known.exists() or not add_known):
        entries += lists.read_known(known)
    labels = {each.target: each.label for _, each in pairs}
    outputs = Outputs(json, csv, junit, seed, labels, None if scheduler else python)
    own_file = problems[0].file.path if problems[0].file else None
    require_outputs(outputs.paths, labels, [source, known, own_file])
    require_outputs([known] if add_known else [], labels)

    todo = []
    for name, each in pairs:
        own = (
            lists.entries_for(entries, name, each.target)
            if is_registered_name(each.target) and not each.folder
            else entries
        )
        todo.append(
            Request(
                name,
                each.target,
                settings,
                python,
                own,
                not fresh,
                tuple(cases),
                each.folder,
                fit.pins,
            )
        )
    if not scheduler:
        todo = with_entries_apart(todo, labels, jobs)
    journal = journal_of(todo, outputs.paths) if any(labels.values()) and not fresh else None
    finished = finished_jobs(todo, journal, jobs, scheduler)
    with closing(outputs.recording(finished)) as recorded:
        results = show(recorded, len(todo), labels)
    for result in results if add_known else ():
        first = [result.failure] if result.failed and result.failure else []
        for failure in list(result.failures.values()) or first:
            if failure.after:
                tell(f"{result.target} fails only after other calls, which an entry cannot hold")
            elif known:
                spec = problem_named(problem or result.problem)
                lists.add_known(known, spec, listed_as(spec, result.target, python), failure)
                tell(f"added a failure of {result.target} to {known}")
    raise Exit(exit_code(results, labels))
