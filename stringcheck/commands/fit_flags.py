"""The flags that pin a fit, which every command that takes a target shares."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from stringcheck.commands.flag_groups import flag, with_group

if TYPE_CHECKING:
    from conformance.targets.fits.fit import Pins
    from conformance.targets.fits.resolving import Resolver


def _flag(name: str, metavar: str, help: str) -> Any:
    return flag(name, metavar, help, "Pinning a fit (what is not pinned is found)")


@dataclass(frozen=True)
class FitFlags:
    call: Annotated[
        str, _flag("call", "CODE", "An expression in the target's language: 'find(text, pattern)'.")
    ] = ""
    stdin: Annotated[
        str, _flag("stdin", "LAYOUT", "What a program reads: '{pattern}\\n{text}\\n'.")
    ] = ""
    args: Annotated[str, _flag("args", "LAYOUT", "A program's arguments: '{a} {b}'.")] = ""
    opens: Annotated[
        str, _flag("opens", "FILE", "The file that a program takes its input from.")
    ] = ""
    answer: Annotated[
        str, _flag("answer", "WORDS", "How the answer is written: printed,one-based.")
    ] = ""
    fix: Annotated[
        list[str] | None,
        _flag("fix", "NAME=VALUE", "An input that is built in. Repeat for several."),
    ] = None
    where: Annotated[
        str, _flag("where", "CONDITION", "The inputs that are its job: 'len(pattern) >= 2'.")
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
