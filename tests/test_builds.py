"""`regress` and `history` on libraries: their builds, their adapters and their native code."""

import json
import os
import re
import shlex
import shutil
import sys

import pytest
from repositories import LINEAR, MORE_COMPARISONS, PROBLEM, Scratch

from reports.measure.history.store import load_history
from reports.render.history_plot import draw_history

needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler is installed")
needs_valgrind = pytest.mark.skipif(not shutil.which("valgrind"), reason="Valgrind is missing")

WRONG = LINEAR.replace("failure[i] = border", "failure[i] = min(border, 2)")
ADAPTER = "import lib\ndef solve(pattern): return lib.table(pattern)\n"
AAAA = "--input", '{"pattern": "AAAA"}'

KERNEL = """
#include <stdlib.h>
void fill(const char *pattern, int n, int *failure) {
    for (int i = 0, border = 0; i < n; i++) {
        for (volatile int turn = 0; turn < 100; turn++) {}
        while (border && pattern[i] != pattern[border]) border = failure[border - 1];
        if (i && pattern[i] == pattern[border]) border++;
        failure[i] = border;
    }
}
"""
WRONG_KERNEL = KERNEL.replace("= border;", "= border > 2 ? 2 : border;")
EXTENSION = {
    "setup.py": "from setuptools import Extension, setup\n"
    "setup(name='lib', version='1', packages=['lib'],\n"
    "      ext_modules=[Extension('lib._core', ['core.c', 'kernel.c'])])\n",
    "lib/__init__.py": "from lib._core import table\n",
    "kernel.c": KERNEL,
    "core.c": """
#define PY_SSIZE_T_CLEAN
#include <Python.h>
void fill(const char *, int, int *);
static PyObject *table(PyObject *self, PyObject *word) {
    Py_ssize_t n;
    const char *pattern = PyUnicode_AsUTF8AndSize(word, &n);
    if (!pattern) return NULL;
    int *failure = malloc(sizeof(int) * (n + 1));
    fill(pattern, n, failure);
    PyObject *list = PyList_New(n);
    for (int i = 0; i < n; i++) PyList_SET_ITEM(list, i, PyLong_FromLong(failure[i]));
    free(failure);
    return list;
}
static PyMethodDef methods[] = {{"table", table, METH_O}, {NULL}};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, "_core", NULL, -1, methods};
PyMODINIT_FUNC PyInit__core(void) { return PyModule_Create(&module); }
""",
}
DRIVER = """
#include <stdio.h>
#include <string.h>
void fill(const char *, int, int *);
static char pattern[1 << 20];
static int failure[1 << 20];
int main(void) {
    if (scanf("%s", pattern) != 1) return 0;
    int n = strlen(pattern);
    fill(pattern, n, failure);
    for (int i = 0; i < n; i++) printf("%d ", failure[i]);
}
"""


@pytest.fixture
def repo(tmp_path):
    return Scratch(tmp_path / "my repo")


@pytest.fixture
def regress(cli, repo, tmp_path):
    def run(target, *flags, ends=("HEAD~", "HEAD"), **keywords):
        file = tmp_path / "out.json"
        done = cli(
            "regress", *ends, PROBLEM, target, *flags, "--json", file, cwd=repo.folder, **keywords
        )
        done.results = json.loads(file.read_text())["results"] if done.returncode != 2 else []
        done.verdicts = {result["verdict"] for result in done.results}
        return done

    return run


@needs_cc
@needs_valgrind
def test_a_c_extension_is_built_counted_and_drawn(repo, cli, regress):
    repo.commit(EXTENSION)
    broken = repo.commit({"kernel.c": KERNEL.replace("int n,", "")})
    slower = repo.commit({"kernel.c": KERNEL.replace("100", "114")})
    (repo.folder / "adapter.py").write_text(ADAPTER)
    done = cli("history", PROBLEM, "adapter.py:solve", cwd=repo.folder)
    assert f"Worse at: {slower[:8]}\nNot built, and so not judged: {broken[:8]}" in done.stdout
    assert re.search(r"does not build: kernel.c:\d+:\d+: error", done.stdout), done.stdout
    assert "uncommitted" not in done.stderr
    history = load_history(repo.folder)
    assert {(step["commit"], step["meter"]) for step in history["steps"]} == {
        (slower, "instructions")
    }
    assert all(1.05 < step["factor"] < 1.14 for step in history["steps"])
    panels = draw_history(history["rows"], PROBLEM).axes
    [[line]] = [each.lines for each in panels if "instructions" in each.get_title()]
    assert list(line.get_ydata()) == pytest.approx([1, 1.12], abs=0.025)
    assert repo.git("status", "--porcelain", "--ignored") == "?? adapter.py"


