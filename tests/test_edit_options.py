"""A cutoff and transpositions in edit distance."""

import json
from math import inf
from random import Random

import pytest
from fitting import EFFORT, saved
from support import checked, functions_in, searched

from conformance.checking.settings import Settings
from conformance.errors import UsageError
from conformance.grading.batch import Request
from conformance.output.describe import describe
from conformance.spec.areas import Area
from conformance.spec.problems import edit_options, problem_named
from conformance.spec.problems.edit_oracle import edit_distance
from conformance.spec.trial import Trial
from conformance.spec.words import all_words

pytestmark = pytest.mark.xdist_group("edit-distance")

PROBLEM = problem_named("edit-distance")
SMALL = frozenset([Area.LARGE])
HINTS = {
    "cutoff_clamped": "it gives the cutoff",
    "cutoff_exclusive": "equals the cutoff",
    "damerau_restricted": "optimal string alignment (osa)",
    "core_always_transposing": "--fix osa=true",
}
MOST_SYMBOLS = {"cutoff_band_of_one_word": 40, "osa_not_across_words": 135}


def one_edit_from(word):
    for i in range(len(word) + 1):
        yield word[:i] + word[i + 1 :]
        yield word[:i] + word[i : i + 2][::-1] + word[i + 2 :]
        yield from (word[:i] + c + word[i + step :] for c in "abc" for step in (0, 1))


def by_blocks(a, b):
    """The cheapest way to cut both into pieces, each of which takes at most one edit."""
    if not (a and b):
        return len(a + b)
    cuts = [(1, 0, 1), (0, 1, 1), (1, 1, a[0] != b[0])]
    cuts += [(2, 2, 1)] * (len(a) > 1 and a[:2] == b[:2][::-1])
    return min(cost + by_blocks(a[i:], b[j:]) for i, j, cost in cuts)


@pytest.mark.parametrize("a", ["", "a", "ca", "aab", "abc", "abab", "abca"])
def test_the_oracle_is_the_definitions(a):
    steps = {a: 0}
    for step in range(1, 5):
        steps = {near: step for word in steps for near in one_edit_from(word)} | steps
    for b in all_words("abc", 4):
        assert edit_distance(a, b, damerau=True) == steps[b]
        assert edit_distance(a, b, osa=True) == by_blocks(a, b)


@pytest.mark.parametrize(
    ("cutoff", "right", "wrong"),
    [
        (None, [3], [None, -1, inf, 2, 4]),
        (3, [3], [None, -1, inf, 2, 4]),
        (2, [3, 4, 2**64 - 1, -1, None, inf], [2, 0, -2, False, 2.5, "far"]),
        (0, [1, 3, -1, None], [0]),
    ],
)
def test_what_is_right_under_a_cutoff(cutoff, right, wrong):
    trial = Trial(PROBLEM, PROBLEM.validate({"a": "kitten", "b": "sitting", "cutoff": cutoff}))
    assert [answer for answer in right + wrong if not trial.fault(answer)] == right


@pytest.mark.parametrize("options", [{"cutoff": -1}, {"osa": True, "damerau": True}])
def test_options_that_mean_nothing_are_refused(options):
    with pytest.raises(UsageError, match="outside edit-distance"):
        PROBLEM.validate({"a": "a", "b": "b", **options})


def test_every_hard_case_needs_an_option():
    options = {Area.CUTOFF, Area.OSA, Area.DAMERAU}
    assert all(Trial(PROBLEM, case).traits & options for _, case in edit_options.hard(Random(0)))


@pytest.mark.parametrize("name", functions_in("wrong_distances"))
def test_a_fault_is_caught_in_its_area_and_shrunk(name):
    result = searched("edit-distance", f"wrong_distances:{name}", effort=0.15, without=SMALL)
    assert list(result.failures) == [name.partition("_")[0]], describe(result)
    assert PROBLEM.size(result.failure.input) <= MOST_SYMBOLS.get(name, 5), describe(result)
    assert HINTS.get(name, "") in result.failure.hint


def test_an_option_can_be_left_out():
    without = SMALL | {Area.CUTOFF}
    result = checked(
        "edit-distance", "wrong_distances:cutoff_exclusive", effort=0.05, without=without
    )
    assert (result.verdict, result.areas["cutoff"]) == ("pass", "skipped"), describe(result)


@pytest.mark.parametrize(
    ("file", "source"),
    [
        (
            "distance.py",
            "def distance(a, b, cutoff=None):\n"
            "    row = range(len(b) + 1)\n"
            "    for x in a:\n"
            "        above, row = row, [row[0] + 1]\n"
            "        for j, y in enumerate(b):\n"
            "            row.append(min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1))\n"
            "    return row[-1] if cutoff is None or row[-1] <= cutoff else None\n",
        ),
        (
            "distance.c",
            "#include <string.h>\n"
            "int distance(const char *a, const char *b, int cutoff) {\n"
            "  int m = strlen(b), row[m + 1];\n"
            "  for (int j = 0; j <= m; j++) row[j] = j;\n"
            "  for (; *a; a++)\n"
            "    for (int j = 1, diagonal = row[0]++; j <= m; j++) {\n"
            "      int gap = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);\n"
            "      int pair = diagonal + (*a != b[j - 1]);\n"
            "      diagonal = row[j], row[j] = gap < pair ? gap : pair;\n"
            "    }\n"
            "  return row[m] > cutoff ? -1 : row[m];\n"
            "}\n",
        ),
    ],
    ids=["python", "c"],
)
@pytest.mark.usefixtures("shared_builds")
def test_a_fit_passes_the_cutoff(tmp_path, file, source):
    settings = Settings(effort=EFFORT, without=SMALL)
    result = Request("edit-distance", saved(tmp_path, file, source), settings).run()
    assert (result.verdict, result.areas["cutoff"]) == ("pass", "pass"), describe(result)


def test_run_takes_the_options(tmp_path, cli):
    (tmp_path / "a").write_text("CA")
    (tmp_path / "b").write_text("ABC")
    for flags, distance in ((["--damerau"], 2), (["--osa", "--cutoff", 0], 1)):
        run = cli("run", "edit-distance", "--a", "a", "--b", "b", *flags)
        assert json.loads(run.stdout) == distance
