"""From one student's work on one part to marks."""

import pickle

import pytest
from courses import BOUND, EXAMPLE, KMP, NAIVE, NO_OVERLAPS, PART, lay_out

from conformance.checking import search
from conformance.checking.replay import replay_command
from conformance.checking.results import Failure
from conformance.checking.settings import Settings
from conformance.grading.assignment import read_assignment
from conformance.grading.students import Student
from conformance.spec.areas import Area
from conformance.spec.faults import Way
from conformance.spec.problems import problem_named
from conformance.targets.target import resolve
from reports.measure.complexity.trend import Meter, Trend
from reports.measure.complexity.verdict import CostVerdict
from reports.measure.marking import areas, bound, entries
from reports.measure.marking.course import Course, mistakes
from reports.render import grade_pages

EXACT = problem_named("exact-match")
COUNT = "def count(text, pattern):\n    return len([i for i in range(len(text)) if text.startswith(pattern, i)])"  # noqa: E501
ALIGN = """
def score(a, b):
    row = [-2 * j for j in range(len(b) + 1)]
    for x in a:
        above, row = row, [row[0] - 2]
        for j, y in enumerate(b):
            row.append(max(above[j] + (1 if x == y else -1), above[j + 1] - 2, row[j] - 2))
    return row[-1]
"""


@pytest.fixture
def graded(tmp_path):
    def grade(files, assignment=PART, **more):
        lay_out(tmp_path, {"a.toml": assignment, **more})
        student = Student("a")
        student.add(lay_out(tmp_path / "a", files), "", tmp_path)
        course = Course(read_assignment(tmp_path / "a.toml"), [student], None)
        return course.grades({i: job.run() for i, job in enumerate(course.jobs)})[0]

    return grade


def outcomes(grade):
    return {mark.item: f"{mark.standing} {mark.verdict}" for _, mark in grade.marks()}


def test_nothing_is_earned_unless_core_passes_even_if_core_has_no_points(graded):
    grade = graded({"kmp.py": NO_OVERLAPS}, PART.replace("core = 6, ", "") + BOUND)
    assert outcomes(grade) == {
        "core": "lost wrong",
        "empty": "lost pass",
        "bound": "lost not tried",
    }
    assert (grade.score, grade.total()) == (0, 4)
    assert [mark.reason for _, mark in grade.marks()][1:] == ["no points, since core fails"] * 2


def test_a_fault_without_points_is_told_and_costs_nothing(graded):
    code = NAIVE.replace("    return", "    text[1:2].encode('ascii')\n    return")
    grade = graded({"kmp.py": code})
    assert (grade.score, outcomes(grade)["unicode"]) == (7, "lost error")
    assert [m.mistake for _, m in grade.marks() if m.mistake] == ["it raises UnicodeEncodeError"]
    ranked = mistakes([grade, grade, graded({"kmp.py": NO_OVERLAPS})])
    assert [(each.item, len(each.made)) for each in ranked] == [("core", 1), ("unicode", 2)]


@pytest.mark.parametrize(
    ("files", "outcome", "reason"),
    [
        ({"kmp.py": "def search(text pattern):"}, "lost error", "kmp.py does not load"),
        ({"kmp.py": "\n"}, "lost error", "it gives no answer"),
        (
            {"kmp.py": "def solve(text, pattern): raise NotImplementedError"},
            "lost error",
            "no answer",
        ),
        (
            {"kmp.py": "import absent\ndef solve(text, pattern): absent.f()"},
            "review no fit",
            "no way",
        ),
        ({"notes.md": ""}, "lost missing", "no file is named kmp.*"),
        ({"hw1.py": KMP}, "review missing", "there is hw1.py"),
        ({"work.zip": "?"}, "review missing", "work.zip (it is damaged"),
        ({"work.rar": "?"}, "review missing", "work.rar"),
        ({"kmp.py": "def search(): pass"}, "review no fit", "found no way"),
        (
            {"kmp.py": NAIVE + "def kmp(text, pattern, table, state): pass"},
            "review pass",
            "but kmp",
        ),
        ({"kmp.py": NAIVE + "def solve(text, pattern): raise OSError"}, "review pass", "but solve"),
        ({"kmp.py": NAIVE, "kmp.c": "int f( {"}, "review pass", "but kmp.c does not load"),
        ({"kmp.py": "(", "kmp (1).py": KMP}, "review error", "kmp (1).py may be the one"),
        ({"kmp.py": COUNT}, "review pass", "it gives only"),
    ],
)
def test_a_zero_that_may_be_our_doing_is_left_to_the_teacher(graded, files, outcome, reason):
    grade = graded(files)
    assert (grade.score, outcomes(grade)) == (0, {"core": outcome, "empty": outcome})
    assert reason in next(grade.marks())[1].reason


