"""A problem's worked example as text: its input, its right answer, and a drawing of that answer.

A problem's own `picture` marks what is wrong with an answer, so it serves here only where it draws
the right one too.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from conformance.output.describe import block, call
from conformance.output.shortening import shown
from conformance.spec.examples import worked_examples
from conformance.spec.pictures.grid import Row, grid
from conformance.spec.problem import Answer, Case, Problem
from conformance.spec.trial import UNKNOWN, Trial

Drawing = Callable[[Case, Answer], str]

_CLASSICS = "california", "panamabananas", "AAAU"


def chosen_example(problem: Problem) -> Trial:
    """A classic if there is one, else the first that uses no optional input."""

    def rank(trial: Trial) -> tuple[bool, bool]:
        is_classic = any(word.startswith(_CLASSICS) for word in problem.words(trial.case))
        return trial.case.keys() != problem.inputs.keys(), not is_classic

    trials = [Trial(problem, each.case, planted=each.answer) for each in worked_examples(problem)]
    if trials:
        return min(trials, key=rank)
    from stringcheck.starter import plain_example  # for a user's file that gives none

    return plain_example(problem)


def _placed(text: str, words: Iterable[tuple[int, str]], label: str = "text") -> str:
    rows = [Row("", word, start, f"at {start}") for start, word in words]
    return grid([Row(label, text), *rows], 0)


def _starts(case: Case, starts: list[int]) -> str:
    return _placed(case["text"], ((start, case["pattern"]) for start in starts))


def _hits(case: Case, hits: list[list[int]]) -> str:
    return _placed(case["text"], ((start, case["patterns"][i]) for start, i in hits))


def _in_texts(case: Case, hits: list[list[int]]) -> str:
    return "\n".join(
        _placed(text, ((start, case["pattern"]) for j, start in hits if j == i), f"text {i}")
        for i, text in enumerate(case["texts"])
    )


def _ends(case: Case, hits: list[list[int]]) -> str:
    rows = [Row("", "^", end - 1, f"end {end}, distance {edits}") for end, edits in hits]
    return grid([Row("text", case["text"]), *rows], 0)


def _mapped(case: Case, places: Answer) -> str:
    reads = ((place[0], read) for place, read in zip(places, case["reads"]) if place)
    return _placed(case["genome"], reads, "genome")


def _motifs(case: Case, starts: list[int]) -> str:
    return "\n".join(
        _placed(text, [(start, text[start : start + case["length"]])], f"sequence {i}")
        for i, (text, start) in enumerate(zip(case["sequences"], starts))
    )


def _under(name: str) -> Drawing:
    """For an answer with an entry for each symbol of one input."""
    return lambda case, answer: grid([Row(name, case[name]), Row("answer", answer)], 0, spaced=True)


def _table(top: Row, side: Iterable[object], rows: Iterable[Sequence[Any]]) -> str:
    return grid([top, *(Row(str(label), row) for label, row in zip(side, rows))], 0, spaced=True)


def _suffixes(text: str, numbers: list[int]) -> str:
    """In sorted order, each after its entry of the answer."""
    suffixes = sorted(text[i:] for i in range(len(text)))
    return "\n".join(f"{number:>2}  {suffix}" for number, suffix in zip(numbers, suffixes))


def _rotations(text: str) -> str:
    """In sorted order, with the last column set apart."""
    rotations = sorted(text[i:] + text[:i] for i in range(len(text)))
    return "\n".join(f"{rotation[:-1]} {rotation[-1]}" for rotation in rotations)


_DRAWINGS: dict[str, Drawing] = {
    "exact-match": _starts,
    "hamming-match": _starts,
    "first-match": lambda case, start: _starts(case, [start]),
    "multi-match": _hits,
    "leftmost-longest-match": _hits,
    "collection-match": _in_texts,
    "approximate-match": _ends,
    "suffix-array": lambda case, starts: _suffixes(case["text"], starts),
    "lcp-array": lambda case, lengths: _suffixes(case["text"], lengths),
    "bwt": lambda case, _: _rotations(case["text"]),
    "inverse-bwt": lambda _, text: _rotations(text),
    "read-mapping": _mapped,
    "motif-search": _motifs,
    "failure-links": lambda *_: "Every other prefix links to '', and may be left out.",
    "bad-character-table": _under("alphabet"),
    "failure-function": _under("pattern"),
    "good-suffix-shifts": _under("pattern"),
    "last-to-first": _under("column"),
    "z-array": _under("text"),
    "alignment-matrix": lambda case, rows: _table(Row("", case["b"], 1), ["", *case["a"]], rows),
    "automaton-table": lambda case, rows: _table(
        Row("state", case["alphabet"]), range(len(rows)), rows
    ),
    "shift-and-matrix": lambda case, rows: _table(Row("", case["text"]), case["pattern"], rows),
}


def _drawing(trial: Trial) -> str:
    problem, case, answer = trial.problem, trial.case, trial.expected
    if problem.file:
        return ""
    if problem.name in _DRAWINGS:
        return _DRAWINGS[problem.name](case, answer)
    return problem.picture(case, answer, answer) if problem.picture else ""


def worked_example(problem: Problem) -> str:
    trial = chosen_example(problem)
    lines = [("input", call({name: trial.case[name] for name in problem.inputs}))]
    if trial.expected is not UNKNOWN:
        drawing = _drawing(trial)
        lines.append(("answer", shown(trial.expected) + f"\n\n{drawing}" * bool(drawing)))
    return block(lines)
