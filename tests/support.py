"""Helpers for tests that put the functions in `subjects/` through the check."""

import ast
from pathlib import Path

from conformance.check import check
from conformance.problems import problem_named
from conformance.settings import Settings
from conformance.targets import resolve

SUBJECTS = Path(__file__).parent / "subjects"
QUICK = 0.15
"""The effort at which the test suite checks code that should pass."""


def functions_in(module):
    """The public functions of a file in `subjects/`, without running it."""
    tree = ast.parse((SUBJECTS / f"{module}.py").read_text())
    return [
        node.name
        for node in tree.body
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
    ]


def checked(problem, target, **settings):
    """The result for a registered name, or for `module:function` in `subjects/`."""
    if ":" in target and not target.startswith(("cmd:", "/")):
        target = f"{SUBJECTS}/{target.replace(':', '.py:')}"
    spec = problem_named(problem)
    return check(spec, resolve(spec, target), Settings(**settings))
