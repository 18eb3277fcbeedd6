"""A reading: where in all that a call gives the answer stands, and by which conventions."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import product
from typing import Any

from conformance.errors import UsageError, unknown
from conformance.spec.problem import Answer, Case, Problem
from conformance.spec.problems.alignment_oracle import Scheme
from conformance.spec.problems.cigars import CigarError, rows_of
from conformance.targets.fits import cigar_reading, printed
from conformance.targets.fits.cigar_reading import CigarReading, without_cigar
from conformance.targets.fits.conventions import Convention, has_rows
from conformance.targets.fits.paths import Path, part_of, path_in
from conformance.targets.fits.printed import Want
from conformance.targets.fits.styles import WORDS, style_of, weaker_named

Raw = Mapping[str, Any]
"""All that a call gave, by `Origin`."""

MISREAD = (LookupError, TypeError, ValueError, AttributeError, OverflowError)
"""What a reading raises on a value of another form."""


class Origin(StrEnum):
    RETURNED = "returned"
    PRINTED = "printed"
    OUT = "out"
    """A buffer that the call filled."""
    WRITTEN = "written"
    """A file."""


def base_name(file: str) -> str:
    """A file that the code writes is looked for in its scratch folder, and never elsewhere."""
    return file.replace("\\", "/").rpartition("/")[2]


def _word(value: Any) -> Any:
    """A list of symbols is a word."""
    is_spelled = isinstance(value, list) and all(type(c) is str and len(c) < 2 for c in value)
    return "".join(value) if is_spelled else value


def row_at(value: Any, path: Path, case: Case) -> str:
    """In a text, a path is the number of a line, or the label of the lines that hold the row."""
    if isinstance(value, str):
        lines, [step] = printed.lines(value), path
        if step.lstrip("-").isdecimal():
            row = printed.row(lines[int(step)])
        else:
            row = "".join(map(printed.row, printed.after(value, step, Want.WORD).split("\n")))
    else:
        row = _word(part_of(value, path))
    if not isinstance(row, str):
        raise TypeError
    return row if "_" in case["a"] or "_" in case["b"] else row.replace("_", "-")


def _score(case: Case, rows: list[str]) -> float:
    scheme = Scheme(**{name: value for name, value in case.items() if name not in ("a", "b")})
    return scheme.rounded(scheme.score([(x.strip("-"), y.strip("-")) for x, y in zip(*rows)]))


def _cigar_score(problem: Problem, case: Case, cigar: str, i: int, j: int) -> float:
    free = None if problem.name == "local-alignment" else case.get("free", ())
    try:
        return _score(case, rows_of(case["a"], case["b"], cigar, (i, j), free))
    except CigarError:  # the judge will name it
        return 0


def _with_free_ends(case: Case, rows: list[str]) -> list[str]:
    """Fitting and overlap alignments are usually written without the ends that hang over."""

    def overhangs(word: str, row: str) -> set[tuple[str, str]]:
        spelled = row.replace("-", "")
        starts = {word.find(spelled), word.rfind(spelled)} - {-1}
        return {(word[:start], word[start + len(spelled) :]) for start in starts}

    whole = [
        [
            a_before + "-" * len(b_before) + rows[0] + a_after + "-" * len(b_after),
            "-" * len(a_before) + b_before + rows[1] + "-" * len(a_after) + b_after,
        ]
        for (a_before, a_after), (b_before, b_after) in product(
            sorted(overhangs(case["a"], rows[0])), sorted(overhangs(case["b"], rows[1]))
        )
    ]
    return max(whole, key=lambda each: _score(case, each), default=rows)


@dataclass(frozen=True)
class Reading:
    origin: Origin = Origin.RETURNED
    file: str = ""
    part: Path = ()
    line: int | None = None
    after: str = ""
    item: int | None = None
    """Which of the numbers or words in a text."""
    each: Path = ()
    """The part to take of every item."""
    rows: tuple[Path, ...] = ()
    cigar: CigarReading | None = None
    scored: bool = True
    """False if there are only rows or a CIGAR, whose score is then worked out."""
    conventions: tuple[str, ...] = ()
    weaker: str = ""

    @property
    def place(self) -> "Reading":
        """Where the answer stands, without how it is written."""
        return replace(self, conventions=(), weaker="")

    def applied(self, problem: Problem) -> list[Convention]:
        groups = style_of(problem, self.weaker).groups
        return [each for group in groups for each in group if each.word in self.conventions]

    def want(self, problem: Problem) -> Want:
        style = style_of(problem, self.weaker)
        is_words = WORDS.word in self.conventions and style.want is Want.NUMBERS
        return Want.WORDS if is_words or "suffixes" in self.conventions else style.want

    def _located(self, value: Any, want: Want) -> Any:
        value = part_of(value, self.part)
        is_text = self.origin in (Origin.PRINTED, Origin.WRITTEN) or not want.is_word
        if not (isinstance(value, str) and is_text):
            if self.each and isinstance(value, list):
                value = [part_of(item, self.each) for item in value]
            if want is Want.TRUTH and value in (0, 1):
                return bool(value)
            return _word(value) if want.is_word else value
        if self.line is not None:
            lines = printed.lines(value)
            value = lines[self.line] if -len(lines) <= self.line < len(lines) else ""
        if self.after:
            value = printed.after(value, self.after, want)
        found = printed.tokens(value, want)
        if not want.is_single:
            return found
        if not found:
            return "" if want.is_word else None
        return found[self.item or 0] if self.item is not None or len(found) == 1 else found

    def taken(self, raw: Raw) -> Any:
        """All that its origin holds."""
        return raw[Origin.WRITTEN].get(self.file, "") if self.file else raw.get(self.origin)

    def read(self, problem: Problem, case: Case, raw: Raw, whole: bool = True) -> Answer:
        """The answer as the problem writes it. It raises one of `MISREAD` on another form.

        Unless it is to be `whole`, the score stands for an alignment that has one.
        """
        value, answer = self.taken(raw), None
        if self.scored:
            answer = self._located(
                without_cigar(value) if self.cigar else value, self.want(problem)
            )
            for convention in self.applied(problem):
                answer = convention.change(case, answer)
        if self.cigar and isinstance(answer, list):
            raise TypeError
        if not (self.rows or self.cigar) or (self.scored and not whole):
            return answer
        if self.cigar:
            placed = self.cigar.read(case, value)
            return [answer if self.scored else _cigar_score(problem, case, *placed), *placed]
        rows = [row_at(value, path, case) for path in self.rows]
        if "free" in case and len(rows[0]) == len(rows[1]):
            rows = _with_free_ends(case, rows)
        if not self.scored:
            answer = 0
            with suppress(KeyError):  # rows with foreign symbols, which the judge will name
                answer = _score(case, rows)
        return [answer, *rows]

    def answer(self, problem: Problem, case: Case, raw: Raw, whole: bool = True) -> Answer:
        """What cannot be read is wrapped, so that no judge can take it for an answer."""
        try:
            return self.read(problem, case, raw, whole)
        except MISREAD:
            return {self.origin.value: self.taken(raw)}

    def __str__(self) -> str:
        """As `--answer` has it."""
        named = {
            "part": ".".join(self.part),
            "line": self.line,
            "after": self.after,
            "item": self.item,
            "each": ".".join(self.each),
            "rows": "+".join(map(".".join, self.rows)),
        }
        words = [f"{self.origin}={self.file}" if self.file else self.origin.value]
        words += [f"{key}={value}" for key, value in named.items() if value not in ("", None)]
        words += [str(self.cigar or "")]
        words += ["unscored"] * (not self.scored) + [*self.conventions, self.weaker]
        return ",".join(filter(None, words))

    @classmethod
    def parsed(cls, problem: Problem, text: str) -> "Reading":
        pairs = dict(each.strip().partition("=")[::2] for each in text.split(",") if each.strip())
        weaker = next((word for word in pairs if weaker_named(problem, word)), "")
        groups = [[each.word for each in group] for group in style_of(problem, weaker).groups]
        known = [*Origin, "part", "line", "after", "item", "each", *sum(groups, [])]  # noqa: RUF017
        known += [weaker] if weaker else [each.word for each in style_of(problem).weaker]
        known += ["rows", "unscored", *cigar_reading.WORDS] * has_rows(problem)
        for word in (word for word in pairs if word not in known):
            raise unknown("--answer word", word, known, f"Here they are {', '.join(known)}.")
        for group in (
            pairs.keys() & each for each in [*groups, set(Origin), set(cigar_reading.POSITIONS)]
        ):
            if len(group) > 1:
                raise UsageError(f"--answer cannot be both {' and '.join(sorted(group))}")

        try:
            line, item = (int(pairs[key]) if key in pairs else None for key in ("line", "item"))
        except ValueError:
            raise UsageError("line and item in --answer need a number, as in line=-1") from None
        rows = tuple(map(path_in, pairs["rows"].split("+"))) if "rows" in pairs else ()
        cigar = CigarReading.parsed(pairs) if has_rows(problem) else None
        if len(rows) != 2 and not cigar and pairs.keys() & {"rows", "unscored"}:
            raise UsageError("--answer needs two rows, as in rows=1+2")
        file = base_name(pairs.get(Origin.WRITTEN, ""))
        if Origin.WRITTEN in pairs and file in ("", ".", ".."):
            raise UsageError("--answer needs the file's name, as in written=output.txt")
        return cls(
            next((each for each in Origin if each in pairs), Origin.RETURNED),
            file,
            path_in(pairs.get("part", "")),
            line,
            pairs.get("after", ""),
            item,
            path_in(pairs.get("each", "")),
            rows,
            cigar,
            "unscored" not in pairs,
            tuple(word for group in groups for word in group if word in pairs),
            weaker,
        )
