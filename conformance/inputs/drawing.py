"""Drawing a problem's cases with Hypothesis, reproducibly."""

import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from conformance.errors import UsageError
from conformance.keeping import kept
from conformance.spec.problem import Case
from conformance.storage import cache_folder, require_writable

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def _without_local_literals() -> AbstractContextManager[object]:
    """Hypothesis mixes in literals from whatever local modules are loaded, which would make a
    seed's cases depend on the command that asked. It has no public switch, and a version that
    lacks these names must still serve."""
    from unittest.mock import patch  # it brings asyncio, which is slow to import

    with suppress(ImportError, AttributeError):
        providers = import_module("hypothesis.internal.conjecture.providers")
        return patch.object(providers, "_get_local_constants", providers.Constants, create=True)
    return nullcontext()


@contextmanager
def _isolated() -> Iterator[None]:
    """Hypothesis would keep its files in the current folder. One of them, a table of Unicode,
    takes a second to make, so they go to our cache where that can be written."""
    from hypothesis import configuration

    home = cache_folder() / "hypothesis"
    with tempfile.TemporaryDirectory() as scratch:
        try:
            require_writable(home / "any file")
        except UsageError:
            home = Path(scratch)
        configuration.set_hypothesis_home_dir(home)
        try:
            with _without_local_literals():
                yield
        finally:
            configuration.set_hypothesis_home_dir(None)


def hypothesis_cases(strategy: "SearchStrategy[Case]", how_many: int, seed: int) -> list[Case]:
    """Hypothesis favours what a uniform source rarely gives: extremes, runs and repeated parts."""
    import hypothesis

    cases = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=how_many,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(case: Case) -> None:
        cases.append(case)

    with _isolated():
        collect()
    return cases


@cache
def _makers() -> tuple[object, ...]:
    """All that the draws depend on, found without importing Hypothesis, which is slow."""
    from importlib.metadata import version

    files = Path(__file__), Path(__file__).with_name("strategies.py")
    return version("hypothesis"), *map(Path.read_bytes, files)


def problem_cases(problem_name: str, how_many: int, seed: int) -> list[Case]:
    """From the strategy of one of our problems, if it has one."""

    def draw() -> list[Case]:
        from conformance.inputs import strategies

        if problem_name not in strategies.PROBLEM_NAMES:
            return []
        return hypothesis_cases(strategies.strategy_for(problem_name, extras=True), how_many, seed)

    cases: list[Case] = kept([problem_name, how_many, seed, *_makers()], draw)
    return cases
