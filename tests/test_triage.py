"""Which targets a comparison spares the run. Times come from formulas, never from a clock."""

import csv
import json
from dataclasses import replace
from itertools import count
from math import inf
from random import Random

import pytest
from typer import Exit

from conformance.spec.problems import all_problems, problem_named
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Session
from conformance.targets.target import resolve
from reports.measure.comparison import ranking, triage, verify
from reports.measure.comparison.entrant import Entrant
from reports.measure.comparison.job import Budget, Job
from reports.measure.comparison.ladder import Ladder
from reports.render import ranking_tables as tables
from reports.render.ranking_plot import draw_comparison
from stringcheck.app import app

EXACT = problem_named("exact-match")
N = 2**18
TEXT = "".join(Random(0).choices("ACGT", k=N))
JOB = Job(EXACT, [{"text": TEXT, "pattern": "ACGTN"}])
SMALL = {"text": TEXT[:4096], "pattern": "ACG"}
TRIAGE = Budget(triage=True, rationed=True)


class Model:
    """An entrant whose seconds are a function of the job."""

    def __init__(self, cost, job):
        self.cost, self.job, self.used, self.estimate = cost, job, 0.0, None
        self.stopped, self.target, self.first_seconds = None, resolve(EXACT, "kmp"), inf

    def try_size_limit(self):
        pass

    def rehearse(self, job, limit):
        self.used += (seconds := min(self.cost(job), limit))
        return seconds

    def rule_out(self, estimate):
        self.estimate = estimate


def triaged(*costs, job=JOB, budget=TRIAGE):
    models = [Model(cost, job) for cost in costs]
    for model in triage.admitted(models, budget):
        if not model.estimate:
            model.first_seconds = min(model.cost(job), budget.seconds)
            model.used += model.first_seconds
    return models


def by_share(cost):
    return lambda job: cost((len(job.cases[0]["text"]) - 1) / N)


def rungs(job):
    ladder = Ladder(job)
    found = (ladder.rung(level, other) for level in range(len(ladder)) for other in (False, True))
    return list(filter(None, found))


@pytest.mark.parametrize(("whole", "power"), [(12, 1), (1000, 1), (100, 2), (10**8, 3)])
def test_a_slow_target_is_found_out_cheaply(whole, power):
    [model] = triaged(by_share(lambda x: whole * x**power))
    assert model.estimate.seconds == pytest.approx(whole, rel=0.2)
    assert model.estimate.symbols <= N / 8
    assert model.used < 1


@pytest.mark.parametrize(
    "cost",
    [
        lambda x: 4.9 * x,
        lambda x: 4.9 * x**2,
        lambda x: 4.0,
        lambda x: 0.3 + 4 * x,
        lambda x: 4 * x**0.5,
        *(lambda x, i=i: 2 * x + 0.5 * (x > 2**-i) for i in range(3, 13)),
    ],
)
def test_a_rival_that_finishes_well_within_the_timeout_runs_with_no_time_left(cost):
    *_, model = triaged(*[lambda job: 4.9] * 5, by_share(cost))
    assert model.estimate is None


@pytest.mark.parametrize("burst", [1, 2])
@pytest.mark.parametrize("first", range(9))
def test_slow_readings_condemn_no_target(first, burst):
    calls = count()
    noisy = by_share(lambda x: 3 * x * (2.5 if 0 <= next(calls) - first < burst else 1))
    *_, model = triaged(*[lambda job: 4.9] * 5, noisy)
    assert model.estimate is None


def test_those_that_may_just_finish_run_while_there_is_time():
    models = triaged(*(by_share(lambda x, whole=whole: whole * x) for whole in (9, 6, 8, 7)))
    assert [model.estimate is None for model in models] == [False, True, False, True]


@pytest.mark.parametrize(("rationed", "left_out"), [(True, [4.5, 4.4, 4.2]), (False, [])])
def test_those_far_behind_run_while_there_is_time_unless_runs_are_asked_for(rationed, left_out):
    wholes = (4.5, 3, 0.01, 4.4, 4, 3.5, 4.2)
    costs = (by_share(lambda x, whole=whole: whole * x) for whole in wholes)
    models = triaged(*costs, budget=replace(TRIAGE, rationed=rationed))
    estimates = [model.estimate.seconds for model in models if model.estimate]
    assert estimates == pytest.approx(left_out, rel=0.02)


@pytest.mark.parametrize("whole", [30, 110, 440])
def test_growth_is_found_behind_a_fixed_cost(whole):
    [model] = triaged(by_share(lambda x: 0.2 + whole * x))
    assert model.estimate.seconds == pytest.approx(whole, rel=0.25)


def test_one_that_slows_down_late_is_found_out_before_its_run():
    [model] = triaged(by_share(lambda x: 6 * x * max(1, 64 * x) ** 0.5))
    assert model.estimate.seconds > 10


