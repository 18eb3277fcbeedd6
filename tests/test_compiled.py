"""The compiled kernels at their block, strip and thread edges, which small inputs never reach."""

import os
import platform
import subprocess
import sys
import tracemalloc
from random import Random

import pytest

pytest.importorskip("numba")

from fitting import thorough

from algorithms.alignment import myers
from algorithms.approximate import myers as bit_vectors
from algorithms.compiled import (
    alignment,
    approximate,
    buffers,
    bwt,
    edit_distance,
    exact,
    fm_index,
    multi,
    tiles,
    wavefronts,
)
from algorithms.compiled.suffix_array import suffix_array
from algorithms.indexes.bwt import from_suffix_array
from conformance.checking.judge import judge
from conformance.spec.problems import problem_named, suffixes
from conformance.spec.problems.alignment_inputs import edited
from conformance.spec.problems.exact import occurrences
from conformance.spec.problems.multi import multi_match
from conformance.spec.trial import Trial
from conformance.spec.words import fibonacci, random_word, structured_word, symbols, thue_morse
from conformance.targets.outcome import Outcome, Status

ROUNDS = max(1, round(10 * float(os.environ.get("STRINGCHECK_EFFORT", 0))))
ALPHABETS = "ACGT", "ab", "aé\xff\0", "a\u0100\u0101\u6100", "a\ud800😀\U00010061", symbols(300)
ENDS = "a-start", "a-end", "b-start", "b-end"

pytestmark = pytest.mark.xdist_group("compiled")


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_threads_split_no_occurrence(monkeypatch, threads):
    monkeypatch.setattr(buffers, "threads", lambda: threads)
    for module in (exact, multi, fm_index):
        monkeypatch.setattr(module, "in_parts", lambda w, n, least: buffers.in_parts(w, n, 1))
    rng = Random(threads)
    for _ in range(150):
        text = structured_word(rng, rng.randint(1, 700), rng.choice(("ab", "aé😀", "a\ud800\0")))
        patterns = [text[rng.randrange(len(text)) :][: rng.randint(1, 90)] for _ in range(4)]
        assert exact.search(text, patterns[0]) == occurrences(text, patterns[0])
        expected = sorted(multi_match(text, patterns))
        assert sorted(multi.search(text, patterns).tolist()) == expected
        index = fm_index.FMIndex(text)
        assert sorted(index.matches(patterns).tolist()) == expected
        assert index.count(patterns[0]) == len(occurrences(text, patterns[0]))


def test_suffix_arrays_of_every_shape():
    rng = Random(0)
    texts = [structured_word(rng, rng.randint(1, 400), "abc") for _ in range(1500)]
    texts += [fibonacci(50_000), thue_morse(50_000), "ba" * 9000, symbols(70_000) * 2]
    for text in texts:
        assert suffix_array(text).tolist() == suffixes.suffix_array(text)


def test_bands_of_every_width():
    rng = Random(0)
    for _ in range(120):
        a = random_word(rng, rng.randint(1, 1500), "ACGT")
        shift = rng.choice((0, 60, 70, 130, 300))
        b = edited(rng, a[shift:] + random_word(rng, rng.choice((0, shift)), "ACGT"), 30, "ACGT")
        assert edit_distance.distance(a, b) == edit_distance.distance(b, a) == myers.distance(a, b)


def test_a_hit_at_every_place_of_a_block():
    for start in range(200):
        assert exact.search("." * start + "needle" + "." * (199 - start), "needle") == [start]
    assert exact.search("a" * 999, "a") == list(range(999))


def test_bytes_that_match_across_symbols_are_no_hit():
    rng = Random(0)
    for _ in range(400 * ROUNDS):
        alphabet = rng.choice(ALPHABETS)
        text = structured_word(rng, rng.randint(1, 400), alphabet)
        pattern = random_word(rng, rng.randint(1, 4), rng.choice((alphabet, *ALPHABETS[1:5])))
        assert exact.search(text, pattern) == occurrences(text, pattern)


def test_the_bwt_of_every_width_of_symbol():
    rng = Random(0)
    for alphabet in (*ALPHABETS[:5], " !#%"):
        for n in (0, 1, 2, 300):
            text = random_word(rng, n, alphabet) + "$"
            assert bwt.transform(text) == from_suffix_array(text)


def test_wavefronts_meet_at_the_distance():
    rng = Random(0)
    for _ in range(400 * ROUNDS):
        alphabet = rng.choice(ALPHABETS)
        a = structured_word(rng, rng.randint(1, rng.choice((5, 60, 900))), alphabet)
        b = edited(rng, a, rng.choice((0, 1, 3, 20)), alphabet)
        best, most = myers.distance(a, b), len(a) + len(b)
        assert edit_distance.distance(a, b) == best
        codes, _ = buffers.dense_codes(a, b)
        assert wavefronts.distance(*codes, -1, most, most) == best


