"""How far a fit reaches: the alphabet that the code takes, and what cannot be carried to it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from string import ascii_lowercase, ascii_uppercase, punctuation

from conformance.errors import MisfitError
from conformance.spec.problem import Kind, Problem
from conformance.targets.fits.bench import Bench
from conformance.targets.fits.conventions import BARE, TERMINATED
from conformance.targets.fits.domain import PROTEIN, Limit
from conformance.targets.fits.match import Match
from conformance.targets.fits.paths import part_of
from conformance.targets.fits.printed import Want
from conformance.targets.fits.probes import DNA, probes, tie_breakers
from conformance.targets.fits.reading import MISREAD, Origin, row_at
from conformance.targets.fits.ways import Run

_BLANKS = "".join(map(chr, range(33))) + "\x7f"
_MIXED = "0Abz"
_LOWER, _UPPER = ("acgt", "bkrw"), (DNA, "DEKW", "BJOX")
_ALPHABETS = {
    "": (*_LOWER, *_UPPER, "1258"),
    ascii_lowercase + ascii_uppercase: (*_LOWER, *_UPPER),
    ascii_lowercase: _LOWER,
    ascii_uppercase: _UPPER,
    PROTEIN: _UPPER[:2],
    DNA: (DNA,),
    DNA.lower(): (DNA.lower(),),
}
"""From the widest on, each with the letters for A, C, G and T that stand for it. None is the
last of its range, where a table that is one too short has its bug."""
_NUMERIC, _TRUTHS = (Want.NUMBER, Want.NUMBERS, Want.TABLE), (Want.TRUTH, Want.TRUTHS)
_LONG_ROWS = (140, 300)
_SAMPLE = 6
_LONGEST_ARGUMENT = 100_000


def alphabet_of(match: Match, bench: Bench) -> str:
    """The widest usual alphabet on which the code does as well as on any. Empty means all.

    A letter counts as foreign only if it spoils many probes. One that spoils a few shows a bug.
    """
    if match.problem.alphabet or "matrix" in dict(match.fixed):
        return ""

    def passes(letters: str, most: int | None = None) -> int:
        renamed = replace(match, candidate=replace(match.candidate, letters=letters))
        return bench.explained(renamed, renamed.trials()[:most])

    if passes(_MIXED, _SAMPLE) == passes(_UPPER[-1], _SAMPLE) == _SAMPLE:
        return ""
    passed = {letters: passes(letters) for letters in _ALPHABETS[""]}
    enough = max(passed.values()) * 0.65
    usable = (a for a, parts in _ALPHABETS.items() if all(passed[p] >= enough for p in parts))
    return next(usable, "") if enough > 3 else ""


def _wrap_width(match: Match, bench: Bench, length: int) -> int:
    """The width at which long rows are printed in pieces, or 0 if they are not."""
    word = match.candidate.letters * (length // 4)
    case = match.trials()[0].case | {"a": word, "b": word}
    if not (outcome := bench.outcome(match.candidate, case, more_seconds=3)).answered:
        return 0
    text = match.reading.taken(outcome.answer)
    with suppress(*MISREAD):
        is_cut = row_at(text, match.reading.rows[0], case) != word
        pieces = re.findall(f"[{match.candidate.letters}]{{10,}}", text)
        if is_cut and word not in pieces and sum(map(len, pieces)) > 1.8 * len(word):
            return max(map(len, pieces))
    return 0


def _returns_text(match: Match, bench: Bench) -> bool:
    """Whether it returns many words in one string, which is then read as if it were printed."""
    reading, outcome = match.reading, bench.outcome(match.candidate, match.trials()[0].case)
    if reading.want(match.problem) in (Want.WORDS, Want.LINES, Want.STRUCTURE) and outcome.answered:
        with suppress(*MISREAD):
            return isinstance(part_of(reading.taken(outcome.answer), reading.part), str)
    return False


def limits_of(match: Match, bench: Bench) -> Iterator[Limit]:
    language = bench.link.language
    problem, way, reading = match.candidate.problem, match.candidate.way, match.reading
    has_scores = bool(way.gives & {"match", "mismatch", "gap"})
    if isinstance(way, Run):
        what = "empty strings, white space and symbols outside ASCII"
        barred = _BLANKS + ">" * (">" in way.stdin or "fasta" in way.stdin + way.arguments)
        if " " in problem.alphabet:  # a user's problem is about them, and the layout took them
            what, barred = what.replace("white space", "control symbols"), barred.replace(" ", "")
        yield Limit(what, "a program's input has no place for them", 0x7F, barred, empty=True)
        if re.search(r"{[^:}]*}", way.arguments):
            why = "a command line has no place for them"
            yield Limit("dashes and very long strings", why, barred="-", longest=_LONGEST_ARGUMENT)
        if has_scores:
            yield Limit("fractions", "a program is given whole scores", fractions=True)
    else:
        is_narrow = re.search(r"\b256\b", way.flags(language)[1])
        if (widest := 0xFF if is_narrow else language.widest_in(way.snippet)) < Limit.widest:
            units = "bytes" if widest == 0xFF else "UTF-16 units"
            yield Limit(f"symbols above U+{widest:04X}", f"its symbols are {units}", widest)
        if not language.holds_nul(way.snippet):
            yield Limit("the symbol NUL", "it ends a C string", barred="\0")
        if any(each.kind is Kind.INTEGER and each.gives for each in way.arguments) and has_scores:
            what = "fractions and scores past 32 bits"
            yield Limit(what, "it takes whole scores", fractions=True, highest=2**31 - 1)
    if {TERMINATED, BARE, "with-end"} & set(reading.conventions):
        below = "".join(c for c in map(chr, range(ord("$") + 1)) if c not in problem.reserved)
        yield Limit("symbols up to $", "$ is its end marker", barred=below)
    if reading.origin in (Origin.PRINTED, Origin.WRITTEN) or _returns_text(match, bench):
        want = reading.want(problem)
        widths = (_wrap_width(match, bench, length) for length in _LONG_ROWS)
        if reading.rows and (width := next(filter(None, widths), 0)):
            what = f"strings of more than {width // 2} symbols"
            yield Limit(what, "it prints long rows in pieces", longest=width // 2)
        if want in (Want.LINE, Want.LINES):
            yield Limit("line ends", "its answer is found by line", barred="\r\n")
        elif reading.rows or not (want in _NUMERIC or (problem.file and want in _TRUTHS)):
            odd = _BLANKS + "".join(c for c in punctuation if c not in problem.reserved)
            odd += "0123456789" * (want is Want.STRUCTURE)
            why = "in print they cannot be told from the rest"
            yield Limit(
                "all symbols but letters" + " and digits" * ("0" not in odd), why, 0x7F, odd
            )
        elif want is Want.TABLE:
            yield Limit("empty strings", "an empty row cannot be seen in print", empty=True)
        elif reading.line is not None:
            yield Limit("line ends", "its answer is found by line", barred="\r\n")


def require_most(problem: Problem, limits: Sequence[Limit]) -> None:
    """A limit may bar what a user's problem is about. A pass on the rest would then be false."""
    cases = [*probes(problem), *tie_breakers(problem)] if problem.file else []
    for limit in limits:
        if 2 * sum(limit.bars(problem, case, []) for case in cases) > len(cases):
            raise MisfitError(
                f"most inputs of {problem.name} cannot be put to it. They lie beyond its limit on "
                f"{limit.what}, since {limit.why}"
            )
