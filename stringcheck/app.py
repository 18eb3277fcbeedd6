"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import pairwise
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from conformance.errors import UsageError
from conformance.interrupts import interrupt_on_termination
from stringcheck.exits import CouldNotError, fault_line


@contextmanager
def _spelling_out() -> Iterator[None]:
    """The parser's complaints quote what was typed. Their class depends on typer's version."""
    try:
        yield
    except Exception as error:
        if hasattr(error, "format_message") and hasattr(error, "message"):
            from conformance.output.describe import printable

            error.message = printable(error.message)
        raise


class _Commands(TyperGroup):
    def make_context(self, *arguments: Any, **options: Any) -> Any:
        with _spelling_out():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: Any) -> Any:
        try:
            with _spelling_out():
                return super().invoke(ctx)
        except (EOFError, BrokenPipeError, SystemExit) as error:  # each would end in exit code 1
            raise CouldNotError(fault_line(error)) from None


app = typer.Typer(
    cls=_Commands,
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
    app.command(_name)(import_module(f"stringcheck.commands.{_name}").command)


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

    Exit codes: 0 all is well, 1 a finding, 2 the job could not be done, 3 inconclusive.
    """


def _refuse_empty(arguments: list[str]) -> None:
    """As from an unset shell variable. An empty path would mean the current folder."""
    for before, word in pairwise(["", *arguments]):
        if before == "--pattern":  # any text, which its problem judges
            continue
        if not word or re.fullmatch(r"--[a-z-]+=", word):
            option = word.rstrip("=") or before
            what = f"the value after {option}" if option.startswith("--") else "an argument"
            raise UsageError(f"{what} is empty")


def run() -> None:
    sys.set_int_max_str_digits(200_000)  # alignment counts are exact
    interrupt_on_termination()
    try:
        _refuse_empty(sys.argv[1:])
        app(prog_name="stringcheck")
    except UsageError as error:
        from conformance.output.describe import printable

        raise CouldNotError(printable(str(error))) from None
