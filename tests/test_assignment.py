"""Reading an assignment."""

import pytest
from courses import BOUND, PART

from conformance.errors import UsageError
from conformance.grading.assignment import read_assignment
from reports.measure.marking.course import require_bounds


def read(tmp_path, content):
    (path := tmp_path / "a.toml").write_bytes(
        content if type(content) is bytes else content.encode()
    )
    require_bounds(assignment := read_assignment(path))
    return assignment


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PART.replace("points", "pionts"), "part 1: unknown key 'pionts'. Did you mean 'points'?"),
        (PART.replace("empty", "emtpy"), "unknown area 'emtpy'. Did you mean 'empty'?"),
        (PART + 'hidden = ["Unicode"]', "Did you mean 'unicode'?"),
        (PART + PART.replace("t-match", "t_mach"), "part 2: unknown problem 'exact_mach'. Did you"),
        (PART + BOUND.replace("time", "tmie"), "bound: unknown key 'tmie'. Did you mean 'time'?"),
        (PART + BOUND.replace("all-a", "all-as"), "Did you mean 'all-a'?"),
        (PART + BOUND.replace("n + m", "n + q"), "'q'"),
        (PART + BOUND.replace("n + m", ""), "the bound ''"),
        (PART.replace("[[part]]", "[[parts]]"), "Did you mean 'part'?"),
        (PART.replace("[[part]]", "[part]"), "in two brackets"),
        (PART.replace("empty", "affine"), "no input of this part is in affine. Its areas are core"),
        (PART.replace("empty", "unicode") + 'alphabet = "ACGT"', "no input of this part is in uni"),
        (PART + 'where = "len(text) > 0"', "no input of this part is in empty"),
        (PART.replace("empty", "bound"), "on a line of its own"),
        *((PART.replace("= 6", f"= {x}"), "points for core") for x in ("-1", "nan", "true", "'6'")),
        (PART.replace("points = { core = 6, empty = 1 }", ""), "it needs points"),
        (PART.replace('file = "kmp.*"', ""), "it also needs: file"),
        (PART.replace("kmp.*", "../kmp.py"), "in the student's folder"),
        (PART.replace("kmp.*", "kmp.rs"), "in no language"),
        (PART + 'hidden = "empty"', "hidden must be a list"),
        (PART + "hidden = [1]", "list of strings"),
        (PART + "seed = 1.5", "seed must be a whole number"),
        (PART + "timeout = 0", "the timeout must be above 0"),
        (PART + "fix = { gap = 1 }", "unknown input 'gap'"),
        (PART + 'answer = "one-basd"', "one-based"),
        (PART.replace("exact-match", "mine.py"), "no file 'mine.py' beside the assignment"),
        ('supply = ["util.h"]' + PART, "no file 'util.h'"),
        ("format = 2" + PART, "has format 2, and this version reads 1"),
        ("", "it needs from 1 to 100 parts"),
        ("part = [1]", "starts with [[part]]"),
        ("[[part", "is not TOML"),
        ("title = 'é'".encode("latin-1"), "save it as UTF-8"),
    ],
)
def test_a_slip_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(UsageError) as raised:
        read(tmp_path, text)
    assert cause in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = 'title = "Übung"' + PART + BOUND
    assert read(tmp_path, text.replace("\n", "\r\n").encode(encoding)) == read(tmp_path, text)


def test_parts_of_one_problem_are_told_apart(tmp_path):
    assignment = read(tmp_path, PART + PART + BOUND + PART + 'name = "third"')
    assert [part.name for part in assignment.parts] == ["exact-match 1", "exact-match 2", "third"]
    assert assignment.points == 24
