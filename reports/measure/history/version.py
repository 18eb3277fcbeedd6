"""One target as it was at one commit."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from asv_benchmarks.workloads import workloads_of
from conformance.targets.fits.resolving import Resolver
from conformance.targets.target import Target
from reports.measure.history.checkout import Checkout
from reports.measure.history.loans import Loan
from reports.measure.history.named import Owner

Key = tuple[str, str]
"""A problem and a target."""


@dataclass(frozen=True)
class Version:
    problem: str
    target: Target
    origin: str
    fingerprint: str
    """Two versions with the same one are the same code."""
    checkout: Checkout
    folder: Path
    """Where it runs."""
    environment: dict[str, str] = field(default_factory=dict)
    heuristic: bool = False
    without: frozenset[str] = frozenset()
    installed: bool = True
    resolver: Resolver | None = None
    """For a user's target, which is fitted only if it must be run. Till then `target` is a name."""
    copy: str = ""
    """The name of a user's target among the commit's files."""
    owner: Owner = Owner.COMMIT
    loan: Loan = field(default_factory=Loan)

    @property
    def root(self) -> Path:
        return self.checkout.root

    @property
    def key(self) -> Key:
        return self.problem, self.target.name

    @property
    def obstacle(self) -> str:
        """Why it cannot be measured here, if it cannot."""
        if not self.installed:
            return "a library is not installed"
        return (
            "" if workloads_of(self.problem) else "this stringcheck has no inputs for the problem"
        )

    def hollow(self, top: Path) -> Self:
        """The same target in the folder `top`, with nothing left of the commit but empty files."""

        def moved(text: str | Path) -> str:
            return str(text).replace(str(self.checkout.top), str(top))

        self.checkout.hollow_out(top, self.loan.files)
        return replace(
            self,
            checkout=replace(self.checkout, top=top),
            folder=Path(moved(self.folder)),
            environment={name: moved(value) for name, value in self.environment.items()},
            copy=moved(self.copy),
        )
