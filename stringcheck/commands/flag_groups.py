"""Flags that several commands share, as the fields of a dataclass."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from typer import Option

from stringcheck.commands.values import Parser

Command = Callable[..., None]


def flag(
    name: str, metavar: str | None, help: str, heading: str, parser: Parser | None = None
) -> Any:
    """An option that the help shows under a heading. One with no `metavar` takes no value."""
    return Option(f"--{name}", metavar=metavar, help=help, rich_help_panel=heading, parser=parser)


def with_group(name: str, group: type) -> Callable[[Command], Command]:
    """Show typer each field of `group` in place of the command's parameter `name`."""
    shared = inspect.signature(group).parameters

    def decorate(command: Command) -> Command:
        parameters = [
            each.replace(kind=each.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for each in (shared.values() if own.name == name else [own])
        ]

        @wraps(command)
        def expanded(**given: Any) -> None:
            command(**{name: group(**{field: given.pop(field) for field in shared})}, **given)

        expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        expanded.__annotations__ = {each.name: each.annotation for each in parameters}
        return expanded

    return decorate
