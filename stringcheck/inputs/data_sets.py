"""A whole data set, as Rosalind gives one. It is read by the layouts in which fits write theirs."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from string import Formatter
from typing import Any

from algorithms.indexes.bwt import inverse
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.fits.layouts import layouts
from stringcheck.files import Reader, Record, fastx
from stringcheck.files.records import Note, UnreadableError

_WORD = r"[^\s\d>,;][^\s,;]*+"
_NUMBER = r"[-+]?\d{1,18}(?:\.\d{1,18})?"
_HEADER = r">.*+"
_LISTS = {"": ("", r"\n"), " ": ("", r"\s"), "fasta": (_HEADER + r"\n", r"\n")}
"""For each form of a list, what stands before an item and what between two."""
_SAMPLE = re.compile(r"(?i)\A(?:sample )?(?:input|dataset):?\n")
_ANSWER = re.compile(r"(?i)\n(?:sample )?output:?\n")


@dataclass(frozen=True)
class DataSet:
    records: dict[str, list[Record]]
    numbers: Case


def _expression(problem: Problem, layout: str) -> tuple[str, list[str]]:
    """A regular expression for a layout, and the field of each of its groups."""
    expression, fields = "", []
    for text, field, form, _ in Formatter().parse(layout.rstrip("\n")):
        expression += re.sub(r">Rosalind_\d+", lambda _: _HEADER, text)
        if field is None:
            continue
        fields.append(field)
        kind = Kind.STRING if field.endswith("]") else problem.inputs.get(field)
        before, between = _LISTS[form or ""]
        if kind is Kind.STRINGS:
            expression += f"({before}{_WORD}(?:{between}{before}{_WORD})*)"
        else:
            expression += f"({_WORD if kind is Kind.STRING else _NUMBER})"
    return expression, fields


def _read(problem: Problem, layout: str, text: str) -> Case | None:
    expression, fields = _expression(problem, layout)
    if not (match := re.fullmatch(expression, text)):
        return None
    case: Case = {}
    lengths = {}
    for field, value in zip(fields, match.groups()):
        name = re.sub(r"^-|^len\(|\)$", "", field)
        if field.startswith("len("):
            lengths[name] = float(value)
        elif field.endswith("]"):
            case.setdefault(name.partition("[")[0], []).append(value)
        elif problem.inputs[name] is Kind.STRINGS:
            case[name] = re.sub(_HEADER, "", value).split()
        elif problem.inputs[name] is Kind.STRING:
            case[name] = value
        else:
            number = float(value) if "." in value else int(value)
            case[name] = -number if field.startswith("-") else number
    stated = dict(zip(fields, match.groups())) | case
    return case if all(len(stated[name]) == n for name, n in lengths.items()) else None


def _oddness(case: Case) -> float:
    """Layouts differ in order and in sign, and only sense tells them apart: a pattern is short
    beside its text, its alphabet holds its symbols, and gaps and mismatches cost."""
    if case.get("gap", 0) > 0 or case.get("mismatch", 0) > case.get("match", 0):
        return inf
    if "alphabet" in case and not set(case.get("pattern", "")) <= set(case["alphabet"]):
        return inf
    texts, words = (
        [each for name in names if name in case for each in _listed(case[name])]
        for names in (("text", "texts", "genome"), ("pattern", "patterns", "reads"))
    )
    return max(map(len, words), default=0) / max(map(len, texts)) if texts else 0


def _listed(value: Any) -> list[str]:
    return value if isinstance(value, list) else [str(value)]


def _readings(problem: Problem, text: str, given: Collection[str]) -> Iterator[tuple[str, Case]]:
    """The likeliest first. A number that a flag gives, or an alphabet, need not be in the file."""
    rest = {name: kind for name, kind in problem.inputs.items() if name not in (*given, "alphabet")}
    for each in [problem] if rest == problem.inputs else [replace(problem, inputs=rest), problem]:
        for _, layout in sorted(layouts(each), key=lambda pair: pair[0]):
            if case := _read(each, layout, text):
                yield layout, case


def _lines(text: str, reader: Reader, note: Note) -> tuple[str, list[str]]:
    """The text without blank lines and with each FASTA sequence on one line, and their names."""
    text = re.sub(r" ?\n\s*", "\n", re.sub(r"[^\S\n]+", " ", text.strip()))
    if _SAMPLE.match(text):
        text = _ANSWER.split(_SAMPLE.sub("", text))[0]
        note("is read from below its heading, and without its output")
    if not (found := re.search(r"(?m)^>", text)):
        return text, []
    numbers = re.search(r"(?:\n[-+\d. ]+)*\Z", text[-200:])
    after = numbers[0] if numbers else ""
    records = fastx.fasta(text[found.start() : len(text) - len(after)], note)
    joined = "\n".join(f">\n{each.symbols}" for each in records)
    joined = joined if reader.keep_case else joined.upper()
    return text[: found.start()] + joined + after, [each.name for each in records]


def _without_transform(case: Case, note: Note) -> Case:
    """Rosalind's problems of matching with a BWT give its last column in place of the text."""
    text = case.get("text", "")
    if case.keys() & {"pattern", "patterns"} and text.count("$") == 1 and text[-1] != "$":
        with suppress(ValueError):
            case = case | {"text": inverse(text)}
            note("holds a BWT, so the text of which it is the transform is searched")
    return case


def data_set(
    problem: Problem, text: str, given: Collection[str], reader: Reader, note: Note
) -> DataSet:
    reader.limits.require_count(text.count(" "))
    text, names = _lines(text, reader, note)
    found = list(_readings(problem, text, given))
    if not found:
        usual = min(layouts(problem), key=lambda pair: pair[0])[1]
        raise UnreadableError(f"is not JSON, and no data set of {problem.name}, such as {usual!r}")
    layout, case = min(found, key=lambda pair: _oddness(pair[1]))
    if twice := [name for name in case if name in given]:
        raise UnreadableError(f"holds {twice[0]}, so --{twice[0]} cannot be added")
    note(f"is read as {layout!r}")
    records, numbers, unused = {}, {}, iter(names)
    for name, value in _without_transform(case, note).items():
        if isinstance(value, int | float):
            numbers[name] = value
            continue
        words = _listed(value)
        if ">" in layout or f"{{{name}:fasta}}" in layout:
            records[name] = [Record(next(unused), each) for each in words]
        elif name == "pattern" or isinstance(value, list):
            records[name] = [Record(each, each) for each in words]
        else:
            records[name] = [Record(name, value)]
    return DataSet(records, numbers)
