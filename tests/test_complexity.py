import json
import sys
from itertools import count
from math import inf, log2
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SUBJECTS, functions_in

from algorithms.registry import implementations, lookup
from asv_benchmarks.family import M_ALONE
from asv_benchmarks.workloads import Phase
from conformance.errors import UsageError
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Session
from conformance.targets.target import registered, resolve
from reports.measure.complexity.bounds import parse_bound
from reports.measure.complexity.curves import CostExaminer, Curve, FailedError, measure
from reports.measure.complexity.trend import Meter, trend
from reports.measure.complexity.verdict import (
    Aspect,
    Question,
    _claims,
    _conclusion,
    _judged,
    complexity,
)
from reports.measure.complexity.worst import worst_input
from reports.measure.families import chosen_families
from reports.render.cost_plot import draw_costs
from reports.render.figures import save_figure

SIZES = {"n": 1024, "m": 16, "occ": 3, "sigma": 4}
EXACT = problem_named("exact-match")


def judged(name, **question):
    name = name if name.islower() and "-" in name else f"{SUBJECTS}/costly_matchers.py:{name}"
    return list(complexity(EXACT, resolve(EXACT, name), Question(**question)))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 16384) for text in ("n * m", "nm", "O(m·n)", "N M", "Θ(nm)")),
        *((text, 10240) for text in ("O(n log n)", "nlogn", "n*log2(n)", "n lg n")),
        *((text, 102400) for text in ("n log^2 n", "n log(n)^2", "n log² n", "n (log n)**2")),
        ("n + m + occ", 1043),
        ("m log n + occ", 163),
        ("n / m", 64),
        ("m|Σ|", 64),
        ("(n - m + 1)m", 16144),
        ("nm/w", 16384),
        ("n sqrt m", 4096),
        ("min(n, m) 2^occ", 128),
    ],
)
def test_bounds_as_people_write_them(text, value):
    assert sum(parse_bound(text, SIZES).values(SIZES)) == value


@pytest.mark.parametrize(
    "text", ["", "n +", "(n", "n)", "x", "__import__('os')", "(" * 500, "n!", "n/0", "0"]
)
def test_a_malformed_bound_is_named(text):
    with pytest.raises(UsageError, match="cannot read the bound"):
        parse_bound(text, SIZES)


@given(st.lists(st.sampled_from([*"nm+-*/^(),09 ", "log", "min", "sqrt", "999"])).map("".join))
def test_any_bound_has_a_value_or_a_clear_error(text):
    try:
        bound = parse_bound(text, SIZES)
    except UsageError:
        return
    assert all(value >= 1 for value in bound.values(SIZES))


def test_every_registered_bound_can_be_read():
    for problem in all_problems():
        for entry in implementations(problem.name):
            assert {"time", "space"} <= _claims(problem, registered(entry), Question()).keys()


def test_a_reduction_gives_its_variables_their_meaning(cli):
    bound = parse_bound("n * (k + 1) + l log l", SIZES, {"k": 0, "l": "m", "d": 3})
    assert sum(bound.values(SIZES)) == 1024 + 16 * 4
    assert parse_bound("n + k", SIZES, {"k": 0}).values(SIZES) == [1024, 1]  # at least 1
    assert bound.text == "n * (k + 1) + l log l, with k = 0 and l = m"
    assert "O(n * m * (k + 1), with k = 0)" in cli("list", "first-match").stdout


@pytest.mark.parametrize(
    ("cost", "expected"),
    [
        (lambda n: 7 * n + 5000, "within"),
        (lambda n: 7 * n - 900, "within"),
        (lambda n: n + 400 * n**0.5, "within"),
        (lambda n: 9 * n + n * log2(n), "exceeds"),
        (lambda n: n**1.2, "exceeds"),
        (lambda n: n + n * n / 100_000, "rising"),
    ],
)
def test_trends_against_a_linear_bound(cost, expected):
    points = [{"size": 2**k, "cost": cost(2**k), "sizes": {"n": 2**k}} for k in range(9, 14)]
    assert trend(points, parse_bound("n", "n"), Meter.STEPS) == expected