@pytest.mark.parametrize(
    ("place", "committed"),
    [
        ("bench/adapter.py", "never"),
        ("../adapter.py", "never"),
        ("adapter.py", "later"),
        ("adapter.py", "at the head"),
    ],
)
def test_one_adapter_serves_both_commits(repo, regress, place, committed):
    helper = place.replace("adapter", "helper")
    files = {place: "from helper import solve\n", helper: ADAPTER}
    base = repo.commit({"lib.py": WRONG})
    head = repo.commit({"lib.py": LINEAR} | (files if committed == "at the head" else {}))
    (repo.folder / "bench").mkdir(exist_ok=True)
    for name, text in files.items():
        (repo.folder / name).write_text(text)
    if committed == "later":
        repo.commit({})
    (repo.folder / "lib.py").write_text("1 / 0")
    done = regress(f"{place}:solve", *AAAA, ends=(base, head))
    assert (done.returncode, done.verdicts) == (0, {"fixed"}), done


def test_a_solution_that_a_commit_adds_is_new_and_no_adapter(repo, regress):
    repo.commit({"README": ""})
    repo.commit({"mine.py": LINEAR})
    assert regress("mine.py:table").verdicts == {"new"}


def test_an_adapter_whose_library_comes_from_elsewhere_is_refused(repo, regress, tmp_path):
    repo.commit({"deep/lib.py": LINEAR})
    repo.commit({"deep/lib.py": WRONG})
    (repo.folder / "adapter.py").write_text(ADAPTER)
    done = regress("adapter.py:solve")
    assert "at both commits, adapter.py:solve does not load" in done.stderr
    assert "No module named 'lib'" in done.stderr
    (installed := tmp_path / "installed").mkdir()
    (installed / "lib.py").write_text(LINEAR)
    done = regress("adapter.py:solve", env=os.environ | {"PYTHONPATH": str(installed)})
    assert (done.returncode, "uses nothing from the commit" in done.stderr) == (2, True)


@needs_cc
def test_a_program_is_built_by_a_command_once_for_each_commit(repo, regress, tmp_path):
    repo.commit({"kernel.c": KERNEL})
    repo.commit({"kernel.c": WRONG_KERNEL})
    (repo.folder / "driver.c").write_text(DRIVER)
    (repo.folder / "table").write_bytes(b"\0 what the working tree has built")
    log = tmp_path / "builds.log"
    build = f"cc -o table driver.c kernel.c && git rev-parse HEAD >> {log} # {{braces}}"
    done = regress("cmd:./table", "--build", build, "--stdin", "{pattern}\\n", *AAAA)
    assert (done.returncode, done.verdicts) == (1, {"wrong"}), done
    done = regress("cmd:./table", "--build", "make nothing")
    assert re.search("does not build: make.*No rule to make target 'nothing'", done.stderr)
    assert log.read_text().split() == repo.git("rev-parse", "HEAD~", "HEAD").split()
    done = regress("cmd:./table", "--build", f"make -C '{repo.folder}'")
    assert "--build names the working tree" in done.stderr


@needs_cc
@pytest.mark.usefixtures("shared_builds")
def test_a_c_driver_outside_the_repository_includes_the_commit(repo, regress, tmp_path):
    repo.commit({"include/kernel.h": KERNEL})
    repo.commit({"include/kernel.h": WRONG_KERNEL})
    (tmp_path / "driver.c").write_text(f"#include <kernel.h>\n{DRIVER}")
    done = regress("../driver.c:main", "--stdin", "{pattern}\\n", *AAAA)
    assert (done.returncode, done.verdicts) == (1, {"wrong"}), done


def test_a_repository_s_own_asv_settings_are_used(repo, regress):
    install = (
        "import os, shutil, site; shutil.copy('real.py', site.getsitepackages()[0] + '/lib.py')"
    )
    settings = {
        "version": 1,
        "repo": "..",
        "repo_subdir": "python",
        "build_command": "python -c pass",
    }
    settings |= {"install_command": [shlex.join(["python", "-c", install])]}
    settings |= {"matrix": {"env_nobuild": {"FLAVOUR": "plain"}}}
    config = {"bench/asv.conf.json": f"// with a comment\n{json.dumps(settings)}"}
    repo.commit({"python/real.py": LINEAR} | config)
    repo.commit({"python/real.py": WRONG})
    (repo.folder / "adapter.py").write_text(f"import os\nos.environ['FLAVOUR']\n{ADAPTER}")
    done = regress("adapter.py:solve", *AAAA)
    assert (done.returncode, done.verdicts) == (1, {"wrong"}), done
    (repo.folder / "bench/asv.conf.json").write_text("{")
    assert "asv cannot read" in regress("adapter.py:solve").stderr


