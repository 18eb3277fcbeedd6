"""Helpers for tests that put the functions in `subjects/` through the check."""

import ast
from functools import partial
from pathlib import Path
from unittest.mock import patch

from conformance.checking import search, shrink
from conformance.checking.check import check
from conformance.checking.findings import Findings
from conformance.checking.settings import Settings
from conformance.spec.areas import Area
from conformance.spec.problems import problem_named
from conformance.targets.target import resolve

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


class _FirstFinding(Findings):
    """The other areas take seconds, and test_areas.py is about them."""

    def file(self, failure, shrunk):
        super().file(failure, shrunk)
        self._search.ended.update(Area)


def check_unhurried(*arguments):
    """For tests of what the inputs can catch, which must not depend on the machine's speed."""
    for stretch in (6, 40):
        with (
            patch.object(search, "SECONDS", stretch * search.SECONDS),
            patch("conformance.checking.check.Findings", _FirstFinding),
        ):
            result = check(*arguments)
        if result.failed:
            break
    return result


def checked(problem, target, how=check, **settings):
    """The result for a registered name, or for `module:function` in `subjects/`."""
    if ":" in target and not target.startswith(("cmd:", "/")):
        target = f"{SUBJECTS}/{target.replace(':', '.py:')}"
    spec = problem_named(problem)
    return how(spec, resolve(spec, target), Settings(**settings))


searched = partial(checked, how=check_unhurried)


def caught(*arguments, **settings):
    """As `searched`, for tests that ask nothing of how small the counterexample gets. The whole
    budget for shrinking goes only on those that must stay large."""
    with patch.object(shrink, "_WORK", shrink._WORK // 20):
        return searched(*arguments, **settings)
