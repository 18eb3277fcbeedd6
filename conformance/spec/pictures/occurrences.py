"""A missed, false or repeated occurrence, under the text."""

from collections import Counter
from collections.abc import Iterable, Iterator

from conformance.spec.pictures.grid import Row, caret, first_difference, grid
from conformance.spec.problem import Answer, Case

Hit = tuple[int, int]
"""A start, and the index of its pattern."""

_NEAR = 8


def _faults(got: Iterable[Hit], expected: Iterable[Hit]) -> Iterator[tuple[Hit, str]]:
    have, want = Counter(got), set(expected)
    yield from ((hit, "missed") for hit in want if hit not in have)
    yield from ((hit, "false") for hit in have if hit not in want)
    yield from ((hit, "repeated") for hit in have if hit in want and have[hit] > 1)


def _under(text: Row, patterns: list[str], got: Iterable[Hit], expected: Iterable[Hit]) -> str:
    """The first fault, and the first of each other kind if it is near. `^` marks a mismatch."""
    firsts: dict[str, Hit] = {}
    for (start, i), kind in sorted(_faults(got, expected)):
        if 0 <= start <= text.end and 0 <= i < len(patterns):
            firsts.setdefault(kind, (start, i))
    if not (firsts and text.cells):
        return ""
    rows, spots = [text], []
    for kind, (start, i) in firsts.items():
        spot, pattern = start, patterns[i]
        if kind == "false":
            spot += first_difference(text.cells[start : start + len(pattern)], pattern)
        spots.append(spot)
        if abs(spot - spots[0]) <= _NEAR:
            which = f", pattern {i}" * (len(patterns) > 1)
            rows.append(Row(kind, pattern, start, f"at {start}{which}"))
            rows += [caret(spot)] * (kind == "false")
    return grid(rows, spots[0])


def _hits(starts: Iterable[int]) -> list[Hit]:
    return [(start, 0) for start in starts]


def every_start(case: Case, got: list[int], expected: list[int]) -> str:
    return _under(Row("text", case["text"]), [case["pattern"]], _hits(got), _hits(expected))


def near_starts(case: Case, got: list[int], expected: list[int]) -> str:
    """The first fault alone, with `^` at each mismatch."""
    text, pattern = case["text"], case["pattern"]
    faults = sorted(_faults(_hits(got), _hits(expected)))
    for (start, _), kind in (each for each in faults if 0 <= each[0][0] < len(text)):
        window = text[start : start + len(pattern)]
        marks = ["^" * (x != y) for x, y in zip(window, pattern)]
        count = marks.count("^")
        note = (
            f"{count} mismatch{'es' * (count != 1)}"
            if len(window) == len(pattern)
            else "past the end"
        )
        rows = [Row("text", text), Row(kind, pattern, start, f"at {start}, {note}")]
        return grid([*rows, Row("", marks, start)], start)
    return ""


def first_start(case: Case, got: int, expected: int) -> str:
    """A later occurrence is not false."""
    occurs = case["text"].startswith(case["pattern"], got)
    return every_start(case, [] if occurs else [got], [expected])


def many_patterns(case: Case, got: Answer, expected: Answer) -> str:
    text = Row("text", case["text"])
    return _under(text, case["patterns"], map(tuple, got), map(tuple, expected))


def many_texts(case: Case, got: Answer, expected: Answer) -> str:
    """The first text with a fault that can be drawn."""
    texts = case["texts"]
    faults = _faults(map(tuple, got), map(tuple, expected))
    inside = (i for (i, at), _ in faults if 0 <= i < len(texts) and 0 <= at <= len(texts[i]) > 0)
    if (first := min(inside, default=None)) is None:
        return ""
    have, want = (_hits(start for i, start in hits if i == first) for hits in (got, expected))
    return _under(Row(f"text {first}", texts[first]), [case["pattern"]], have, want)