@pytest.mark.parametrize(
    ("bound", "cost", "unfilled", "expected"),
    [
        ("n * l", lambda n: n * log2(n), "l", "within"),
        ("n * l", lambda n: n * log2(n), "", "exceeds"),
        ("n + l", lambda n: n * log2(n), "l", "exceeds"),
        ("n * l", lambda n: n**1.5, "l", "exceeds"),
    ],
)
def test_an_unfilled_variable_has_room_for_a_log_factor_alone(bound, cost, unfilled, expected):
    points = [
        {"size": n, "cost": cost(n), "sizes": {"n": n, "l": 16}, "unfilled": unfilled}
        for n in (512, 1024, 2048, 4096, 8192)
    ]
    assert trend(points, parse_bound(bound, "nl"), Meter.STEPS) == expected


def timed(costs, **marks):
    points = [{"size": 2**k, "cost": c, "sizes": {"n": 2**k}} for k, c in enumerate(costs, 9)]
    return trend([point | marks for point in points], parse_bound("n", "n"), Meter.TIME)


@pytest.mark.parametrize("delay", [1.3, 1.7, 2.5, 10])
@pytest.mark.parametrize("disturbed", range(5))
def test_one_disturbed_reading_does_not_make_quadratic_time_linear(disturbed, delay):
    assert timed([4**k * (delay if k == disturbed else 1) for k in range(5)]) != "within"


def test_one_step_out_of_a_cache_is_linear():
    assert timed([1, 2, 12, 24, 48]) == "within"
    assert timed([1, 2, 4, 24, 48]) == "rising"
    assert timed([1, 2, 4, 24, 48], read_again=True) == "within"


@pytest.mark.parametrize("name", functions_in("costly_matchers"))
def test_hidden_cost_is_found(name):
    [row] = judged(name, time="n + m", families=["all-a"])
    assert row["verdict"] == ("within" if name == "linear" else "exceeds"), row["reason"]
    assert row["family"] == "all-a"


@pytest.mark.parametrize(("name", "verdict"), [("log_factor", "exceeds"), ("linear", "within")])
def test_fixed_steps_hide_no_growth(name, verdict):
    [row] = judged(f"_{name}_after_a_large_table", time="n + m", families=["all-a"], effort=0.9)
    assert row["verdict"] == verdict, row["reason"]


class Scripted(Session):
    """Finds nothing, in a time that is a formula of n. That may give a `Status` instead."""

    def __init__(self, seconds):
        super().__init__(EXACT, resolve(EXACT, "str-find"))
        self.seconds = seconds

    def start(self):
        pass

    def ask(self, case, *_):
        self.history.append(case)
        if isinstance(seconds := self.seconds(len(case["text"])), Status):
            return Outcome(seconds, message="it gave up")
        return Outcome(Status.ANSWER, [], seconds=seconds, reading=seconds)


def measured(session, curve):
    examiner = CostExaminer(session, effort=1)
    return measure(examiner, curve, examiner.deadline(inf))


@pytest.mark.parametrize(
    ("fixed", "power", "expected"),
    [
        *((fixed, 1, "within") for fixed in (0.005, 0.03, 0.1)),
        *((fixed, 2, "exceeds") for fixed in (0.005, 0.03)),
        (0.1, 2, "rising"),  # only three sizes lie between its noise and the time limit
    ],
)
def test_fixed_time_hides_no_growth(fixed, power, expected):
    rng = Random(0)
    session = Scripted(lambda n: (fixed + 0.01 * (n / 2000) ** power) * rng.uniform(1, 1.15))
    [family] = chosen_families(EXACT, ["xxxxy"])
    curve = Curve(family, family.growths[0], Meter.TIME, Phase.WHOLE, parse_bound("n + m", SIZES))
    assert measured(session, curve)
    assert curve.trend == expected


