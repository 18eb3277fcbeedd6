"""Searching for a target's own worst input of a given size, guided by its counts."""

from collections.abc import Callable
from random import Random
from typing import Any

from asv_benchmarks import meters
from conformance.checking.examiner import Examiner
from conformance.checking.settings import Settings
from conformance.errors import UsageError
from conformance.spec.problem import Case, Kind, Problem
from conformance.spec.trial import Trial
from conformance.spec.words import periodic, random_word
from conformance.targets.session import Probe, Session
from conformance.targets.target import Target
from reports.measure.complexity.curves import FailedError
from reports.measure.families import chosen_families
from reports.measure.fitted import trial_in

LARGEST = 2000
TRIES = 1500
_RESTARTS = 3


def _mutated(rng: Random, word: str, donor: str, alphabet: str) -> str:
    """The word with one stretch replaced by a run, a period, noise, or a part of another word."""
    width = rng.choice((1, 1, rng.randint(1, len(word)), len(word)))
    start = rng.choice((0, len(word) - width, rng.randint(0, len(word) - width)))
    cut = rng.randrange(len(donor))
    roots = (
        rng.choice(alphabet),
        random_word(rng, rng.randint(2, 5), alphabet),
        donor[cut:],
        donor,
    )
    return word[:start] + periodic(rng.choice(roots), width) + word[start + width :]


def _neighbour(rng: Random, problem: Problem, case: Case, alphabet: str) -> Case:
    def change(word: str) -> str:
        body = word.rstrip(problem.reserved)
        donor = rng.choice([w.rstrip(problem.reserved) for w in problem.words(case)]) or alphabet
        return _mutated(rng, body, donor, alphabet) + word[len(body) :] if body else word

    names = [name for name, kind in problem.inputs.items() if kind in (Kind.STRING, Kind.STRINGS)]
    chosen = names if rng.randrange(4) == 0 else [rng.choice(names)]
    changed = problem.map_words(case, change)
    return case | {name: changed[name] for name in chosen}


def worst_input(
    problem: Problem, target: Target, n: int, m: int, seed: int, advance: Callable[[], None]
) -> dict[str, Any]:
    """Climb from random inputs. A family gives only their shape, and none of its symbols."""
    if target.is_program or target.origin in ("library", "compiled"):
        raise UsageError(
            "--search is guided by counts, which only plain Python gives"
            + ", in a function that takes the inputs and returns the answer" * bool(target.fit)
        )
    if not (1 <= n <= LARGEST and 1 <= m <= LARGEST):
        raise UsageError(f"--search takes n and m from 1 to {LARGEST}")
    rng, alphabet = Random(seed), problem.alphabet or target.domain.alphabet[:3] or "abc"
    whole, problem = problem, target.domain.narrowed(problem)
    shape = trial_in(problem, chosen_families(problem)[0].make(n, m)).case
    if why := problem.outside(shape):
        raise UsageError(f"an input with n = {n} and m = {m} is not for {target.name}: {why}")

    def shuffled(word: str) -> str:
        body = word.rstrip(problem.reserved)
        return random_word(rng, len(body), alphabet) + word[len(body) :]

    with Session(whole, target) as session:
        examiner = Examiner(session, Settings(timeout=5.0))

        def counts(case: Case, meter: str) -> Any:
            attempt = examiner.attempt(Trial(problem, case), probe=Probe(meters.__file__, meter))
            if not attempt.passed:
                raise FailedError(attempt, case)
            return attempt.outcome.reading

        compares = counts(shape, "symbols")["comparisons"] > 0

        def cost(case: Case) -> int:
            if problem.objection(case):
                return -1
            return int(
                counts(case, "symbols")["comparisons"] if compares else counts(case, "steps")
            )

        results = []
        for _ in range(_RESTARTS):
            best = problem.map_words(shape, shuffled)
            best = shape if problem.objection(best) else best
            highest = cost(best)
            for _ in range(TRIES // _RESTARTS):
                case = _neighbour(rng, problem, best, alphabet)
                if case != best and (found := cost(case)) >= highest:
                    best, highest = case, found
                advance()
            results.append((highest, best))
    highest, best = max(results, key=lambda result: result[0])
    return {"meter": "comparisons" if compares else "steps", "cost": highest, "input": best}
