"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from conformance.errors import UsageError
from conformance.interrupts import interrupt_on_termination
from stringcheck.exits import CouldNotError
from stringcheck.parsing import Command, Commands

EXAMPLES = """
# See a problem, with a worked example
stringcheck list exact-match
# Write a file in which to solve it
stringcheck new exact-match mine.py
# Check it, once you have filled in its function
stringcheck check exact-match mine.py:solve
"""

app = typer.Typer(
    cls=Commands,
    epilog=EXAMPLES,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_ORDER = (
    "list",
    "new",
    "check",
    "grade",
    "run",
    "complexity",
    "compare",
    "regress",
    "history",
    "report",
)
for _name in _ORDER:
    _module = import_module(f"stringcheck.commands.{_name}")
    app.command(_name, cls=Command, epilog=getattr(_module, "EXAMPLES", None))(_module.command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"stringcheck {version('stringcheck')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Is a string algorithm right, does it cost what its theory says, and did a commit make it
    worse?

    `stringcheck COMMAND --help` explains a command.

    The exit code is 0 if all is well, 1 if the code is wrong or costs too much, 2 if the job could
    not be done, and 3 if the result is inconclusive.
    """


def run() -> None:
    sys.set_int_max_str_digits(200_000)  # alignment counts are exact
    interrupt_on_termination()
    try:
        app(prog_name="stringcheck")
    except UsageError as error:
        from conformance.output.describe import printable

        raise CouldNotError(printable(str(error))) from None
