"""The Burrows-Wheeler transform: the last column of a text's sorted rotations.

The text ends in its only `$`, which sorts before every other symbol. Sorting the rotations takes
n^2 space. The suffix array gives the same order in O(n). The k-th copy of a symbol in the last
column is its k-th copy in the first, and following that map spells the text backwards.

>>> by_rotations("banana$"), from_suffix_array("banana$")
('annb$aa', 'annb$aa')
>>> inverse("annb$aa")
'banana$'
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from algorithms.guards import require_size
from algorithms.indexes.sais import suffix_array

LIMIT = 5000


def _order(symbol: str) -> int:
    return -1 if symbol == "$" else ord(symbol)


def require_marked(text: str) -> None:
    if text.count("$") != 1 or not text.endswith("$"):
        raise ValueError("the text must end in its only $")


def by_rotations(text: str) -> str:
    require_size(len(text), LIMIT, "sorting rotations")
    require_marked(text)
    codes = [_order(symbol) for symbol in text]
    starts = sorted(range(len(text)), key=lambda start: codes[start:] + codes[:start])
    return "".join(text[start - 1] for start in starts)


def from_suffix_array(text: str) -> str:
    require_marked(text)
    return "".join(text[start - 1] for start in [len(text) - 1, *suffix_array(text[:-1])])


def first_rows(codes: Sequence[int]) -> dict[int, int]:
    """For each symbol of a column, the first row that starts with it."""
    counts = Counter(codes)
    symbols = sorted(counts)
    return dict(zip(symbols, accumulate((counts[symbol] for symbol in symbols), initial=0)))


def last_to_first_rows(codes: Sequence[int]) -> list[int]:
    next_row, rows = first_rows(codes), []
    for code in codes:
        rows.append(next_row[code])
        next_row[code] += 1
    return rows


def last_to_first(column: str) -> list[int]:
    """For each row, the row that starts with its last symbol. By counting, in O(n)."""
    return last_to_first_rows([_order(symbol) for symbol in column])


def first_to_last(column: str) -> list[int]:
    """The opposite map: a stable sort of the last column is the first."""
    return sorted(range(len(column)), key=lambda row: _order(column[row]))


def last_to_first_by_sorting(column: str) -> list[int]:
    rows = [0] * len(column)
    for first, last in enumerate(first_to_last(column)):
        rows[last] = first
    return rows


def inverse(column: str) -> str:
    """Backwards from row 0, which starts with `$`."""
    step, row, backwards = last_to_first(column), 0, ["$"]
    for _ in range(len(column) - 1):
        backwards.append(column[row])
        row = step[row]
    return "".join(reversed(backwards))


def inverse_by_sorting(column: str) -> str:
    """Forwards from the row that ends in `$`, which is the text itself."""
    step, row, text = first_to_last(column), column.index("$"), []
    for _ in column:
        row = step[row]
        text.append(column[row])
    return "".join(text)
