"""The flags that pin a fit, which every command that takes a target shares."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from stringcheck.commands.flag_groups import flag, with_group

if TYPE_CHECKING:
    from conformance.targets.fits.fit import Pins
    from conformance.targets.fits.resolving import Resolver


def _flag(name: str, metavar: str, help: str) -> Any:
    return flag(name, metavar, help, "How to call your code (what you leave out is worked out)")


@dataclass(frozen=True)
class FitFlags:
    call: Annotated[
        str,
        _flag(
            "call",
            "CODE",
            "The call that gives the answer, in your code's language, with the problem's inputs "
            "by name: 'find(text, pattern)'.",
        ),
    ] = ""
    stdin: Annotated[
        str,
        _flag(
            "stdin",
            "LAYOUT",
            "What your program reads from standard input, with the problem's inputs in braces: "
            "'{pattern}\\n{text}\\n'.",
        ),
    ] = ""
    args: Annotated[
        str,
        _flag("args", "LAYOUT", "Your program's arguments, with the inputs in braces: '{a} {b}'."),
    ] = ""
    opens: Annotated[
        str,
        _flag(
            "opens",
            "NAME",
            "The name of a file that your program opens to read its input, such as input.txt. "
            "It is written for each run, laid out as --stdin says.",
        ),
    ] = ""
    answer: Annotated[
        str,
        _flag(
            "answer",
            "WORDS",
            "Where your code puts its answer and how it writes it, as words with commas between. "
            "printed,one-based means that it prints positions that count from 1. An unknown word "
            "gets the list of them.",
        ),
    ] = ""
    fix: Annotated[
        list[str] | None,
        _flag(
            "fix",
            "NAME=VALUE",
            "An input whose value is written into your code, such as gap=-2, so that no other "
            "value is tried. Repeat it for several.",
        ),
    ] = None
    where: Annotated[
        str,
        _flag(
            "where",
            "CONDITION",
            "Give your code only the inputs that meet this condition, written in Python: "
            "'len(pattern) >= 2'.",
        ),
    ] = ""

    @property
    def pins(self) -> "Pins":
        from conformance.targets.fits.fit import Pins

        fix = tuple(self.fix or ())
        return Pins(self.call, self.stdin, self.args, self.opens, self.answer, fix, self.where)

    def for_timing(self, python: str | None) -> "Resolver":
        from conformance.targets.fits.resolving import Resolver
        from conformance.targets.languages.language import Purpose

        return Resolver(python, self.pins, Purpose.TIMING)


with_fit_flags = with_group("fit", FitFlags)
