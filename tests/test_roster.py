"""From what a teacher has to students, and from a student's files to the one that is graded."""

import struct

import pytest
from courses import lay_out, zipped

from conformance.errors import UsageError
from conformance.grading import roster
from conformance.grading.students import Student

FOLDERS = {"a/kmp.py": "1", "b/src/KMP.java": "2", "c/": ""}
CANVAS = {
    "a_101_5001_kmp-1.py": "1",
    "b_LATE_102_5002_work.zip": zipped({"src/KMP.java": "2"}),
    "c_103_text.html": "",
}
MOODLE = {
    "a_101_assignsubmission_file_/kmp.py": "1",
    "a_101_assignsubmission_onlinetext_/onlinetext.html": "",
    "b_102_assignsubmission_file/src/KMP.java": "2",
    "c_103_assignsubmission_file_report.pdf": "",
}
ZIPS = {"a.zip": zipped({"kmp.py": "1"}), "b.ZIP": zipped({"b\\KMP.java": "2"}), "c/": ""}
PREFIXED = {"a_kmp.py": "1", "b - KMP.java": "2", "c/": ""}


def read(tmp_path, *arguments, patterns=("kmp.*",)):
    (workspace := tmp_path / ".workspace").mkdir(exist_ok=True)
    found = roster.Roster(patterns, workspace, [tmp_path / "class" / "grades"])
    found.read([f"{tmp_path}/{each}" for each in arguments])
    return {each.name: each for each in found.students()}, found.strays


def work(students):
    return {
        name: [each.files[file].read_text() for file in [*each.answering("kmp.*"), []][0]]
        for name, each in students.items()
    }


@pytest.mark.parametrize("files", [FOLDERS, CANVAS, MOODLE, ZIPS, PREFIXED])
@pytest.mark.parametrize("named", ["class/*", "class", "class.zip", "wrapped.zip", "c*.zip"])
def test_every_layout_gives_the_same_class(tmp_path, files, named):
    files = files | {"README.md": ""}
    lay_out(tmp_path / "class", files | {"grades/class.html": ""})
    wrapped = {f"hw1/{name}": content for name, content in files.items()} | {"__MACOSX/._a": ""}
    lay_out(tmp_path, {"class.zip": zipped(files), "wrapped.zip": zipped(wrapped)})
    students, strays = read(tmp_path, named)
    assert work(students) == {"a": ["1"], "b": ["2"], "c": []}
    assert set(strays) - {"__MACOSX"} == {"README.md"}


def test_downloads_add_up_and_namesakes_stay_apart(tmp_path):
    second = {"a_104_5004_kmp.py": "3", "105_5005_kmp.py": "4", "LATE_106_5006_kmp.py": "5"}
    lay_out(tmp_path, {"one.zip": zipped(CANVAS), "two.zip": zipped(second)})
    students, _ = read(tmp_path, "one.zip", "two.zip")
    assert work(students) == {
        **{"a (101)": ["1"], "a (104)": ["3"], "b": ["2"], "c": [], "105": ["4"], "106": ["5"]}
    }
    assert {each.id for each in students.values() if each.late} == {"102", "106"}


@pytest.mark.parametrize("named", ["class/a", "class/*", "class"])
def test_one_student_is_not_taken_for_a_class(tmp_path, named):
    lay_out(tmp_path / "class/a", {"kmp.py": "1", "run_1_2_log.txt": "", "old/kmp.py": "0"})
    assert work(read(tmp_path, named)[0]) == {"a": ["1"]}


@pytest.mark.parametrize("files", [FOLDERS, CANVAS])
def test_a_starter_beside_the_class_is_no_student(tmp_path, files):
    students, strays = read(lay_out(tmp_path / "class", files | {"kmp.py": ""}).parent, "class")
    assert (list(students), strays) == (["a", "b", "c"], ["kmp.py"])


