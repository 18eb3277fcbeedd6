"""What `stringcheck list PROBLEM` teaches."""

import json
import re
import subprocess
import sys
from ast import literal_eval
from dataclasses import replace
from pathlib import Path
from textwrap import dedent

import pytest

from algorithms.registry import implementations
from asv_benchmarks.families import families_of
from conformance.spec.problem import Planted
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Trial
from stringcheck.commands.list import command
from stringcheck.worked import worked_example


@pytest.fixture
def listed(capsys):
    def listed(*arguments):
        command(*arguments)
        return capsys.readouterr().out

    return listed


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_a_problem_shows_a_right_example_its_families_and_its_targets(listed, problem):
    text = listed(problem.name)
    given, answer = re.search(r"  input +(.*)\n  answer +(.*?)(?: \(\d+ items.*)?\n", text).groups()
    case = problem.validate(eval(f"dict({given})"))
    assert Trial(problem, case).fault(literal_eval(answer)) is None
    assert families_of(problem.name)
    for family in families_of(problem.name):
        assert f" {family.name} {family.why} " in " ".join(text.split())
    rows = text.partition("\ntarget ")[2].splitlines()[1:]
    assert [row.split()[0] for row in rows] == [each.name for each in implementations(problem.name)]
    assert not re.search(r"\b(missed|yours?)\b", text), "it is drawn as a wrong answer"


@pytest.mark.parametrize(
    ("problem", "drawing"),
    [
        ("first-match", "text  california\n          for     at 4"),
        ("bwt", "$panamabanana s\nabananas$pana m\n"),
        ("suffix-array", "13  $\n 5  abananas$\n"),
        ("global-alignment", "best a  AAAU\n"),
        ("alignment-matrix", "       A  G  U\n    0 -2 -4 -6\nA  -2  1 -1 -3\n"),
        ("read-mapping", "genome  GATTACAGGCTCA\n           TACAG       at 3\n"),
    ],
)
def test_the_classic_example_is_drawn(listed, problem, drawing):
    assert dedent(listed(problem).split("\n\n")[2]).startswith(drawing)


def test_ones_own_problem_is_listed_with_or_without_an_example(listed):
    Path("mirror.py").write_text(
        "import stringcheck\nfrom hypothesis import strategies as st\n"
        "@stringcheck.problem(st.text('ab', max_size=5))\ndef mirror(word): return word[::-1]\n"
    )
    text = listed("problem:mirror.py")
    assert "families  none" in text
    word, answer = re.search(r"word='(\w+)'\n  answer +'(\w+)'", text).groups()
    assert answer == word[::-1]
    taught = replace(problem_named("problem:mirror.py"), worked=[Planted({"word": "a"}, "a")])
    assert worked_example(taught).split() == ["input", "word='a'", "answer", "'a'"]


def test_the_json_keeps_its_fields(listed):
    listed("bwt", Path("out.json"))
    rows = json.loads(Path("out.json").read_text())["results"]
    facts = {"target", "problem", "origin", "time", "space", "installed", "heuristic", "without"}
    assert [row.keys() for row in rows] == [facts | {"via"}] * len(implementations("bwt"))


def test_a_list_imports_nothing_heavy():
    code = (
        "import sys; from stringcheck.commands.list import command; command('bwt'); "
        "print({'hypothesis', 'matplotlib', 'numba', 'numpy', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("\nset()\n")
