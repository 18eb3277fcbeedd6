"""An optimal alignment, above the target's own rows if it gave any."""

from collections.abc import Sequence

from conformance.spec.pictures.grid import Row, first_difference, grid
from conformance.spec.problem import Answer, Case
from conformance.spec.problems.alignment_oracle import Column, Scheme
from conformance.spec.problems.alignment_traceback import best_alignment

_CONTEXT = 8


def _rows(
    labels: tuple[str, str], top: Sequence[str], bottom: Sequence[str], note: str
) -> list[Row]:
    """`|` joins equal symbols."""
    bars = ["|" * (x == y != "") for x, y in zip(top, bottom)]
    return [Row(labels[0], top), Row("", bars), Row(labels[1], bottom, note=note)]


def _spelled(columns: list[Column]) -> tuple[list[str], list[str]]:
    """Edit distance allows `-` as a symbol, and then a gap needs another mark."""
    used = {symbol for column in columns for symbol in column}
    gap = next((mark for mark in "-_~" if mark not in used), "(gap)")
    return [x or gap for x, _ in columns], [y or gap for _, y in columns]


def _first_edit(columns: list[Column]) -> int:
    return next((i for i, (x, y) in enumerate(columns) if x != y), 0)


def _edits(count: int) -> str:
    return f"{count} edit{'s' * (count != 1)}"


def scored(a: str, b: str, scheme: Scheme, local: bool, own: Sequence[str], valid: bool) -> str:
    """`own` is the target's two rows, or empty. They are scored if they are a `valid` alignment."""
    best = best_alignment(a, b, scheme, local)
    top, bottom = _spelled(best.columns)
    note = f"score {scheme.rounded(scheme.score(best.columns))}"
    if local:
        i, j = best.start
        note += f", from a[{i}] and b[{j}]" if best.columns else ": the empty alignment"
    if not (best.columns or any(own)):
        return ""
    rows, focus = _rows(("best a", "best b"), top, bottom, note), _first_edit(best.columns)
    if any(own):
        columns = [(x.strip("-"), y.strip("-")) for x, y in zip(*own)]
        note = f"score {scheme.rounded(scheme.score(columns))}" if valid else ""
        rows += _rows(("your a", "your b"), own[0], own[1], note)
        if columns != best.columns:
            focus = first_difference(columns, best.columns)
    return grid(rows, focus, numbered=True)


def fewest_edits(case: Case, got: int, expected: int) -> str:
    if not (case["a"] and case["b"]):
        return ""
    columns = best_alignment(case["a"], case["b"], Scheme(0, -1, -1)).columns
    rows = _rows(("a", "b"), *_spelled(columns), _edits(expected))
    return grid(rows, _first_edit(columns), numbered=True)


def approximate_hit(case: Case, got: Answer, expected: Answer) -> str:
    """The pattern against the text that is most like it, at the first end that is wrong."""
    text, pattern = case["text"], case["pattern"]
    wrong = {*map(tuple, got)} ^ {*map(tuple, expected)}
    if (end := min((end for end, _ in wrong if 0 < end <= len(text)), default=None)) is None:
        return ""
    reach = text[max(0, end - 2 * len(pattern) - _CONTEXT) : end]
    columns = best_alignment(reach, pattern, Scheme(0, -1, -1, free=["b-start"])).columns
    start = next(i for i, (_, y) in enumerate(columns) if y)
    edits = sum(x != y for x, y in columns[start:])
    note = f"ends at {end} with {_edits(edits)}"
    if edits > case["k"]:
        label, note = "false", f"{note}, and k is {case['k']}"
    elif claimed := [distance for at, distance in got if at == end and distance != edits]:
        label, note = "pattern", f"{note}, not {claimed[0]}"
    else:
        label = "missed"
    top, bottom = _spelled(columns + [(x, "") for x in text[end : end + _CONTEXT]])
    bars = ["|" * (x == y) for x, y in columns]
    whole = Row("text", [*text[: end - len(reach)], *top, *text[end + _CONTEXT :]])
    offset = end - len(reach)
    rows = [whole, Row("", bars, offset)]
    rows.append(Row(label, bottom[start : len(columns)], offset + start, note))
    return grid(rows, offset + start + _first_edit(columns[start:]))
