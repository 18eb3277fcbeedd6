"""The flags that give a problem's inputs, which `run` and `compare` share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Annotated, Any

from typer import Option


def _flag(name: str, metavar: str, help: str) -> Any:
    return Option(f"--{name}", metavar=metavar, help=help, show_default=False)


@dataclass(frozen=True)
class InputFlags:
    source: Annotated[str | None, _flag("input", "JSON", "All inputs: a JSON file, or JSON.")] = (
        None
    )
    text: Annotated[
        str | None, _flag("text", "FILE", "FASTA, FASTQ or plain text; - is standard input.")
    ] = None
    pattern: Annotated[list[str] | None, _flag("pattern", "WORD", "Repeat it for several.")] = None
    patterns: Annotated[
        list[str] | None, _flag("patterns", "FILE", "FASTA, FASTQ or one a line.")
    ] = None
    sample: Annotated[
        str | None, _flag("sample", "NxM", "Cut N patterns or reads of M symbols from the text.")
    ] = None
    texts: Annotated[list[str] | None, _flag("texts", "FILE", "Repeat it for several.")] = None
    a: Annotated[str | None, _flag("a", "FILE", "The first of two sequences.")] = None
    b: Annotated[str | None, _flag("b", "FILE", "The second.")] = None
    genome: Annotated[str | None, _flag("genome", "FILE", "What reads are mapped to.")] = None
    reads: Annotated[list[str] | None, _flag("reads", "FILE", "The reads to map.")] = None
    sequences: Annotated[
        list[str] | None, _flag("sequences", "FILE", "Where a motif is sought.")
    ] = None
    column: Annotated[
        str | None, _flag("column", "FILE|WORD", "The last column of a BWT, with its $.")
    ] = None
    alphabet: Annotated[str | None, _flag("alphabet", "ACGT", "Default: the pattern's.")] = None
    k: Annotated[int | None, _flag("k", "N", "The most edits.")] = None
    length: Annotated[int | None, _flag("length", "N", "The length of a motif.")] = None
    d: Annotated[int | None, _flag("d", "N", "The most substitutions in a motif.")] = None
    match: Annotated[float | None, _flag("match", "X", "Default: 1.")] = None
    mismatch: Annotated[float | None, _flag("mismatch", "X", "Default: -1.")] = None
    gap: Annotated[float | None, _flag("gap", "X", "For each gap position. Default: -1.")] = None
    gap_open: Annotated[float | None, _flag("gap-open", "X", "Added once for each gap.")] = None
    matrix: Annotated[
        str | None, _flag("matrix", "NAME|FILE", "A substitution matrix, such as BLOSUM62.")
    ] = None
    free: Annotated[
        list[str] | None,
        _flag("free", "ENDS", "Of a-start, a-end, b-start and b-end. Default: all four."),
    ] = None
    keep_case: Annotated[bool, Option("--keep-case", help="Do not upper-case FASTA or FASTQ.")] = (
        False
    )
    plain: Annotated[
        bool, Option("--plain", help="Read files as they stand, never as FASTA or FASTQ.")
    ] = False
    encoding: Annotated[
        str | None, _flag("encoding", "NAME", "Of files that are not UTF-8 or UTF-16.")
    ] = None
    max_size: Annotated[
        int, Option(metavar="MB", min=1, help="Refuse a file that is larger, once unpacked.")
    ] = 256


def with_input_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer each field of `InputFlags` in place of the command's parameter `flags`."""
    shared = inspect.signature(InputFlags).parameters
    parameters = [
        each.replace(kind=each.KEYWORD_ONLY)
        for own in inspect.signature(command).parameters.values()
        for each in (shared.values() if own.name == "flags" else [own])
    ]

    @wraps(command)
    def expanded(**given: Any) -> None:
        command(flags=InputFlags(**{name: given.pop(name) for name in shared}), **given)

    expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {each.name: each.annotation for each in parameters}
    return expanded
