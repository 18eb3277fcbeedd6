"""Python as people write it: its top level, its buffers, and what a fit must leave alone."""

import pytest
from fitting import results, saved

from conformance.output.describe import describe

NAIVE = """
def search(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]
"""
MISSES_THE_FIRST = NAIVE.replace("range(", "range(1, ")

RIGHT = {
    "a list that it fills": (
        "exact-match",
        "def search(text, pattern, out):\n"
        "    out.extend(i for i in range(len(text)) if text.startswith(pattern, i))",
    ),
    "a function with a buffer's name": (
        "failure-function",
        "def table(p):\n"
        "    return [max(k for k in range(i + 1) if p[:i + 1].endswith(p[:k]))\n"
        "            for i in range(len(p))]",
    ),
    "a memo that is passed": (
        "edit-distance",
        "def distance(a, b, memo):\n"
        "    assert type(memo) is dict\n"
        "    row = list(range(len(b) + 1))\n"
        "    for i, x in enumerate(a, 1):\n"
        "        above, row = row, [i]\n"
        "        for j, y in enumerate(b):\n"
        "            row.append(min(row[j] + 1, above[j + 1] + 1, above[j] + (x != y)))\n"
        "    return row[-1]",
    ),
    "a slow step that sets a global": (
        "exact-match",
        "import time\nFIRST = 1\n"
        "def precompute():\n"
        "    global FIRST\n"
        "    end = time.process_time() + 0.2\n"
        "    while time.process_time() < end: pass\n"
        "    FIRST = 0\n" + NAIVE.replace("range(", "range(FIRST, ") + "precompute()",
    ),
    "a top level that sleeps": ("exact-match", "import time\ntime.sleep(100)\n" + NAIVE),
    "a data file whose name holds res": (
        "exact-match",
        NAIVE.replace("range(", "range(int(open('scores.txt').read()), "),
    ),
}


@pytest.mark.parametrize("habit", RIGHT)
def test_right_code_passes(habit, tmp_path):
    problem, source = RIGHT[habit]
    (tmp_path / "scores.txt").write_text("0")
    [result] = results(problem, saved(tmp_path, "mine.py", source))
    assert result.areas.get("core") == "pass", describe(result)


def test_a_cell_with_await_or_a_shell_line_still_defines_its_function(tmp_path):
    later = "! echo hi\nawait something()\n" + MISSES_THE_FIRST
    [result] = results("exact-match", saved(tmp_path, "hw.ipynb", f"{NAIVE}# %%\n{later}"))
    assert result.areas["core"] == "wrong"


def test_a_solution_that_always_raises_is_checked_beside_one_that_fits(tmp_path):
    broken = "def kmp_search(txt, pat):\n    return [txt[len(txt)]]"
    found = results("exact-match", saved(tmp_path, "hw.py", NAIVE + broken))
    assert [each.areas["core"] for each in found] == ["pass", "error"]


def test_each_run_of_a_script_starts_clean(tmp_path):
    (tmp_path / "helper.py").write_text("hits = []")
    script = (
        "import sys, helper\n"
        "text, pattern = input(), input()\n"
        "helper.hits += [i for i in range(len(text)) if text.startswith(pattern, i)]\n"
        "print(*helper.hits, *[0] * hasattr(sys, 'seen'))\n"
        "if len(text) % 5 == 0: sys.seen = True"
    )
    [result] = results("exact-match", saved(tmp_path, "script.py", script))
    assert result.areas["core"] == "pass", describe(result)


def test_the_main_block_of_a_named_function_never_runs(tmp_path):
    main = f"if __name__ == '__main__':\n    import os\n    os.mkdir({str(tmp_path / 'ran')!r})"
    [result] = results("exact-match", saved(tmp_path, "m.py", MISSES_THE_FIRST + main) + ":search")
    assert result.verdict == "wrong"
    assert not (tmp_path / "ran").exists()


def test_a_written_answer_is_sought_in_the_scratch_copy_alone(cli, tmp_path):
    (kept := tmp_path / "kept.txt").write_text("mine")
    script = NAIVE + f"print(*search(input(), input()), file=open({str(kept)!r}, 'w'))"
    target = saved(tmp_path, "script.py", script)
    flags = ["--answer", f"written={kept}", "--input", '{"text": "abab", "pattern": "ab"}']
    assert cli("check", "exact-match", target + ":main", *flags).returncode == 0
    assert kept.read_text() == "mine"


def test_a_syntax_error_is_not_python_2_for_the_sake_of_a_comment(tmp_path):
    source = "# print the `starts`\n" + NAIVE.replace("):", ")", 1)
    [result] = results("exact-match", saved(tmp_path, "s.py", source))
    assert "syntax error" in result.notes[0]


def test_a_module_whose_name_ends_like_a_file_is_still_a_module(tmp_path, monkeypatch):
    saved(tmp_path / "algos", "__init__.py", "")
    saved(tmp_path / "algos", "c.py", NAIVE)
    monkeypatch.chdir(tmp_path)
    assert results("exact-match", "algos.c:search")[0].areas["core"] == "pass"


def test_a_score_that_is_not_finite_fits_nothing(tmp_path):
    source = "def global_align(a, b):\n    return float('-inf')"
    [result] = results("global-alignment", saved(tmp_path, "align.py", source))
    assert "found no way" in result.notes[0]


DISTANCE = """
def edit_distance(a, b):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b):
            row.append(min(row[j] + 1, above[j + 1] + 1, above[j] + (x != y)))
    return row[-1]
"""


def test_another_problems_solution_does_not_pass_for_a_broken_one(tmp_path):
    target = saved(tmp_path, "hw.py", DISTANCE + "def global_align(a, b):\n    return {}[a]")
    assert [each.checked for each in results("global-alignment", target)] == [False]
    [distance] = results("", target)
    assert "global_align" in distance.fit["notes"][0]


def test_a_helper_that_solves_a_problem_of_its_own_is_named(tmp_path):
    source = RIGHT["a function with a buffer's name"][1].replace("table", "compute_lps")
    source += NAIVE.replace("    return", "    compute_lps(pattern[:3])\n    return")
    [result] = results("", saved(tmp_path, "kmp.py", source))
    assert result.fit["notes"] == ["taken for a helper, and not checked by itself: compute_lps"]


def test_a_constant_among_a_scripts_globals_is_no_answer(tmp_path):
    script = "s = 'kitten'\nt = 'sitting'\ncost = len('x')\nprint(s, t)"
    [result] = results("edit-distance", saved(tmp_path, "edit_distance.py", script))
    assert not result.checked, describe(result)


def test_the_only_function_is_judged_on_the_problem_that_the_user_names(tmp_path):
    source = "def solve(s):\n    return [s[len(s)]]"
    [result] = results("failure-function", saved(tmp_path, "mine.py", source))
    assert result.areas["core"] == "error"


def test_a_solution_is_checked_whatever_other_problem_its_name_suggests(tmp_path):
    source = NAIVE + MISSES_THE_FIRST.replace("search", "by_trie")
    found = results("exact-match", saved(tmp_path, "hw.py", source))
    assert [each.areas["core"] for each in found] == ["pass", "wrong"]