def test_plain_python_is_measured_though_its_package_does_not_build(repo, regress):
    project = '[build-system]\nrequires = []\nbuild-backend = "nowhere"\n'
    repo.commit({"pyproject.toml": project, "lib/__init__.py": LINEAR, "alone.py": LINEAR})
    repo.commit({"lib/__init__.py": WRONG, "alone.py": WRONG})
    done = regress("alone.py:table", *AAAA)
    assert (done.returncode, done.stderr) == (1, "")
    done = regress("lib:table", *AAAA)
    assert (done.returncode, "its files are run as they are" in done.stderr) == (1, True), done


def test_a_missing_submodule_is_named(repo, regress, tmp_path):
    module = Scratch(tmp_path / "module")
    module.commit({"core.py": LINEAR})
    local = "-c", "protocol.file.allow=always"
    repo.git(*local, "submodule", "add", "-q", module.folder, "vendor")
    repo.commit({"lib.py": "from vendor.core import table\n"})
    repo.commit({"README": ""})
    assert regress("lib.py:table", *AAAA).verdicts == {"pass"}
    repo.git("submodule", "deinit", "-q", "vendor")
    done = regress("lib.py:table", *AAAA)
    assert "Note that the submodule vendor is not checked out. Run `git submodule" in done.stderr
    repo.git("update-index", "--cacheinfo", f"160000,{module.commit({})},vendor")
    repo.commit({})
    done = regress("lib.py:table", "--build", "true")
    assert (done.returncode, "changes a submodule" in done.stderr) == (2, True), done


def test_a_hook_s_git_variables_are_ignored(repo, regress, tmp_path):
    other = Scratch(tmp_path / "other")
    other.commit({})
    repo.commit({"lib.py": LINEAR})
    repo.commit({"lib.py": WRONG})
    hook = {"GIT_DIR": str(other.folder / ".git"), "GIT_INDEX_FILE": "nowhere"}
    done = regress(
        "lib.py:table", *AAAA, "--build", "git cat-file -e HEAD:lib.py", env=os.environ | hook
    )
    assert (done.returncode, done.verdicts) == (1, {"wrong"}), done


def test_a_new_python_behind_the_same_path_is_noticed(repo, cli, tmp_path):
    repo.commit({"lib.py": MORE_COMPARISONS})
    python, said = tmp_path / "python", []
    for name in ("one", "one", "two"):
        (home := tmp_path / name / "bin").mkdir(parents=True, exist_ok=True)
        (home.parent / "pyvenv.cfg").write_text(f"home = {sys.base_prefix}/bin\n")
        if not (home / "python").exists():
            (home / "python").symlink_to(os.path.realpath(sys.executable))
        python.write_text(f'#!/bin/sh\nexec {shlex.quote(str(home / "python"))} "$@"\n')
        python.chmod(0o755)
        done = cli("history", PROBLEM, "lib.py:table", "--python", python, cwd=repo.folder)
        said.append("already stored" in done.stdout)
    assert said == [False, True, False]


@pytest.mark.parametrize(
    ("after", "verdict"),
    [(f"import util\n{WRONG}", "wrong"), ("import util\ntable = lambda pattern: [0]\n", "new")],
    ids=["renamed", "rewritten"],
)
def test_a_file_that_takes_another_s_place_is_not_lent(repo, regress, after, verdict):
    repo.commit({"old.py": f"import util\nutil.x\n{LINEAR}", "util.py": "x = 1"})
    repo.commit({"old.py": None, "new.py": after.replace("util", "util; util.x")})
    done = regress("new.py:table")
    assert (done.returncode, verdict in done.verdicts, "known" in done.verdicts) == (1, True, False)


def test_an_adapter_that_cannot_call_the_base_has_fixed_nothing(repo, regress):
    repo.commit({"lib.py": LINEAR.replace("table", "old")})
    repo.commit({"lib.py": LINEAR})
    (repo.folder / "adapter.py").write_text(ADAPTER)
    done = regress("adapter.py:solve")
    assert (done.returncode, "has no attribute 'table'" in done.stderr) == (2, True), done


def test_a_committed_adapter_whose_library_comes_from_elsewhere_does_not_pass(
    repo, regress, tmp_path
):
    repo.commit({"deep/lib.py": LINEAR, "adapter.py": ADAPTER})
    repo.commit({"deep/lib.py": WRONG})
    (tmp_path / "lib.py").write_text(LINEAR)
    done = regress("adapter.py:solve", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (done.verdicts, "comes from elsewhere" in done.stdout) == ({"unchanged"}, True)


def test_history_is_stored_for_the_folder_that_it_was_run_in(repo, cli):
    repo.commit({"x/lib.py": LINEAR, "y/lib.py": "def table(pattern): return []"})
    codes = [cli("history", PROBLEM, "lib:table", cwd=repo.folder / f).returncode for f in "xy"]
    assert codes == [0, 3]
