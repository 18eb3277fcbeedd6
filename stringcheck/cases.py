"""Reading cases that are given as JSON."""

import json
import re

from conformance.errors import UsageError
from conformance.spec.problem import Case, Problem


def is_json(text: str) -> bool:
    """Whether it is meant to be."""
    return bool(re.match(r'\s*[{\["]', text))


def json_cases(problem: Problem, text: str, name: str) -> list[Case]:
    """One case or a list of them."""
    try:
        value = json.loads(text)
    except RecursionError:
        raise UsageError(f"{name} is nested too deeply") from None
    except ValueError as error:
        raise UsageError(f"{name} is not JSON: {error}") from None
    return cases_in(problem, value)


def cases_in(problem: Problem, value: object) -> list[Case]:
    cases = value if value and isinstance(value, list) else [value]
    return [problem.validate(case) for case in cases]
