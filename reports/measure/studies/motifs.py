"""How often each motif finder recovers a planted motif, and in what time."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from algorithms.guards import SizeLimitError
from algorithms.implementation import Implementation
from algorithms.motifs.words import hamming, score, total_distance, windows
from algorithms.registry import implementations, lookup
from asv_benchmarks.families.motifs import planted
from conformance.spec.problems import problem_named
from conformance.spec.trial import Trial
from reports.measure.study import Study

Shape = tuple[int, int, int, int]
"""t, n, l and d."""
SMALL: list[Shape] = [(8, 40, 6, 1), (12, 100, 10, 2)]
CLASSIC: Shape = (20, 600, 15, 4)


def _starts(entry: Implementation, d: int) -> Callable[..., list[int]]:
    """A solver of `planted-motif` is told d, and the nearest of its words gives the sites."""
    find = entry.load()

    def by_words(sequences: list[str], length: int) -> list[int]:
        rows = windows(sequences, length)
        word = min(find(sequences, length, d), key=lambda each: total_distance(each, rows))
        return [row.index(min(row, key=partial(hamming, word))) for row in rows]

    return by_words if entry.problem == "planted-motif" else find


def recovery(shape: Shape, trials: int) -> Iterator[dict[str, Any]]:
    """A row for each finder that accepts instances of this shape.

    `as_good` counts the answers that score no less than the planted motif, which may not be best.
    """
    t, n, length, d = shape
    problem = problem_named("motif-search")
    for entry in (*implementations(problem.name), lookup("planted-motif", "mitra")):
        if entry.origin != "textbook":
            continue
        find, recovered, as_good, seconds = _starts(entry, d), 0, 0, 0.0
        if not entry.heuristic and length > 8:  # minutes for each instance
            continue
        try:
            for seed in range(trials):
                motif, sequences = planted(t, n, length, d, seed)
                case = {"sequences": sequences, "length": length}
                began = time.process_time()
                starts = find(**case)
                seconds += time.process_time() - began
                if fault := Trial(problem, case).fault(starts, heuristic=True):
                    raise AssertionError(f"{entry.name}: {fault}")
                sites = [s[i : i + length] for s, i in zip(sequences, starts)]
                distance = total_distance(motif, windows(sequences, length))
                as_good += score(sites) >= t * length - distance
                columns = zip(*sites)
                recovered += motif == "".join(max("ACGT", key=c.count) for c in columns)
        except SizeLimitError:
            continue
        yield {
            "instance": f"({length}, {d}) in {t} sequences of {n}",
            "finder": entry.name,
            "trials": trials,
            "recovered": recovered,
            "as_good": as_good,
            "seconds": seconds / trials,
        }


def _measure(full: bool) -> Iterator[dict[str, Any]]:
    for shape in SMALL if full else SMALL[:1]:
        yield from recovery(shape, 40 if full else 10)
    if full:
        yield from recovery(CLASSIC, 10)


STUDIES = [
    Study(
        "motif-recovery",
        "motif-search",
        "Recovery of planted motifs",
        "Each random sequence holds one copy of a motif of length l, with exactly d substitutions. "
        "The motif is recovered if it is the consensus of the sites found. Exact finders run only "
        "on short motifs, and within their size limits. MITRA alone is told d.",
        _measure,
    )
]
