"""The report's worked examples: their slips, their drawings, and who reproduces them."""

from itertools import pairwise

import pytest

from algorithms.registry import lookup
from conformance.checking.results import Result
from conformance.spec.examples import facts, worked_examples
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Trial
from conformance.targets.target import resolve
from reports.measure.report.drawings import Mark, compared, drawings_of
from reports.measure.report.examples import example_rows, reproductions
from reports.measure.subject import Subject


def examples(name):
    return [(each.case, each.answer) for each in worked_examples(problem_named(name))]


def marked(drawing, mark):
    cells = ((i, j, cell) for i, row in enumerate(drawing.rows) for j, cell in enumerate(row))
    return {(i, j): text for i, j, (text, its) in cells if its is mark}


def test_kmp_makes_the_comparisons_that_the_textbook_counts():
    [(case, count)] = facts("KMP comparisons against the text, up to the first match")
    assert len(compared("first-match", "kmp", **case)) == count


def test_the_shifts_show_every_comparison_that_the_meter_counts():
    for case, _ in examples("exact-match"):
        for drawing in drawings_of("exact-match", case):
            subject = Subject(
                "exact-match", lookup("exact-match", drawing.caption.split(":")[0]).load()
            )
            equal, unequal = marked(drawing, Mark.CHOSEN), marked(drawing, Mark.UNEQUAL)
            assert len(equal) + len(unequal) == subject.comparisons(**case) > 0
            assert all(case["text"][i] == symbol for (_, i), symbol in equal.items())
            assert all(case["text"][i] != symbol for (_, i), symbol in unequal.items())


def test_the_rotations_are_sorted_and_end_in_the_transform():
    for case, answer in examples("bwt"):
        [drawing], text = drawings_of("bwt", case), case["text"]
        rows = ["".join(symbol for symbol, _ in row[1:]) for row in drawing.rows]
        assert rows == sorted(text[i:] + text[:i] for i in range(len(text)))
        assert "".join(marked(drawing, Mark.CHOSEN).values()) == answer


@pytest.mark.parametrize(
    "name", ["global-alignment", "local-alignment", "semiglobal-alignment", "edit-distance"]
)
def test_a_path_is_unbroken_pays_for_each_step_and_ends_at_the_answer(name):
    for case, answer in examples(name):
        [drawing], scores = drawings_of(name, case), {"match": 0, "mismatch": 1, "gap": 1} | case
        path = [(i - 1, j - 1, float(v)) for (i, j), v in marked(drawing, Mark.CHOSEN).items()]
        assert (path[0][2], path[-1][2]) == (0, answer)
        for (i, j, before), (down, right, after) in pairwise(path):
            assert (down - i, right - j) in ((0, 1), (1, 0), (1, 1))
            if down > i and right > j:
                assert (
                    after - before
                    == scores["match" if case["a"][i] == case["b"][j] else "mismatch"]
                )
            elif not (case.get("free") and 0 in (down, right)):
                assert after - before == scores["gap"]


def test_every_slip_is_wrong_and_no_drawing_fails():
    slips = 0
    for problem in all_problems():
        for row in example_rows(problem):
            assert len(row["drawings"]) == len(drawings_of(problem.name, row["input"]))
            if row["slip"]:
                assert Trial(problem, row["input"]).fault(row["slip"]["answer"])
                slips += 1
    assert slips > 50


@pytest.mark.parametrize(
    ("name", "text", "answer", "cause"),
    [
        ("exact-match", "AAAAAAAAAAAA", [0, 4, 8], "overlapping"),
        ("first-match", "ab", -1, "very end"),
        ("multi-match", "xpotatox", [[1, 0]], "output links"),
    ],
)
def test_an_example_gets_the_slip_that_it_is_there_to_catch(name, text, answer, cause):
    [slip] = [r["slip"] for r in example_rows(problem_named(name)) if r["input"]["text"] == text]
    assert slip["answer"] == answer
    assert cause in slip["cause"]


def test_a_target_that_fails_is_run_on_each_example(tmp_path):
    problem, file = problem_named("exact-match"), tmp_path / "mine.py"
    file.write_text(
        "import re\ndef search(text, pattern):\n"
        "    return [found.start() for found in re.finditer(pattern, text)]\n"
    )
    target = resolve(problem, f"{file}:search")
    rows = reproductions(problem, target, Result(problem.name, target.name, "user", "wrong"))
    verdicts = {row["input"]["text"]: row["verdict"] for row in rows}
    assert verdicts.pop("AAAAAAAAAAAA") == verdicts.pop("panamabananas") == "wrong"
    assert set(verdicts.values()) == {"pass"}


def test_a_matcher_that_never_ends_costs_only_its_drawing(monkeypatch):
    def spin(*_):
        while True:
            pass

    monkeypatch.setattr("algorithms.exact.kmp.KMP.search", spin)
    first = next(example_rows(problem_named("exact-match")))
    assert (first["answer"], first["drawings"]) == ([4], [])


def test_a_wrong_implementation_is_not_drawn(monkeypatch):
    monkeypatch.setattr("algorithms.indexes.bwt.last_to_first", lambda column: [0] * len(column))
    assert [row["drawings"] for row in example_rows(problem_named("last-to-first"))] == [[]] * 3