@pytest.mark.parametrize("speed", [1.6, 1.9])
@pytest.mark.parametrize(("power", "expected"), [(1, "within"), (2, "exceeds")])
def test_a_processor_that_speeds_up_hides_no_growth(power, expected, speed):
    [family] = chosen_families(EXACT, ["xxxxy"])
    for quick_from in range(8, 30):
        calls = count()
        session = Scripted(
            lambda n, c=calls, q=quick_from: (n / 2**15) ** power / (speed if next(c) >= q else 1)
        )
        bound = parse_bound("n + m", SIZES)
        curve = Curve(family, family.growths[0], Meter.TIME, Phase.WHOLE, bound)
        assert measured(session, curve)
        assert curve.trend == expected, quick_from


def ended_by(status, power):
    """The row of a target that costs n^power, and has no answer from n = 4096 on."""
    session = Scripted(lambda n: status if n >= 4096 else 0.04 * (n / 2048) ** power)
    question, bound = Question(families=["xxxxy"], effort=0.9), parse_bound("n + m", SIZES)
    return _judged(CostExaminer(session, 0.9), Aspect.TIME, bound, question, seconds=inf)


@pytest.mark.parametrize(
    ("status", "power", "verdict", "cut_by"),
    [
        (Status.TIMEOUT, 1, "within", "timeout"),
        (Status.TOO_LARGE, 1, "within", "skipped"),
        (Status.MEMORY, 2, "exceeds", "crash"),
    ],
)
def test_a_curve_that_ends_early_is_named(status, power, verdict, cut_by):
    row = ended_by(status, power)
    assert row["verdict"] == verdict
    assert "time on xxxxy (m = n/4) ended at size 4,096: it gave up" in row["reason"]
    assert row["curves"][0]["cut"] == {"size": 4096, "verdict": cut_by, "reason": "it gave up"}


def test_running_out_of_memory_is_a_crash():
    [row] = judged("_out_of_memory", time="n + m", families=["all-a"], effort=0.5)
    assert row["verdict"] == "crash"
    assert row["reason"] == "it ran out of memory, on all-a at size 512"


def test_the_search_gives_the_judges_verdict():
    target = resolve(EXACT, f"{SUBJECTS}/costly_matchers.py:_out_of_memory")
    with pytest.raises(FailedError) as failure:
        worst_input(EXACT, target, 600, 6, 0, lambda: None)
    assert failure.value.verdict == "crash"


def test_shifts_that_never_take_effect():
    question = {"time": "n / m", "families": ["disjoint"], "effort": 0.9}
    assert judged("boyer-moore", **question)[0]["verdict"] == "within"
    assert judged("_shifts_never_take_effect", **question)[0]["verdict"] == "exceeds"


@pytest.mark.parametrize(
    ("problem", "owner", "name", "verdict"),
    [
        ("multi-match", "trie", "trie", "within"),
        ("multi-match", "trie", "brute-force", "exceeds"),
        ("exact-match", "trie", "trie", "within"),
        ("failure-links", "aho-corasick", "aho-corasick", "within"),
        ("failure-links", "aho-corasick", "trie", "exceeds"),
        ("failure-links", "trie", "trie", "within"),
    ],
)
def test_a_declared_bound_tells_its_algorithm_from_the_naive_one(problem, owner, name, verdict):
    spec, question = problem_named(problem), Question(lookup(problem, owner).time, effort=0.9)
    [row] = complexity(spec, resolve(spec, name), question)
    assert row["verdict"] == verdict, row["reason"]


def test_space_is_judged_apart_from_time():
    assert judged("_copies_the_text", space="m", families=["random-4"])[0]["verdict"] == "exceeds"
    assert judged("linear", space="m", families=["random-4"])[0]["verdict"] == "within"


def test_build_is_judged_apart_from_query():
    rows = judged("suffix-tree", build="log n", query="m + occ", families=["random-4"])
    assert [(row["aspect"], row["verdict"]) for row in rows] == [
        ("build", "exceeds"),
        ("query", "within"),
    ]


@pytest.mark.parametrize(
    ("name", "fits"),
    [("linear", "n + m"), ("without_galil", "n + m + m * occ"), ("_brute_force", "n * m")],
)
def test_a_class_is_fitted(name, fits):
    [row] = judged(name, families=["all-a", "xxxxy"])
    assert row["bound"] == fits


