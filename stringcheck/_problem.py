"""The decorator that makes a function a problem. It only takes notes, for a check to read."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from stringcheck._mistakes import wrong_type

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

    needs = 'it needs Hypothesis strategies, as in @stringcheck.problem(st.text("ab"))'
    if not strategies:
        raise TypeError(needs)
    for each in strategies:
        if not isinstance(each, SearchStrategy):
            raise TypeError(f"{needs}, not {getattr(each, '__name__', None) or repr(each):.60}")
    if not (valid is None or callable(valid)):
        raise wrong_type("valid", "a function of the inputs", valid)
    for name, truth in (("ties", ties), ("unordered", unordered)):
        if not isinstance(truth, bool):
            raise wrong_type(name, "True or False", truth)
    if not (isinstance(tolerance, int | float) and 0 <= tolerance < float("inf")):
        raise wrong_type("tolerance", "a number, 0 or more", tolerance)
    if not isinstance(examples, list | tuple) or not all(
        isinstance(each, list | tuple) and len(each) == 2 for each in examples
    ):
        raise wrong_type("examples", "a list of pairs: (inputs, answer)", examples)
    for name, table in (("hints", hints or {}), ("families", families or {})):
        if not isinstance(table, Mapping) or not all(
            isinstance(key, str) and callable(value) for key, value in table.items()
        ):
            raise wrong_type(name, "a dict from strings to functions", table)

    def noted(function: Function) -> Function:
        if not (callable(function) and hasattr(function, "__dict__")):
            raise wrong_type("what it decorates", "a function written in Python", function)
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
