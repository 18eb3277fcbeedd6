"""The result of a check."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from conformance.checking.judge import FAILING
from conformance.spec.problem import Case


@dataclass(frozen=True)
class Failure:
    input: Case
    expected: Any
    """One right answer. None also where the input is out of the oracle's reach."""
    got: Any
    reason: str
    stage: str = ""
    kind: str = ""
    traits: list[str] = field(default_factory=list)
    hint: str = ""
    traceback: str = ""
    output: str = ""
    after: list[Case] = field(default_factory=list)
    """Calls that must come first, in the same process."""
    replay: str = ""
    fails_by: list[str] = field(default_factory=list)
    """The words for it in a file of known failures."""
    drawing: str = ""
    """The wrong answer in lines of plain text, for a font of fixed width."""


@dataclass(frozen=True)
class Result:
    problem: str
    target: str
    origin: str
    verdict: str
    cases: int = 0
    stages: dict[str, int] = field(default_factory=dict)
    largest: int = 0
    """Symbols in the longest input that got a right answer."""
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    grade: dict[str, float] | None = None
    """For a heuristic: the share of optimal answers, and the mean distance from the optimum."""
    elapsed: float = 0.0
    failure: Failure | None = None
    """That of the first area that fails."""
    areas: dict[str, str] = field(default_factory=dict)
    """The verdict on each area."""
    failures: dict[str, Failure] = field(default_factory=dict)
    """By area. An area that fails, and is not here, fails through the fault in `core`."""
    reached: dict[str, int] = field(default_factory=dict)
    """For each `partial` area: the length up to which all its inputs were tried."""
    declined: dict[str, int] = field(default_factory=dict)
    """For each area in which the target declined inputs: how many. `cases` does not count them."""
    known: list[dict[str, Any]] = field(default_factory=list)
    """Each listed input: its entry, its `verdict` today, and the failures `traced` to it."""
    attributed: int = 0
    """Failures that were put down to the listed defects."""
    fit: dict[str, Any] | None = None
    """If it has one: its `entry`, `flags`, `conventions`, any `weaker` answer, and `notes`."""
    checked: bool = True
    """False if no input was put to it, as when it does not load. The notes say why."""

    @property
    def failed(self) -> bool:
        return self.verdict in FAILING

    def with_failures(self, change: Callable[[Failure], Failure]) -> Self:
        failures = {area: change(failure) for area, failure in self.failures.items()}
        return replace(self, failure=self.failure and change(self.failure), failures=failures)

    def to_json(self) -> dict[str, Any]:
        """A failure's fields stand beside the others."""
        own = {name: value for name, value in vars(self).items() if name != "failure"}
        own["failures"] = {area: vars(failure) for area, failure in self.failures.items()}
        return own | (vars(self.failure) if self.failure else {})

    @classmethod
    def from_json(cls, row: Mapping[str, Any]) -> Self:
        def part(kind: type[Any]) -> dict[str, Any]:
            return {each.name: row[each.name] for each in fields(kind) if each.name in row}

        failure = Failure(**part(Failure)) if "input" in row else None
        failures = {area: Failure(**each) for area, each in row.get("failures", {}).items()}
        return replace(cls(**part(cls)), failure=failure, failures=failures)