def test_hits_that_cross_stretches_words_and_batches():
    rng = Random(0)
    for _ in range(150 * ROUNDS):
        alphabet = rng.choice(ALPHABETS)
        pattern = structured_word(rng, rng.choice((1, 5, 31, 32, 33, 64, 65, 150)), alphabet)
        text = "".join(
            random_word(rng, rng.choice((0, 40, 400)), alphabet)
            + edited(rng, pattern, rng.choice((0, 1, 4, 12)), alphabet)
            for _ in range(rng.choice((0, 1, 4, 12)))
        )
        k = rng.choice((0, 1, 3, 10, 33, len(pattern) - 1, len(pattern), 10**30))
        assert approximate.search(text, pattern, k) == list(bit_vectors.search(text, pattern, k))


def scored(rng, unit):
    alphabet = rng.choice(ALPHABETS[:5])
    a = structured_word(rng, rng.randint(1, rng.choice((8, 200))), alphabet)
    b = edited(rng, a[:40] + a[rng.choice((40, 110)) :], 8, alphabet)
    pair = rng.sample([a, rng.choice((b, b, "", random_word(rng, 50, alphabet)))], 2)
    penalties = (-rng.choice((0, 1, 1, 2, 9, 300)) * unit for _ in range(3))
    case = dict(zip(("a", "b", "mismatch", "gap", "gap_open"), (*pair, *penalties)))
    case["match"] = rng.choice((0, 1, 2, 5, 130)) * unit
    if rng.random() < 0.3:
        case["matrix"] = {x: {y: rng.randint(-6, 4) * unit for y in alphabet} for x in alphabet}
    return case


@pytest.mark.parametrize("unit", [1, 0.5, 0.1, 700, 10**9, 10**20])
@pytest.mark.parametrize("kind", ["local", "semiglobal"])
def test_alignments_that_cross_strips_and_tiles(monkeypatch, kind, unit):
    for name, value in (("TALLEST", 64), ("HEIGHT", 32), ("WIDTH", 7)):
        monkeypatch.setattr(tiles, name, value)
    monkeypatch.setattr(alignment, "_WORTH_TWO_TRIES", 0)
    problem, rng = problem_named(f"{kind}-alignment"), Random(0)
    for _ in range((3 if unit > 10**9 else 40) * ROUNDS):
        case = scored(rng, unit)
        if kind == "semiglobal":
            case["free"] = rng.sample(ENDS, rng.choice((0, 0, 1, 2, 4)))
        trial = Trial(problem, case)
        rows, score = (getattr(alignment, f"{kind}_{each}")(**case) for each in ("rows", "score"))
        for answer in (list(rows), score):
            attempt = judge(trial, Outcome(Status.ANSWER, answer))
            assert not attempt.failed, (case, attempt.reason)


@pytest.mark.parametrize("best", [125, 126, 127, 128, 255, 256, 2**15, 2**16])
def test_local_scores_at_the_edge_of_a_lane(best):
    for length in {1, best} - {2**15, 2**16}:
        a, b = "x" * 1100 + "a" * length, "a" * length + "y" * 1100
        assert alignment.local_score(a, b, best // length, -1, -1) == best


def test_rows_of_two_long_sequences_take_little_memory():
    rng = Random(0)
    a = random_word(rng, 16_500, "ACGT")
    b = edited(rng, a, 1000, "ACGT")
    alignment.semiglobal_rows("AC" * 9000, "A", 2, -3, -4, (), -4)  # so that compiling is over
    tracemalloc.start()
    score, upper, lower = alignment.semiglobal_rows(a, b, 0, -1, -1, ())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (upper.replace("-", ""), lower.replace("-", "")) == (a, b)
    assert -score == sum(x != y for x, y in zip(upper, lower)) == edit_distance.distance(a, b)
    assert peak < 30 * 2**20


def test_inputs_of_another_type_never_give_a_wrong_answer():
    assert multi.search("GATTACA", iter(["TT"])).tolist() == [[2, 0]]
    for call, inputs in (
        (exact.search, (b"GATTACA", "TT")),
        (edit_distance.distance, ("GATTACA", b"TT")),
        (approximate.search, ("GATTACA", "TT", 1.5)),
        (alignment.semiglobal_score, ("GATTACA", "TT", 1, -1, -1, None)),
        (alignment.semiglobal_rows, ("GATTACA", "TT", 1, -1, -1, None)),
    ):
        with pytest.raises(TypeError):
            call(*inputs)
    with pytest.raises(ValueError, match="0 or less"):
        alignment.local_score("GATTACA", "TT", 1, -1, float("nan"))


@thorough
@pytest.mark.skipif(platform.machine() != "x86_64", reason="the features are those of x86")
@pytest.mark.parametrize("features", ["", "+avx512bw,-sse3"], ids=["32-bytes", "64-bytes"])
def test_both_widths_of_vector_without_avx2(features):
    """Naming AVX-512 selects the wide vectors, and taking SSE3 away takes all that came later."""
    command = [sys.executable, "-m", "pytest", "-q", __file__, "-k", "not without_avx2"]
    processor = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    subprocess.run(command, env=os.environ | processor, check=True)
