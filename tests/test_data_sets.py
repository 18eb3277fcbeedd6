import json
import re
from pathlib import Path
from random import Random

import pytest
from lab import SAVED

from algorithms.exact import kmp
from conformance.errors import UsageError
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.fits.layouts import layouts
from conformance.targets.fits.ways import Run
from stringcheck.commands.input_flags import InputFlags
from stringcheck.inputs import read_inputs


def case_in(problem, content, **flags):
    Path("set").write_bytes(content.encode() if isinstance(content, str) else content)
    [case] = read_inputs(problem_named(problem), InputFlags(source="set", **flags), 0).cases
    return case


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_what_a_fit_writes_is_read_back(problem):
    values = {
        "text": "GATTACAGG$",
        "pattern": "TAC",
        "a": "ACCA",
        "b": "AGGGA",
        "column": "ANNB$AA",
    }
    values |= {"genome": "GATTACAGG", "alphabet": "ACGT", "k": 1, "length": 3, "d": 1}
    values |= dict.fromkeys(("patterns", "reads"), ["TAC", "GG", "A"])  # noqa: RUF024
    values |= dict.fromkeys(("texts", "sequences"), ["GATTACA", "TTACCAT"])  # noqa: RUF024
    values |= {"match": 2, "mismatch": -3, "gap": -4}
    whole = problem.draw(Random(0)) | values
    for _, layout in layouts(problem):
        if re.search(r":fasta}\n{(text|pattern|genome)}", layout):
            continue  # nothing shows where the last record ends
        run = Run(layout)
        read = case_in(problem.name, run.order(problem, whole)["stdin"])
        given = {name.partition("[")[0] for name in run.gives}
        assert {name: read[name] for name in given} == {name: whole[name] for name in given}


@pytest.mark.parametrize("way", SAVED)
def test_however_it_is_saved(way):
    expected = {"text": "GATATATGC", "pattern": "ATAT"}
    for text in (
        "ATAT \n\nGATATATGC\n",
        "Input\nGATATATGC\nATAT\nOutput\n1 3\n",
        json.dumps(expected),
    ):
        assert case_in("exact-match", SAVED[way](text)) == expected


def test_flags_add_what_the_file_lacks(capsys):
    assert case_in("hamming-match", "AT\nGATC\n", k=1) == {"text": "GATC", "pattern": "AT", "k": 1}
    assert case_in("global-alignment", ">a\nAC\ngt\n>b\nC\n", gap=-5)["a"] == "ACGT"
    assert "no scores" not in capsys.readouterr().err
    assert case_in("global-alignment", "AC\nC\n")["gap"] == -1
    assert "no scores" in capsys.readouterr().err
    assert case_in("multi-match", "ANNB$AA\nAN NA\n")["text"] == "BANANA$"


@pytest.mark.parametrize(
    ("problem", "text", "flags", "message"),
    [
        ("exact-match", "AT\nGATC\nGG\n", {}, "no data set of exact-match"),
        ("exact-match", "", {}, "no data set"),
        ("exact-match", "2 5\nAT\nGATC\n", {}, "no data set"),
        ("motif-search", "2 3\nGATC\nGGAT\n", {}, "no data set"),
        ("hamming-match", "AT\nGATC\n1\n", {"k": 2}, "holds k, so --k cannot"),
        ("exact-match", "AT\nGATC\n", {"pattern": ["A"]}, "--pattern cannot be added"),
        ("exact-match", '{"text": ', {}, "is not JSON: "),
    ],
)
def test_what_fits_no_layout_is_refused(problem, text, flags, message):
    with pytest.raises(UsageError, match=message):
        case_in(problem, text, **flags)


def test_published_data_sets_give_their_answers(data):
    def solved(name, problem, **flags):
        case = case_in(problem, (data / "published-answers" / f"{name}.in").read_bytes(), **flags)
        published = (data / "published-answers" / f"{name}.out").read_text().split()
        return case, published

    for name, problem in ("BA1D", "exact-match"), ("KMP", "failure-function"):
        case, published = solved(name, problem)
        answer = kmp.search(**case) if "text" in case else kmp.failure_function(**case)
        assert list(answer) == list(map(int, published))
    case, published = solved("BA9M", "multi-match")
    assert [str(int(pattern in case["text"])) for pattern in case["patterns"]] == [
        str(min(1, int(count))) for count in published
    ]
    case, published = solved("BA2B", "median-string")
    assert (case["length"], len(case["sequences"])) == (len(published[0]), 10)


def test_check_takes_a_data_set(cli, tmp_path):
    (tmp_path / "set").write_text("ATAT\nGATATATGC\n")
    (tmp_path / "s.py").write_text("def search(text, pattern):\n    return [text.find(pattern)]\n")
    done = cli("check", "exact-match", "s.py:search", "--input", "set")
    assert (done.returncode, "ATAT" in done.stdout) == (1, True)
