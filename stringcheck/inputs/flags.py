"""Which input flags a problem takes, and the values of those that name no file."""

from collections.abc import Collection, Sequence
from typing import Any

from algorithms.alignment.matrices import load_matrix
from conformance.errors import UsageError, cut
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.fits.domain import fixed_value
from conformance.targets.target import Target
from stringcheck.commands.input_flags import InputFlags, fields_for
from stringcheck.terminal import note

FILES = ("text", "texts", "patterns", "a", "b", "genome", "reads", "sequences", "column")
_HOW_TO_READ = (
    *("keep_case", "plain", "encoding", "max_size", "max_records"),
    *("sequence_column", "sheet", "member", "both_strands", "iupac"),
)
_FLAGS = {
    Kind.STRING: ("text", "pattern", "a", "b", "genome"),
    Kind.STRINGS: ("texts", "patterns", "sequences"),
    Kind.INTEGER: ("k", "d", "length"),
}
DEFAULTS = {
    "match": 1,
    "mismatch": -1,
    "gap": -1,
    "free": ["a-start", "a-end", "b-start", "b-end"],
}


def given_flags(flags: InputFlags) -> dict[str, Any]:
    """Those that state an input, not how to read it."""
    return {k: v for k, v in vars(flags).items() if v not in (None, []) and k not in _HOW_TO_READ}


def spelled(name: str) -> str:
    return "--" + name.replace("_", "-")


def typed_settings(given: dict[str, Any]) -> str:
    """The flags that name no file and no pattern, about as they were typed."""
    words = []
    for name, value in given.items():
        if name not in (*FILES, "pattern", "sample"):
            text = ",".join(value) if isinstance(value, list) else str(value).removesuffix(".0")
            words += [spelled(name)] + [cut(text)] * (value is not True)
    return " ".join(words)


def check_flags(problem: Problem, given: dict[str, Any], known: Collection[str]) -> None:
    """`known` are the inputs that come from elsewhere."""
    allowed = fields_for(problem)
    if foreign := [name for name in given if name not in allowed]:
        takes = ", ".join(map(spelled, problem.kinds))
        raise UsageError(f"{problem.name} does not take {spelled(foreign[0])}; it takes {takes}")
    if "matrix" in given and given.keys() & {"match", "mismatch"}:
        raise UsageError("--matrix replaces --match and --mismatch; give one or the other")
    supplied = {*given, *DEFAULTS, *known, "alphabet"}
    if given.keys() & {"pattern", "patterns", "sample"}:
        supplied |= {"pattern", "patterns", "reads"}
    if missing := [name for name in problem.inputs if name not in supplied]:
        raise UsageError(
            f"{problem.name} needs {', '.join(map(spelled, missing))}, "
            "or --input with JSON or a whole Rosalind data set"
        )
    files = [given[name] for name in FILES if name in given]
    if sum(each.count("-") if isinstance(each, list) else each == "-" for each in files) > 1:
        raise UsageError("only one file can be standard input")


def setting(name: str, value: Any) -> Any:
    if name == "matrix":
        try:
            return load_matrix(value)
        except ValueError as error:
            raise UsageError(f"--matrix: {error}") from None
    if name == "free":
        return [end.strip() for each in value for end in each.split(",") if end.strip()]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def built_in_inputs(problem: Problem, targets: Sequence[Target], given: dict[str, Any]) -> Case:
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
            said = " ".join(f"{spelled(name)} {text}" for name, text in taken.items())
            note(f"taking {said}, which {target.name} has built in")
        return {name: fixed_value(problem, name, text) for name, text in taken.items()}
    return {}


def flags_for(problem: Problem) -> dict[str, str]:
    """The flag for each input of a user's problem: its own name, else the next of its kind."""
    flags = {name: name for name, kind in problem.inputs.items() if name in _FLAGS[kind]}
    for name, kind in problem.inputs.items():
        spare = [each for each in _FLAGS[kind] if each not in flags.values()]
        if name not in flags and not spare:
            raise UsageError(f"no flag is left for {name}, so give the inputs with --input")
        flags.setdefault(name, *spare[:1])
    return {name: flags[name] for name in problem.inputs}
