"""The flags that give a problem's inputs, which `run` and `compare` share."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from stringcheck.commands.flag_groups import flag, with_group


@dataclass(frozen=True)
class InputFlags:
    source: Annotated[
        str | None, flag("input", "JSON|FILE", "All inputs: JSON, or a Rosalind data set.")
    ] = None
    text: Annotated[
        str | None,
        flag("text", "FILE", "FASTA, FASTQ, GenBank, EMBL or text; - is standard input."),
    ] = None
    pattern: Annotated[list[str] | None, flag("pattern", "WORD", "Repeat it for several.")] = None
    patterns: Annotated[
        list[str] | None,
        flag("patterns", "FILE", "FASTA, FASTQ, a sheet (CSV, TSV, xlsx), or one a line."),
    ] = None
    sample: Annotated[
        str | None, flag("sample", "NxM", "Cut N patterns or reads of M symbols from the text.")
    ] = None
    texts: Annotated[list[str] | None, flag("texts", "FILE", "Repeat it for several.")] = None
    a: Annotated[str | None, flag("a", "FILE", "The first of two sequences.")] = None
    b: Annotated[str | None, flag("b", "FILE", "The second.")] = None
    genome: Annotated[str | None, flag("genome", "FILE", "What reads are mapped to.")] = None
    reads: Annotated[list[str] | None, flag("reads", "FILE", "The reads to map.")] = None
    sequences: Annotated[
        list[str] | None, flag("sequences", "FILE", "Where a motif is sought.")
    ] = None
    column: Annotated[
        str | None, flag("column", "FILE|WORD", "The last column of a BWT, with its $.")
    ] = None
    alphabet: Annotated[str | None, flag("alphabet", "ACGT", "Default: the pattern's.")] = None
    k: Annotated[int | None, flag("k", "N", "The most edits.")] = None
    length: Annotated[int | None, flag("length", "N", "The length of a motif.")] = None
    d: Annotated[int | None, flag("d", "N", "The most substitutions in a motif.")] = None
    match: Annotated[float | None, flag("match", "X", "Default: 1.")] = None
    mismatch: Annotated[float | None, flag("mismatch", "X", "Default: -1.")] = None
    gap: Annotated[float | None, flag("gap", "X", "For each gap position. Default: -1.")] = None
    gap_open: Annotated[float | None, flag("gap-open", "X", "Added once for each gap.")] = None
    matrix: Annotated[
        str | None, flag("matrix", "NAME|FILE", "A substitution matrix, such as BLOSUM62.")
    ] = None
    free: Annotated[
        list[str] | None,
        flag(
            "free",
            "ENDS",
            "Of a-start, a-end, b-start and b-end. Default: all four, or for a table none.",
        ),
    ] = None
    local: Annotated[bool | None, Option("--local", help="The table of a local alignment.")] = None
    cutoff: Annotated[
        int | None, flag("cutoff", "N", "The greatest edit distance that is wanted exactly.")
    ] = None
    osa: Annotated[
        bool | None, Option("--osa", help="Allow transpositions: optimal string alignment.")
    ] = None
    damerau: Annotated[
        bool | None, Option("--damerau", help="Allow transpositions, with edits between.")
    ] = None
    both_strands: Annotated[
        bool,
        Option("--both-strands", help="Also seek each pattern's or read's reverse complement."),
    ] = False
    iupac: Annotated[
        bool, Option("--iupac", help="Let a pattern's R match A or G, N any base, T also U, etc.")
    ] = False
    sequence_column: Annotated[
        list[str] | None,
        flag("sequence-column", "HEADING|N", "A sheet's column to read. Repeat it for several."),
    ] = None
    sheet: Annotated[
        list[str] | None, flag("sheet", "NAME", "The worksheet to read from an xlsx file.")
    ] = None
    member: Annotated[
        list[str] | None,
        flag("member", "NAME", "The file to read from a zip, or a pattern: '*.faa'."),
    ] = None
    keep_case: Annotated[
        bool, Option("--keep-case", help="Do not upper-case records and sheets.")
    ] = False
    plain: Annotated[
        bool, Option("--plain", help="Read files as they stand, never as records or sheets.")
    ] = False
    encoding: Annotated[
        str | None, flag("encoding", "NAME", "Of files that are not UTF-8 or UTF-16.")
    ] = None
    max_size: Annotated[
        int, Option(metavar="MB", min=1, help="Refuse a file that is larger, once unpacked.")
    ] = 256
    max_records: Annotated[
        int, Option(metavar="N", min=1, help="Refuse a file with more records, rows or entries.")
    ] = 2_000_000


with_input_flags = with_group("flags", InputFlags)
