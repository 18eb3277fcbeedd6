"""Did one commit make anything worse than another?"""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from conformance.checking.judge import Verdict
from conformance.errors import NoSuchFunctionError
from reports.measure.history.changes import Comparison, Pair, Shift
from reports.measure.history.git import Commit
from reports.measure.history.versions import BuildError, Selection


class Pairing:
    """What to compare, and what need not or cannot be."""

    def __init__(self, selection: Selection, base: Commit, head: Commit, everything: bool) -> None:
        self.base, self.head = base, head
        old, new = selection.at(base), selection.at(head)
        selection.require_found({*old, *new}, f"commit {base.hash[:8]} or {head.hash[:8]}")
        self.pairs: list[Pair] = []
        self.left_out: list[dict[str, Any]] = []
        """A result, `unchanged` or `skipped`, for each target that is not run."""
        for key, version in (old | new).items():
            before, after = old.get(key), new.get(key)
            who = {"problem": key[0], "target": key[1], "origin": version.origin}
            if after and after.obstacle:
                self.left_out.append(who | {"verdict": Verdict.SKIPPED, "message": after.obstacle})
            elif before and after and before.fingerprint == after.fingerprint and not everything:
                self.left_out.append(who | {"verdict": Shift.UNCHANGED})
            else:
                self.pairs.append(Pair(before, after))

    def require_built(self, comparison: Comparison) -> None:
        """A user's file that does not load leaves nothing to compare."""
        if comparison.origin != "user":
            return
        errors = {self.head: comparison.head_error, self.base: comparison.base_error}
        for commit, error in errors.items():
            if error and not isinstance(error, NoSuchFunctionError):
                raise BuildError(commit, str(error))
        if comparison.head_error and comparison.changes[0].verdict is not Shift.VANISHED:
            raise comparison.head_error


def results_of(comparison: Comparison) -> Iterator[dict[str, Any]]:
    """One for each change, or else one that says `pass`, or `skipped` if no input was taken."""
    who = {"problem": comparison.problem, "target": comparison.target, "origin": comparison.origin}
    who |= {key: value for key, value in comparison.fit.items() if value}
    yield from (who | asdict(change) for change in comparison.changes)
    if not comparison.changes:
        refusal = {"verdict": Verdict.SKIPPED, "message": "no tracked input is accepted"}
        yield who | ({"verdict": Verdict.PASS} if comparison.measured else refusal)
