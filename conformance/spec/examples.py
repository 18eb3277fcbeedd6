"""The worked examples, each computed from its definition.

`worked_examples.json` is a copy of the shared examples. `more_examples.json` adds to it, under the
problems' names, so that each has at least two. Its answers come from brute force on the
definitions, from Biopython and from edlib, and never from our oracles.
"""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from conformance.spec.problem import Case, Planted, Problem


@cache
def _entries(file: str) -> list[dict[str, Any]]:
    entries: list[dict[str, Any]] = json.loads(
        files("conformance.spec").joinpath(file).read_text("utf-8")
    )
    return entries


def facts(title: str) -> list[tuple[Case, Any]]:
    """The input and the expected value of each example with this title."""
    entries = _entries("worked_examples.json") + _entries("more_examples.json")
    return [(entry["input"], entry["expected"]) for entry in entries if entry["what"] == title]


def worked_examples(problem: Problem) -> list[Planted]:
    titles = {problem.name: Planted, **problem.examples}
    filed = [convert(*fact) for title, convert in titles.items() for fact in facts(title)]
    return [*filed, *problem.worked]
