"""The report's parts, each on its own: resuming, commits, jobs, the summary and the plots."""

import pickle
from contextlib import nullcontext
from functools import partial
from math import isnan
from pathlib import Path

import pytest
from pandas import DataFrame
from repositories import LINEAR, MORE_COMPARISONS, PROBLEM, Scratch, registry

from conformance.spec.problems import all_problems, problem_named
from conformance.targets.target import resolve_all
from reports.measure.complexity.trend import Meter
from reports.measure.history.store import load_history
from reports.measure.report import gather, recent, tasks
from reports.measure.report.jobs import jobs_of
from reports.measure.report.recent import Recent, measure_recent
from reports.measure.report.tasks import Task, run_all
from reports.measure.studies import matching
from reports.render.history_plot import levels
from reports.render.matching_plots import winners
from reports.render.overlay_plot import draw_overlay, overlays
from reports.render.ranking_plot import draw_comparison
from reports.render.summary import standings, summarise


def test_a_stopped_run_goes_on_and_a_finished_one_does_not(monkeypatch):
    ran, said, stops = [], [], {"c"}

    def work(name):
        if name in stops:
            raise KeyboardInterrupt
        ran.append(name)
        return {"rows": [{"name": name}]}

    def run():
        ran.clear()
        planned = [Task(partial(work, n), None if n == "b" else [n], True) for n in "abcd"]
        parts = run_all(planned, lambda *_: nullcontext(lambda: None), said.append)
        assert [row["name"] for row in parts["rows"]] == list("abcd")
        return "".join(ran)

    def stop():
        stops.add("c")
        with pytest.raises(KeyboardInterrupt):
            run()
        stops.clear()

    stop()
    assert (run(), said) == ("bcd", ["resuming: 1 of 4 tasks were done by an earlier run"])
    assert run() == "abcd"
    stop()
    monkeypatch.setattr(tasks, "_source_digest", lambda: "edited")
    assert run() == "abcd"


@pytest.mark.parametrize("full", [False, True])
def test_every_task_can_be_sent_to_a_process_and_told_from_the_others(full):
    run, chosen = gather.Run(full, 0, {}), [(p, resolve_all(p, [])) for p in all_problems()]
    kinds = run.checks, run.costs, run.rankings, run.studies
    planned = pickle.loads(pickle.dumps([task for kind in kinds for task in kind(chosen)]))
    assert len({repr(task.facts) for task in planned if task.facts}) == len(planned)


def test_jobs_are_valid_and_grow_to_a_size_that_matters():
    for problem in all_problems():
        sizes = [problem.size(problem.validate(job.make())) for job in jobs_of(problem.name)]
        assert sizes == sorted(set(sizes))
        assert all(size >= (900 if "sequences" in problem.inputs else 1900) for size in sizes[-1:])


def test_a_clones_commits_are_measured_the_latest_change_first(tmp_path, monkeypatch):
    repository = Scratch(tmp_path / "clone")
    repository.add_frame()
    monkeypatch.chdir(repository.folder)
    repository.commit(registry(early=LINEAR, late=LINEAR, still=LINEAR))
    repository.commit(registry(early=LINEAR + "x = 1", late=LINEAR, still=LINEAR))
    guilty = repository.commit(
        registry(early=LINEAR + "x = 1", late=MORE_COMPARISONS, still=LINEAR)
    )
    monkeypatch.setattr(recent, "_QUICK_COMPARISONS", 1)

    [note] = measure_recent(Recent(3, {PROBLEM}))
    assert note.startswith(f"may have changed, and not measured: early ({PROBLEM});")
    history = load_history()
    assert {(step["commit"], step["target"]) for step in history["steps"]} == {(guilty, "late")}
    [shown] = levels(history["rows"])
    still, late = (list(shown.costs[name].values()) for name in ("still", "late"))
    assert still == [late[0]] * 3
    assert late[0] == late[1] < late[2]


def test_outside_a_repository_nothing_is_measured_or_said():
    assert measure_recent(Recent(3, {PROBLEM})) == []
    assert list(Path().iterdir()) == []


def test_a_broken_commit_leaves_a_gap():
    who = {"target": "kmp", "origin": "textbook", "commit": "c", "steps": 5}
    states = [("pass", "pass"), ("pass", "wrong"), ("pass", "pass")]
    rows = [
        who | {"order": i, "family": family, "status": status}
        for i, pair in enumerate(states)
        for family, status in zip("xy", pair)
    ]
    [shown] = levels(rows)
    assert [isnan(cost) or cost for cost in shown.costs["kmp"].values()] == [10, True, 10]


def checked(problem, target, verdict="pass"):
    return {"problem": problem, "target": target, "verdict": verdict, "grade": None}


@pytest.mark.parametrize(
    ("general", "is_listed", "standing"),
    [
        ("known", True, "suspect"),
        ("wrong", False, "suspect"),
        (None, True, "suspect"),
        ("pass", True, "pass"),
        (None, False, "pass"),
    ],
)
def test_a_fault_in_a_general_problem_taints_a_pass(general, is_listed, standing):
    results = [checked("edit-distance", "parasail-scan")]
    results += [checked("global-alignment", "parasail-scan", general)] * bool(general)
    known = [{"problem": "global-alignment", "target": "parasail-scan"}] * is_listed
    assert standings({"results": results, "known": known})[0]["standing"] == standing


