"""The problems' Hypothesis strategies, for a user's own property tests."""

import os
from difflib import get_close_matches
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from stringcheck._api import CheckError
from stringcheck._mistakes import wrong_type

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@cache
def _strategies() -> ModuleType:
    """Loaded by path, since `conformance` may be the name of a package of the user's."""
    path = Path(__file__).parents[1] / "conformance" / "inputs" / "strategies.py"
    spec = spec_from_file_location("stringcheck._strategies", path)
    assert spec is not None
    assert spec.loader is not None
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _own(reference: str) -> "SearchStrategy[dict[str, Any]]":
    """The file runs here, in the user's own process, as the test that draws from it does."""
    from stringcheck._definition import Definition, DefinitionError

    named = os.path.expanduser(reference)
    file, _, function = named.rpartition(":")
    if not file or os.path.isfile(named):
        file, function = named, ""
    try:
        definition = Definition(Path(file).read_bytes(), function)
    except OSError as error:
        raise CheckError(f"cannot read the problem's file {file}: {error.strerror}") from None
    except DefinitionError as error:
        raise CheckError(f"the problem's file {file} is at fault: {error}") from None
    valid = definition.notes["valid"]
    return definition.strategy.filter(lambda case: not valid or valid(*case.values()))


def strategy(problem: str) -> "SearchStrategy[dict[str, Any]]":
    """Small valid inputs of a problem, each a dict of its required inputs by name.

    Decorate a test with `@given(stringcheck.strategy("exact-match"))`, and call `search(**case)`.
    """
    __tracebackhide__ = True
    if not isinstance(problem, str):
        raise wrong_type("problem", "a name such as 'exact-match'", problem)
    if problem.startswith("problem:"):
        return _own(problem.removeprefix("problem:"))
    names = _strategies().PROBLEM_NAMES
    if problem not in names:
        close = get_close_matches(problem.lower().replace("_", "-"), names, n=1)
        advice = f"Did you mean {close[0]!r}?" if close else "`stringcheck list` shows them all."
        raise CheckError(f"unknown problem {problem!r}. {advice}")
    cases: SearchStrategy[dict[str, Any]] = _strategies().strategy_for(problem)
    return cases
