"""Alignments that answer with a CIGAR."""

import json
import shlex
import sys
from itertools import groupby
from random import Random

import pytest
from fitting import EFFORT
from support import SUBJECTS, checked, searched

from conformance.checking.settings import Settings
from conformance.errors import UsageError
from conformance.grading.batch import Request
from conformance.output.describe import describe
from conformance.spec.areas import Area
from conformance.spec.problems import alignment_oracle, problem_named
from conformance.spec.problems.alignment_inputs import ENDS
from conformance.spec.trial import Trial
from conformance.spec.words import random_word
from conformance.targets.fits.reading import Reading

pytestmark = pytest.mark.xdist_group("aligners")

SCORES = {"match": 2, "mismatch": -1, "gap": -2}
FITTING = {"free": ["a-start", "a-end"]}
LOCAL = ("local", "TTACGTA", "GACGTCC", {})
INSIDE = ("semiglobal", "ACGT", "TTACGTC", FITTING)
GAPPED = ("global", "ACGTA", "ACTC", {})


def fault_of(mode, a, b, more, answer):
    case = {"a": a, "b": b, **SCORES, **more}
    return Trial(problem_named(f"{mode}-alignment"), case).fault(answer)


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        (GAPPED, [3, "2=1I1=1X"]),
        (GAPPED, [3, "2M1I2M", 0, 0]),
        (GAPPED, [3, "1=1M0D1I2M"]),
        (("global", "", "", {}), [0, "*"]),
        (("global", "A", "CCC", {"gap_open": -3}), [-8, "1D1D1X"]),
        (LOCAL, [8, "4=", 2, 1]),
        (LOCAL, [8, "2S4M1S", 2, 1]),
        (LOCAL, [8, "1H1S4M1H", 0, 1]),
        (("local", "A", "C", {}), [0, "", -1, -1]),
        (INSIDE, [8, "2D4=1D"]),
        (INSIDE, [8, "4=", 0, 2]),
        (INSIDE, [8, "1D4=", 0, 1]),
        (("semiglobal", "", "AC", {"free": ["a-end"]}), [0, ""]),
        (("semiglobal", "AA", "CC", {"free": ["a-end", "b-start"]}), [0, ""]),
        (("semiglobal", "TTAC", "ACGG", {"free": list(ENDS)}), [4, "2S2M"]),
    ],
)
def test_a_right_cigar_passes(given, answer):
    assert fault_of(*given, answer) is None


