"""`stringcheck new`: each starter compiles, fails as it is, and passes once it is filled in."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from conformance.checking.check import check
from conformance.checking.settings import Settings
from conformance.errors import LoadError, UsageError
from conformance.spec.problems import all_problems, problem_named
from conformance.spec.trial import Trial
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages import language_of
from conformance.targets.languages.starter import Form
from stringcheck.commands.new import command
from stringcheck.starter import _form, exercise

pytestmark = pytest.mark.usefixtures("shared_builds")

COMPILERS = {
    ".c": ["cc", "-std=c99", "-Wall", "-Werror", "-fsyntax-only"],
    ".cpp": ["c++", "-std=c++17", "-Wall", "-Werror", "-fsyntax-only"],
    ".java": ["javac", "-Xlint", "-Werror"],
    ".js": ["node", "-e", "process.argv.slice(1).forEach((file) => require(`./${file}`))"],
}
FORMS = {
    "first-match": Form.INTEGER,
    "alignment-count": Form.LARGE_INTEGER,
    "semiglobal-alignment": Form.NUMBER,
    "median-string": Form.STRING,
    "exact-match": Form.INTEGERS,
    "maximal-repeats": Form.STRINGS,
    "multi-match": Form.PAIRS,
    "shift-and-matrix": Form.BIT_TABLE,
    "automaton-table": Form.INTEGER_TABLE,
    "alignment-matrix": Form.NUMBER_TABLE,
    "failure-links": Form.MAPPING,
    "trie-edges": Form.EDGES,
    "read-mapping": Form.PLACEMENTS,
}
OWN_FORMS = {
    Form.TRUTH: True,
    Form.NUMBERS: [0.5],
    Form.STRING_TABLE: [["AC", "CA"]],
    Form.COUNTS: {"AC": 2},
    Form.OTHER: [2, "AC"],
}
"""Those that only a user's problem has, each with an answer."""
UNWRITTEN = re.compile(r"(raise|throw|fputs)\b.*write your solution here.*\)(;\s*abort\(\))?")
SOLUTIONS = {
    ("first-match", "mine.ipynb"): "return text.find(pattern)",
    ("multi-match", "mine.c"): """
        for (int p = 0; p < n_patterns; p++)
            for (const char *at = text; (at = strstr(at, patterns[p])); at++)
                printf("%d %d\\n", (int)(at - text), p)""",
    ("exact-match", "mine.c"): """
        int *starts = malloc(strlen(text) * sizeof(int));
        *count = 0;
        for (const char *at = text; (at = strstr(at, pattern)); at++)
            starts[(*count)++] = at - text;
        return starts""",
    ("collection-match", "mine.cpp"): """
        std::vector<std::pair<int, int>> hits;
        for (size_t t = 0; t < texts.size(); t++)
            for (size_t i = 0; (i = texts[t].find(pattern, i)) != pattern.npos; i++)
                hits.emplace_back(t, i);
        return hits""",
    ("multi-match", "hw-1.java"): """
        var hits = new ArrayList<int[]>();
        for (int p = 0; p < patterns.size(); p++)
            for (int i = 0; (i = text.indexOf(patterns.get(p), i)) >= 0; i++)
                hits.add(new int[] {i, p});
        return hits""",
    ("trie-edges", "mine.cpp"): """
        std::vector<std::tuple<int, int, char>> edges;
        for (const auto& word : patterns) {
            int node = 0;
            for (char c : word) {
                int next = edges.size() + 1;
                for (auto [from, to, symbol] : edges) if (from == node && symbol == c) next = to;
                if (next > int(edges.size())) edges.emplace_back(node, next, c);
                node = next;
            }
        }
        return edges""",
    ("failure-links", "mine.mjs"): """
        const links = new Map();
        for (const word of patterns)
          for (let end = 1; end <= word.length; end++)
            for (let start = end; start > 0; start--)
              if (patterns.some((each) => each.startsWith(word.slice(start, end))))
                links.set(word.slice(0, end), word.slice(start, end));
        return links""",
}


