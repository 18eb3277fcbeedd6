"""`stringcheck grade`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from conformance.errors import UsageError
from stringcheck.commands.options import Jobs, Json, Python, Scheduler
from stringcheck.commands.values import folder
from stringcheck.exits import INCONCLUSIVE, WELL

EXAMPLES = """
# Grade a folder for each student, as in a clone's examples/course
stringcheck grade assignment.toml 'class/*' --csv grades.csv
# Build an autograder for Gradescope
stringcheck grade assignment.toml --autograder autograder.zip
"""


def command(
    assignment: Annotated[
        Path,
        Argument(
            metavar="ASSIGNMENT",
            help="A TOML file that gives each part's problem, the file to hand in, and the points.",
        ),
    ],
    submissions: Annotated[
        list[str] | None,
        Argument(
            metavar="[SUBMISSION]...",
            help="The students' work: a folder or zip for each, or one download from Canvas or "
            "Moodle. Wildcards, in quotes, name many.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        Option(
            metavar="FOLDER",
            parser=folder,
            help="The folder for the table of grades, the page on the class and each student's "
            "feedback. Default: grades.",
        ),
    ] = None,
    csv: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Where to write the table of grades, as CSV. Default: grades.csv in the --out "
            "folder.",
        ),
    ] = None,
    json: Json = None,
    gradescope: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Grade one submission, and write the results to FILE as Gradescope reads them. "
            "The autograder uses this.",
        ),
    ] = None,
    autograder: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Write a zip to upload to Gradescope as the autograder. It needs no submissions.",
        ),
    ] = None,
    python: Python = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    fresh: Annotated[
        bool, Option("--fresh", help="Start afresh. Without this, an interrupted run resumes.")
    ] = False,
) -> None:
    """Grade a class on an assignment, with partial credit.

    It writes a table of grades, a page on the class for you, and a page of feedback for each
    student. The students' code runs with your rights, so use a container or a spare account.
    """
    from tempfile import TemporaryDirectory

    from conformance.grading.assignment import read_assignment
    from conformance.grading.resume import Journal
    from conformance.grading.roster import Roster, paths_named
    from conformance.storage import write_atomically
    from conformance.targets.target import executable
    from reports.measure.marking.course import Course, require_bounds
    from reports.measure.marking.marks import Marked
    from stringcheck.autograder import autograder_zip
    from stringcheck.destinations import require_outputs
    from stringcheck.dispatch import finished_jobs
    from stringcheck.grading import Destinations, collected, show
    from stringcheck.terminal import out as terminal

    if not (submissions or autograder):
        raise UsageError("name the submissions too, as in 'class/*' or submissions.zip")
    if python and not scheduler:
        python = executable(python)
    task = read_assignment(assignment)
    require_bounds(task)
    destinations = Destinations(
        out or (None if gradescope else Path("grades")), csv, json, gradescope
    )
    given = [*task.files, *paths_named(submissions or ())]
    require_outputs([*(destinations.files if submissions else ()), autograder], (), given)
    if autograder:
        write_atomically(autograder, autograder_zip(task))
        terminal.print(f"autograder: {str(autograder)!r}")
    if not submissions:
        return
    with TemporaryDirectory(prefix="stringcheck-") as workspace:
        ours = [*task.files, *destinations.of_earlier_runs, *filter(None, [autograder])]
        roster = Roster([part.file for part in task.parts], Path(workspace), ours)
        if gradescope:
            roster.read_one(submissions)
        else:
            roster.read(submissions)
        students = roster.students()
        require_outputs(destinations.files, (), (p for s in students for p in s.files.values()))
        course = Course(task, students, python)
        journal = None if fresh else Journal(course.facts, Marked.from_json)
        finished = finished_jobs(course.jobs, journal, jobs, scheduler)
        grades = course.grades(collected(finished, len(course.jobs)))
    destinations.write(task, grades, roster.strays, None if scheduler else python)
    show(grades, roster.strays, destinations)
    raise Exit(INCONCLUSIVE if any(grade.for_review for grade in grades) else WELL)
