"""The local and semiglobal tables of `alignment-matrix`."""

from itertools import product
from random import Random

import pytest
from fitting import saved
from support import checked, searched

from algorithms.registry import implementations
from conformance.checking.check import replay
from conformance.checking.settings import Settings
from conformance.spec.examples import worked_examples
from conformance.spec.problems import alignment_inputs, problem_named
from conformance.spec.problems.alignment_oracle import Scheme, enumerated_best
from conformance.spec.words import random_word
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Resolver
from stringcheck.commands.input_flags import InputFlags
from stringcheck.inputs import read_inputs

pytestmark = pytest.mark.xdist_group("alignment-matrix")

TABLE = problem_named("alignment-matrix")
EXAMPLES = [example.case for example in worked_examples(TABLE)]
SOURCE = """
def table(a, b, match, mismatch, gap, free=(), local=False):
    top, left = (0 if local or end in free else gap for end in ("a-start", "b-start"))
    rows = [[j * top for j in range(len(b) + 1)]]
    for x in a:
        above, row = rows[-1], [rows[-1][0] + left]
        for j, y in enumerate(b):
            best = max(above[j] + (match if x == y else mismatch), above[j + 1] + gap, row[j] + gap)
            row.append(max(best, 0) if local is True else best)
        rows.append(row)
    return rows
"""
JAVA = """
class Tables {
    static int[][] table(String a, String b, int match, int mismatch, int gap, boolean local) {
        int[][] t = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++)
            for (int j = 0; j <= b.length(); j++) {
                int best = i == 0 || j == 0 ? (i + j) * gap : Math.max(
                    t[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? match : mismatch),
                    Math.max(t[i - 1][j], t[i][j - 1]) + gap);
                t[i][j] = local ? Math.max(best, 0) : best;
            }
        return t;
    }
}
"""


def built_in(mode):
    return SOURCE.replace(", free=(), local=False):", f"):\n    free, local = {mode}")


def test_each_cell_is_the_best_alignment_from_a_free_start():
    rng = Random(3)
    for _ in range(30):
        a, b = (random_word(rng, rng.randint(0, 3), "AC") for _ in "ab")
        scores = {"match": rng.randint(1, 4), "mismatch": -rng.randint(0, 4), "gap": -1}
        mode = alignment_inputs.in_mode(rng, {})
        table, scheme = TABLE.oracle(a, b, **scores, **mode), Scheme(**scores)
        for i, j in product(range(len(a) + 1), range(len(b) + 1)):
            starts = [(0, q) for q in range(j + 1) if "a-start" in mode.get("free", ())]
            starts += [(p, 0) for p in range(i + 1) if "b-start" in mode.get("free", ())]
            starts = starts or product(range(i + 1), range(j + 1))
            assert table[i][j] == max(enumerated_best(a[p:i], b[q:j], scheme) for p, q in starts)


@pytest.mark.parametrize(
    ("right", "wrong", "area", "hint"),
    [
        ("local is True", "False", "local", "may be negative"),
        ('"a-start", "b-start"', '"b-start", "a-start"', "semiglobal", "exchanged"),
    ],
)
def test_a_fault_in_one_mode_is_filed_under_it(tmp_path, right, wrong, area, hint):
    target = saved(tmp_path, "t.py", SOURCE.replace(right, wrong)) + ":table"
    result = searched(TABLE.name, target, effort=0.02)
    assert (list(result.failures), hint in result.failure.hint) == ([area], True)


def test_code_for_the_global_table_is_asked_no_other(tmp_path):
    target = saved(tmp_path, "t.py", built_in("(), False")) + ":table"
    result = checked(TABLE.name, target, effort=0.02, without=frozenset(["large"]))
    assert result.verdict == result.areas["core"] == "pass"
    assert result.areas["local"] == result.areas["semiglobal"] == "skipped"


@pytest.mark.usefixtures("shared_builds")
@pytest.mark.parametrize(
    ("file", "source", "modes"),
    [("t.py", SOURCE, {"free", "local"}), ("Tables.java", JAVA, {"local"})],
    ids=["python", "java"],
)
def test_a_fit_passes_the_modes_that_the_code_names(tmp_path, file, source, modes):
    target = Resolver().one(TABLE, saved(tmp_path, file, source))
    assert target.fit.way.gives & {"free", "local"} == modes
    cases = [case for case in EXAMPLES if case.keys() & modes]
    result = replay(TABLE, target, Settings(), cases)
    assert (result.verdict, result.cases) == ("pass", len(cases))


def test_a_built_in_mode_counts_only_if_it_is_pinned(tmp_path):
    name = saved(tmp_path, "t.py", built_in("(), True")) + ":table"
    assert replay(TABLE, Resolver().one(TABLE, name), Settings(), EXAMPLES).verdict == "wrong"
    pinned = Resolver(pins=Pins(fix=("local=true",))).one(TABLE, name)
    assert replay(TABLE, pinned, Settings(), EXAMPLES).verdict == "pass"


@pytest.mark.parametrize(
    ("flags", "table"),
    [
        ({}, [[0, -1, -2], [-1, -1, 0]]),
        ({"local": True}, [[0, 0, 0], [0, 0, 1]]),
        ({"free": ["a-start,b-end"]}, [[0, 0, 0], [-1, -1, 1]]),
    ],
)
def test_the_flags_choose_the_table(tmp_path, flags, table):
    (tmp_path / "a").write_text("C")
    (tmp_path / "b").write_text("GC")
    given = InputFlags(a=str(tmp_path / "a"), b=str(tmp_path / "b"), **flags)
    [case] = read_inputs(TABLE, given, seed=0).cases
    for entry in implementations(TABLE.name):
        assert entry.load()(**case) == table
