"""Results as plain text, for the terminal, test failures and reports."""

import re
import shlex
from textwrap import indent

from conformance.checking.judge import FAILING, Verdict
from conformance.checking.results import Failure, Result
from conformance.output.shortening import shown
from conformance.spec.areas import Area
from conformance.spec.problem import Case
from conformance.spec.trial import Source

Lines = list[tuple[str, str]]
"""Each a label and its text."""

_MOST_NOTES = 4
_LONGEST_LIST = 100


def printable(text: str) -> str:
    """Text from a user with its control symbols spelled out, so a terminal cannot act on them."""
    return re.sub(r"[^\n\t -~]", lambda found: repr(found[0])[1:-1], text)


def call(case: Case) -> str:
    return ", ".join(f"{name}={shown(value)}" for name, value in case.items())


def first_line(failure: Failure) -> str:
    return failure.reason.partition("\n")[0]


def _extent(result: Result) -> str:
    """How much was tried. "Up to" is said only of a size that every kind of input reached."""
    inputs = f"{result.cases:,} input{'s' * (result.cases > 1)}"
    if result.verdict == Verdict.KNOWN:
        return inputs
    if not result.reached:
        return f"{inputs}, up to {result.largest:,} symbols"
    if reached := result.reached.keys() == {Area.LARGE} and result.reached[Area.LARGE]:
        return f"{inputs}, up to {reached:,} symbols (large is partial)"
    return f"{inputs} (partial: {', '.join(result.reached)})"


def headline(result: Result) -> str:
    weaker = (
        [f"it gives only {result.fit['weaker']}"] if result.fit and result.fit["weaker"] else []
    )
    if result.failure and result.failed:
        return "; ".join([first_line(result.failure), *weaker])
    parts = [_extent(result)] * bool(result.cases) + weaker + result.notes
    if declined := sum(result.declined.values()):
        parts.insert(bool(result.cases), f"{declined:,} declined")
    if result.verdict == Verdict.DECLINED:
        parts.insert(0, f"it declines most of {Area.CORE if result.areas else 'the inputs'}")
    if result.verdict == Verdict.KNOWN:
        traced = sum(row["traced"] for row in result.known)
        parts.append(
            f"{result.attributed:,} failures put down to known defects "
            f"({traced:,} by shrinking, the others by the way they go wrong)"
        )
    if result.grade:
        parts.append(
            f"heuristic: optimal on {result.grade['optimal']:.0%}, "
            f"on average {result.grade['mean_distance']:.3g} from the optimum"
        )
    return "; ".join(parts) or "no input could be judged"


def one_line(result: Result) -> str:
    """For a row among many: the headline, the hint, and the areas with a fault of their own."""
    line = headline(result).removeprefix(f"{result.target} ").partition("\n")[0]
    if result.failure and result.failure.hint:
        line += f" ({result.failure.hint})"
    return f"{line} [in {', '.join(result.failures)}]" if result.failures else line


def failure_verdict(result: Result) -> str:
    """The verdict on the failure that is shown. Under `known`, that is a listed input's own."""
    if result.verdict == Verdict.KNOWN and result.failure:
        for row in result.known:
            if row["input"] == result.failure.input:
                return str(row["verdict"])
    return result.verdict


def has_answer(failure: Failure, verdict: str) -> bool:
    """Whether `got` is what the target returned, which may be None."""
    return verdict == Verdict.WRONG or failure.got is not None


def failure_lines(failure: Failure, verdict: str) -> Lines:
    lines = [("after", call(case)) for case in failure.after[-5:]]
    lines.append(("input", f"{call(failure.input)}\n{failure.drawing}".rstrip()))
    lines.append(("expected", shown(failure.expected)))
    if has_answer(failure, verdict):
        lines.append(("got", shown(failure.got)))
    flags = " ".join(f"--without {trait}" for trait in failure.traits)
    found = dict.fromkeys(filter(None, (failure.stage, failure.kind)))
    optional = [
        ("hint", failure.hint),
        ("needs", flags and f"{', '.join(failure.traits)} input; to leave it out: {flags}"),
        ("traceback", failure.traceback.strip("\n")),
        ("output", "\n".join(failure.output.splitlines()[-12:])),
        ("found by", ": ".join(found) if failure.stage != Source.GIVEN else ""),
        ("replay", failure.replay),
    ]
    return lines + [(label, text) for label, text in optional if text]


def _fit_lines(result: Result) -> Lines:
    if not (fit := result.fit):
        return []
    text = "\n".join(filter(None, [shlex.join(fit["flags"]), "; ".join(fit["conventions"])]))
    return [("fit", text), *(("note", note) for note in fit["notes"][:_MOST_NOTES])]


def _known_lines(result: Result) -> Lines:
    lines = []
    for row in result.known:
        release, given = f"{row['library']} {row['version']}", call(row["input"])
        if row["verdict"] == Verdict.PASS:
            lines.append(("fixed", f"{given} now passes: remove this entry for {release}"))
        elif row["verdict"] == Verdict.SKIPPED:
            lines.append(("not tried", f"{given}, listed for {release}: the target refuses it"))
        elif row.get("covered", True):
            lines.append(("known", f"{release}: {row['reason'] or given}"))
        else:
            ways = ", ".join(row["fails_by"])
            lines.append(("changed", f"{given}, listed for {release}, now fails by {ways}"))
    return list(dict.fromkeys(lines))


def _area_lines(result: Result) -> Lines:
    """One line a verdict. Areas that fail through `core` are named once, beside it."""
    named: dict[str, list[str]] = {}
    through = [a for a, v in result.areas.items() if v in FAILING and a not in result.failures]
    for area, verdict in result.areas.items():
        if area in through or verdict == Verdict.SKIPPED:
            continue
        if area == Area.CORE and through:
            area += f" (and through it {', '.join(through)})"
        elif area == Area.LARGE and result.reached.get(area):
            area += f" (right up to {result.reached[area]:,} symbols)"
        named.setdefault(verdict, []).append(area)
    order = sorted(named, key=lambda verdict: (verdict not in FAILING, verdict != Verdict.PASS))
    text = "\n".join(f"{verdict}: {', '.join(named[verdict])}" for verdict in order)
    return [("areas", text)] if text else []


def block(lines: Lines) -> str:
    return "\n".join(f"  {label:<9} {indent(text, ' ' * 12).lstrip()}" for label, text in lines)


def details(result: Result) -> str:
    """All that follows the headline: the first failure, any others, and then the summary."""
    first = failure_lines(result.failure, failure_verdict(result)) if result.failure else []
    others = [
        [
            (result.areas[area], f"also in {area}: {first_line(failure)}"),
            *failure_lines(failure, result.areas[area]),
        ]
        for area, failure in list(result.failures.items())[1:]
    ]
    summary = _fit_lines(result) + _known_lines(result) + _area_lines(result)
    if result.declined:
        counts = (f"{count:,} in {area}" for area, count in result.declined.items())
        summary.append(("declined", ", ".join(counts)))
    between = "; " if sum(map(len, result.left_out)) < _LONGEST_LIST else "\n"
    summary += [("left out", between.join(result.left_out))] if result.left_out else []
    blocks = [first, *others, summary] if others else [first + summary]
    return printable("\n\n".join(map(block, blocks)))


def describe(result: Result) -> str:
    first = printable(f"{result.verdict}  {result.problem} {result.target}: {headline(result)}")
    return f"{first}\n{details(result)}".rstrip()
