"""What the textbooks claim about these algorithms, each measured.

A claim sees only the function that the registry runs, through meters that count and do not time.
"""

import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import comb, log2
from pydoc_data.topics import topics
from typing import Any

from algorithms.implementation import Solver
from algorithms.registry import lookup
from asv_benchmarks import meters
from asv_benchmarks.families import families_of
from asv_benchmarks.texts import fibonacci_word, lambda_genome, random_text
from reports.measure.subject import Subject, WrongAnswerError

Measurement = tuple[str, str, bool]
"""What was predicted, what was measured, and whether they agree."""


_Measure = Callable[[Subject], Measurement]


@dataclass(frozen=True)
class Claim:
    text: str
    problem: str
    target: str
    measure: _Measure

    def row(self, solver: Solver | None = None) -> dict[str, Any]:
        try:
            solver = solver or lookup(self.problem, self.target).load()
            predicted, measured, holds = self.measure(Subject(self.problem, solver))
        except WrongAnswerError as error:
            predicted, measured, holds = "a right answer", str(error), False
        except Exception as error:  # a broken algorithm should not cost the whole report
            predicted, measured, holds = "a right answer", repr(error), False
        return {"claim": self.text, "predicted": predicted, "measured": measured, "holds": holds}


CLAIMS: list[Claim] = []


def claims() -> list[dict[str, Any]]:
    return [claim.row() for claim in CLAIMS]


def _claim(text: str, target: str, problem: str = "exact-match") -> Callable[[_Measure], None]:
    return lambda measure: CLAIMS.append(Claim(text, problem, target, measure))


def _grows(power: int, cost: Callable[[int], int], size: int, of: str = "n") -> Measurement:
    found = log2(max(cost(4 * size), 1) / max(cost(size), 1)) / 2
    measured = f"{of}^{found:.2f}, from {of} = {size:,} to {4 * size:,}"
    return f"{of}^{power}", measured, abs(found - power) < 0.1


def _between(least: int, most: int, counts: list[int]) -> Measurement:
    low, high = min(counts), max(counts)
    return f"{least:,} to {most:,}", f"{low:,} to {high:,}", least <= low and high <= most


def _on_every_family(subject: Subject, n: int, m: int) -> list[dict[str, Any]]:
    return [subject.read(meters.symbols, **each.make(n, m)) for each in families_of("exact-match")]


@_claim("Brute force makes exactly (n - m + 1)m comparisons on XXXXY", "brute-force")
def _brute_force(subject: Subject) -> Measurement:
    n, m = 1000, 50
    made, exact = subject.comparisons("X" * n, "X" * (m - 1) + "Y"), (n - m + 1) * m
    return f"{exact:,} for n = {n:,}, m = {m}", f"{made:,}", made == exact


@_claim("KMP makes at most 2n comparisons", "kmp")
def _kmp_search(subject: Subject) -> Measurement:
    readings = _on_every_family(subject, 1000, 200)
    return _between(1000, 2000, [each["search_comparisons"] for each in readings])


@_claim("KMP's table takes at most 2m comparisons", "kmp")
def _kmp_table(subject: Subject) -> Measurement:
    readings = _on_every_family(subject, 1000, 200)
    return _between(199, 400, [r["comparisons"] - r["search_comparisons"] for r in readings])


@_claim("The automaton makes exactly n steps", "automaton")
def _automaton_steps(subject: Subject) -> Measurement:
    """A step reads a symbol and looks it up. Any comparison is a step more."""
    readings = _on_every_family(subject, 1000, 200)
    steps = {each["reads"].get("text", 0) + each["search_comparisons"] for each in readings}
    return "1,000", f"{min(steps):,} to {max(steps):,}, on every family", steps == {1000}


