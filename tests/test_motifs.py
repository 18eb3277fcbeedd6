from collections import Counter
from functools import partial
from itertools import combinations
from math import log

import numpy as np
import pytest
from support import QUICK, caught, checked, functions_in

from algorithms.guards import SizeLimitError
from algorithms.motifs import consensus, gibbs, median, multiprofiler
from algorithms.motifs.projections import fullest_buckets
from algorithms.motifs.sites import Sites
from algorithms.motifs.words import score, total_distance, windows
from algorithms.registry import implementations, lookup
from asv_benchmarks.families.motifs import planted
from conformance.output.describe import describe
from reports.measure.studies.motifs import STUDIES, recovery
from reports.render.study_plots import draw_study

PROBLEMS = {"median": "median-string", "starts": "motif-search", "planted": "planted-motif"}
ENTRIES = [entry for problem in PROBLEMS.values() for entry in implementations(problem)]


def subjects(module):
    for name in functions_in(module):
        problem = PROBLEMS[name.split("_")[0]]
        yield pytest.param(problem, f"{module}:{name}", marks=pytest.mark.xdist_group(problem))


@pytest.mark.parametrize(("problem", "target"), [*subjects("wrong_motifs")])
def test_wrong_finders_are_caught(problem, target):
    assert caught(problem, target, effort=QUICK).verdict == "wrong"


@pytest.mark.parametrize(("problem", "target"), [*subjects("unusual_motifs")])
def test_slow_finders_with_other_ties_pass(problem, target):
    result = checked(problem, target, effort=QUICK)
    assert result.verdict == "pass", describe(result)


@pytest.mark.parametrize("find", [median.exhaustive, median.branch_and_bound])
def test_published_median_string(find, data):
    length, *sequences = (data / "published-answers/BA2B.in").read_text().split()
    published = (data / "published-answers/BA2B.out").read_text().strip()
    rows = windows(sequences, int(length))
    assert total_distance(find(sequences, int(length)), rows) == total_distance(published, rows)


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: f"{entry.problem}-{entry.name}")
def test_input_too_large_or_not_dna_is_refused(entry):
    more = {"d": 4} if entry.problem == "planted-motif" else {}
    assert entry.limit
    with pytest.raises(SizeLimitError):
        entry.load()(sequences=["ACGT" * 2000] * 20, length=15, **more)
    with pytest.raises(ValueError, match="ACGT; found 'N'"):
        entry.load()(sequences=["ACNT"], length=2, **more)


@pytest.mark.parametrize("entry", [e for e in ENTRIES if e.heuristic], ids=lambda e: e.name)
def test_a_seed_fixes_the_answer(entry):
    _, sequences = planted(5, 30, 8, 3)
    assert entry.load()(sequences, 8, seed=7) == entry.load()(sequences, 8, seed=7)


def information(sites, background):
    shares = [(c.count(base) / len(c), base) for c in zip(*sites) for base in set(c)]
    return sum(share * log(share / background["ACGT".index(base)]) for share, base in shares)


@pytest.mark.parametrize("seed", range(10))
def test_consensus_adds_the_window_of_most_information(seed):
    _, sequences = planted(5, 20, 6, 2, seed)
    rows, sites = windows(sequences, 6), Sites(sequences, 6)
    choices = consensus.grown(sites, np.arange(len(rows[0]))) - sites.firsts
    grown = [[row[start] for row, start in zip(rows, starts)] for starts in choices]
    for chosen in grown:
        for i, row in enumerate(rows[1:], start=1):
            most = max(information([*chosen[:i], window], sites.background) for window in row)
            assert information(chosen[: i + 1], sites.background) == pytest.approx(most, abs=1e-4)
    assert consensus.consensus(sequences, 6) == list(choices[np.argmax([*map(score, grown)])])


def test_gibbs_draws_in_proportion_to_the_odds():
    rng = np.random.default_rng(0)
    drawn = [gibbs.draw(np.log([1, 3, 6]), rng) for _ in range(4000)]
    assert np.bincount(drawn) / 4000 == pytest.approx([0.1, 0.3, 0.6], abs=0.03)


