"""Where a CIGAR and its positions stand in what a call gave, and how they are written."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from conformance.errors import UsageError
from conformance.spec.problem import Case
from conformance.spec.problems.cigars import Cigar, exchanged
from conformance.targets.fits import printed
from conformance.targets.fits.paths import Path, part_of, path_in

CIGAR = re.compile(r"(?<![\w.])(?:\d++[MIDXSH=])++(?![\w=])")
POSITIONS = {
    "one-based": "positions count from 1",
    "ends": "positions are ends",
    "inclusive-ends": "positions are last symbols",
}
WORDS = ("cigar", "starts", "swapped", *POSITIONS)


def without_cigar(value: Any) -> Any:
    """In a text, its counts would be taken for the score."""
    return CIGAR.sub("cigar", value) if isinstance(value, str) else value


@dataclass(frozen=True)
class CigarReading:
    path: Path = ()
    """A text needs none: its last CIGAR is taken."""
    starts: tuple[Path, Path] = ((), ())
    """For a and for b, where given. In a text, each is the index of a number."""
    swapped: bool = False
    positions: str = ""

    def read(self, case: Case, value: Any) -> list[Any]:
        """The CIGAR, with a for its query, and its two starts."""
        text = part_of(value, self.path)
        if isinstance(value, str):
            text = "".join(CIGAR.findall(value)[-1:])
            value = printed.tokens(without_cigar(value), printed.Want.NUMBERS)
        given = [part_of(value, path) if path else None for path in self.starts]
        try:
            cigar = Cigar.parsed(text, len(case["a"]) + len(case["b"]))
        except ValueError:  # the judge will say what is wrong with it
            return [text, 0, 0]
        lengths = cigar.lengths[:: -1 if self.swapped else 1]
        i, j = (0 if at is None else self._start(at, used) for at, used in zip(given, lengths))
        if self.swapped:
            j = cigar.query_start(j, len(case["b"])) if cigar.runs else j
            text = exchanged(re.sub(r"\d+[SH]", "", text))
        return [text, i, j]

    def _start(self, position: Any, used: int) -> Any:
        return position - {"": 0, "one-based": 1, "ends": used}.get(self.positions, used - 1)

    @property
    def says(self) -> list[str]:
        said = ["b is the CIGAR's query"] * self.swapped
        return [*said, POSITIONS[self.positions]] if self.positions else said

    def __str__(self) -> str:
        """As `--answer` has it."""
        words = [
            f"cigar={'.'.join(self.path)}" if self.path else "cigar",
            f"starts={'+'.join(map('.'.join, self.starts))}" * any(self.starts),
            "swapped" * self.swapped,
            self.positions,
        ]
        return ",".join(filter(None, words))

    @classmethod
    def parsed(cls, pairs: Mapping[str, str]) -> Self | None:
        """From the words of `--answer`, each with what follows its `=`."""
        if "cigar" not in pairs:
            if stray := [word for word in WORDS if word in pairs]:
                raise UsageError(f"{stray[0]} in --answer needs a CIGAR's place, as in cigar=1")
            return None
        if "rows" in pairs:
            raise UsageError("--answer cannot be both cigar and rows")
        starts = [path_in(each) for each in pairs.get("starts", "+").split("+")]
        if len(starts) != 2:
            raise UsageError(
                "--answer needs two starts, as in starts=2+3, or starts=+2 for b alone"
            )
        positions = next((word for word in POSITIONS if word in pairs), "")
        return cls(path_in(pairs["cigar"]), (starts[0], starts[1]), "swapped" in pairs, positions)