@cache
def exercise_for(name):
    return exercise(problem_named(name))


def starter(name, file):
    return language_of(file).starter(exercise_for(name), Path(file))


def need_toolchain(file):
    tools = COMPILERS.get(language_of(file).suffixes[0])
    if tools and not shutil.which(tools[0]):
        pytest.skip(f"{tools[0]} is not installed")


def test_new_writes_a_file_that_loads_and_never_overwrites(cli, tmp_path):
    words = shlex.split(cli("new", "exact-match").stdout.splitlines()[-1])[1:]
    done = cli(*words, "--effort", 0.02)
    assert (done.returncode, "NotImplementedError" in done.stdout) == (1, True)
    (tmp_path / "exact_match.py").write_text("mine")
    assert cli("new", "exact-match", "--language", "py").returncode == 2
    assert (tmp_path / "exact_match.py").read_text() == "mine"


@pytest.mark.parametrize(
    ("language", "file"),
    [
        ("Java", "LcpArray.java"),
        ("c++", "lcp_array.cpp"),
        ("C", "lcp_array.c"),
        ("js", "lcp-array.js"),
        ("notebook", "lcp_array.ipynb"),
    ],
)
def test_the_language_names_the_file(language, file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command("lcp-array", None, language)
    assert (tmp_path / file).read_text() == starter("lcp-array", file)


@pytest.mark.parametrize(
    ("file", "language", "words"),
    [("a.rs", None, r"end in .*\.java"), ("a.c", "java", r"end in \.java,"), ("a.c", "go", "'go'")],
)
def test_a_language_that_is_in_doubt_is_refused(file, language, words, tmp_path):
    with pytest.raises(UsageError, match=words):
        command("bwt", tmp_path / file, language)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_a_starter_takes_the_inputs_and_shows_a_right_answer(problem):
    names = {}
    exec(starter(problem.name, "mine.py"), names)
    assert list(inspect.signature(names["solve"]).parameters) == list(problem.inputs)
    (example,) = doctest.DocTestParser().get_examples(inspect.getdoc(names["solve"]))
    case = eval(example.source, {"solve": lambda *values: dict(zip(problem.inputs, values))})
    assert Trial(problem, case).fault(eval(example.want)) is None


def test_the_form_of_an_answer():
    assert {name: exercise_for(name).form for name in FORMS} == FORMS
    assert {form: _form(problem_named("bwt"), [each]) for form, each in OWN_FORMS.items()} == {
        form: form for form in OWN_FORMS
    }
    assert {*FORMS.values(), *OWN_FORMS} == set(Form)


@pytest.mark.parametrize("suffix", COMPILERS)
def test_every_form_compiles_without_a_warning(suffix, tmp_path):
    need_toolchain(f"any{suffix}")
    files = {name: language_of(f"any{suffix}").file_name(name) for name in FORMS}
    for name, file in files.items():
        (tmp_path / file).write_text(starter(name, file))
    for form, answer in OWN_FORMS.items():
        language = language_of(f"any{suffix}")
        files[form] = file = language.file_name(f"own-{form.name.lower()}")
        own = replace(exercise_for("bwt"), form=form, answer=answer)
        (tmp_path / file).write_text(language.starter(own, Path(file)))
    subprocess.run([*COMPILERS[suffix], *files.values()], cwd=tmp_path, check=True)


@pytest.mark.parametrize(("name", "file"), SOLUTIONS)
def test_a_starter_fits_once_it_is_filled_in(name, file, tmp_path):
    need_toolchain(file)
    problem, path, text = problem_named(name), tmp_path / file, starter(name, file)
    path.write_text(text)
    with pytest.raises(LoadError, match="write your solution here"):
        Resolver().one(problem, str(path))
    path.write_text(UNWRITTEN.sub(lambda _: SOLUTIONS[name, file], text))
    target = Resolver().one(problem, str(path))
    assert (target.fit.reading.weaker, target.fit.reading.conventions) == ("", ())
    assert check(problem, target, Settings(effort=0.02)).verdict == "pass"