WORK = zipped({"kmp.py": "1"})


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"a/hw_2024_10_15.zip": WORK, "b/hw_2024_10_17.zip": WORK}, "class/*"),
        ({"a/src/kmp.py": "1", "a/in_1_2_x.txt": "", "a/in_3_4_x.txt": "", "b.zip": WORK}, "class"),
        ({"a/old/kmp.py": "", "a/new/kmp.py": "1", "b/kmp.py": "1"}, "class/*"),
        ({"in/a/kmp.py": "1", "in/b/kmp.py": "1", "notes.md": ""}, "class"),
        ({"kmp_a.py": "1", "kmp-b.py": "1"}, "class"),
        ({"a_kmp.py": "1", "A_util.py": "", "b_kmp.py": "1"}, "class"),
        ({"a/kmp.py": "1", "a/pyvenv.cfg": "", "a/lib/kmp.py": "", "b.zip": WORK}, "class"),
        ({"a/hw/kmp.py": "1", "a/hw/pyvenv.cfg": "", "b.zip": WORK}, "class"),
    ],
)
def test_odd_names_neither_merge_students_nor_split_one(tmp_path, files, named):
    lay_out(tmp_path / "class", files)
    assert work(read(tmp_path, named)[0]) == {"a": ["1"], "b": ["1"]}


def test_sections_are_classes(tmp_path):
    one = {"a/kmp.py": "1", "b/kmp.py": "2"}
    lay_out(tmp_path, {"one.zip": zipped(one), "two/c/kmp.py": "3", "two/d.zip": WORK})
    assert list(read(tmp_path, "one.zip", "two")[0]) == ["a", "b", "c", "d"]


def test_one_students_folders_are_no_class(tmp_path):
    lay_out(tmp_path, {"class/a.zip": zipped({"src/kmp.py": "1", "doc/notes.md": ""})})
    assert work(read(tmp_path, "class/*")[0]) == {"a": ["1"]}


def test_everybody_gets_a_row_and_a_name_of_their_own(tmp_path):
    lay_out(tmp_path / "class", {"a/": "", "a.zip": WORK, "a (1).zip": WORK, "b.tar.gz": ""})
    assert list(read(tmp_path, "class")[0]) == ["a (2)", "a (3)", "a (1)", "b"]


def test_one_students_odd_file_does_not_refuse_the_download(tmp_path):
    odd = {f"b_2_3_{'長' * 90}.pdf": "", "c_4_assignsubmission_file/x": ""}
    odd |= {"c_4_assignsubmission_file/x/kmp.py": "3"}
    lay_out(tmp_path, {"s.zip": zipped({"a_1_2_kmp.py": "1", **odd})})
    assert work(read(tmp_path, "s.zip")[0]) == {"a": ["1"], "b": [], "c": ["3"]}


def test_files_may_be_named_for_their_students(tmp_path):
    lay_out(tmp_path / "class", {"a_one.py": "", "a_two.py": ""})
    assert list(read(tmp_path, "class", patterns=["*.py"])[0]) == ["a_one", "a_two"]


@pytest.mark.parametrize(
    ("pattern", "names", "graded"),
    [
        *(
            ("kmp.py", [name, "other.py"], [name])
            for name in (
                *("KMP.PY", "kmp.py.txt", "Kmp.py.py", "kmp.ipynb", "kmp-2.py", "kmp (1).py"),
                *("kmp.py-1.txt", "hw/kmp.py"),
            )
        ),
        ("kmp.py", ["kmp.cpp", "kmp2.py", "kmp.txt", "kmp.pyc"], []),
        ("kmp.py", ["kmp.ipynb", "kmp (1).py", "kmp.py", "old/kmp.py"], ["kmp.py"]),
        ("kmp.*", ["kmp.h", "src/kmp.cpp", "kmp.o", "kmp.pdf"], ["src/kmp.cpp"]),
        ("kmp.*", ["kmp.c", "kmp.py"], ["kmp.c", "kmp.py"]),
        ("q2/main.*", ["q1/main.c", "hw/Q2/Main.java"], ["hw/Q2/Main.java"]),
        ("*.py", ["src/mine.py"], ["src/mine.py"]),
        ("kmp.py", ["a_101_5001_kmp-1.py"], ["a_101_5001_kmp-1.py"]),
        ("task-1.py", ["task-1.py", "task-2.py"], ["task-1.py"]),
    ],
)
def test_the_nearest_name_is_graded(tmp_path, pattern, names, graded):
    student = Student("a")
    student.add(lay_out(tmp_path, dict.fromkeys(names, "1") | {"__init__.py": ""}), "", tmp_path)
    assert [*student.answering(pattern), []][0] == graded


