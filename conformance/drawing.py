"""Drawing a problem's cases with Hypothesis, reproducibly and without touching the disk."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from random import Random
from unittest.mock import patch

from conformance.problem import Case


@contextmanager
def _isolated() -> Iterator[None]:
    """Hypothesis mixes in literals from whatever local modules are loaded, and caches them in the
    current folder. The first would make a seed's cases depend on the command that asked."""
    from hypothesis import configuration
    from hypothesis.internal.conjecture import providers

    with tempfile.TemporaryDirectory() as home:
        configuration.set_hypothesis_home_dir(home)
        try:
            with patch.object(providers, "_get_local_constants", providers.Constants):  # type: ignore[attr-defined]
                yield
        finally:
            configuration.set_hypothesis_home_dir(None)


def hypothesis_cases(draw: Callable[[Random], Case], how_many: int, seed: int) -> list[Case]:
    """Hypothesis favours what a uniform source rarely gives: extremes, runs and repeated parts."""
    import hypothesis
    from hypothesis import strategies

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
    @hypothesis.given(strategies.randoms(use_true_random=False).map(draw))
    def collect(case: Case) -> None:
        cases.append(case)

    with _isolated():
        collect()
    return cases
