"""From the input flags to cases: one for each record and pattern, so no match spans two records."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from typing import Any

from conformance.errors import UsageError
from conformance.spec.problem import Case, Kind, Problem
from conformance.targets.target import Target
from stringcheck.cases import is_json, json_cases
from stringcheck.commands.input_flags import InputFlags
from stringcheck.files import Record
from stringcheck.inputs.data_sets import DataSet, data_set
from stringcheck.inputs.flags import (
    DEFAULTS,
    FILES,
    built_in_inputs,
    check_flags,
    flags_for,
    given_flags,
    setting,
    spelled,
    typed_settings,
)
from stringcheck.inputs.gathering import Records, gather, reader_for
from stringcheck.inputs.notation import remarks
from stringcheck.terminal import note

MOST_CASES = 1_000_000


@dataclass(frozen=True)
class Inputs:
    cases: list[Case]
    labels: list[dict[str, Any]]
    """For each case, what sets it apart from the others: its record, its pattern."""
    lists: Records = field(default_factory=dict)
    """The records of each input that is a list."""
    picked: Sequence[dict[str, Record]] = ()
    """For each case, the records of the other inputs. JSON gives none."""

    @property
    def empty_reads(self) -> list[int]:
        """The places of those that trimming has left with no bases. The cases do not hold them."""
        return [i for i, read in enumerate(self.lists.get("reads", ())) if not read.symbols]

    def records(self, case: int, name: str) -> list[Record]:
        """Those behind one input of a case. An input that came as JSON is given names here."""
        if self.picked:
            return self.lists[name] if name in self.lists else [self.picked[case][name]]
        value, prefix = self.cases[case][name], f"case{case}." * (len(self.cases) > 1)
        if name in ("pattern", "patterns", "reads"):
            return [Record(each, each) for each in (value if isinstance(value, list) else [value])]
        if isinstance(value, list):
            return [Record(f"{prefix}text{i}", each) for i, each in enumerate(value)]
        return [Record(prefix + name, value)]


def read_inputs(
    problem: Problem, flags: InputFlags, seed: int, targets: Sequence[Target] = ()
) -> Inputs:
    if flags.source is not None:
        return _from_one_input(problem, flags, flags.source, targets)
    if not problem.file:
        return _from_flags(problem, flags, seed, targets)
    flag_of = flags_for(problem)

    def own(case: Case) -> Case:
        return {name: case[flag] for name, flag in flag_of.items()}

    said = ", ".join(
        f"{spelled(flag)} for {name}" for name, flag in flag_of.items() if flag != name
    )
    by_flags = replace(
        problem,
        name=f"{problem.name} (with {said})" if said else problem.name,
        inputs={flag: problem.inputs[name] for name, flag in flag_of.items()},
        refusal=lambda case: (problem.refusal or problem.objection)(own(case)),
    )
    inputs = _from_flags(by_flags, flags, seed, ())
    return replace(inputs, cases=list(map(own, inputs.cases)))


def read_cases(problem: Problem, source: str) -> list[Case]:
    """What `--input` gives, where a command has no other input flags."""
    return read_inputs(problem, InputFlags(source=source), 0).cases


def _from_one_input(
    problem: Problem, flags: InputFlags, source: str, targets: Sequence[Target]
) -> Inputs:
    given, reader = given_flags(flags), reader_for(flags)
    del given["source"]
    is_in_place = source.lstrip().startswith(("{", "["))
    text = source if is_in_place else reader.text(source)
    others = [name for name in given if name in (*FILES, "pattern", "sample") or is_json(text)]
    if others:
        raise UsageError(f"--input holds all inputs, so {spelled(others[0])} cannot be added")
    if is_json(text):
        cases = json_cases(problem, text, "the input" if is_in_place else source)
        return Inputs(cases, [{"case": i} if len(cases) > 1 else {} for i in range(len(cases))])
    with reader.about(source) as say:
        held = data_set(problem, text, given.keys(), reader, say)
    built_in = built_in_inputs(problem, targets, given | held.numbers)
    built_in = {name: value for name, value in built_in.items() if name not in held.records}
    check_flags(problem, given, {*built_in, *held.numbers, *held.records})
    if problem.is_scored and not (given or built_in or held.numbers):
        note(f"{source} holds no scores, so match is 1, and mismatch and gap are -1")
    return _combined(problem, flags, held, given, built_in)


def _from_flags(
    problem: Problem, flags: InputFlags, seed: int, targets: Sequence[Target]
) -> Inputs:
    given = given_flags(flags)
    built_in = built_in_inputs(problem, targets, given)
    check_flags(problem, given, built_in)
    held = DataSet(gather(problem, given, reader_for(flags), seed), {})
    return _combined(problem, flags, held, given, built_in)


def _combined(
    problem: Problem, flags: InputFlags, held: DataSet, given: dict[str, Any], built_in: Case
) -> Inputs:
    records = held.records
    for remark in remarks(problem, records, flags):
        note(remark)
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
    defaults = {name: value for name, value in DEFAULTS.items() if name in problem.inputs}
    for name, value in (defaults | given).items():
        if name in problem.kinds and name not in records:
            shared[name] = setting(name, value)
    shared |= built_in | held.numbers
    varying = [name for name in singles if len(singles[name]) > 1]
    varying += ["pattern"] * ("pattern" in singles and "patterns" in given)
    cases, labels, choices = [], [], []
    for chosen in product(*singles.values()):
        picked = dict(zip(singles, chosen))
        case = shared | {name: record.symbols for name, record in picked.items()}
        if "alphabet" in problem.inputs and "pattern" in case:
            case.setdefault("alphabet", "".join(sorted(set(case["pattern"]))))
        label = {
            name if name in ("pattern", "a", "b") else "record": picked[name].name
            for name in varying
        }
        try:
            cases.append(problem.validate(case))
        except UsageError as error:
            place = "".join(f" ({key} {value})" for key, value in label.items())
            typed = typed_settings(given)
            raise UsageError(f"{error}{place}" + f"; you gave {typed}" * bool(typed)) from None
        labels.append(label)
        choices.append(picked)
    return Inputs(cases, labels, lists, choices)
