"""The decorator that makes a function a problem. It only takes notes, for a check to read."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Function = TypeVar("Function", bound=Callable[..., Any])


def problem(
    *strategies: "SearchStrategy[Any]",
    valid: Callable[..., object] | None = None,
    ties: bool = False,
    unordered: bool = False,
    tolerance: float = 0.0,
    examples: Sequence[tuple[Any, Any]] = (),
    hints: Mapping[str, Callable[..., Any]] | None = None,
    families: Mapping[str, Callable[[int], Any]] | None = None,
) -> Callable[[Function], Function]:
    """Define a problem by a brute-force function. `problem:FILE` then names it.

    Give a strategy for each parameter, or one strategy of tuples or dicts for them all. The
    docstring says what the answer is, and the function stays as it is.

    valid      takes the inputs, and says whether they belong to the problem
    ties       the function gives every right answer, and a solution may give any one
    unordered  the answer is a list in any order. A set always is
    tolerance  how far a fraction in an answer may be off
    examples   pairs of inputs and a right answer
    hints      each sentence, with a function of the inputs that makes the mistake
    families   each name, with a function from a size n to inputs, for measuring cost
    """
    from hypothesis.strategies import SearchStrategy

    if not strategies or not all(isinstance(each, SearchStrategy) for each in strategies):
        raise TypeError('it needs Hypothesis strategies, as in @stringcheck.problem(st.text("ab"))')
    if not (valid is None or callable(valid)):
        raise TypeError("valid must be a function of the inputs")
    if not (isinstance(ties, bool) and isinstance(unordered, bool)):
        raise TypeError("ties and unordered must be True or False")
    if not (isinstance(tolerance, int | float) and 0 <= tolerance < float("inf")):
        raise TypeError("tolerance must be a number, 0 or more")
    if not isinstance(examples, list | tuple) or not all(
        isinstance(each, list | tuple) and len(each) == 2 for each in examples
    ):
        raise TypeError("examples must be a list of pairs: (inputs, answer)")
    for name, table in (("hints", hints or {}), ("families", families or {})):
        if not isinstance(table, Mapping) or not all(
            isinstance(key, str) and callable(value) for key, value in table.items()
        ):
            raise TypeError(f"{name} must be a dict from strings to functions")

    def noted(function: Function) -> Function:
        vars(function)["__stringcheck__"] = {
            "strategies": strategies,
            "valid": valid,
            "ties": ties,
            "unordered": unordered,
            "tolerance": tolerance,
            "examples": examples,
            "hints": hints or {},
            "families": families or {},
        }
        return function

    return noted