def test_a_report_of_one_problem_knows_the_general_defects():
    problem = problem_named("edit-distance")
    known = gather._known([(problem, resolve_all(problem, ["parasail-scan"]))])
    assert {entry["problem"] for entry in known} == {"global-alignment"}


def job(title, peak=0, **times):
    same = {"problem": "edit-distance", "job": title, "origin": "library", "verdict": "pass"}
    same |= {"threads": 1, "query_seconds": None, "peak_bytes": peak}
    rows = [
        same
        | {"target": name, "rank": i}
        | dict.fromkeys(("seconds", "min_seconds", "max_seconds"), t)
        for i, (name, t) in enumerate(times.items(), 1)
    ]
    return {"problem": "edit-distance", "title": title, "rows": rows}


def test_each_job_has_its_own_winner_among_those_that_conform():
    results = [checked("edit-distance", name) for name in ("fast", "edlib")]
    data = {
        "results": [*results, checked("edit-distance", "pywfa", "known")],
        "rankings": [job("small", pywfa=1, edlib=2, fast=2.1), job("large", fast=1, edlib=3)],
        "history": {"commits": [], "steps": []},
    }
    small, large = summarise(data | {"known": [], "costs": []}).fastest["edit-distance"]
    assert (small.target, large.target) == ("edlib", "fast")
    assert small.remarks == ["level with fast", "pywfa is faster, but has known defects"]
    assert large.remarks == ["edlib takes 3.0× as long"]


@pytest.mark.parametrize(("peak", "panels"), [(None, 1), (2**19 - 1, 1), (2**19, 2)])
def test_memory_is_drawn_only_above_its_noise(peak, panels):
    assert len(draw_comparison(job("", peak, fast=1, edlib=2)["rows"]).axes) == panels


def test_an_overlay_has_every_target_under_its_own_bound():
    def cost(target, bound, power, sizes):
        points = [{"size": n, "cost": 3 * n**power, "bound": n**power} for n in sizes]
        curve = {
            "family": "f",
            "growth": "n",
            "meter": "steps",
            "trend": "within",
            "points": points,
        }
        return {"target": target, "bound": bound, "aspect": "time", "curves": [curve]}

    costs = [
        cost("a", "n", 1, (64, 128)),
        cost("b", "n^2", 2, (4, 8)),
        cost("c", "n + m", 1, (4, 8)),
    ]
    [overlay] = overlays(costs, Meter.STEPS)
    lines = {
        line.get_label(): dict(line.get_xydata()) for line in draw_overlay(overlay).axes[0].lines
    }
    for name, bound in ("a", "n"), ("b", "n²"), ("c", "n + m"):
        ceiling, measured = lines[f"c × ({bound})"], lines[f"{name}  O({bound})"]
        assert all(value < ceiling[size] < 2 * value for size, value in measured.items())


def test_an_overlay_shows_a_cost_that_outgrows_its_bound_above_it():
    points = [{"size": n, "cost": n * n, "bound": n} for n in (8, 16, 32)]
    curve = {"family": "f", "growth": "n", "meter": "steps", "trend": "exceeds", "points": points}
    row = {"target": "z", "bound": "n", "aspect": "time", "curves": [curve]}
    [overlay] = overlays([row], Meter.STEPS)
    lines = draw_overlay(overlay).axes[0].lines
    ends = {line.get_label(): line.get_ydata()[-1] for line in lines}
    assert ends == {"z  O(n): exceeds": 32 * 32, "c × (n), for z": 8 * 32}


def test_the_classic_pictures_show_the_theory():
    on_xxxxy, on_all_a = (
        {row["target"]: row for row in study.measure(False) if row["n"] == 64}
        for study in matching.CLASSIC_PICTURES
    )
    made = [
        {name: row["comparisons"] for name, row in each.items()} for each in (on_xxxxy, on_all_a)
    ]
    assert made[0] == {"brute-force": 49 * 16, "boyer-moore": 49, "kmp": 2 * 64 - 15}
    assert made[1] == {"brute-force": 49 * 16, "boyer-moore": 49 * 16, "kmp": 64}
    assert [row["bound"] for row in on_all_a.values()] == [49 * 16, 49 * 16, 2 * 64]


def test_skipping_wins_the_map_where_patterns_are_long(monkeypatch):
    monkeypatch.setattr(matching, "_SIGMAS", (26,))
    monkeypatch.setattr(matching, "_LENGTHS", (16,))
    best = winners(DataFrame(matching.WINNER_MAPS[0].measure(False)))[26, 16]
    assert best["target"] == "horspool"  # Boyer-Moore is level with it, and less simple
    assert 1 / 16 < best["cost"] < 1 / 8


def test_a_broken_matcher_costs_its_study_and_not_the_report(monkeypatch):
    monkeypatch.setattr("algorithms.exact.kmp.KMP.search", lambda self, text: iter([0]))
    [study] = gather.Run(False, 0, {})._studied("fewest-comparisons")["studies"]
    assert (study["rows"], study["error"]) == ([], "kmp gave a wrong answer")
