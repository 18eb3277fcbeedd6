"""`--where`: a condition on the inputs. It is interpreted, and never run as Python."""

from collections.abc import Callable
from typing import Any

from conformance.errors import UsageError
from conformance.spec.problem import Case, Problem

_FUNCTIONS: tuple[Callable[..., Any], ...] = (abs, all, any, len, max, min, set, sorted, sum)
_LONGEST = 1000


def condition(problem: Problem, text: str) -> Callable[[Case], bool]:
    if not text:
        return lambda _: True
    from simpleeval import EvalWithCompoundTypes

    if len(text) > _LONGEST:
        raise UsageError(f"--where is longer than {_LONGEST} symbols")
    evaluator = EvalWithCompoundTypes(functions={each.__name__: each for each in _FUNCTIONS})
    unused = {name: value for name, (_, value) in problem.optional.items()}
    try:
        tree = evaluator.parse(text)
    except Exception:
        raise UsageError(f"--where {text!r} is no expression, as len(text) >= 2 is") from None

    def holds(case: Case) -> bool:
        evaluator.names = unused | case
        try:
            return bool(evaluator.eval(text, tree))
        except (LookupError, ValueError, ZeroDivisionError):  # text[0] of an empty text
            return False
        except Exception as error:
            inputs = ", ".join(problem.kinds)
            raise UsageError(f"--where fails: {error}. The inputs are {inputs}") from None

    return holds
