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
    files: tuple[Path, ...] = ()
    """The commit's own files that it names."""
    loan: Loan = field(default_factory=Loan)
    may_import: bool = False
    """Whether it may need the commit's Python package."""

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

    @property
    def contents(self) -> list[bytes]:
        return [self.checkout.place_of(each).read_bytes() for each in self.files]

    def hollow(self, top: Path) -> Self:
        """The same target in the folder `top`, where all of the commit is empty but the target."""

        def moved(text: str | Path) -> str:
            return str(text).replace(str(self.checkout.top), str(top))

        kept = self.files if self.owner is Owner.COMMIT else self.loan.files
        self.checkout.hollow_out(top, kept)
        return replace(
            self,
            checkout=replace(self.checkout, top=top),
            folder=Path(moved(self.folder)),
            environment={name: moved(value) for name, value in self.environment.items()},
            copy=moved(self.copy),
        )