@_claim("Without its transitions to state 0, the automaton's table is m, not m|Σ|", "automaton")
def _automaton_table(subject: Subject) -> Measurement:
    def peak(m: int) -> int:
        pattern = random_text(m, "".join(chr(ord("一") + i) for i in range(m // 16)))
        return int(subject.read(meters.memory, text=pattern, pattern=pattern))

    predicted, measured, holds = _grows(1, peak, 1000, "m")
    return f"{predicted} bytes, with |Σ| = m/16", measured, holds


@_claim("Boyer-Moore reads fewer than n symbols of English", "boyer-moore")
def _boyer_moore_skips(subject: Subject) -> Measurement:
    english, pattern = " ".join(topics["execmodel"].split()), "the current block"  # Python's manual
    reads = subject.read(meters.symbols, text=english, pattern=pattern)["reads"].get("text", 0)
    n = len(english)
    return f"< {n:,}", f"{reads:,}", n // len(pattern) <= reads < n


@_claim("Boyer-Moore is linear when the pattern is absent (m = n/4)", "boyer-moore")
def _boyer_moore_absent(subject: Subject) -> Measurement:
    return _grows(1, lambda n: subject.comparisons("A" * n, "B" + "A" * (n // 4 - 1)), 200)


@_claim("Boyer-Moore is quadratic on A^n (m = n/4)", "boyer-moore")
def _boyer_moore_present(subject: Subject) -> Measurement:
    return _grows(2, lambda n: subject.comparisons("A" * n, "A" * (n // 4)), 160)


@_claim("Rabin-Karp has about (n - m)/q spurious hits", "rabin-karp")
def _rabin_karp(subject: Subject) -> Measurement:
    """The text has no N, so every hit is spurious, and costs one comparison."""
    n, m, q = 100_000, 20, 101
    tuned = Subject(subject.problem, partial(subject.solver, radix=256, modulus=q))
    spurious, mean = (
        tuned.comparisons(random_text(n), "N" + random_text(m - 1, seed=1)),
        (n - m) / q,
    )
    close = abs(spurious - mean) < 4 * mean**0.5
    return f"{mean:,.0f} for n = {n:,}, q = {q}", f"{spurious:,}", close


def _step_bytes(subject: Subject, case: dict[str, Any]) -> tuple[Any, int]:
    """A meter: the most bytes of new values between reading one text symbol and the next."""
    most = 0

    class Text(str):
        def __iter__(self) -> Iterator[str]:
            nonlocal most
            for symbol in super().__iter__():
                tracemalloc.reset_peak()
                before = tracemalloc.get_traced_memory()[0]
                yield symbol
                most = max(most, tracemalloc.get_traced_memory()[1] - before)

    answer, _ = meters.memory(subject, case | {"text": Text(case["text"])})
    return answer, most


@_claim("Shift-And's cost grows with m in words (bytes written for a text symbol)", "shift-and")
def _shift_and(subject: Subject) -> Measurement:
    def written(m: int) -> int:
        return int(subject.read(_step_bytes, text="A" * m, pattern="A" * m))

    return _grows(1, written, 6400, "m")


@_claim("Aho-Corasick is linear plus output", "aho-corasick", "multi-match")
def _aho_corasick(subject: Subject) -> Measurement:
    def steps_each(case: dict[str, Any]) -> float:
        total = len(case["text"]) + sum(map(len, case["patterns"])) + len(subject.solve(case))
        return float(subject.read(meters.steps, **case) / total)

    ratios = [steps_each(each.case(n)) for each in families_of("multi-match") for n in (256, 2048)]
    measured = (
        f"{min(ratios):.1f} to {max(ratios):.1f} steps each, on every family, at n = 256 and 2,048"
    )
    flat = all(large < 1.2 * small for small, large in zip(ratios[::2], ratios[1::2]))
    return "a constant for each of n + m + occ", measured, flat


def _index_bytes(subject: Subject, n: int) -> int:
    return int(subject.read(meters.memory, text=lambda_genome()[:n], patterns=["GCGG"]))


@_claim("The suffix trie is quadratic in space (bytes, on lambda)", "suffix-trie", "multi-match")
def _suffix_trie(subject: Subject) -> Measurement:
    return _grows(2, partial(_index_bytes, subject), 150)


@_claim("The suffix tree is linear in space (bytes, on lambda)", "suffix-tree", "multi-match")
def _suffix_tree(subject: Subject) -> Measurement:
    return _grows(1, partial(_index_bytes, subject), 1000)


@_claim("There are at most n - 1 maximal repeats, as in A^n", "suffix-tree", "maximal-repeats")
def _maximal_repeats(subject: Subject) -> Measurement:
    texts = ("A" * 1000, fibonacci_word(1000), random_text(1000, "AB"), lambda_genome()[:1000])
    most = max(len(subject.solve({"text": text})) for text in texts)
    return "999 at most", f"{most:,} at most", most == 999


_SCORES = {"match": 1, "mismatch": -1, "gap": -2}


@_claim("Alignment fills m x n cells", "needleman-wunsch", "global-alignment")
def _alignment_cells(subject: Subject) -> Measurement:
    """A comparison for each inner cell, and at most one for each step back."""
    pair = {"a": random_text(80), "b": random_text(50, seed=1)}
    made = subject.read(meters.symbols, **pair, **_SCORES)["comparisons"]
    return "4,000 for 80 by 50, and up to 130 to trace back", f"{made:,}", 4000 <= made <= 4130


@_claim("A^2n against A^n has C(2n, n) optima", "traceback", "alignment-count")
def _alignment_count(subject: Subject) -> Measurement:
    found, exact = subject.solve({"a": "A" * 80, "b": "A" * 40, **_SCORES}), comb(80, 40)
    return f"{exact:,} for n = 40", f"{found:,}", found == exact
