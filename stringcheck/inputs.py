"""From the input flags to cases: one for each record and pattern, so no match spans two records."""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from random import Random
from typing import Any, Literal
from unicodedata import is_normalized

from algorithms.alignment.matrices import load_matrix
from conformance.errors import UsageError
from conformance.output.describe import printable
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.fits.domain import fixed_value
from conformance.targets.target import Target
from stringcheck.cases import read_cases
from stringcheck.commands.input_flags import InputFlags
from stringcheck.files import Reader, Record

MOST_CASES = 1_000_000
_HOW_TO_READ = ("keep_case", "plain", "encoding", "max_size")
_FILES = ("text", "texts", "patterns", "a", "b", "genome", "reads", "sequences", "column")
_SEARCHED = ("text", "texts", "genome", "a")
_SOUGHT = ("pattern", "patterns", "reads", "b")
_FLAGS = {
    Kind.STRING: ("text", "pattern", "a", "b", "genome"),
    Kind.STRINGS: ("texts", "patterns", "sequences"),
    Kind.INTEGER: ("k", "d", "length"),
}
_FORMS: tuple[Literal["NFC", "NFD"], ...] = ("NFC", "NFD")
_DEFAULTS = {
    "match": 1,
    "mismatch": -1,
    "gap": -1,
    "free": ["a-start", "a-end", "b-start", "b-end"],
}


@dataclass(frozen=True)
class Inputs:
    cases: list[Case]
    labels: list[dict[str, Any]]
    """For each case, what sets it apart from the others: its record, its pattern."""
    names: dict[str, list[str]] = field(default_factory=dict)
    """For each input that is a list, the names of its records."""
    empty_reads: list[int] = field(default_factory=list)
    """The places of those that trimming has left with no bases. The cases do not hold them."""


def note(message: str) -> None:
    print(f"note: {printable(message)}", file=sys.stderr)


def given_flags(flags: InputFlags) -> dict[str, Any]:
    """Those that state an input, not how to read it."""
    return {k: v for k, v in vars(flags).items() if v not in (None, []) and k not in _HOW_TO_READ}


def _spelled(name: str) -> str:
    return "--" + name.replace("_", "-")


def _check_flags(problem: Problem, given: dict[str, Any], built_in: Case) -> None:
    allowed = set(problem.kinds)
    if allowed & {"pattern", "patterns"}:
        allowed |= {"pattern", "patterns"}
    if allowed & {"pattern", "reads"} and allowed & {"text", "texts", "genome"}:
        allowed.add("sample")
    if foreign := [name for name in given if name not in allowed]:
        takes = ", ".join(map(_spelled, problem.kinds))
        raise UsageError(f"{problem.name} does not take {_spelled(foreign[0])}; it takes {takes}")
    if "matrix" in given and given.keys() & {"match", "mismatch"}:
        raise UsageError("--matrix replaces --match and --mismatch; give one or the other")
    supplied = {*given, *_DEFAULTS, *built_in, "alphabet"}
    if given.keys() & {"pattern", "patterns", "sample"}:
        supplied |= {"pattern", "patterns", "reads"}
    if missing := [name for name in problem.inputs if name not in supplied]:
        raise UsageError(f"{problem.name} needs {', '.join(map(_spelled, missing))}, or --input")
    files = [given[name] for name in _FILES if name in given]
    if sum(each.count("-") if isinstance(each, list) else each == "-" for each in files) > 1:
        raise UsageError("only one file can be standard input")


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


def _records(
    problem: Problem, given: dict[str, Any], reader: Reader, seed: int
) -> dict[str, list[Record]]:
    """The records of each input that is made of symbols."""
    found: dict[str, list[Record]] = {}
    for name in _FILES:
        source = given.get(name)
        if name == "column" and source and "$" in source and not os.path.exists(source):
            found[name] = [Record(name, _typed(source))]
        elif isinstance(source, list):
            found[name] = [record for each in source for record in reader.entries(each)]
        elif source is not None:
            found[name] = reader.texts(source)
    sought = [Record(word, word) for word in map(_typed, given.get("pattern", ()))]
    sought += found.pop("patterns", []) + found.pop("reads", [])
    if "sample" in given:
        texts = next(found[name] for name in _SEARCHED if name in found)
        sought += _sampled(given["sample"], texts, seed, reader.megabytes)
    for name in problem.inputs.keys() & {"pattern", "patterns", "reads"}:
        if not sought:
            raise UsageError(f"there are no {name.removesuffix('s')}s in the files given")
        if name != "reads" and (empty := [each.name for each in sought if not each.symbols]):
            raise UsageError(f"the pattern {empty[0] + ' ' if empty[0] else ''}is empty")
        found[name] = sought
    return found


def _warn_of_spelling(records: dict[str, list[Record]]) -> None:
    searched, sought = (
        next((name for name in names if name in records), None) for names in (_SEARCHED, _SOUGHT)
    )
    if not (searched and sought):
        return
    text = "".join(record.symbols for record in records[searched])
    words = "\n".join(record.symbols for record in records[sought])
    if not words.isascii() and not any(
        is_normalized(form, words) and is_normalized(form, text) for form in _FORMS
    ):
        note(
            f"--{sought} and --{searched} do not store accents in one way (Unicode NFC or NFD), "
            "so letters that look the same may not match"
        )
    if lost := sorted(c for c in set(words) if c not in text and c.swapcase() in text):
        note(
            f"letter case counts: --{sought} has {lost[0]!r}, which --{searched} has only as "
            f"{lost[0].swapcase()!r}, so it cannot match. FASTA and FASTQ files are upper-cased "
            "unless --keep-case; other input stays as written"
        )


