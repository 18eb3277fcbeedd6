import csv
import json
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import QUICK, SUBJECTS, check_unhurried, functions_in

from algorithms import registry
from conformance.checking.check import check
from conformance.checking.known import Entry, add_known, parse_known, read_known, shipped
from conformance.checking.results import Failure
from conformance.checking.settings import Settings
from conformance.errors import UsageError
from conformance.output.describe import describe
from conformance.output.exports import as_csv
from conformance.spec.problems import problem_named
from conformance.targets.target import resolve

pytestmark = pytest.mark.xdist_group("exact-match")

EXACT = problem_named("exact-match")
LISTED = {"text": "aa", "pattern": "a"}
FILE = """format = 1
[[failure]]  # né
problem = "exact-match"
target = "kmp"
input = { text = "aa", pattern = "a" }
library = "mine"
version = "1.0"
"""


def with_entry(function, case=LISTED, any_shape=False, seed=0, how=check, fails_by=()):
    target = resolve(EXACT, f"{SUBJECTS}/twice_wrong.py:{function}")
    entry = Entry(
        EXACT.name, target.name, (case,), "mine", "1.0", any_shape=any_shape, fails_by=fails_by
    )
    return how(EXACT, target, Settings(seed=seed, effort=QUICK), [entry])


def test_one_listed_input_covers_all_the_failures_of_its_defect():
    result = with_entry("listed_only")
    assert (result.verdict, result.failed) == ("known", False), describe(result)
    assert result.attributed >= result.known[0]["traced"] > 5
    assert f"{result.attributed:,} failures" in describe(result)


SHOWS = {
    "another_symptom": lambda f: "IndexError" in f.reason,
    "another_wrongness": lambda f: len(f.input["pattern"]) > 20,
    "another_trait": lambda f: f.traits == ["unicode"],
    "long_patterns": lambda f: len(f.input["pattern"]) == 65,
    "large_texts": lambda f: len(f.input["text"]) == 4097,
    "another_tiny_shape": lambda f: len(set(f.input["pattern"])) == 2,
}


@pytest.mark.parametrize("function", functions_in("twice_wrong")[1:])
def test_an_entry_hides_no_second_defect(function):
    result = with_entry(function, how=check_unhurried)
    assert result.failed, describe(result)
    assert SHOWS[function](result.failure), describe(result)


def test_any_shape_still_shows_a_defect_of_size():
    result = with_entry("long_patterns", any_shape=True, how=check_unhurried)
    assert SHOWS["long_patterns"](result.failure), describe(result)


def test_an_entry_that_passes_is_reported_and_hides_nothing():
    result = with_entry("listed_only", {"text": "ba", "pattern": "a"})
    assert (result.verdict, result.failure.input) == ("wrong", LISTED)
    assert "now passes" in describe(result)


@pytest.mark.parametrize(
    ("fails_by", "verdict"),
    [(("missing",), "known"), (("wrong",), "known"), (("extra",), "wrong"), (("crash",), "wrong")],
)
def test_an_entry_covers_only_its_own_way_of_failing(fails_by, verdict):
    result = with_entry("listed_only", any_shape=True, fails_by=fails_by)
    assert (result.verdict, result.areas["core"]) == (verdict, verdict), describe(result)
    assert ("now fails by missing" in describe(result)) == (verdict == "wrong")


@pytest.mark.parametrize("fails_by", [("wrong",), ("KeyError",), ()])
def test_an_entry_does_not_absorb_a_target_that_stopped_working(fails_by):
    result = with_entry("_always_raises", any_shape=True, fails_by=fails_by)
    assert (result.verdict, result.failure.fails_by) == ("error", ["AttributeError"])


@pytest.mark.parametrize(
    ("target", "reason", "fails_by"),
    [
        ("kmp", "missing [1]; extra [2]", ("wrong",)),
        ("kmp", "IndexError: string index out of range", ("IndexError",)),
        ("kmp", "NotImplementedError", ("NotImplementedError",)),
        ("cmd:./kmp", "TypeError: x is undefined", ("error",)),
        ("kmp", "It skips overlaps.", ()),
    ],
)
def test_an_entry_without_a_way_gets_that_of_its_reason(target, reason, fails_by):
    content = FILE.replace('"kmp"', f'"{target}"') + f'reason = "{reason}"'
    assert [entry.fails_by for entry in parse_known(content.encode(), "f")] == [fails_by]


def test_a_known_failure_costs_only_its_area():
    target = resolve(EXACT, f"{SUBJECTS}/partly_right.py:empty_and_bytes")
    entry = Entry(EXACT.name, target.name, ({"text": "", "pattern": "a"},), "mine", "1.0")
    result = check(EXACT, target, Settings(effort=0.05, without=frozenset({"large"})), [entry])
    verdicts = [result.areas[area] for area in ("core", "empty", "unicode")]
    assert (result.verdict, verdicts) == ("wrong", ["pass", "known", "wrong"]), describe(result)


