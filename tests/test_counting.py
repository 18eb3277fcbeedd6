"""Instructions, counted by Valgrind, and the verdicts that rest on them."""

import json
import platform
import shutil
import subprocess
import sys
from math import log2
from pathlib import Path

import pytest
from courses import BOUND, PART, lay_out

from conformance.grading.assignment import read_assignment
from conformance.spec.problems import problem_named
from conformance.targets import callgrind
from conformance.targets.counting import CountingSession, UncountableError
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.resolving import Resolver
from conformance.targets.languages.language import Purpose
from conformance.targets.outcome import Status
from conformance.targets.target import resolve
from reports.measure.complexity.bounds import parse_bound
from reports.measure.complexity.instructions import is_native
from reports.measure.complexity.trend import Meter, trend
from reports.measure.complexity.verdict import Question, complexity
from reports.measure.marking.bound import bound_mark

EXACT = problem_named("exact-match")
EXAMPLES = Path(__file__).parents[1] / "examples"
needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler is installed")
needs_valgrind = pytest.mark.skipif(
    not callgrind.is_installed(), reason="Valgrind is not installed"
)
needs_vgdb = pytest.mark.skipif(not shutil.which("vgdb"), reason="vgdb is not installed")

KMP = """
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
static volatile long sink;
static void *spin(void *turns) { for (long i = 0; i < (long)turns; i++) sink++; return 0; }
int search(const char *text, const char *pattern, int *found) {
    int n = strlen(text), m = strlen(pattern), count = 0, *border = malloc((m + 1) * sizeof(int));
    border[0] = -1;
    for (int i = 0, k = -1; i < m; border[++i] = ++k)
        while (k >= 0 && pattern[k] != pattern[i]) k = border[k];
    for (int i = 0, k = 0; i <= n; i++, k++) {
        if (k == m) found[count++] = i - m, k = border[k];
        while (i < n && k >= 0 && pattern[k] != text[i]) k = border[k];
    }
    free(border);
    const char *extra = getenv("EXTRA") ?: "", *preloaded = getenv("LD_PRELOAD") ?: "";
    pthread_t thread;
    if (!strcmp(extra, "log")) for (int i = 0; i < n; i++) for (int j = n; j; j /= 2) sink++;
    if (!strcmp(extra, "thread") && !pthread_create(&thread, 0, spin, (void *)100000))
        pthread_join(thread, 0);
    if (!*extra || !strstr(preloaded, "vgpreload")) return count;
    if (!strcmp(extra, "abort")) abort();
#ifdef __x86_64__
    if (!strcmp(extra, "avx")) __asm__(".byte 0x62, 0xf1, 0x7d, 0x48, 0xef, 0xc0");
#endif
    return count - !strcmp(extra, "wrong");
}
"""
PROGRAM = """
#include <stdio.h>
#include <string.h>
char text[99999], pattern[99999];
int main(void) {
    if (scanf("%s %s", text, pattern) != 2) return 0;
    for (char *at = text; (at = strstr(at, pattern)); at++) printf("%d\\n", (int)(at - text));
}
"""


