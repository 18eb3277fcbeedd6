"""The flags that give a problem's inputs, which `run` and `compare` share."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from stringcheck.commands.flag_groups import flag, with_group
from stringcheck.commands.options import CASES
from stringcheck.commands.values import SCORE, Parser, whole

if TYPE_CHECKING:
    from conformance.spec.problem import Problem

INPUTS = "The problem's inputs"


def _input(name: str, metavar: str | None, help: str, parser: Parser | None = None) -> Any:
    return flag(name, metavar, help, INPUTS, parser)


def _reading(name: str, metavar: str | None, help: str, parser: Parser | None = None) -> Any:
    return flag(name, metavar, help, "How files are read", parser)


@dataclass(frozen=True)
class InputFlags:
    source: Annotated[
        str | None, _input("input", "JSON|FILE", f"All of the inputs at once: {CASES}")
    ] = None
    text: Annotated[str | None, _input("text", "FILE", "The text to search or index.")] = None
    pattern: Annotated[
        list[str] | None,
        _input("pattern", "WORD", "A pattern, typed out: GAATTC. Repeat it for several."),
    ] = None
    patterns: Annotated[
        list[str] | None,
        _input("patterns", "FILE", "A file of patterns. Repeat it for several files."),
    ] = None
    sample: Annotated[
        str | None,
        _input(
            "sample",
            "NxM",
            "Make the patterns or reads by cutting N random pieces of M symbols from the text: "
            "1000x20.",
        ),
    ] = None
    texts: Annotated[
        list[str] | None, _input("texts", "FILE", "A file of texts. Repeat it for several files.")
    ] = None
    a: Annotated[str | None, _input("a", "FILE", "The first of the two sequences to compare.")] = (
        None
    )
    b: Annotated[str | None, _input("b", "FILE", "The second of the two sequences to compare.")] = (
        None
    )
    genome: Annotated[
        str | None, _input("genome", "FILE", "The sequence in which the reads are sought.")
    ] = None
    reads: Annotated[
        list[str] | None,
        _input(
            "reads",
            "FILE",
            "A file of reads: short sequences to find in the genome. Repeat it for several files.",
        ),
    ] = None
    sequences: Annotated[
        list[str] | None,
        _input(
            "sequences",
            "FILE",
            "A file of sequences in which to seek a motif: a short word that they all nearly "
            "hold. Repeat it for several files.",
        ),
    ] = None
    column: Annotated[
        str | None,
        _input(
            "column",
            "FILE|WORD",
            "A Burrows-Wheeler transform with its $, in a file or typed out: 'annb$aa'.",
        ),
    ] = None
    alphabet: Annotated[
        str | None,
        _input(
            "alphabet",
            "SYMBOLS",
            "The symbols that the table covers, in order: ACGT. Default: those of the pattern.",
        ),
    ] = None
    k: Annotated[
        int | None,
        _input(
            "k",
            "N",
            "The most differences that a match may have: substitutions, insertions and "
            "deletions, or in hamming-match substitutions alone.",
            whole(),
        ),
    ] = None
    length: Annotated[
        int | None, _input("length", "N", "How many symbols the motif has.", whole())
    ] = None
    d: Annotated[
        int | None,
        _input(
            "d", "N", "The most symbols in which a copy of the motif may differ from it.", whole()
        ),
    ] = None
    match: Annotated[
        float | None,
        _input(
            "match",
            "SCORE",
            "The score for aligning two equal symbols. The highest total is best. Default: 1.",
            SCORE,
        ),
    ] = None
    mismatch: Annotated[
        float | None,
        _input(
            "mismatch", "SCORE", "The score for aligning two different symbols. Default: -1.", SCORE
        ),
    ] = None
    gap: Annotated[
        float | None,
        _input(
            "gap",
            "SCORE",
            "The score for each symbol that is aligned to a gap, 0 or less. Default: -1.",
            SCORE,
        ),
    ] = None
    gap_open: Annotated[
        float | None,
        _input(
            "gap-open",
            "SCORE",
            "A further score for each run of gaps, whatever its length, 0 or less. Default: 0.",
            SCORE,
        ),
    ] = None
    matrix: Annotated[
        str | None,
        _input(
            "matrix",
            "NAME|FILE",
            "A score for each pair of symbols, in place of --match and --mismatch: a name such "
            "as BLOSUM62, or a file in NCBI's format.",
        ),
    ] = None
    free: Annotated[
        list[str] | None,
        _input(
            "free",
            "ENDS",
            "The ends at which gaps cost nothing, with commas between: any of a-start, a-end, "
            "b-start and b-end. Default: all four, but none in alignment-matrix.",
        ),
    ] = None
    local: Annotated[
        bool | None,
        _input("local", None, "Give the table of a local alignment, not of a global one."),
    ] = None
    cutoff: Annotated[
        int | None,
        _input(
            "cutoff",
            "N",
            "The greatest distance that you need exactly. Past it, the answer only says "
            "that the distance is greater.",
            whole(0),
        ),
    ] = None
    osa: Annotated[
        bool | None,
        _input(
            "osa",
            None,
            "Count a swap of two neighbouring symbols as one edit, if neither is edited again "
            "(optimal string alignment).",
        ),
    ] = None
    damerau: Annotated[
        bool | None,
        _input(
            "damerau",
            None,
            "Count a swap of two neighbouring symbols as one edit, and allow more edits between"
            " them (Damerau-Levenshtein distance).",
        ),
    ] = None
    both_strands: Annotated[
        bool,
        _input(
            "both-strands",
            None,
            "Search both strands of DNA: also seek the reverse complement of each pattern or read.",
        ),
    ] = False
    iupac: Annotated[
        bool,
        _input(
            "iupac",
            None,
            "Read IUPAC codes in a pattern, so that R matches A or G, N any base, and T also U.",
        ),
    ] = False
    sequence_column: Annotated[
        list[str] | None,
        _reading(
            "sequence-column",
            "HEADING|N",
            "The column of a spreadsheet that holds the sequences, by its heading or its number"
            " from 1. Repeat it for several.",
        ),
    ] = None
    sheet: Annotated[
        list[str] | None,
        _reading(
            "sheet", "NAME", "The worksheet to read from an xlsx file. Repeat it for several."
        ),
    ] = None
    member: Annotated[
        list[str] | None,
        _reading(
            "member",
            "NAME",
            "The file to read from a zip, by its name or with wildcards: '*.faa'. Repeat it for"
            " several.",
        ),
    ] = None
    keep_case: Annotated[
        bool,
        _reading(
            "keep-case",
            None,
            "Keep lower-case letters. Without this, sequence files and spreadsheets are read as"
            " upper case.",
        ),
    ] = False
    plain: Annotated[
        bool,
        _reading(
            "plain", None, "Guess no format: a text is the whole file, and a list is its lines."
        ),
    ] = False
    encoding: Annotated[
        str | None,
        _reading(
            "encoding",
            "NAME",
            "The character encoding of files that are not UTF-8 or UTF-16, such as latin-1.",
        ),
    ] = None
    max_size: Annotated[
        int,
        _reading(
            "max-size", "MB", "Refuse a file of more megabytes than this, once unpacked.", whole(1)
        ),
    ] = 256
    max_records: Annotated[
        int,
        _reading(
            "max-records",
            "N",
            "Refuse a file with more sequences, rows or lines than this.",
            whole(1),
        ),
    ] = 2_000_000


with_input_flags = with_group("flags", InputFlags)


def fields_for(problem: "Problem") -> set[str]:
    """Those of `InputFlags` that can give one of a problem's inputs."""
    allowed = set(problem.kinds)
    if allowed & {"pattern", "patterns"}:
        allowed |= {"pattern", "patterns"}
    if allowed & {"pattern", "reads"} and allowed & {"text", "texts", "genome"}:
        allowed.add("sample")
    return allowed


def users_of(field: str) -> tuple[str, ...]:
    """The problems that take a flag, for its help. It names none for `--input`, which all take."""
    from conformance.spec.problems import all_problems
    from stringcheck.hits.shapes import is_search, takes_iupac

    searches = {"both_strands": is_search, "iupac": takes_iupac}
    takes = searches.get(field, lambda problem: field in fields_for(problem))
    return tuple(problem.name for problem in all_problems() if takes(problem))