@pytest.mark.parametrize(("body", "got"), [("raise IndexError", ""), ("return None", "None")])
def test_a_known_failure_tells_none_from_no_answer(tmp_path, body, got):
    (tmp_path / "mine.py").write_text(
        "def search(text, pattern):\n"
        f"    if not text: {body}\n"
        "    return [i for i in range(len(text)) if text.startswith(pattern, i)]\n"
    )
    target = resolve(EXACT, f"{tmp_path}/mine.py:search")
    fixed_and_failing = LISTED, {"text": "", "pattern": "a"}
    entry = Entry(EXACT.name, target.name, fixed_and_failing, "mine", "1.0")
    result = check(EXACT, target, Settings(effort=0.02, without=frozenset({"large"})), [entry])
    assert result.verdict == "known", describe(result)
    assert ("\n  got       None\n" in describe(result)) == bool(got)
    [row] = csv.DictReader(as_csv([result], {}).splitlines())
    assert row["got"] == got


def test_a_failure_can_be_added_to_the_list(cli, tmp_path):
    (tmp_path / "known.toml").write_text(FILE, encoding="utf-8")
    target = f"{SUBJECTS}/twice_wrong.py:listed_only"
    command = ["check", "exact-match", target, "--effort", 0.02, "--known", "known.toml"]
    assert cli(*command, "--add-known").returncode == 1
    assert (tmp_path / "known.toml").read_text(encoding="utf-8").startswith(FILE)
    assert cli(*command, "--json", "r.json").returncode == 0
    assert json.loads((tmp_path / "r.json").read_text())["results"][0]["verdict"] == "known"


@given(text=st.text(), pattern=st.text(min_size=1))
def test_any_input_survives_being_added(text, pattern):
    case = {"text": text, "pattern": pattern}
    failure = Failure(case, [], [0], text, fails_by=["extra"])
    with TemporaryDirectory() as folder:
        add_known(path := Path(folder, "k.toml"), EXACT, resolve(EXACT, "kmp"), failure)
        [entry] = read_known(path)
    assert (entry.inputs, entry.reason, entry.fails_by) == ((case,), text, ("extra",))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_the_file_may_be_saved_in_other_ways(encoding, newline):
    saved = FILE.replace("\n", newline).encode(encoding)
    assert parse_known(saved, "f") == (Entry("exact-match", "kmp", (LISTED,), "mine", "1.0"),)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (FILE.replace("version", "verison"), "entry 1: unknown key 'verison'. Did you mean"),
        (FILE.replace('"1.0"', "1.0"), "version must be a string"),
        (FILE.replace('library = "mine"', ""), "also needs: library"),
        (FILE.replace('"a" }', '"" }'), "the pattern is empty"),
        (FILE.replace("[[failure]]", "[failure]"), r"starts with \[\[failure"),
        (FILE + 'fails_by = "too-lo"', "Did you mean 'too-low'"),
        (FILE + "fails_by = []", "fails_by must be a string"),
        (FILE.replace("format = 1", "format = 2"), "format 2"),
        ("x = " + "[" * 10_000, "nested"),
        ("a." * 100_000 + "a = 1", "nested"),
        ("#" * 2**23, "larger than"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_mistake_in_the_file_is_named(content, says):
    with pytest.raises(UsageError, match=says):
        parse_known(content.encode(), "f")


VALUES = st.recursive(
    st.sampled_from(["1", "nan", "true", "1979-05-27", '""', '"a"', '"exact-match"', "9" * 5000]),
    lambda inner: (
        st.lists(inner, max_size=2).map(lambda items: f"[{', '.join(items)}]")
        | st.tuples(inner, inner).map(lambda pair: "{{ text = {}, pattern = {} }}".format(*pair))
    ),
)


@st.composite
def damaged_files(draw):
    lines = FILE.splitlines()
    i = draw(st.integers(0, len(lines) - 1))
    key = draw(st.sampled_from([lines[i].split()[0], "failure", "any_shape", "reason", "fails_by"]))
    lines[i] = draw(VALUES.map(lambda value: f"{key} = {value}") | st.text())
    return "\n".join(lines).encode()


@given(st.binary() | damaged_files())
def test_fuzzed_files_give_entries_or_a_clear_error(content):
    try:
        outcome = parse_known(content, "the-file")
    except UsageError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert outcome.startswith("the-file")
    else:
        assert all(EXACT.validate(case) for entry in outcome for case in entry.inputs)


def test_our_entries_are_about_libraries_and_complete():
    for entry in shipped():
        assert registry.lookup(entry.problem, entry.target).origin == "library"
        assert entry.reason
        assert entry.fails_by
        assert "stringcheck" not in entry.reproduce


@pytest.mark.parametrize(
    "entry", {entry.reproduce: entry for entry in shipped()}.values(), ids=lambda e: e.target
)
def test_our_snippets_reproduce_their_defects(entry, tmp_path):
    if not registry.lookup(entry.problem, entry.target).installed:
        pytest.skip("not installed")
    if metadata.version(entry.library) != entry.version:
        pytest.skip("another version is installed")
    command = [sys.executable, "-X", "faulthandler", "-c", entry.reproduce]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    remark = entry.reproduce.rpartition("# ")[2].strip()
    symptom = remark if remark.endswith(("Error", "fault")) else "AssertionError"
    assert symptom.lower() in done.stderr.lower()
