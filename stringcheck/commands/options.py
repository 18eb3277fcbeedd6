"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from stringcheck.commands.values import whole

TARGETS = (
    "a source file or notebook (kmp.py), a function in one (kmp.py:search), a function of a Python "
    "module (mine.kmp:search), a program (cmd:./kmp), or a built-in implementation that "
    "`stringcheck list PROBLEM` shows (boyer-moore)."
)
PROBLEMS = "The problem's name, such as exact-match. `stringcheck list` shows them all."
OWN_PROBLEM = "Write problem:FILE for one that you have defined in a Python file."
CASES = (
    """JSON such as '{"text": "banana", "pattern": "ana"}', a file of such JSON, or a data set """
    "downloaded from Rosalind."
)
FAMILY = "a shape of input that comes in every size, such as all-a or random-4"


def optional_problem(help: str) -> Any:
    return Argument(metavar="[PROBLEM]", help=help)


def targets_to(verb: str, more: str = "") -> Any:
    text = f"The code to {verb}: {TARGETS} {more} Default: every built-in one."
    return Argument(metavar="[TARGET]...", help=" ".join(text.split()))


ProblemName = Annotated[str, Argument(metavar="PROBLEM", help=f"{PROBLEMS} {OWN_PROBLEM}")]
AnyProblem = Annotated[str | None, optional_problem(f"{PROBLEMS} Default: every problem.")]
Seed = Annotated[
    int,
    Option(
        metavar="N",
        parser=whole(),
        help="The seed for random inputs. The same seed gives the same inputs.",
    ),
]
Python = Annotated[
    str | None,
    Option(
        metavar="PROGRAM",
        help="Run Python code with this interpreter, such as .venv/bin/python, so that it finds "
        "the packages there. Default: the one that runs stringcheck.",
    ),
]
Json = Annotated[
    Path | None, Option("--json", metavar="FILE", help="Also write the results to FILE, as JSON.")
]
Memory = Annotated[
    int,
    Option(metavar="MB", parser=whole(1), help="Stop a target that uses more megabytes than this."),
]
Jobs = Annotated[
    int | None,
    Option(
        metavar="N",
        parser=whole(1),
        help="How many checks run at a time. Default: one for each processor core.",
    ),
]
Scheduler = Annotated[
    str | None,
    Option(
        metavar="ADDRESS",
        help="Run the checks on a Dask cluster, whose scheduler is at this address: "
        "tcp://HOST:8786.",
    ),
]
