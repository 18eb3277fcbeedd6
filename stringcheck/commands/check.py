"""`stringcheck check`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from conformance.checking.settings import Settings
from conformance.errors import UsageError
from stringcheck.commands.fit_flags import FitFlags, with_fit_flags
from stringcheck.commands.options import (
    CASES,
    OWN_PROBLEM,
    PROBLEMS,
    Jobs,
    Json,
    Memory,
    Python,
    Scheduler,
    Seed,
    optional_problem,
    targets_to,
)
from stringcheck.commands.values import EFFORT, seconds

EXAMPLES = """
# Check your file. stringcheck works out the problem, and how to call it
stringcheck check kmp.py
# Check one function, which need not take empty or non-ASCII strings
stringcheck check exact-match kmp.py:search --without empty,unicode
# Check a file from each student, and write a row for each
stringcheck check exact-match 'class/*/kmp.py' --csv verdicts.csv
"""


@with_fit_flags
def command(
    problem: Annotated[
        str | None,
        optional_problem(
            f"{PROBLEMS} {OWN_PROBLEM} Default: the one that your file solves, or with no target "
            "every problem."
        ),
    ] = None,
    targets: Annotated[
        list[str] | None, targets_to("check", "Wildcards, in quotes, name many files.")
    ] = None,
    without: Annotated[
        list[str] | None,
        Option(
            metavar="AREA",
            help="Leave out an area: a kind of input that gets its own verdict. Any problem may "
            "have tiny (one symbol), empty, duplicates, punctuation, unicode and large. Alignments "
            "add affine, matrix, semiglobal, local, fractional and wide-scores, and edit-distance "
            "adds cutoff, osa and damerau. Put commas between several.",
        ),
    ] = None,
    alphabet: Annotated[
        str, Option(metavar="SYMBOLS", help="Make the inputs of these symbols only: ACGT.")
    ] = "",
    seed: Seed = Settings.seed,
    effort: Annotated[
        float,
        Option(
            metavar="X",
            parser=EFFORT,
            help="Search X times as long, with more and larger inputs. 0.1 gives a quick look.",
        ),
    ] = Settings.effort,
    timeout: Annotated[
        float,
        Option(
            metavar="SECONDS", parser=seconds(), help="The time that a target gets for one input."
        ),
    ] = Settings.timeout,
    memory: Memory = Settings.memory,
    heuristic: Annotated[
        bool,
        Option(
            "--heuristic",
            help="Accept an answer that is valid but not the best, and say how far off it is.",
        ),
    ] = False,
    source: Annotated[
        str | None, Option("--input", metavar="JSON|FILE", help=f"Check only this input: {CASES}")
    ] = None,
    python: Python = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    fresh: Annotated[
        bool,
        Option(
            "--fresh",
            help="Start afresh. Without this, inputs that failed before are tried first, and an "
            "interrupted check of a class resumes.",
        ),
    ] = False,
    known: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="A TOML file of known failures: defects that you accept for now, so that only "
            "new ones fail the check.",
        ),
    ] = None,
    add_known: Annotated[
        bool,
        Option("--add-known", help="Add each new failure to the --known file, or start that file."),
    ] = False,
    no_known: Annotated[
        bool,
        Option(
            "--no-known",
            help="Let a built-in library fail on the defects that stringcheck already knows of.",
        ),
    ] = False,
    json: Json = None,
    csv: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also write the verdicts to FILE as CSV, one row a target."),
    ] = None,
    junit: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also write the verdicts to FILE as JUnit XML, for CI."),
    ] = None,
    *,
    fit: FitFlags,
) -> None:
    """Check that code gives the right answers.

    It tries thousands of inputs. For each fault it shows a small input on which the code fails,
    the right answer, and a command that shows the failure again.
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