def _setting(name: str, value: Any) -> Any:
    if name == "matrix":
        try:
            return load_matrix(value)
        except ValueError as error:
            raise UsageError(f"--matrix: {error}") from None
    if name == "free":
        return [end.strip() for each in value for end in each.split(",") if end.strip()]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _built_in(problem: Problem, targets: Sequence[Target], given: dict[str, Any]) -> Case:
    """What the first target with built-in inputs has, for those that the user did not give."""
    for target in targets:
        fixed = {n: v for n, v in target.domain.fixed if problem.kinds[n] is not Kind.STRINGS}
        if not fixed:
            continue
        if given.keys() & {"match", "mismatch"}:
            fixed.pop("matrix", None)
        idle = {"match", "mismatch"} if "matrix" in {*given, *fixed} else set()
        taken = {name: text for name, text in fixed.items() if name not in {*given, *idle}}
        if taken:
            spelled = " ".join(f"{_spelled(name)} {text}" for name, text in taken.items())
            note(f"taking {spelled}, which {target.name} has built in")
        return {name: fixed_value(problem, name, text) for name, text in taken.items()}
    return {}


def _flags_for(problem: Problem) -> dict[str, str]:
    """The flag for each input of a user's problem: its own name, else the next of its kind."""
    flags = {name: name for name, kind in problem.inputs.items() if name in _FLAGS[kind]}
    for name, kind in problem.inputs.items():
        spare = [each for each in _FLAGS[kind] if each not in flags.values()]
        if name not in flags and not spare:
            raise UsageError(f"no flag is left for {name}, so give the inputs with --input")
        flags.setdefault(name, *spare[:1])
    return {name: flags[name] for name in problem.inputs}


def read_inputs(
    problem: Problem, flags: InputFlags, seed: int, targets: Sequence[Target] = ()
) -> Inputs:
    if not problem.file or flags.source is not None:
        return _read_inputs(problem, flags, seed, targets)
    flag_of = _flags_for(problem)

    def own(case: Case) -> Case:
        return {name: case[flag] for name, flag in flag_of.items()}

    said = ", ".join(
        f"{_spelled(flag)} for {name}" for name, flag in flag_of.items() if flag != name
    )
    by_flags = replace(
        problem,
        name=f"{problem.name} (with {said})" if said else problem.name,
        inputs={flag: problem.inputs[name] for name, flag in flag_of.items()},
        refusal=lambda case: (problem.refusal or problem.objection)(own(case)),
    )
    inputs = _read_inputs(by_flags, flags, seed, ())
    return replace(inputs, cases=list(map(own, inputs.cases)))


def _read_inputs(
    problem: Problem, flags: InputFlags, seed: int, targets: Sequence[Target]
) -> Inputs:
    given = given_flags(flags)
    if flags.source is not None:
        if others := [name for name in given if name != "source"]:
            raise UsageError(f"--input holds all inputs, so {_spelled(others[0])} cannot be added")
        cases = read_cases(problem, flags.source)
        return Inputs(cases, [{"case": i} if len(cases) > 1 else {} for i in range(len(cases))])
    built_in = _built_in(problem, targets, given)
    _check_flags(problem, given, built_in)
    reader = Reader(flags.max_size, flags.encoding, flags.keep_case, flags.plain, note)
    records = _records(problem, given, reader, seed)
    _warn_of_spelling(records)
    if given.get("mismatch", 0) > 0:
        note(f"scores are maximised, so --mismatch {given['mismatch']:g} is a reward")

    lists = {name: each for name, each in records.items() if problem.kinds[name] is Kind.STRINGS}
    singles = {name: each for name, each in records.items() if name not in lists}
    if (count := prod(map(len, singles.values()))) > MOST_CASES:
        raise UsageError(f"the records make {count:,} combinations; the most is {MOST_CASES:,}")
    shared = {name: [record.symbols for record in each] for name, each in lists.items()}
    if empty := [i for i, read in enumerate(shared.get("reads", ())) if not read]:
        note(f"an empty read is not mapped: {lists['reads'][empty[0]].name} ({len(empty)} in all)")
        shared["reads"] = list(filter(None, shared["reads"]))
    defaults = {name: value for name, value in _DEFAULTS.items() if name in problem.inputs}
    for name, value in (defaults | given).items():
        if name in problem.kinds and name not in records:
            shared[name] = _setting(name, value)
    shared |= built_in
    varying = [name for name in singles if len(singles[name]) > 1]
    varying += ["pattern"] * ("pattern" in singles and "patterns" in given)
    cases, labels = [], []
    for chosen in product(*singles.values()):
        picked = dict(zip(singles, chosen))
        case = shared | {name: record.symbols for name, record in picked.items()}
        if "alphabet" in problem.inputs:
            case.setdefault("alphabet", "".join(sorted(set(case["pattern"]))))
        label = {
            name if name in ("pattern", "a", "b") else "record": picked[name].name
            for name in varying
        }
        try:
            cases.append(problem.validate(case))
        except UsageError as error:
            place = "".join(f" ({key} {value})" for key, value in label.items())
            raise UsageError(f"{error}{place}") from None
        labels.append(label)
    names = {name: [record.name for record in each] for name, each in lists.items()}
    return Inputs(cases, labels, names, empty)
