"""The first wrong cell of a table."""

from collections.abc import Sequence

from conformance.spec.pictures.grid import Row, caret, first_difference, grid
from conformance.spec.problem import Answer, Case, Picture

_ROWS_ABOVE = 2


def _marked(headings: list[Row], got: Answer, expected: Answer) -> str:
    """Nothing is drawn where there is no choice of cell."""
    if not got or not expected or len(got) == len(expected) == 1:
        return ""
    wrong = first_difference(got, expected)
    rows = [*headings, Row("right", expected), Row("yours", got), caret(wrong)]
    if isinstance(expected, str):
        return grid(rows, wrong, numbered=True)
    return grid([Row("index", range(len(expected))), *rows], wrong, spaced=True)


def cells(case: Case, got: Answer, expected: Answer) -> str:
    """For a list of numbers, or a string."""
    return _marked([], got, expected)


def cells_under(name: str) -> Picture:
    """For a list with one entry for each symbol of the input `name`."""
    return lambda case, got, expected: _marked([Row(name, case[name])], got, expected)


def suffixes(text: str, *starts: tuple[int, str]) -> str:
    """Two suffixes, each with a note, and where they part."""
    rows = [Row(f"suffix {start}", text[start:], note=note) for start, note in starts]
    parting = first_difference(rows[0].cells, rows[1].cells)
    return grid([*rows, caret(parting)], parting, numbered=True)


def matrix(got: Answer, expected: Answer, side: Sequence[str], top: Row) -> str:
    """The first wrong row, below those from which it follows. `side` has a symbol for each row."""
    i = first_difference(got, expected)
    if len(got) != len(expected) or i == len(got):
        return ""
    j, symbols = first_difference(got[i], expected[i]), Row("", side)
    rows = [Row("column", range(len(expected[i]))), top]
    for above in range(max(0, i - _ROWS_ABOVE), i + 1):
        label = f"row {above} ({symbols.at(above)})".removesuffix(" ()")
        rows.append(Row(label, expected[above], note="right" * (above == i)))
    return grid([*rows, Row(rows[-1].label, got[i], note="yours"), caret(j)], j, spaced=True)
