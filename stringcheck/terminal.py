"""Output to the terminal. Much is the user's text, so no markup or control symbol takes effect."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from conformance.output.describe import printable


class _Terminal(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(printable(text), **options)


out = _Terminal(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = _Terminal(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

_LOG_SECONDS = 15
_STYLES = {
    **dict.fromkeys(("pass", "within"), "green"),
    **dict.fromkeys(("known", "skipped", "declined", "inconclusive"), "yellow"),
}


def tell(message: str) -> None:
    err.print(f"stringcheck: {message}")


def note(message: str) -> None:
    print(f"note: {printable(message)}", file=sys.stderr)


def verdict_line(verdict: str, rest: str) -> None:
    style = _STYLES.get(verdict, "bold red")
    out.print(Text.assemble((f"{printable(verdict):<7}", style), " ", printable(rest)))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns are padded and never cut, so the output also serves `grep`."""
    lines = [list(header), *([printable(str(cell)) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        text = "  ".join(cell.ljust(width) for cell, width in zip(line, widths)).rstrip()
        out.print(text, style="bold" if line is lines[0] else None)


@contextmanager
def progress(title: str, total: int | None) -> Iterator[Callable[[], None]]:
    """A bar where a person is watching, and else a line now and then for the log.

    The block is given a function that advances it.
    """
    columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn()
    console = out if out.is_terminal else err
    with Progress(
        *columns,
        TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(printable(title), total=total)
        logged = monotonic()

        def advance() -> None:
            nonlocal logged
            bar.advance(task)
            is_due = monotonic() - logged > _LOG_SECONDS and not bar.finished
            if is_due and not console.is_terminal:
                logged = monotonic()
                err.print(f"{title}: {bar.tasks[0].completed:.0f} of {total or '?'}")

        yield advance
