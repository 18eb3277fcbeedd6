"""Deciding whether and how a commit is built, and making its targets use the result."""

import os
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from conformance.errors import UsageError
from reports.measure.history import recipes
from reports.measure.history.builds import Built, build, compiler_settings
from reports.measure.history.checkout import BuildError, Checkout
from reports.measure.history.finder import Finder
from reports.measure.history.interpreter import Interpreter
from reports.measure.history.loans import Loan
from reports.measure.history.named import Owner, absolute
from reports.measure.history.version import Version

_WORD = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s;&|<>()='"]+)""")


class Builder:
    def __init__(
        self, finder: Finder, python: str | None, command: str, tell: Callable[[str], None]
    ) -> None:
        """`tell` takes what the user should know meanwhile."""
        self._finder, self._python, self._command, self._tell = finder, python, command, tell
        self._built: dict[Path, Built | BuildError] = {}

    @cached_property
    def interpreter(self) -> Interpreter:
        return Interpreter.named(self._python or sys.executable)

    def loan(self, checkout: Checkout) -> Loan:
        """The files that the command names, or implies, and the commit lacks."""
        words = list(map("".join, _WORD.findall(self._command)))
        implied = ["Makefile"] if "make" in words else []
        return self._finder.loan_for(checkout, list(map(absolute, words + implied)))

    def setup(self, checkout: Checkout) -> Sequence[object]:
        """All that decides its build, other than the commit and the Python."""
        config = recipes.own_config(checkout.repository.root, Path.cwd())
        settings = config and recipes.settings_in(config)
        return (
            self._command,
            self.loan(checkout).digest,
            settings,
            compiler_settings(),
            sorted(checkout.missing),
        )

    def forget(self, checkout: Checkout) -> None:
        self._built.pop(checkout.top, None)

    def pair(
        self, base: Version | None, head: Version | None
    ) -> tuple[Version | None, Version | None]:
        """Ready to be fitted, or a `BuildError`. Nothing is built for a target that is gone."""
        if not head:
            return base, None
        # A build may do without a submodule in silence, and a change in it would go unseen.
        unseen = base.checkout.missing ^ head.checkout.missing if base else set()
        if unseen and (recipe := self._recipe(head)) and recipe.is_needed:
            raise UsageError(f"{head.checkout.commit} changes a submodule, and {min(unseen)}")
        return base and self._ready(base), self._ready(head)

    def _recipe(self, version: Version) -> recipes.Recipe | None:
        if version.resolver and self._command:
            return recipes.of_command(self._command, Path.cwd(), self.loan(version.checkout))
        return recipes.of_package(version.checkout, Path.cwd()) if version.may_import else None

    def _once(self, checkout: Checkout, recipe: recipes.Recipe) -> Built | BuildError:
        if checkout.top not in self._built:
            self._tell(f"building {checkout.commit.hash[:8]}")
            try:
                self._built[checkout.top] = build(
                    checkout, recipe, self.interpreter, bool(self._python)
                )
            except BuildError as error:
                self._built[checkout.top] = error
        return self._built[checkout.top]

    def _ready(self, version: Version) -> Version:
        checkout = version.checkout
        if not (version.resolver and (recipe := self._recipe(version))):
            return version
        if isinstance(built := self._once(checkout, recipe), BuildError):
            if recipe.command:
                raise built
            if recipe.is_needed or version.owner is Owner.USER:
                advice = (
                    "--build says how to build it, and `--build true` runs its files as they are"
                )
                raise BuildError(checkout.commit, f"{built.cause}\n  {advice}")
            self._tell(f"note: {built}\n  It is plain Python, so its files are run as they are")
            return version
        version.loan.lay(checkout)
        programs = checkout.site / "bin", Path(built.python).parent, os.getenv("PATH", os.defpath)
        environment = built.variables | {
            "PATH": os.pathsep.join(map(str, programs)),
            "PYTHONPATH": f"{checkout.site}{os.pathsep}{version.environment['PYTHONPATH']}",
        }
        resolver = replace(version.resolver, python=built.python)
        return replace(version, environment=environment, resolver=resolver)