def test_a_bound_that_outgrows_floats_is_kept_and_drawn(tmp_path):
    rows = judged("linear", time="4^n", families=["all-a"], effort=0.1)
    assert rows[0]["verdict"] == "within"
    save_figure(draw_costs(rows), tmp_path / "plot.png")


@pytest.mark.parametrize(
    ("steps", "time", "meter", "named"),
    [
        (1, 1.3, "steps", "steepest count: steps"),
        (1, 0.9, "steps", "steepest: steps"),
        (1, 2, "time", "steepest: time"),
        (0, 1, "time", "steepest: time"),
    ],
)
def test_within_names_the_clock_only_for_work_that_counts_miss(steps, time, meter, named):
    [family] = chosen_families(EXACT, ["all-a"])
    curves = [
        Curve(family, family.growths[0], each, Phase.WHOLE, None, points)
        for each, power in [(Meter.STEPS, steps), (Meter.TIME, time)]
        for points in [[{"size": n, "cost": n**power, "sizes": SIZES} for n in (256, 512, 1024)]]
    ]
    row = _conclusion(curves, 0)
    assert (row["verdict"], row["meter"]) == ("within", meter)
    assert f"; the {named} on all-a" in row["reason"]


def test_exponential_cost_exceeds():
    [row] = judged("_exponential", time="n * m", families=["all-a"])
    assert (row["verdict"], row["meter"]) == ("exceeds", "steps")


def test_a_wrong_answer_has_no_cost():
    assert judged("_wrong", time="n")[0]["verdict"] == "wrong"


@pytest.mark.parametrize("name", ["brute-force", "horspool"])
def test_the_search_finds_the_worst_case(name):
    found = worst_input(EXACT, resolve(EXACT, name), 40, 6, 0, lambda: None)
    assert found["cost"] >= 0.9 * (40 - 6 + 1) * 6


def test_the_command(cli, tmp_path):
    quick = "--family", "all-a", "--effort", 0.3
    done = cli(
        "complexity", "exact-match", "brute-force", "--bound", "O(n + m)", *quick, "--json", "r"
    )
    assert done.returncode == 1
    [row] = json.loads((tmp_path / "r").read_text())["results"]
    assert (row["verdict"], row["family"], row["meter"]) == ("exceeds", "all-a", "steps")
    assert (tmp_path / "complexity.png").read_bytes().startswith(b"\x89PNG")
    assert cli("complexity", "exact-match", "kmp", "--bound", "n +").returncode == 2
    assert "no plot" in cli("complexity", "exact-match", "--search", "--plot", "p.png").stderr


def test_one_disturbed_reading_does_not_loosen_the_fitted_class():
    disturbed = iter([1.7])
    session = Scripted(lambda n: n * 1e-5 * (next(disturbed, 1) if n > 4000 else 1))
    row = _judged(
        CostExaminer(session, 1), Aspect.TIME, None, Question(families=["xxxxy"]), seconds=inf
    )
    assert (row["bound"], row["undecided"]) == ("n", [])


HOARDING_PROGRAM = """
import json, sys
input()
print('{"protocol": 1}', flush=True)
kept = []
for line in sys.stdin:
    request = json.loads(line)
    kept.append(b"x" * (%s))
    print(json.dumps({"id": request["id"], "answer": []}), flush=True)
"""


@pytest.mark.parametrize(
    ("size", "expected"),
    [("2**15 * 2**len(kept)", "within"), ("len(request['input']['pattern']) * 2**16", "exceeds")],
)
def test_memory_left_by_earlier_calls_is_not_growth(tmp_path, size, expected):
    (tmp_path / "hoard.py").write_text(HOARDING_PROGRAM % size)
    [family] = chosen_families(EXACT, ["xxxxy"])
    curve = Curve(family, M_ALONE, Meter.RESIDENT, Phase.WHOLE, parse_bound("n", SIZES))
    with Session(EXACT, resolve(EXACT, f"cmd:{sys.executable} {tmp_path}/hoard.py")) as session:
        assert measured(session, curve)
    assert curve.trend == expected
