"""What `regress` and `history` share: their flags, and how they tell of a target."""

import shlex
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from stringcheck.commands.fit_flags import FitFlags
from stringcheck.commands.flag_groups import with_group
from stringcheck.commands.options import Json, Python, targets_to
from stringcheck.commands.values import whole

if TYPE_CHECKING:
    from reports.measure.history.versions import Selection
    from reports.render.change_lines import Account

Tracked = Annotated[
    list[str] | None,
    targets_to(
        "measure",
        "It may be an uncommitted file that calls your library. Built-in ones can be measured "
        "only in a clone of stringcheck.",
    ),
]


@dataclass(frozen=True)
class CommitFlags:
    build: Annotated[
        str,
        Option(
            metavar="COMMAND",
            help="The shell command that builds a commit: 'make matcher'. A Python package, or a "
            "target that is a source file, needs none.",
        ),
    ] = ""
    python: Python = None
    jobs: Annotated[
        int | None,
        Option(
            metavar="N",
            parser=whole(1),
            help="How many targets run at a time. Default: one for each processor core.",
        ),
    ] = None
    details: Annotated[
        bool,
        Option(
            "--details",
            help="Show every family of input and every measure of cost that changed, and not only "
            "the worst.",
        ),
    ] = False
    json: Json = None
    markdown: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="Also write a summary to FILE in Markdown, for a pull request."
        ),
    ] = None

    def selected(
        self, problem: str | None, targets: Sequence[str], fit: FitFlags
    ) -> AbstractContextManager["Selection"]:
        from reports.measure.history.versions import selected
        from stringcheck.destinations import require_outputs

        require_outputs([self.json, self.markdown], targets)
        return selected(problem, targets, self.python, fit.pins, self.build, remark)

    def with_replay(
        self, account: "Account", selection: "Selection", ends: Sequence[str], fit: FitFlags
    ) -> "Account":
        """The command asks the two commits again, since the working tree may be neither."""
        from conformance.checking.replay import input_flag

        if not (failure := account.worst.failure):
            return account
        words = ["stringcheck", "regress", *(each[:12] for each in ends), account.who["problem"]]
        words.append(selection.as_typed(account.who["target"]))
        for name, value in ({"build": self.build, "python": self.python} | vars(fit)).items():
            for each in value if isinstance(value, list) else filter(None, [value]):
                words += [f"--{name}", each]
        return account.with_replay(
            shlex.join(words + input_flag([*failure["after"], failure["input"]]))
        )

    def show(self, account: "Account") -> None:
        from stringcheck.terminal import out, verdict_line

        verdict_line(
            account.worst.verdict, ": ".join(filter(None, (account.subject, account.summary)))
        )
        lines = [account.failure, *(f"  {line}" for line in account.details if self.details)]
        for line in filter(None, lines):
            out.print(line)

    def write(self, command: str, accounts: Sequence["Account"], markdown: str) -> None:
        from conformance.output.document import write_results
        from conformance.storage import write_atomically

        if self.json:
            results = (result for each in accounts for result in each.results())
            write_results(self.json, command, results, 0, self.python)
        if self.markdown:
            write_atomically(self.markdown, markdown)


def remark(text: str) -> None:
    from stringcheck.terminal import err

    err.print(text)


with_commit_flags = with_group("flags", CommitFlags)
