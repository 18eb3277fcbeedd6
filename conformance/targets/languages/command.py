"""A `cmd:` program that reads one case and prints, in whatever language it was written."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass

from conformance.errors import UsageError
from conformance.targets.languages.language import Purpose, Runner, Snippet
from conformance.targets.languages.python import Python
from conformance.targets.languages.signatures import Routine, Survey


@dataclass(frozen=True)
class Command(Python):
    """Our Python worker starts it for each case."""

    command: tuple[str, ...] = ()

    name = "a program"
    redirects = False
    start_seconds = 1.0

    def text(self) -> str:
        return ""

    def survey(self) -> Survey:
        return Survey(main=Routine("main"))

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        from conformance.targets.target import WORKER

        if snippets:
            raise UsageError("--call needs a source file. A cmd: program takes --stdin")
        hello = {"runner": "spawning", "command": self.command}
        return Runner((sys.executable, str(WORKER)), hello=hello)
