"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

TARGETS = (
    "A source file or notebook, FILE:ENTRY, module:function, cmd:PROGRAM or a registered name."
)

ProblemName = Annotated[
    str, Argument(metavar="PROBLEM", help="See `stringcheck list`, or problem:FILE for your own.")
]
AnyProblem = Annotated[
    str | None, Argument(metavar="[PROBLEM]", help="Default: every problem.", show_default=False)
]
Targets = Annotated[
    list[str] | None,
    Argument(
        metavar="[TARGET]...",
        help=f"{TARGETS} Default: all that are registered.",
        show_default=False,
    ),
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same inputs.")]
Python = Annotated[
    str | None, Option(metavar="EXE", help="Run Python targets with this interpreter.")
]
Json = Annotated[Path | None, Option("--json", metavar="FILE", help="Write the results as JSON.")]
Memory = Annotated[int, Option(metavar="MB", min=1, help="Stop a target that uses more memory.")]
Jobs = Annotated[
    int | None, Option(metavar="N", min=1, help="Checks at a time. Default: one a core.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run the checks on this Dask cluster.")
]
