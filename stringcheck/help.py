"""The help screens.

Typer's own differ from version to version, show Python's types, cut a command's summary short, and
break lines inside `exact-match` and inside an example.
"""

import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from stringcheck.commands.input_flags import INPUTS, users_of

_WIDEST_NAME = 20
_QUOTED = re.compile(r"""(?<!\S)(['"`]).+?\1(?!\w)""")
_UNBROKEN = "\N{NO-BREAK SPACE}"


def _wrapped(text: str, width: int, first: str = "  ", rest: str = "  ") -> str:
    """What is in quotes stays on one line, so that it can be copied."""
    return textwrap.fill(
        _QUOTED.sub(lambda quoted: quoted[0].replace(" ", _UNBROKEN), text),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    ).replace(_UNBROKEN, " ")


def columns(rows: Iterable[tuple[str, str]], width: int) -> str:
    """Names, each with its text beside it. A long name gets a line of its own."""
    rows = list(rows)
    fitting = (len(name) for name, _ in rows if len(name) <= _WIDEST_NAME)
    margin = " " * (max(fitting, default=0) + 4)
    return "\n".join(
        _wrapped(text, width, f"  {name}".ljust(len(margin)), margin)
        if len(name) <= _WIDEST_NAME
        else f"  {name}\n{_wrapped(text, width, margin, margin)}"
        for name, text in rows
    )


def is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def name_of(parameter: Any) -> str:
    """As a sentence names it: `--seed`, or `TARGET`."""
    return str(parameter.metavar.strip("[].") if is_argument(parameter) else parameter.opts[0])


def entry(parameter: Any) -> tuple[str, str]:
    """How an option or argument is written, and what it is."""
    if is_argument(parameter):
        return name_of(parameter), parameter.help or ""  # an old typer loses it to click 8.5
    written, text = ", ".join(sorted(parameter.opts, key=len)), parameter.help or ""
    if parameter.is_flag:
        return written, text
    default = parameter.default
    said = "" if default in (None, "", ()) else f" Default: {str(default).removesuffix('.0')}."
    return f"{written} {parameter.metavar}", text + said


def _input_entries(options: Iterable[Any]) -> Iterator[tuple[str, str]]:
    """Each with the problems that take it. A long list is given once."""
    first_with: dict[tuple[str, ...], str] = {}
    for option in options:
        written, text = entry(option)
        if problems := users_of(option.name):
            first = first_with.setdefault(problems, name_of(option))
            is_told = first != name_of(option) and len(problems) > 2
            text += f" For {f'the same problems as {first}' if is_told else ', '.join(problems)}."
        yield written, text


def _paragraphs(command: Any) -> list[str]:
    return [" ".join(each.split()) for each in inspect.cleandoc(command.help).split("\n\n")]


def screen(command: Any, context: Any, width: int) -> str:
    """A command's docstring, its parameters under their headings, and its epilog of examples."""
    groups: dict[str, list[Any]] = {"Arguments": [], INPUTS: [], "Options": []}
    for each in command.get_params(context):
        heading = "Arguments" if is_argument(each) else getattr(each, "rich_help_panel", None)
        groups.setdefault(heading or "Options", []).append(each)
    commands = getattr(command, "commands", {})
    usage = [each.metavar for each in groups["Arguments"]] + ["COMMAND [ARGUMENTS]"] * bool(
        commands
    )
    sections = {"Commands": [(name, _paragraphs(each)[0]) for name, each in commands.items()]}
    for heading, group in groups.items():
        sections[heading] = list(_input_entries(group) if heading == INPUTS else map(entry, group))
    blocks = [
        " ".join(["Usage:", context.command_path, *usage, "[OPTIONS]"]),
        *(_wrapped(paragraph, width) for paragraph in _paragraphs(command)),
        *(f"{heading}:\n{columns(rows, width)}" for heading, rows in sections.items() if rows),
    ]
    if command.epilog:
        blocks.append("Examples:\n" + textwrap.indent(command.epilog.strip(), "  "))
    return "\n\n".join(blocks)
