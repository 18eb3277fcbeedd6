"""A fit: how the inputs go in and how the answer is written. It never changes what is right."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from conformance.errors import UsageError
from conformance.spec.problem import Case, Problem
from conformance.targets.fits import printed
from conformance.targets.fits.conventions import as_sent, has_rows
from conformance.targets.fits.reading import Origin, Raw, Reading
from conformance.targets.fits.styles import shortcoming
from conformance.targets.fits.ways import Way
from conformance.targets.languages.language import MOST_PRINTED, Language, Order, Runner
from conformance.targets.outcome import Outcome

_TAIL = 2000


@dataclass(frozen=True)
class Pins:
    """The parts of a fit that the user gave. What is pinned is not inferred."""

    call: str = ""
    stdin: str = ""
    arguments: str = ""
    reads: str = ""
    answer: str = ""
    fix: tuple[str, ...] = ()
    where: str = ""
    alphabet: str = ""

    @property
    def is_run(self) -> bool:
        return bool(self.stdin or self.arguments or self.reads)

    @property
    def needs_fit(self) -> bool:
        """Whether it says something about the call, and not just about the inputs."""
        return bool(self.call or self.answer or self.is_run)

    def require_sound(self, problem: Problem | None) -> None:
        if problem is None and self != Pins(alphabet=self.alphabet):
            raise UsageError("name the problem too, since the flags speak of its inputs")
        if self.call and self.is_run and not (self.stdin and self.reads):
            raise UsageError(
                "--call is for a function. It goes with --stdin only if that --opens a file"
            )
        if problem and self.answer:
            Reading.parsed(problem, self.answer)


def is_within(name: str) -> bool:
    """Whether a file of this name lies under the folder in which a program runs."""
    path = Path(name)
    return bool(path.parts) and not path.is_absolute() and ".." not in path.parts


def _write_within(folder: Path, name: str, text: str) -> None:
    """Any link on the way is replaced, since it leads to the user's own files."""
    for part in Path(name).parts:
        folder.mkdir(exist_ok=True)
        if (folder := folder / part).is_symlink():
            folder.unlink()
    try:
        folder.write_text(text, "utf-8")
    except OSError as error:
        raise UsageError(f"cannot give the program the file {name}: {error.strerror}") from None


@dataclass(frozen=True)
class Link:
    """The line to a runner."""

    language: Language
    runner: Runner
    outputs: tuple[str, ...] = ()
    """The files that the code may write its answer to."""

    def line(self, order: Order, folder: Path) -> bytes:
        """The request. The files are made ready for it."""
        for name in self.outputs:
            with suppress(OSError):
                os.unlink(folder / name)
        for name, text in order.files.items():
            if not (self.language.redirects and name == order.reads):
                _write_within(folder, name, text)
        return self.language.encode(order, self.runner)

    def raw(self, answer: Mapping[str, Any], folder: Path) -> Raw:
        written = {}
        for name in self.outputs:
            with suppress(OSError), open(folder / name, "rb") as file:
                written[name] = printed.plain(file.read(MOST_PRINTED).decode(errors="replace"))
        text = printed.plain(answer.get(Origin.PRINTED) or "")
        return {**answer, Origin.PRINTED: text, Origin.WRITTEN: written}


@dataclass(frozen=True)
class Fit:
    way: Way
    reading: Reading
    entry: str = ""
    """The routine that gives the answer, if it was found and not pinned."""
    notes: tuple[str, ...] = ()
    unfitted: tuple[str, ...] = ()
    """The file's other entries that look like solutions, and gave no right answers."""

    def order(self, problem: Problem, case: Case) -> dict[str, Any]:
        return self.way.order(problem, as_sent(case, self.reading.conventions))

    def read(self, problem: Problem, case: Case, outcome: Outcome) -> Outcome:
        """From all that a call gave to its answer. What it printed is shown with a failure."""
        if not outcome.answered:
            return outcome
        answer = self.reading.answer(problem, case, outcome.answer)
        return replace(
            outcome, answer=answer, output=outcome.answer[Origin.PRINTED][-_TAIL:] + outcome.output
        )

    def flags(self, language: Language) -> list[str]:
        return [*self.way.flags(language), "--answer", str(self.reading)]

    def says(self, problem: Problem) -> list[str]:
        """Its conventions, in words."""
        reading = self.reading
        said = [each.meaning for each in reading.applied(problem)]
        said += reading.cigar.says if reading.cigar else []
        aligned = "CIGAR" if reading.cigar else "rows" if reading.rows else ""
        said += ["only the score is read"] * (has_rows(problem) and not aligned)
        return said + [f"the score is worked out from the {aligned}"] * (not reading.scored)

    def weaker(self, problem: Problem) -> str:
        found = shortcoming(problem, self.reading.weaker)
        return found.meaning if found else ""
