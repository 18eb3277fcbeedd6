"""Typer's commands, with our help screens, and a plain sentence for each mistake in the typing."""

from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from typer import BadParameter
from typer.core import TyperCommand, TyperGroup

from conformance.errors import UsageError, given, unknown
from stringcheck.exits import CouldNotError, fault_line
from stringcheck.help import columns, entry, is_argument, name_of, screen


def _explained(sentence: str, parameter: Any) -> UsageError:
    """With the parameter's help, which says what is wanted."""
    return UsageError(f"{sentence}\n{columns([entry(parameter)], 80)}")


def _wrong_option(name: str, words: list[str], context: Any) -> UsageError:
    options = {word: each for each in context.command.get_params(context) for word in each.opts}
    options = {word: each for word, each in options.items() if not is_argument(each)}
    typed = next((word for word in words if word.partition("=")[0] == name), None)
    if name in options and options[name].is_flag:
        value = next((word.partition("=")[2] for word in words if word.startswith(f"{name}=")), "")
        return UsageError(f"{name} takes no value, and was given {given(value)}")
    if name in options:
        return _explained(f"{name} needs a value after it", options[name])
    if typed is None:  # the parser names only the `-e` of `-effort`
        name = next((word for word in words if word.startswith(name)), name)
    bare = [word.lstrip("-") for word in options if word.startswith("--")]
    close = get_close_matches(name.lstrip("-").lower(), bare, n=1, cutoff=0.7)
    path = context.command_path
    advice = f"Did you mean --{close[0]}?" if close else f"`{path} --help` shows them all."
    return UsageError(f"unknown option {given(name)}. {advice}")


@contextmanager
def _in_plain_words(words: list[str], context: Any) -> Iterator[None]:
    """The parser's errors are told by their attributes: their classes depend on typer's version."""
    try:
        yield
    except BadParameter as error:
        name = name_of(error.param)
        if hasattr(error, "param_type"):
            raise _explained(f"{context.info_name} needs {name}", error.param) from None
        raise UsageError(f"{name} {error.message}") from None
    except Exception as error:
        if hasattr(error, "option_name"):
            raise _wrong_option(error.option_name, words, context) from None
        raise


def _holds(value: Any, culprit: str) -> bool:
    if isinstance(value, list | tuple):
        return any(_holds(each, culprit) for each in value)
    if not (value and isinstance(value, str | Path)):
        return False
    return culprit in (str(value), str(Path(value)), *str(value).split(","))


class Command(TyperCommand):
    allow_extra_args = True  # for `parse_args` to refuse

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(screen(self, ctx, formatter.width))

    def _refuse_empty(self, ctx: Any, words: list[str]) -> None:
        """As from an unset shell variable. An empty path would mean the current folder."""
        values = self.make_parser(ctx).parse_args(list(words))[0]
        for each in self.params:
            value = values.get(each.name or "")
            is_empty = "" in (value if isinstance(value, list | tuple) else [value])
            if is_empty and each.name != "pattern":  # any text, which its problem judges
                what = "the argument" if is_argument(each) else "the value after"
                raise _explained(f"{what} {name_of(each)} is empty", each)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _in_plain_words(list(args), ctx):
            self._refuse_empty(ctx, args)
            extra = super().parse_args(ctx, args)
        if extra:
            takes = " ".join(each.metavar or "" for each in self.params if is_argument(each))
            raise UsageError(
                f"{given(extra[0])} is one argument too many: {self.name} takes {takes}"
            )
        return extra

    def invoke(self, ctx: Any) -> Any:
        """An error about an option's value gets that option's name."""
        try:
            return super().invoke(ctx)
        except UsageError as error:
            if error.culprit is None:
                raise
            givers = [p for p in self.params if _holds(ctx.params.get(p.name), error.culprit)]
            names = " and ".join(map(name_of, givers))
            if not givers or any(map(is_argument, givers)) or names in str(error):
                raise
            raise UsageError(f"{names}: {error}") from None


class Commands(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(screen(self, ctx, formatter.width))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _in_plain_words(list(args), ctx):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands:
            raise unknown(
                "command", args[0], self.commands, f"They are {', '.join(self.commands)}."
            )
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (EOFError, BrokenPipeError, SystemExit) as error:  # each would end in exit code 1
            raise CouldNotError(fault_line(error)) from None