def test_a_missing_compiler_or_a_fault_of_ours_is_not_the_students(graded, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        [part] = graded({"kmp.java": "class A { int f(String a) { return 0; } }"}).parts.values()
    assert (part.checked, part.marks[0].standing) == (False, "review")
    assert "javac was not found" in part.marks[0].reason
    monkeypatch.setattr(entries, "checked", lambda *_: 1 / 0)
    [part] = graded({"kmp.py": KMP}, PART.replace("kmp.*", "kmp.py")).parts.values()
    assert (part.checked, part.marks[0].standing) == (False, "review")
    assert "stringcheck failed on it: ZeroDivisionError" in part.marks[0].reason


@pytest.mark.parametrize(
    ("more", "outcome"),
    [
        ("", "review pass"),
        ("narrower = true", "earned pass"),
        ("fix = { match = 1, mismatch = -1, gap = -2 }", "earned pass"),
    ],
)
def test_built_in_scores_count_only_if_the_teacher_says_so(graded, more, outcome):
    part = PART.replace("exact-match", "global-alignment").replace("empty", "affine") + more
    assert outcomes(graded({"kmp.py": ALIGN}, part)) == {"core": outcome, "affine": "lost skipped"}


def test_code_that_does_not_get_through_is_neither_passed_nor_failed(graded, monkeypatch):
    monkeypatch.setattr(search, "SECONDS", 1e-4)
    assert outcomes(graded({"kmp.py": KMP}))["core"] == "review partial"


def test_a_right_solution_beside_a_wrong_one_earns_nothing_by_itself(graded):
    for name, outcome in [("find_all", "review wrong"), ("kmp", "lost wrong")]:
        grade = graded({"kmp.py": NAIVE + NO_OVERLAPS.replace("find_all", name)})
        assert (grade.score, outcomes(grade)["core"]) == (0, outcome)


@pytest.mark.parametrize(
    ("reads", "outcome"),
    [("input(), input()", "earned pass"), ("open(0).read().split()", "review skipped")],
)
def test_a_program_earns_empty_if_it_can_read_it(graded, reads, outcome):
    code = f"t, p = {reads}\nprint([i for i in range(len(t)) if t.startswith(p, i)])"
    assert outcomes(graded({"kmp.py": code})) == {"core": "earned pass", "empty": outcome}


def test_the_bound_goes_to_the_solution_that_is_named_for_the_file(graded):
    assert graded({"kmp.py": NAIVE + KMP.replace("search", "kmp")}, PART + BOUND).score == 10
    assert outcomes(graded({"kmp.py": NAIVE}, PART + BOUND))["bound"] == "lost exceeds"


@pytest.mark.parametrize(
    ("readings", "standing"),
    [
        ("within", "earned"),
        ("counted", "lost"),
        ("inconclusive within", "earned"),
        ("inconclusive inconclusive", "review"),
        ("exceeds exceeds", "lost"),
        ("exceeds within within", "earned"),
        ("exceeds within exceeds", "lost"),
        ("inconclusive exceeds within", "review"),
    ],
)
def test_a_bound_in_doubt_is_measured_again(tmp_path, monkeypatch, readings, standing):
    rows = [
        {"verdict": CostVerdict.EXCEEDS, "meter": Meter.STEPS, "reason": ""}
        if word == "counted"
        else {"verdict": CostVerdict(word), "meter": Meter.TIME, "reason": "", "curves": []}
        for word in readings.split()
    ]
    monkeypatch.setattr(bound, "complexity", lambda *_: [rows.pop(0)])
    [part] = read_assignment(lay_out(tmp_path, {"a.toml": PART + BOUND}) / "a.toml").parts
    assert (bound.bound_mark(EXACT, resolve(EXACT, "kmp"), part).standing, rows) == (standing, [])


@pytest.mark.parametrize(("timed", "again"), [(2, ["xxxxy"]), (1, ["xxxxy", "all-a"])])
def test_only_the_families_in_doubt_are_measured_again(tmp_path, monkeypatch, timed, again):
    trends = {"xxxxy": Trend.RISING, "all-a": Trend.WITHIN}
    curves = [{"family": f, "meter": Meter.TIME, "trend": trend} for f, trend in trends.items()]
    asked = []

    def complexity(problem, target, question):
        asked.append(question.families)
        verdict = CostVerdict.WITHIN if asked[1:] else CostVerdict.INCONCLUSIVE
        return [{"verdict": verdict, "reason": "", "curves": curves[:timed]}]

    monkeypatch.setattr(bound, "complexity", complexity)
    text = PART + BOUND.replace('"all-a"', '"xxxxy", "all-a"')
    [part] = read_assignment(lay_out(tmp_path, {"a.toml": text}) / "a.toml").parts
    assert (bound.bound_mark(EXACT, resolve(EXACT, "kmp"), part).standing, asked) == (
        "earned",
        [[*trends], again],
    )


def test_code_finds_its_own_files_and_those_supplied_and_no_others(graded, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = (
        "import os\nfrom given import naive\n"
        "def search(text, pattern):\n"
        "    seen = [os.path.exists(each) for each in ('a.toml', '../a.toml', 'data.txt')]\n"
        "    return naive(text, pattern) if seen == [False, False, True] else []"
    )
    files = {"src/KMP.PY.txt": code, "src/given.py": "", "data.txt": ""}
    grade = graded(files, 'supply = ["given.py"]' + PART, **{"given.py": NAIVE})
    assert (grade.score, grade.parts["exact-match"].files) == (7, ("src/KMP.PY.txt",))


def test_a_supplied_file_is_not_the_students_work(graded):
    part = 'supply = ["given.py"]' + PART.replace("kmp.*", "*.py")
    grade = graded({"given.py": NAIVE, "mine.py": NO_OVERLAPS}, part, **{"given.py": NAIVE})
    assert (outcomes(grade)["core"], list(grade.passed_over)) == ("lost wrong", ["given.py"])


def test_a_weaker_function_beside_the_solution_costs_nothing_and_conventions_are_told(graded):
    grade = graded({"kmp.py": NAIVE.replace("[i for", "[i + 1 for") + COUNT})
    assert (grade.score, len(grade.parts["exact-match"].conventions)) == (7, 1)
    grade = graded({"kmp.py": NAIVE + COUNT.replace("count", "kmp_count")})
    assert outcomes(grade)["core"] == "review pass"


HOARDER = """
def search(text, pattern):
    with open({log!r}, "a+") as log:
        if not (text + pattern).isascii():
            log.write("SECRET")
        log.seek(0)
        seen = log.read(6)
    print(seen)
    if not (text and (text + pattern).isascii()):
        raise ValueError(seen + text + pattern)
    return [i for i in range(len(text)) if text.startswith(pattern, i)]
"""


def test_code_that_keeps_hidden_inputs_cannot_show_them(graded, tmp_path):
    part = PART.replace("empty = 1", "empty = 1, unicode = 2") + 'hidden = ["unicode"]'
    grade = graded({"kmp.py": HOARDER.format(log=str(tmp_path / "log"))}, part)
    assert outcomes(grade) == {
        "core": "earned pass",
        "empty": "lost error",
        "unicode": "lost error",
    }
    whole, shown = repr(grade.parts), repr(grade.for_student().parts)
    assert ("SECRET" in whole, whole.isascii()) == (True, False)
    assert ("SECRET" in shown, shown.isascii()) == (False, True)
    assert "raise ValueError" in shown


@pytest.mark.parametrize("code", [NO_OVERLAPS, "def search(text, pattern): return 'no'"])
def test_hiding_core_hides_every_input(graded, code):
    grade = graded({"kmp.py": code}, PART + 'hidden = ["core"]')
    assert "text=" in repr(grade.parts)
    assert "text=" not in repr(grade.for_student().parts)


def test_a_problem_of_the_teachers_own_travels_with_its_job(tmp_path):
    part = PART.replace("exact-match", "task.py").replace(", empty = 1", "")
    part += 'bound = { time = "n + m", points = 3 }'
    right = (
        "def solve(a, b):\n"
        "    cuts = (a[i : i + n] for n in range(1, len(a) + 1) for i in range(len(a) - n + 1))\n"
        "    return next(word for word in cuts if word not in b)"
    )
    task = (EXAMPLE.parent / "nonshared.py").read_text()
    lay_out(tmp_path, {"a.toml": part, "task.py": task, "a/kmp.py": right})
    lay_out(tmp_path, {"b/kmp.py": right.replace("range(1,", "range(min(2, len(a)),")})
    students = [Student(name) for name in "ab"]
    for student in students:
        student.add(tmp_path / student.name, "", tmp_path)
    course = Course(read_assignment(tmp_path / "a.toml"), students, None)
    parcels = [pickle.dumps(job.packed()) for job in course.jobs]
    (tmp_path / "task.py").unlink()
    slow, wrong = course.grades({i: pickle.loads(each)() for i, each in enumerate(parcels)})
    assert outcomes(slow) == {"core": "earned pass", "bound": "lost exceeds"}
    assert (outcomes(wrong)["core"], "task.py" in repr(wrong.parts)) == ("lost wrong", False)


@pytest.mark.parametrize(("length", "is_shown"), [(3, True), (500, False)])
def test_a_student_gets_only_a_replay_that_needs_no_file_of_the_teachers(length, is_shown):
    case = {"text": "'" * length, "pattern": "a"}
    command = replay_command(EXACT, resolve(EXACT, "kmp"), Settings(), [case])
    failure = Failure(case, [], [0], "", replay=command)
    assert ("replay" in areas._details(EXACT, failure, "wrong")) == is_shown


def test_every_area_and_way_of_failing_has_its_words():
    assert set(areas._MISTAKES) >= set(Way)
    assert set(grade_pages._MEANINGS) >= set(Area)


def test_equal_files_are_marked_once(tmp_path):
    lay_out(tmp_path, {"a.toml": PART, "a/kmp.py": KMP, "b/kmp-1.py": KMP, "c/kmp.py": NAIVE})
    students = [Student(name) for name in "abc"]
    for student in students:
        student.add(tmp_path / student.name, "", tmp_path)
    jobs = Course(read_assignment(tmp_path / "a.toml"), students, None).jobs
    assert [job.target for job in jobs] == ["a/kmp.py", "c/kmp.py"]