@pytest.mark.parametrize(
    ("given", "answer", "way", "says"),
    [
        (GAPPED, [3, "2=1I2="], "invalid", "2= is not true"),
        (GAPPED, [3, "2=1I2X"], "invalid", "2X is not true"),
        (GAPPED, [3, "2M1D2M"], "invalid", "I uses a"),
        (GAPPED, [4, "2M1I1M"], "invalid", "leaves out"),
        (GAPPED, [3, "1S4M"], "invalid", "leaves out"),
        (GAPPED, [3, ""], "invalid", "leaves out"),
        (GAPPED, [3, "1I4M"], "misscored", "the CIGAR scores -3"),
        (GAPPED, [-3, "1I4M"], "too-low", "too low"),
        (GAPPED, [3, "9" * 18 + "D"], "invalid", "b has 4"),
        (GAPPED, [3, "1M" * 10**7], "invalid", "20,000,000 characters"),
        *((GAPPED, [3, text], "malformed", "not a CIGAR") for text in ("M", "2M1", "2M1S2M", "٢M")),
        (GAPPED, [3, "2M1I2M", 0], "malformed", "not a string"),
        (GAPPED, [3, "2M1I2M", 0, None], "malformed", "whole number"),
        (LOCAL, [8, "4M"], "misscored", "scores -4"),
        (LOCAL, [8, "4=", -5, -6], "invalid", "from a[-5]"),
        (LOCAL, [8, "2S4M", 2, 1], "invalid", "with its clips"),
        (LOCAL, [8, "2S4M1S", 1, 1], "invalid", "clips 2"),
        (LOCAL, [8, "1D4M", 2, 0], "misscored", "scores 6"),
        (("semiglobal", "ACGT", "TTACGTC", {"free": ["a-end"]}), [8, "4=", 0, 2], "invalid", "TT"),
        (("semiglobal", "GAC", "TAC", {"free": list(ENDS)}), [4, "2=", 1, 1], "invalid", "both"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_cigar_is_told_why(given, answer, way, says):
    fault = fault_of(*given, answer)
    assert fault.ways == {way}
    assert says in fault


def test_every_alignment_gets_the_same_verdict_as_a_cigar_and_as_rows():
    rng, passed = Random(3), 0
    for _ in range(40):
        a, b = (random_word(rng, rng.randint(0, 3)) for _ in "ab")
        more = {"free": [end for end in ENDS if rng.randrange(2)], "gap_open": -rng.randrange(2)}
        scheme = alignment_oracle.Scheme(**SCORES, **more)
        for columns in alignment_oracle.alignments(a, b):
            ops = ("D" if not x else "I" if not y else "X="[x == y] for x, y in columns)
            cigar = "".join(f"{len([*run])}{op}" for op, run in groupby(ops))
            rows = ["".join(column[side] or "-" for column in columns) for side in (0, 1)]
            score = scheme.score(columns)
            fault = fault_of("semiglobal", a, b, more, [score, cigar])
            assert fault == fault_of("semiglobal", a, b, more, [score, *rows])
            passed += fault is None
    assert passed >= 40


@pytest.mark.parametrize(
    ("name", "hint"),
    [("exchanged", "I and D are exchanged"), ("from_one", "count from 1")],
)
def test_another_convention_gets_its_hint(name, hint):
    result = searched("local-alignment", f"cigar_aligners:{name}", effort=0.05)
    assert hint in result.failure.hint


def test_a_function_passes_with_cigars():
    result = checked("local-alignment", "cigar_aligners:align", effort=0.05, without={Area.LARGE})
    assert result.verdict == "pass", describe(result)


def test_a_program_is_compared_and_run_with_cigars(cli):
    program = "cmd:" + shlex.join([sys.executable, str(SUBJECTS / "cigar_aligners.py")])
    given = "--input", json.dumps({"a": "TTACGTAGG", "b": "GACGAGGC", **SCORES})
    wrong = f"{SUBJECTS}/cigar_aligners.py:exchanged"
    run = cli("compare", "local-alignment", program, wrong, *given, "--runs", 1, "--json", "r.json")
    assert run.returncode == 1
    assert "it also builds a CIGAR" in run.stdout
    assert json.loads(cli("run", "local-alignment", program, *given).stdout) == [10, "3=1I3=", 2, 1]


@pytest.mark.parametrize(
    ("ending", "answer", "verdict"),
    [
        ("return j, i, score, swap(cigar)", "returned,part=2,cigar=3,starts=1+0,swapped", "pass"),
        (
            "print('Score:', score, cigar, 'at', i + 1, j + 1)",
            "printed,after=Score,cigar,starts=1+2,one-based",
            "pass",
        ),
        (
            "return dict(score=score, path=cigar.replace('X', '='), i=i, j=j)",
            "returned,part=score,cigar=path,starts=i+j",
            "wrong",
        ),
        ("return score, cigar", "returned,part=0", "pass"),
    ],
)
def test_a_fit_finds_the_cigar(tmp_path, ending, answer, verdict):
    (tmp_path / "local.py").write_text(
        f"import sys\nsys.path.append({str(SUBJECTS)!r})\n"
        "from cigar_aligners import align as _align, swap\n"
        "def smith_waterman(a, b, match, mismatch, gap):\n"
        f"    score, cigar, i, j = _align(a, b, match, mismatch, gap)\n    {ending}\n"
    )
    settings = Settings(effort=EFFORT, without=frozenset([Area.LARGE]))
    result = Request("local-alignment", f"{tmp_path}/local.py", settings).run()
    assert (result.verdict, result.fit["flags"][3]) == (verdict, answer), describe(result)
    assert str(Reading.parsed(problem_named("local-alignment"), answer)) == answer


@pytest.mark.parametrize(
    "answer", ["swapped", "cigar=1,rows=1+2", "cigar,starts=2", "cigar,ends,one-based"]
)
def test_a_slip_in_the_answer_flag_is_named(answer):
    with pytest.raises(UsageError, match="--answer"):
        Reading.parsed(problem_named("local-alignment"), answer)
