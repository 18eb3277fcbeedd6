"""The records of each input that is made of symbols: from files, typed, or sampled."""

import os
import re
from dataclasses import replace
from random import Random
from typing import Any

from conformance.errors import UsageError
from conformance.spec.problem import Problem
from stringcheck.commands.input_flags import InputFlags
from stringcheck.files import Limits, Reader, Record, SheetReader, oligos
from stringcheck.inputs.flags import FILES
from stringcheck.terminal import note

Records = dict[str, list[Record]]

SEARCHED = ("text", "texts", "genome", "a")
SOUGHT = ("pattern", "patterns", "reads", "b")


def reader_for(flags: InputFlags) -> Reader:
    return Reader(
        Limits(flags.max_size, flags.max_records),
        *(flags.encoding, flags.keep_case, flags.plain, note),
        sheets=SheetReader(flags.sequence_column or (), keep_case=flags.keep_case),
        worksheets=tuple(flags.sheet or ()),
        members=tuple(flags.member or ()),
    )


def _sampled(shape: str, texts: list[Record], seed: int, megabytes: int) -> list[Record]:
    """Windows of the texts, each as likely as any other."""
    parts = re.fullmatch(r"([1-9]\d{0,9})[xX]([1-9]\d{0,9})", re.sub("[,_]", "", shape))
    if not parts:
        raise UsageError(f"--sample takes a count and a length, as in 1000x20, not {shape!r}")
    count, length = map(int, parts.groups())
    if count * (length + 50) > megabytes << 20:
        raise UsageError(f"--sample {shape} is more than {megabytes} MB; --max-size MB raises this")
    windows = [max(0, len(text.symbols) - length + 1) for text in texts]
    if not any(windows):
        raise UsageError(f"--sample {shape}: no text has {length:,} symbols")
    rng = Random(seed)
    starts = [
        (i, rng.randrange(windows[i])) for i in rng.choices(range(len(texts)), windows, k=count)
    ]
    return [Record(word := texts[i].symbols[at : at + length], word) for i, at in starts]


def _typed(word: str) -> str:
    """A word from the command line. Bytes that the locale cannot decode are taken as UTF-8."""
    try:
        return word.encode("utf-8", "surrogateescape").decode()
    except UnicodeError:
        raise UsageError(f"{word!r} is neither UTF-8 nor in the locale's encoding") from None


def _pattern(word: str, reader: Reader) -> Record:
    """An oligo may be typed as it is printed."""
    symbols = word = _typed(word)
    if not (reader.plain or reader.sheets.is_for_prose) and oligos.is_surely_oligo(word):
        symbols = oligos.bare(word)
    if symbols != word:
        symbols = symbols if reader.keep_case else symbols.upper()
        note(f"--pattern {word!r} is taken as {symbols}; --plain takes it as it stands")
    return Record(symbols, symbols)


def _for_patterns(reader: Reader, found: Records) -> Reader:
    """What is sought in prose is words, however much like an oligo `a cat` may be."""
    texts = next((found[name] for name in SEARCHED if name in found), [])
    opening = "".join(text.symbols[:2000] for text in texts[:20])
    is_prose = " " in opening and oligos.share_of_bases(opening) < 0.7
    return replace(reader, sheets=replace(reader.sheets, is_for_prose=is_prose))


def gather(problem: Problem, given: dict[str, Any], reader: Reader, seed: int) -> Records:
    found: Records = {}
    for name in FILES:
        source = given.get(name)
        if name == "column" and source and "$" in source and not os.path.exists(source):
            found[name] = [Record(name, _typed(source))]
        elif isinstance(source, list):
            lister = _for_patterns(reader, found)
            found[name] = [record for each in source for record in lister.entries(each)]
        elif source is not None:
            found[name] = reader.texts(source)
    if unmet := [name for name in reader.sheets.wanted if name not in reader.sheets.met]:
        raise UsageError(f"--sequence-column {unmet[0]}: no sheet has such a column")
    for_patterns = _for_patterns(reader, found)
    sought = [_pattern(word, for_patterns) for word in given.get("pattern", ())]
    sought += found.pop("patterns", []) + found.pop("reads", [])
    if "sample" in given:
        texts = next(found[name] for name in SEARCHED if name in found)
        sought += _sampled(given["sample"], texts, seed, reader.limits.megabytes)
    for name in problem.inputs.keys() & {"pattern", "patterns", "reads"}:
        if not sought:
            raise UsageError(f"there are no {name.removesuffix('s')}s in the files given")
        if name != "reads" and (empty := [each.name for each in sought if not each.symbols]):
            raise UsageError(f"the pattern {empty[0] + ' ' if empty[0] else ''}is empty")
        found[name] = sought
    return found
