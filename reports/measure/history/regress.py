"""Did one commit make anything worse than another?"""

from collections.abc import Sequence

from conformance.checking.judge import Verdict
from conformance.errors import LoadError, NoSuchFunctionError
from conformance.spec.problem import Case
from reports.measure.history.changes import Comparison, Pair
from reports.measure.history.checkout import BuildError
from reports.measure.history.git import Commit
from reports.measure.history.named import Owner
from reports.measure.history.verdicts import Change, Shift
from reports.measure.history.versions import Selection


class Pairing:
    """What to compare, built, and what need not or cannot be."""

    def __init__(
        self,
        selection: Selection,
        base: Commit,
        head: Commit,
        everything: bool,
        cases: Sequence[Case] = (),
    ) -> None:
        self.base, self.head = base, head
        old, new = selection.at(base), selection.at(head)
        selection.require_found({*old, *new}, f"commit {base.hash[:8]} or {head.hash[:8]}")
        self.pairs: list[Pair] = []
        self.left_out: list[tuple[dict[str, str], Change]] = []
        """Each target that is not run, as `unchanged` or `skipped`."""
        for key, version in (old | new).items():
            before, after = old.get(key), new.get(key)
            who = {"problem": key[0], "target": key[1], "origin": version.origin}
            is_same = before and after and before.fingerprint == after.fingerprint
            if after and after.obstacle:
                self.left_out.append((who, Change(Verdict.SKIPPED, message=after.obstacle)))
            elif is_same and not (everything or cases):
                self.left_out.append((who, Change(Shift.UNCHANGED)))
            else:
                self.pairs.append(Pair(*selection.builder.pair(before, after), cases))

    def require_loaded(self, pair: Pair, comparison: Comparison) -> None:
        """A user's target that does not load leaves nothing to compare. A commit is blamed only
        for a file of its own, which loads at the other commit."""
        if comparison.origin != "user":
            return
        errors = {self.head: comparison.head_error, self.base: comparison.base_error}
        if comparison.head_error and comparison.base_error:
            raise LoadError(f"at both commits, {comparison.head_error}")
        for (commit, error), version in zip(errors.items(), (pair.head, pair.base)):
            if error and version and not isinstance(error, NoSuchFunctionError):
                if version.owner is Owner.COMMIT:
                    raise BuildError(commit, str(error))
                raise LoadError(f"at commit {commit}, {error}")
        if comparison.head_error and comparison.changes[0].verdict is not Shift.VANISHED:
            raise comparison.head_error


def changes_of(comparison: Comparison) -> list[Change]:
    """With none, one that says how much that means."""
    if comparison.changes:
        return comparison.changes
    if not comparison.measured:
        return [Change(Verdict.SKIPPED, message="no tracked input is accepted")]
    return [Change(Shift.UNCHANGED if comparison.is_apart else Verdict.PASS)]