@pytest.mark.parametrize("seed", range(5))
def test_the_wordlets_are_those_in_the_neighbours_from_most_sequences(seed):
    _, sequences = planted(6, 30, 8, 2, seed)
    sites, rows, support = Sites(sequences, 8), windows(sequences, 8), Counter()
    for row in rows:
        changes = [[(i, b) for i, b in enumerate(window) if b != rows[0][0][i]] for window in row]
        support.update({w for each in changes if len(each) <= 4 for w in combinations(each, 2)})
    found = multiprofiler.shared_wordlets(sites, sites.codes[0], 2)
    spelled = [tuple((change // 4, "ACGT"[change % 4]) for change in wordlet) for wordlet in found]
    assert [support[w] for w in spelled] == [count for _, count in support.most_common(64)]


def recovered(find, shape):
    """In how many of ten instances the planted motif is the consensus of the sites found."""
    length, found = shape[2], 0
    for motif, sequences in (planted(*shape, seed) for seed in range(10)):
        sites = [s[i : i + length] for s, i in zip(sequences, find(sequences, length))]
        found += motif == "".join(max("ACGT", key=column.count) for column in zip(*sites))
    return found


def blind_gains(profiles, background):
    return np.zeros_like(profiles)


def blind_sweep(sites, choice, rng):
    return sites.firsts + rng.integers(sites.counts)


def blind_buckets(sites, columns, count):
    """As many and as full as the real ones, but of any windows."""
    rng = np.random.default_rng(columns)
    return [rng.choice(len(sites.words), len(b)) for b in fullest_buckets(sites, columns, count)]


def no_wordlets(sites, window, d):
    return np.empty((0, d), int)


@pytest.mark.parametrize(
    ("name", "options", "shape", "step", "stand_in"),
    [
        ("consensus", {}, (20, 40, 15, 4), "consensus.information_gains", blind_gains),
        ("gibbs", {"restarts": 2}, (16, 40, 10, 2), "gibbs.sweep", blind_sweep),
        ("meme", {}, (20, 40, 15, 5), "meme.em_round", lambda sites, profiles: profiles),
        ("multiprofiler", {}, (20, 40, 15, 5), "multiprofiler.shared_wordlets", no_wordlets),
        # From its default of hundreds of starts, EM alone finds a motif in an input this small.
        (
            "random-projections",
            {"trials": 4, "buckets": 2},
            (20, 600, 12, 1),
            "projections.fullest_buckets",
            blind_buckets,
        ),
    ],
    ids=["scoring", "sampling", "em", "wordlets", "hashing"],
)
def test_recovery_collapses_without_the_core_step(
    monkeypatch, name, options, shape, step, stand_in
):
    find = partial(lookup("motif-search", name).load(), **options)
    assert recovered(find, shape) >= 9
    monkeypatch.setattr(f"algorithms.motifs.{step}", stand_in)
    assert recovered(find, shape) <= 2


def test_recovery_collapses_without_branching():
    find, shape = lookup("motif-search", "pattern-branching").load(), (20, 30, 15, 5)
    assert recovered(find, shape) >= 9
    assert recovered(partial(find, steps=0), shape) <= 2


def test_phase_shifts_free_gibbs_from_sites_that_are_all_off(monkeypatch):
    find, shape = partial(gibbs.gibbs, restarts=2), (16, 40, 10, 2)
    assert recovered(find, shape) >= 9
    monkeypatch.setattr(gibbs, "phase_shift", lambda sites, choice, rng: choice)
    assert recovered(find, shape) <= 6


def test_heuristics_recover_a_motif_that_is_in_no_sequence():
    rows = list(recovery((12, 40, 11, 1), 2))
    assert [row["recovered"] for row in rows] == [2] * 6
    assert len(draw_study(STUDIES[0].name, rows).axes[0].lines) == 6
