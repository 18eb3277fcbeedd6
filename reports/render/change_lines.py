"""What changed for each target, as lines for the terminal and as Markdown for a pull request."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from conformance.checking.judge import FAILING, Verdict
from conformance.checking.results import Failure
from conformance.output.describe import block, failure_lines, printable
from reports.measure.history.verdicts import FINDINGS, Change, gravest_first
from reports.render.markdown import escaped, fenced, grid

_LONGEST = 300


@dataclass(frozen=True)
class Account:
    """One target between two commits."""

    who: dict[str, Any]
    """The fields that all its results share."""
    changes: Sequence[Change]

    @property
    def subject(self) -> str:
        at = f"at {self.who['commit'][:8]}, " if "commit" in self.who else ""
        return f"{at}{self.who['problem']} {self.who['target']}"

    @property
    def worst(self) -> Change:
        return gravest_first(self.changes)[0]

    @property
    def summary(self) -> str:
        """The worst change, and on how many other families there is one."""
        by_family = {each.family: each.verdict for each in reversed(gravest_first(self.changes))}
        others = Counter(
            v for name, v in reversed(by_family.items()) if name not in ("", self.worst.family)
        )
        words: dict[str, str] = {Verdict.KNOWN: "fails as before"}
        also = ", ".join(f"{words.get(v, v)} on {count}" for v, count in others.items())
        first = str(self.worst).partition("\n")[0]
        first = first if len(first) <= _LONGEST else f"{first[:_LONGEST]}..."
        return first + f"; of the other families, {also}" * bool(also)

    @property
    def details(self) -> list[str]:
        return [
            f"{each.verdict} {each}" + (f", at size {each.size:,}" if each.size else "")
            for each in gravest_first(self.changes)
            if str(each)
        ]

    @property
    def failure(self) -> str:
        """The shrunk input, the answers and the replay."""
        if not (fields := self.worst.failure):
            return ""
        verdict = self.worst.verdict if self.worst.verdict in FAILING else Verdict.WRONG
        return printable(block(failure_lines(Failure(**fields), verdict)))

    def with_replay(self, command: str) -> "Account":
        changes = [
            replace(each, failure=each.failure | {"replay": command}) if each.failure else each
            for each in self.changes
        ]
        return replace(self, changes=changes)

    def results(self) -> Iterator[dict[str, Any]]:
        """One for each change. A failure's fields stand beside the others, as for a check."""
        for change in self.changes:
            own = {name: value for name, value in vars(change).items() if name != "failure"}
            yield self.who | own | (change.failure or {})


def tally(accounts: Sequence[Account]) -> str:
    verdicts = Counter(each.worst.verdict for each in accounts)
    return ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items())


def as_markdown(title: str, accounts: Sequence[Account], notes: Sequence[str]) -> str:
    """Findings come first, and each has its details folded away."""
    ordered = sorted(accounts, key=lambda each: each.worst.verdict not in FINDINGS)
    rows = [[each.worst.verdict, each.subject, each.summary] for each in ordered]
    parts = [f"### {escaped(title)}\n", *(f"{escaped(note)}\n" for note in notes)]
    parts += [grid(["verdict", "target", "change"], rows)] * bool(rows)
    for each in (each for each in ordered if each.worst.verdict in FINDINGS):
        text = "\n".join(filter(None, [each.subject, each.failure, *each.details]))
        label = f"<summary>{each.worst.verdict}: details</summary>"
        parts.append(f"<details>{label}\n\n{fenced(text)}\n</details>\n")
    return "\n".join(parts)