def case(n):
    return {"text": "AC" * (n // 2), "pattern": "CA"}


def fitted(name, **pins):
    return Resolver(None, Pins(**pins), Purpose.TIMING).one(EXACT, str(name))


@pytest.fixture(scope="module")
def kmp(tmp_path_factory):
    """One build, which does what the variable EXTRA says."""
    (file := tmp_path_factory.mktemp("kmp") / "kmp.c").write_text(KMP)
    return fitted(file, call="search(text, pattern, out)")


def counts(target, *sizes):
    with CountingSession(EXACT, target) as session:
        outcomes = [session.count(case(n), 2) for n in sizes]
    assert [each.answer for each in outcomes] == [list(range(1, n - 1, 2)) for n in sizes]
    return [each.reading for each in outcomes]


def compiled(source, program):
    subprocess.run(["cc", "-O2", "-w", "-o", program, source], check=True)
    return program


def script(file, text):
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o755)
    return resolve(EXACT, f"cmd:{file}")


@needs_cc
@needs_valgrind
def test_a_count_is_of_the_call_alone_with_its_threads_and_repeats(kmp, monkeypatch):
    small, large, again = counts(kmp, 1000, 8000, 1000)
    assert large == pytest.approx(8 * small, rel=0.05)
    assert [again, *counts(kmp, 1000)] == pytest.approx([small, small], rel=0.005)
    monkeypatch.setenv("EXTRA", "thread")
    assert counts(kmp, 1000)[0] > small + 200_000


@needs_cc
@needs_valgrind
def test_a_program_is_counted_without_its_loading(tmp_path):
    (source := tmp_path / "program.c").write_text(PROGRAM)
    for name in (source, f"cmd:{compiled(source, tmp_path / 'program')}"):
        small, large = counts(fitted(name, stdin="{text} {pattern}", answer="printed"), 1000, 4000)
        assert large == pytest.approx(4 * small, rel=0.1)


@needs_cc
@needs_vgdb
def test_the_work_behind_a_wrapper_is_counted(tmp_path):
    program = compiled(EXAMPLES / "matcher.c", tmp_path / "matcher")
    small, large = counts(resolve(EXACT, f"cmd:{program}"), 1000, 4000)
    assert large == pytest.approx(4 * small, rel=0.1)
    waiting = script(tmp_path / "wrapper", f"{program}; exit")
    assert counts(waiting, 4000) == [pytest.approx(large, rel=0.005)]


INDEX = """
import subprocess
class Index:
    def __init__(self, text):
        self.text, self.symbols = text, sorted(text)
    def locate(self, pattern):
        if pattern == "spawn":
            subprocess.run(["true"])
        return [] if self.text.find(pattern) < 0 else [self.text.find(pattern)]
"""


@needs_valgrind
def test_python_is_counted_inside_builtins_and_by_phase(tmp_path):
    (tmp_path / "index.py").write_text(INDEX)
    with CountingSession(EXACT, resolve(EXACT, f"{tmp_path}/index.py:Index")) as session:
        (build, query), (larger_build, larger_query) = (
            [session.count(case(n), 2, phase).reading for phase in ("build", "query")]
            for n in (500, 2000)
        )
        assert larger_build > 3 * build > 30 * query
        assert larger_query == pytest.approx(query, rel=0.05)
        with pytest.raises(UncountableError, match="other processes"):
            session.count({"text": "A", "pattern": "spawn"}, 2)


@needs_cc
@needs_valgrind
@pytest.mark.parametrize(
    ("extra", "why"), [("abort", "cannot run it"), ("wrong", "differently"), ("avx", "AVX-512")]
)
def test_what_fails_only_under_valgrind_is_not_the_targets_fault(kmp, monkeypatch, extra, why):
    if extra == "avx" and platform.machine() != "x86_64":
        pytest.skip("the instruction is of x86")
    monkeypatch.setenv("EXTRA", extra)
    with pytest.raises(UncountableError, match=why):
        counts(kmp, 100)


@needs_valgrind
def test_a_native_failure_is_the_outcome(tmp_path):
    (tmp_path / "bad.py").write_text("def search(text, pattern): raise KeyError")
    with CountingSession(EXACT, resolve(EXACT, f"{tmp_path}/bad.py:search")) as session:
        assert session.count(case(10), 2).status is Status.ERROR


@needs_vgdb
@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_a_jit_behind_a_wrapper_is_not_counted(tmp_path):
    with pytest.raises(UncountableError, match="JIT"):
        counts(script(tmp_path / "wrapper", f"node {EXAMPLES / 'matcher.js'}; exit"), 10)


@needs_cc
@needs_valgrind
def test_a_log_factor_exceeds_and_its_linear_twin_is_within(kmp, monkeypatch, tmp_path):
    [row] = complexity(EXACT, kmp, Question("n + m", families=["disjoint"], counting=True))
    assert {c["trend"] for c in row["curves"] if c["meter"] == "instructions"} == {"within"}
    assert row["uncounted"] is None
    monkeypatch.setenv("EXTRA", "log")
    text = PART + BOUND.replace("all-a", "disjoint")
    [part] = read_assignment(lay_out(tmp_path, {"a.toml": text}) / "a.toml").parts
    mark = bound_mark(EXACT, kmp, part)
    assert (mark.standing, mark.reason.split()[0]) == ("lost", "instructions")


QUADRATIC = """
import json, sys
input()
print('{"protocol": 1}', flush=True)
for request in map(json.loads, sys.stdin):
    sum(range(len(request["input"]["text"]) ** 2))
    print(json.dumps({"id": request["id"], "answer": []}), flush=True)
"""


def test_without_valgrind_the_clock_judges_and_says_so(tmp_path, monkeypatch, cli):
    (tmp_path / "slow.py").write_text(QUADRATIC)
    monkeypatch.setenv("PATH", str(tmp_path))
    flags = "--bound", "n + m", "--family", "disjoint", "--json", "r"
    done = cli("complexity", "exact-match", f"cmd:{sys.executable} slow.py", *flags)
    [row] = json.loads((tmp_path / "r").read_text())["results"]
    assert {curve["meter"] for curve in row["curves"]} == {"time"}
    assert row["uncounted"] == "Valgrind is not installed"
    assert row["uncounted"] in " ".join(done.stdout.split())


@pytest.mark.parametrize(("module", "expected"), [("heapq", False), ("psutil", True)])
def test_python_is_native_only_with_an_extension_of_its_own(tmp_path, module, expected):
    (tmp_path / "f.py").write_text(f"import {module}\ndef search(text, pattern): return []")
    target = resolve(EXACT, f"{tmp_path}/f.py:search", sys.executable)
    with CountingSession(EXACT, target) as session:
        assert is_native(session, []) is expected


@pytest.mark.parametrize(
    ("each", "printed", "expected"),
    [
        (lambda n: 400 + 12 * log2(n), False, "exceeds"),  # a tree of allocated nodes
        (lambda n: {512: 1213, 1024: 1251, 2048: 1305, 4096: 1346}.get(n, 1367), False, "rising"),
        (lambda n: 400 - 3000 / n**0.5, False, "within"),
        (lambda n: 400 + 60 * (n > 2000), False, "within"),  # a table that has grown
        (lambda n: 400 - 30_000 / n, False, "within"),  # Python's small numbers are free
        (lambda n: 100 + 45 * len("".join(map(str, range(n)))) / n, True, "within"),
        (lambda n: 100 + 45 * log2(n), True, "exceeds"),
    ],
)
def test_trends_of_instructions(each, printed, expected):
    def point(n):
        digits = {"numbers": n, "digits": len("".join(map(str, range(n))))}
        return {"size": n, "cost": n * each(n), "sizes": {"n": n}} | (digits if printed else {})

    points = [point(2**k) for k in range(9, 14)]
    assert trend(points, parse_bound("n", "n"), Meter.INSTRUCTIONS) == expected
