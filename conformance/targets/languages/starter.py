"""What a starter file has to say, in terms that every language shares."""

import json
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from conformance.spec.own import as_typed
from conformance.spec.problem import Answer, Problem

FUNCTION = "solve"


class Form(Enum):
    """The type of a problem's answer."""

    TRUTH = auto()
    INTEGER = auto()
    LARGE_INTEGER = auto()
    """It may pass 64 bits."""
    NUMBER = auto()
    STRING = auto()
    INTEGERS = auto()
    NUMBERS = auto()
    STRINGS = auto()
    PAIRS = auto()
    """Of whole numbers."""
    BIT_TABLE = auto()
    INTEGER_TABLE = auto()
    NUMBER_TABLE = auto()
    STRING_TABLE = auto()
    COUNTS = auto()
    """From strings to whole numbers."""
    MAPPING = auto()
    """From strings to strings."""
    EDGES = auto()
    """Each two whole numbers and a symbol."""
    PLACEMENTS = auto()
    """Each a whole number and a string, or nothing."""
    OTHER = auto()
    """Where a language needs a type for it, it is printed."""


@dataclass(frozen=True)
class Exercise:
    problem: Problem
    form: Form
    example: Mapping[str, Any]
    """Its inputs, in the problem's order."""
    answer: Answer
    """That of the example."""
    convention: str = "Positions start at 0, and ends are exclusive."


def rendered(template: Path, exercise: Exercise, file: Path) -> str:
    """A Jinja template sees the exercise's fields, and knows a `Kind` or a `Form` by its name."""
    from jinja2 import Environment, StrictUndefined

    jinja = Environment(
        undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True
    )
    jinja.filters |= {"json": json.dumps, "repr": repr}
    problem = exercise.problem
    return jinja.from_string(template.read_text("utf-8")).render(
        vars(exercise),
        form=exercise.form.name,
        inputs={name: kind.name for name, kind in problem.inputs.items()},
        optional={name: (kind.name, unused) for name, (kind, unused) in problem.optional.items()},
        function=FUNCTION,
        file=file,
        reference=shlex.quote(as_typed(problem)),
        unwritten="write your solution here",
    )