def with_header(content, offset, value):
    """With two bytes changed in the entry of its central directory."""
    at = content.index(b"PK\1\2") + offset
    return content[:at] + struct.pack("<H", value) + content[at + 2 :]


SOUND = zipped({"a/kmp.py": "x" * 1000})
REFUSED = [
    *((zipped({name: ""}), "would escape") for name in ("../x", "a/../../x", "..\\x", "C:/x")),
    (zipped({"/x": ""}), "would escape"),
    (with_header(SOUND, 26, 0x7000), "would unpack to more than"),
    (with_header(SOUND, 24, 10), "damaged"),  # it holds more than it declares
    (with_header(SOUND, 8, 1), "needs a password"),
    (with_header(SOUND, 10, 9), "needs another tool"),
    (zipped({"a/" * 100 + "x": ""}), "nested"),
    (SOUND[:-30], "damaged"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_a_bad_zip_stops_a_class_and_costs_a_student_only_their_own(tmp_path, content, cause):
    lay_out(tmp_path, {"class.zip": content, "class/a/kmp.py": "1", "class/b/work.zip": content})
    with pytest.raises(UsageError, match=f"class.zip is refused: .*{cause}"):
        read(tmp_path, "class.zip")
    students, _ = read(tmp_path, "class/*")
    assert work(students) == {"a": ["1"], "b": []}
    assert cause in students["b"].refused["work.zip"]
    assert not list(tmp_path.rglob("x"))


def test_zips_within_zips_share_one_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("conformance.grading.students.MOST_BYTES", 2500)
    nested = SOUND
    for _ in range(5):
        nested = zipped({"in.zip": nested})
    lay_out(tmp_path / "class", {f"a/{n}.zip": SOUND for n in "123"} | {"b/deep.zip": nested})
    students, _ = read(tmp_path, "class/*")
    assert list(students["a"].refused) == ["3.zip"]
    assert list(students["b"].refused.values()) == ["it is nested too deeply"]


def test_every_file_that_is_not_taken_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("conformance.grading.students.MOST_BYTES", 100)
    files = {"a/kmp.py": "1" * 60, "a/film.mov": "x" * 50, "a/.git/HEAD": "", "b/": ""}
    lay_out(tmp_path / "class", files)
    (tmp_path / "class/b/kmp.py").symlink_to("../a/kmp.py")
    (tmp_path / "class/b/loop").symlink_to(".")
    students, _ = read(tmp_path, "class/*")
    a, b = students.values()
    assert (list(a.files), list(a.refused), a.clutter) == (["kmp.py"], ["film.mov"], [".git/"])
    assert (b.files, list(b.refused)) == ({}, ["kmp.py", "loop"])


@pytest.mark.parametrize(
    ("named", "cause"),
    [("clas", "Did you mean"), ("none/*", "nothing matches"), ("class/*", "only notes.txt")],
)
def test_a_class_that_is_not_there_is_refused(tmp_path, named, cause):
    lay_out(tmp_path, {"class/notes.txt": ""})
    with pytest.raises(UsageError, match=cause):
        read(tmp_path, named)