@pytest.mark.parametrize("place", [0, N // 50, N // 10])
def test_an_early_exit_does_not_mislead(place):
    def scan(job):
        [case] = job.cases
        return (case["text"] + case["pattern"]).find(case["pattern"]) * 40 / N

    case = {"text": TEXT, "pattern": TEXT[place : place + 300]}
    job = Job(problem_named("first-match"), [case])
    scanner, index = triaged(scan, lambda job: 40 * len(job.cases[0]["text"]) / N, job=job)
    assert scanner.estimate is None
    assert index.estimate


@pytest.mark.parametrize("place", [0, N // 2])
def test_a_costly_stretch_does_not_mislead(place):
    job = Job(EXACT, [{"text": TEXT[:place] + "N" * 9000 + TEXT[place:], "pattern": "NNA"}])
    [model] = triaged(lambda job: job.size / N + job.cases[0]["text"].count("N") / 3000, job=job)
    assert model.estimate is None


def test_the_parts_of_similar_sequences_are_similar():
    a, b = TEXT[:40_000], TEXT[4000:40_000] + TEXT[:4000]
    for rung in rungs(Job(problem_named("edit-distance"), [{"a": a, "b": b}])):
        [case] = rung.job.cases
        assert case["a"][len(case["a"]) // 4 : -2] in case["b"]


def test_a_short_record_does_not_keep_a_long_one_from_being_cut():
    job = Job(EXACT, [{"text": TEXT[:300], "pattern": "ACGTN"}, *JOB.cases])
    [model] = triaged(lambda job: job.size / 1000, job=job)
    assert model.estimate.seconds == pytest.approx(job.size / 1000, rel=0.25)


def test_many_short_cases_are_thinned():
    cases = [{"text": TEXT[i : i + 100], "pattern": "ACG"} for i in range(4096)]
    [model] = triaged(lambda job: len(job.cases) / 128, job=Job(EXACT, cases))
    assert model.estimate.seconds == pytest.approx(32)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_smaller_case_is_valid(problem):
    rng = Random(1)
    grown = [problem.map_words(problem.draw(rng), lambda w: w[:-1] * 99 + w) for _ in range(8)]
    for case in (case for case in grown if not problem.objection(case)):
        for rung in rungs(Job(problem, [case])):
            assert not problem.objection(rung.job.cases[0])
            assert rung.job.size < problem.size(case)


def test_what_cannot_be_cut_gets_no_estimate():
    assert rungs(Job(problem_named("bwt"), [{"text": TEXT[:999] + "$"}]))
    whole = replace(EXACT, objection=lambda case: "too short" * (len(case["text"]) < N) or None)
    cutoff = {"a": TEXT, "b": TEXT[::-1], "cutoff": 0}
    for job in (Job(whole, JOB.cases), Job(problem_named("edit-distance"), [cutoff])):
        [model] = triaged(lambda job: job.size / 1000, job=job)
        assert model.estimate is None


def test_a_call_that_loads_is_no_reading(monkeypatch):
    entrant = Entrant(JOB, resolve(EXACT, "kmp"), TRIAGE)
    loading, settled = (
        Outcome(Status.ANSWER, seconds=seconds, reading=cpu) for seconds, cpu in ((0, 9), (2, 2))
    )
    replies = [settled, settled, loading, settled]
    monkeypatch.setattr(Session, "ask", lambda *_, **__: replies.pop(0))
    assert (entrant.rehearse(JOB, 3), entrant.used, replies) == (2, 2, [])


@pytest.mark.parametrize(("status", "reading"), [(Status.TIMEOUT, 3), (Status.ERROR, None)])
def test_a_smaller_job_that_is_cut_off_took_at_least_the_limit(monkeypatch, status, reading):
    replies = [Outcome(Status.ANSWER), Outcome(Status.ANSWER), Outcome(status)]
    monkeypatch.setattr(Session, "ask", lambda *_, **__: replies.pop(0))
    assert Entrant(JOB, resolve(EXACT, "kmp"), TRIAGE).rehearse(JOB, 3) == reading


def test_a_run_is_not_given_the_time_for_carrying_a_large_job(monkeypatch, tmp_path):
    """The target's answer is the time that it has left."""
    file = tmp_path / "clock.py"
    file.write_text(
        "from signal import ITIMER_PROF, getitimer\n"
        "def search(text, pattern): return [int(getitimer(ITIMER_PROF)[0])]"
    )
    monkeypatch.setattr(Job, "overhead", 500)
    entrant = Entrant(Job(EXACT, [SMALL]), resolve(EXACT, f"{file}:search"), TRIAGE)
    try:
        entrant.warm_up()
    finally:
        entrant.close()
    [[[left]]] = entrant.answers
    assert 0 < left < 12


def compared(monkeypatch, wholes, budget=TRIAGE, problem=EXACT):
    """Real runs on a small job, with the seconds that each target is said to take."""
    size, run = problem.size(SMALL), Entrant._run

    def said_run(self, **options):
        reading = run(self, **options)
        return reading and reading | dict.fromkeys(("seconds", "cpu"), wholes[self.target.name])

    monkeypatch.setattr(Entrant, "_run", said_run)
    monkeypatch.setattr(
        Entrant, "rehearse", lambda self, job, _: wholes[self.target.name] * job.size / size
    )
    rows = ranking.compare(problem, [resolve(problem, name) for name in wholes], SMALL, budget)
    return {row["target"]: row for row in rows}


def test_an_estimate_is_shown_and_is_no_measurement(monkeypatch):
    rows = compared(monkeypatch, {"sellers": 64, "kmp": 0.1, "suffix-trie": 64})
    assert [row["verdict"] for row in rows.values()] == ["pass", "timeout", "skipped"]
    slow, rows = rows["sellers"], json.loads(json.dumps(list(rows.values())))
    assert [slow[key] for key in ("rank", "ratio", "seconds", "runs")] == [None, None, None, 0]
    assert slow["estimated_seconds"] == pytest.approx(64, rel=0.25)
    note = f"too slow: estimated at {slow['estimated_seconds']:.0f} s from "
    assert slow["note"] == f"{note}{slow['estimated_from_symbols']} symbols"
    stored = list(csv.DictReader(tables.as_csv(rows).splitlines()))
    assert [bool(row["estimated_seconds"]) for row in stored] == [False, True, False]
    assert "| sellers | textbook | too slow |" in tables.as_markdown(rows)
    assert slow["note"] in [text.get_text() for text in draw_comparison(rows).axes[0].texts]
    earlier = [{k: v for k, v in row.items() if "estimated" not in k} for row in rows]
    assert "| sellers | textbook | timeout |" in tables.as_markdown(earlier)


@pytest.mark.parametrize(("rationed", "runs"), [(True, [4, 4, 2, 1]), (False, [4, 4, 4, 4])])
def test_targets_far_behind_get_fewer_runs_unless_asked(monkeypatch, rationed, runs):
    wholes = {"str-find": 0.03, "re": 0.08, "kmp": 0.1, "z": 2}
    rows = compared(monkeypatch, wholes, Budget(runs=4, triage=True, rationed=rationed))
    assert [(row["verdict"], row["runs"]) for row in rows.values()] == [("pass", n) for n in runs]


def test_one_left_out_for_want_of_time_still_verifies(monkeypatch):
    monkeypatch.setattr(triage, "_FOR_FIRST_RUNS", 0)
    monkeypatch.setattr(verify, "trusted_targets", lambda job: [resolve(EXACT, "z")])
    monkeypatch.setattr(verify, "_ORACLE_SECONDS", -1)
    rows = compared(monkeypatch, {"kmp": 0.1, "z": 7})
    assert (rows["kmp"]["verified_by"], rows["z"]["verdict"]) == ("agrees with z", "skipped")
    note, rows = rows["z"]["note"], list(rows.values())
    assert note.startswith("no time left: estimated at ")
    assert "too slow" not in tables.as_markdown(rows)
    assert note in [text.get_text() for text in draw_comparison(rows).axes[0].texts]


@pytest.mark.parametrize(("rationed", "asked"), [(True, 1), (False, 2)])
def test_a_short_first_run_is_not_timed_if_runs_are_asked_for(monkeypatch, rationed, asked):
    names, run = [], Entrant._run
    monkeypatch.setattr(
        Entrant, "_run", lambda self, **how: names.append(self.target.name) or run(self, **how)
    )
    compared(monkeypatch, {"kmp": 0.01, "z": 1}, Budget(runs=1, triage=True, rationed=rationed))
    assert names.count("z") == asked


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], (7, True, True)),
        (["--runs", "3"], (3, True, False)),
        (["kmp"], (7, False, False)),
    ],
)
def test_only_unnamed_targets_are_triaged(monkeypatch, arguments, expected):
    def spy(problem, targets, cases, budget, *_):
        budgets.append((budget.runs, budget.triage, budget.rationed))
        raise Exit

    budgets = []
    monkeypatch.setattr(ranking, "compare", spy)
    app(["compare", "exact-match", *arguments, "--family", "all-a"], standalone_mode=False)
    assert budgets == [expected]


def test_a_real_worker_is_rehearsed():
    """Its time is not judged. A rung that it refuses leaves it in the race."""
    entrant = Entrant(JOB, resolve(EXACT, "suffix-trie"), TRIAGE)
    try:
        assert entrant.rehearse(Job(EXACT, [{"text": TEXT[:200], "pattern": "ACG"}]), 60) > 0
        assert entrant.rehearse(Job(EXACT, [SMALL]), 60) is None
        assert (entrant.stopped, entrant.answers, entrant.readings) == (None, [], [])
    finally:
        entrant.close()
