"""`stringcheck new`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from conformance.errors import UsageError, unknown
from stringcheck.commands.options import ProblemName

if TYPE_CHECKING:
    from conformance.targets.languages.language import Language

EXAMPLES = """
# Start on exact matching in Python
stringcheck new exact-match
# Start on edit distance in C++
stringcheck new edit-distance distance.cpp
"""


def _language(file: Path | None, word: str | None) -> "type[Language]":
    """The one that the suffix and the flag agree on. The flag may give a suffix too."""
    from conformance.targets.languages import all_languages, language_of

    by_name = {each.__name__.lower(): each for each in all_languages()}
    wanted = (word or "python").lower()
    if not (named := by_name.get(wanted) or language_of(f"file.{wanted}")):
        raise unknown("language", wanted, by_name, f"They are {', '.join(by_name)}.")
    if not file:
        return named
    found = language_of(file.name)
    if not found or (word and found is not named):
        *others, last = (each.suffixes[0] for each in ([named] if word else all_languages()))
        suffixes = " or ".join(filter(None, [", ".join(others), last]))
        raise UsageError(f"{file} should end in {suffixes}, which says what language it is in")
    return found


def command(
    problem: ProblemName,
    file: Annotated[
        Path | None,
        Argument(
            metavar="[FILE]",
            help="The file to write, which must not exist yet. Its suffix gives the language. "
            "Default: one named after the problem.",
        ),
    ] = None,
    language: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="The language, if you name no file: python, notebook, c, cpp, java or javascript. "
            "Default: "
            "python.",
        ),
    ] = None,
) -> None:
    """Write a starter file in which to solve a problem.

    The file states the problem, with an example, and has a function for you to fill in.
    """
    from conformance.output.describe import printable
    from conformance.spec.own import as_typed
    from conformance.spec.problems import problem_named
    from conformance.targets.languages.starter import FUNCTION
    from stringcheck.starter import exercise

    spec, chosen = problem_named(problem), _language(file, language)
    path = file or Path(chosen.file_name(spec.name))
    check = shlex.join(["stringcheck", "check", as_typed(spec), f"{path}:{FUNCTION}"])
    content = chosen.starter(exercise(spec), path)
    try:
        with path.open("x", encoding="utf-8") as stream:
            stream.write(content)
    except FileExistsError:
        raise UsageError(f"{path} exists, and is left as it is. Name another file") from None
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    print(printable(f"Wrote {path}. Fill in {FUNCTION}, then run:\n  {check}"))
