"""The classic drawings of a worked example, each from a run of our own implementation."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from itertools import groupby, pairwise
from typing import Any

from algorithms.alignment import edit_table
from algorithms.alignment.needleman_wunsch import best_steps
from algorithms.alignment.scoring import GAP, Alignment, pair_score
from algorithms.registry import lookup
from algorithms.subsequences.table import lengths
from conformance.spec.problem import Case
from reports.measure.subject import Subject

_WIDEST = 26
"""Symbols. A longer input would make no picture."""
_MATCHERS = ("brute-force", "kmp", "boyer-moore")
_SCORES = ("match", "mismatch", "gap")


class Mark(StrEnum):
    PLAIN = "plain"
    LABEL = "label"
    FAINT = "faint"
    CHOSEN = "chosen"
    """An equal pair of symbols, a cell of the path, or a part of the answer."""
    UNEQUAL = "unequal"


Cell = tuple[str, Mark]
Place = tuple[int, int]
_BLANK: Cell = ("", Mark.PLAIN)


@dataclass(frozen=True)
class Drawing:
    caption: str
    rows: list[list[Cell]]


def _subject(problem: str, name: str) -> Subject:
    return Subject(problem, lookup(problem, name).load(), seconds=0.5)


def _run(problem: str, name: str, **case: Any) -> Any:
    """A right answer, or an error: the work of broken code would teach nonsense."""
    return _subject(problem, name).right_answer(**case)


def _cells(values: Sequence[object], mark: Mark) -> list[Cell]:
    return [(str(value), mark) for value in values]


def compared(problem: str, name: str, text: str, pattern: str) -> list[Place]:
    """Each text position that a matcher compares with a pattern position, in order."""
    made: list[Place] = []

    class Symbol(str):
        word: str
        index_in_word: int
        __hash__ = str.__hash__

        def __eq__(self, other: object) -> bool:
            if isinstance(other, Symbol) and self.word is watched_text is not other.word:
                made.append((self.index_in_word, other.index_in_word))
            return str.__eq__(self, other)

    class Watched(str):
        def __getitem__(self, where: Any) -> str:
            if isinstance(where, slice):
                return str.__getitem__(self, where)
            symbol = Symbol(str.__getitem__(self, where))
            symbol.word, symbol.index_in_word = self, where
            return symbol

    watched_text = Watched(text)
    _run(problem, name, text=text, pattern=pattern)
    _subject(problem, name).solve({"text": watched_text, "pattern": Watched(pattern)})
    return made


def _shifts(problem: str, case: Case) -> Iterator[Drawing]:
    text, pattern = case["text"], case["pattern"]
    for name in _MATCHERS:
        made, rows = compared(problem, name, text, pattern), [_cells(text, Mark.LABEL)]
        for start, places in groupby(made, key=lambda place: place[0] - place[1]):
            row = _cells(pattern, Mark.FAINT)
            for i, j in places:
                row[j] = pattern[j], Mark.CHOSEN if text[i] == pattern[j] else Mark.UNEQUAL
            rows.append([_BLANK] * start + row)
        yield Drawing(f"{name}: {len(made)} comparison{'s' * (len(made) != 1)}", rows)


def _rotations(text: str, numbers: Sequence[int] = ()) -> list[list[Cell]]:
    """In the order of the suffix array, in which the end mark is the least symbol."""
    starts = [len(text) - 1, *_run("suffix-array", "sa-is", text=text[:-1])]
    return [
        [
            (str(row), Mark.FAINT),
            *_cells((text[start:] + text[:start])[:-1], Mark.PLAIN),
            (text[start - 1], Mark.CHOSEN),
            *_cells(numbers[row : row + 1], Mark.LABEL),
        ]
        for row, start in enumerate(starts)
    ]


def _bwt(case: Case) -> Iterator[Drawing]:
    yield Drawing("The sorted rotations. Their last column is the BWT", _rotations(case["text"]))


def _inverse_bwt(case: Case) -> Iterator[Drawing]:
    caption = "The sorted rotations with this last column. The row that ends in $ is the text"
    yield Drawing(caption, _rotations(_run("inverse-bwt", "counting", **case)))


def _last_to_first(case: Case) -> Iterator[Drawing]:
    text, rows = (_run(each, "counting", **case) for each in ("inverse-bwt", "last-to-first"))
    caption = "The sorted rotations, each with the row that starts with its last symbol"
    yield Drawing(caption, _rotations(text, rows))


def _suffix_array(case: Case) -> Iterator[Drawing]:
    text, starts = case["text"], _run("suffix-array", "sa-is", **case)
    rows = [[(str(start), Mark.CHOSEN), *_cells(text[start:], Mark.PLAIN)] for start in starts]
    yield Drawing("The sorted suffixes, each after its start", rows)


def _lcp_array(case: Case) -> Iterator[Drawing]:
    text, starts = case["text"], _run("suffix-array", "sa-is", **case)
    rows = [
        [
            (str(shared), Mark.LABEL),
            *_cells(text[start : start + shared], Mark.CHOSEN),
            *_cells(text[start + shared :], Mark.PLAIN),
        ]
        for start, shared in zip(starts, _run("lcp-array", "kasai", **case))
    ]
    yield Drawing("The sorted suffixes, each with the prefix that the row above shares", rows)


def _table(
    case: Case, values: Sequence[Sequence[float]], path: Container[Place]
) -> list[list[Cell]]:
    """With a down the side, and b along the top."""
    return [
        [_BLANK, _BLANK, *_cells(case["b"], Mark.LABEL)],
        *(
            [(symbol, Mark.LABEL)]
            + [(f"{v:g}", Mark.CHOSEN if (i, j) in path else Mark.PLAIN) for j, v in enumerate(row)]
            for i, (symbol, row) in enumerate(zip(["", *case["a"]], values))
        ),
    ]


def _path(found: Alignment, start: Place = (0, 0)) -> list[Place]:
    path = [start]
    for x, y in zip(found.row_a, found.row_b):
        path.append((path[-1][0] + (x != GAP), path[-1][1] + (y != GAP)))
    return path


def _spelled(found: Alignment) -> str:
    return f"The path spells {found.row_a} over {found.row_b}"


def _alignment(case: Case, local: bool = False) -> Iterator[Drawing]:
    given = {name: case[name] for name in ("a", "b", *_SCORES)}
    local, free = case.get("local", local), case.get("free", ())
    scores = _run("alignment-matrix", "needleman-wunsch", **given, free=free, local=local)
    if local:
        found = _run("local-alignment", "smith-waterman", **given)
        _, i = max((max(row), i) for i, row in enumerate(scores))
        height, width = _path(found)[-1]
        path = _path(found, (i - height, scores[i].index(found.score) - width))
    else:
        found = _run("semiglobal-alignment", "semiglobal", **given, free=free)
        path = _path(found)
        while scores[path[-1][0]][path[-1][1]] != found.score:  # the gaps of a free end
            path.pop()
    yield Drawing(f"{_spelled(found)}, and ends at {found.score:g}", _table(case, scores, path))


def _alignment_count(case: Case) -> Iterator[Drawing]:
    a, b, scores = case["a"], case["b"], _run("alignment-matrix", "needleman-wunsch", **case)
    pair = pair_score(case["match"], case["mismatch"], None)
    cells = [(len(a), len(b))]
    for i, j in cells:
        steps = best_steps(scores, a, b, i, j, pair, case["gap"])
        cells += [step[:2] for step in steps if step[:2] not in cells]
    yield Drawing("The cells that lie on some best path", _table(case, scores, cells))


def _edit_distance(case: Case) -> Iterator[Drawing]:
    _run("edit-distance", "table", **case)
    found = _run("global-alignment", "needleman-wunsch", **case, match=0, mismatch=-1, gap=-1)
    yield Drawing(_spelled(found), _table(case, list(edit_table.rows(**case)), _path(found)))


def _subsequence(case: Case) -> Iterator[Drawing]:
    """It is the alignment in which gaps are free, and a mismatch is never worth its price."""
    _run("longest-common-subsequence", "table", **case)
    found = _run("global-alignment", "needleman-wunsch", **case, match=1, mismatch=-1, gap=0)
    path = _path(found)
    word = "".join(case["a"][i] for (i, j), after in pairwise(path) if after == (i + 1, j + 1))
    caption = f"The path's diagonal steps spell {word}. Any other as long is right too"
    yield Drawing(caption, _table(case, lengths(**case), path))


_DRAWERS: dict[str, Callable[[Case], Iterator[Drawing]]] = {
    "exact-match": partial(_shifts, "exact-match"),
    "first-match": partial(_shifts, "first-match"),
    "suffix-array": _suffix_array,
    "lcp-array": _lcp_array,
    "bwt": _bwt,
    "inverse-bwt": _inverse_bwt,
    "last-to-first": _last_to_first,
    "edit-distance": _edit_distance,
    "longest-common-subsequence": _subsequence,
    "global-alignment": _alignment,
    "local-alignment": partial(_alignment, local=True),
    "semiglobal-alignment": _alignment,
    "alignment-matrix": _alignment,
    "alignment-count": _alignment_count,
}


def drawings_of(problem: str, case: Case) -> list[Drawing]:
    width = max(len(value) if isinstance(value, str) else 0 for value in case.values())
    return list(_DRAWERS[problem](case)) if problem in _DRAWERS and width <= _WIDEST else []
