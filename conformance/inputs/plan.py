"""The inputs of a check, in the order they are tried. The problem, seed and effort fix them.

Plans are cached with their oracle answers, so checking many targets pays for them once.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from math import ceil
from random import Random

from conformance.errors import UsageError
from conformance.inputs import alphabets
from conformance.inputs.disguises import disguise, disguised_cases, into_alphabet, separated_cases
from conformance.inputs.drawing import problem_cases
from conformance.inputs.pairs import cases_of, fans
from conformance.spec.areas import Area, traits_of
from conformance.spec.examples import worked_examples
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Series
from conformance.spec.trial import UNKNOWN, Source, Trial
from conformance.spec.words import changed_at, periodic

_HYPOTHESIS_DRAWS = 500
_SMALL_RUNG = 100
"""The size up to which a series is cheap for any solver. Beyond it, it is part of `large`."""
_OPENING = 64
"""So many trials of every group come before any area is finished."""
_POWERS, _VAST = range(1, 10), [16]
"""Of two, for the sizes of alphabets. A right solution may need sigma² for the vast ones, so they
wait for an effort above 1."""
_STATE = "state left from the last call"
_SMALLEST = "the smallest inputs"


def _in_turns(groups: list[list[Trial]]) -> Iterator[Trial]:
    """The groups take ever longer turns, so that a slow target still meets every kind."""
    start, end = 0, 4
    while groups := [group for group in groups if len(group) > start]:
        for group in groups:
            yield from group[start:end]
        start, end = end, 4 * end


class Plan:
    def __init__(self, problem: Problem, seed: int, effort: float, alphabet: str) -> None:
        self.problem, self.seed, self.effort = problem, seed, effort
        wanted = dict.fromkeys(alphabet or problem.alphabet)
        self.alphabet = "".join(c for c in wanted if c in (problem.alphabet or wanted))
        if wanted and not set(self.alphabet) - set(problem.reserved):
            raise UsageError(f"{problem.name} takes no symbol of the alphabet {alphabet!r}")
        self._rungs: dict[tuple[str, int], Trial | None] = {}

    def rng(self, purpose: object) -> Random:
        return Random(f"{self.seed} {self.problem.name} {purpose}")

    def trial(self, made: Case | Planted, source: Source, kind: str = "") -> Trial | None:
        """The trial for a case, moved into the alphabet, unless it is outside the problem."""
        problem = self.problem
        made = problem.adapt(made)
        case, answer = (made.case, made.answer) if isinstance(made, Planted) else (made, UNKNOWN)
        if problem.objection(case):
            return None
        if self.alphabet and (moved := into_alphabet(problem, case, self.alphabet)) != case:
            return None if problem.objection(moved) else Trial(problem, moved, source, kind)
        case = {name: case[name] for name in problem.kinds if name in case}
        return Trial(problem, case, source, kind, answer)

    @cached_property
    def groups(self) -> dict[Area, list[list[Trial]]]:
        """Each area's trials, by kind. Any first few of a group are a fair sample of it."""
        kinds: dict[Area, dict[tuple[Source, str], list[Trial]]] = {area: {} for area in Area}
        for source, cases in self._sources():
            for kind, made in cases:
                if trial := self.trial(made, source, kind):
                    area = Area.LARGE if trial.length > self.problem.cheap else trial.area
                    kinds[area].setdefault((source, kind), []).append(trial)
        return {a: list(each.values()) for a, each in kinds.items() if each or a is Area.LARGE}

    @cached_property
    def small(self) -> list[Trial]:
        """All but `large`: a sample of every group, then one whole area after another."""
        areas = [groups for area, groups in self.groups.items() if area is not Area.LARGE]
        opening = _in_turns([group[:_OPENING] for groups in areas for group in groups])
        rests = (_in_turns([group[_OPENING:] for group in groups]) for groups in areas)
        return list(chain(opening, *rests))

    @cached_property
    def large(self) -> list[Trial]:
        """The part of `large` that is no series. Vast inputs come last, lest they take its time."""
        trials = _in_turns(self.groups[Area.LARGE])
        return sorted(trials, key=lambda trial: trial.length > 2 ** (_VAST[0] - 1))

    @cached_property
    def drawn(self) -> list[Case]:
        rng = self.rng("draws")
        how_many = max(50, ceil(self.problem.draws * self.effort))
        cases = (self.problem.draw(rng) for _ in range(how_many))
        if drawn := [case for case in cases if not self.problem.objection(case)]:
            return drawn
        raise UsageError("--where and --fix leave none of the usual inputs to check")

    def _sources(self) -> Iterator[tuple[Source, Iterable[tuple[str, Case | Planted]]]]:
        problem = self.problem
        yield Source.EXAMPLES, [("", example) for example in worked_examples(problem)]
        yield Source.HARD, self._hard_cases()
        if not self.alphabet:
            share = self.effort * min(1, problem.draws / 2500)
            yield Source.HARD, disguised_cases(problem, self.drawn, self.rng("disguises"), share)
            joined = separated_cases(problem, self.drawn[0], self.rng("separators"), self.effort)
            yield Source.HARD, (("a separator inside an input", case) for case in joined)
        elif not problem.alphabet:
            yield Source.HARD, self._every_symbol()
        yield Source.HARD, self._look_alikes()
        yield Source.HARD, self._long_look_alikes()
        yield Source.HYPOTHESIS, [("", case) for case in self._from_hypothesis()]
        yield Source.DRAWS, [("", case) for case in self.drawn]
        for series in problem.series:
            sizes = (size for size in self._sizes(series) if size <= _SMALL_RUNG)
            yield Source.SERIES, [(series.kind, self._made(series, size)) for size in sizes]

    def _from_hypothesis(self) -> list[Case]:
        how_many = ceil(_HYPOTHESIS_DRAWS * self.effort)
        if self.problem.strategy:
            return self.problem.strategy(how_many, self.seed)
        return problem_cases(self.problem.name, how_many, self.seed)

    def _hard_cases(self) -> Iterator[tuple[str, Case]]:
        """Less effort takes a share of each kind; more effort builds them again, differently.

        The smallest are each a special case in code, so no sample may stand for them.
        """
        kinds: dict[str, dict[str, Case]] = {_SMALLEST: {}}
        for round_ in range(ceil(self.effort)):
            own = self.problem.hard(self.rng(("hard", round_)))
            for kind, case in chain(own, self._shared_cases(round_)):
                is_smallest = self.problem.size(case) <= 2
                kinds.setdefault(_SMALLEST if is_smallest else kind, {})[repr(case)] = case
        for case in sorted(kinds.pop(_SMALLEST).values(), key=self.problem.size):
            yield _SMALLEST, case
        for kind, distinct in kinds.items():
            cases = list(distinct.values())
            self.rng(kind).shuffle(cases)
            yield from ((kind, case) for case in cases[: max(8, ceil(len(cases) * self.effort))])

    def _shared_cases(self, round_: int) -> Iterator[tuple[str, Case]]:
        """The hard cases of every problem that leaves its symbols open."""
        problem, rng = self.problem, self.rng(("shared", round_))
        if problem.alphabet:
            return
        plain = [case for case in self.drawn[:50] if not traits_of(problem, case)] or self.drawn
        kinds = {"padding past an end": alphabets.paddings(rng, self.alphabet)}
        if self.alphabet:
            full = [self.alphabet] * (len(self.alphabet) > 1)
        else:
            full = alphabets.of_sizes(_VAST if round_ == 1 else _POWERS, problem.reserved)
            kinds["text in a real script"] = alphabets.scripts(rng)
            kinds["symbols that collide in a table"] = alphabets.collisions(rng)
            kinds["one wide symbol in plain text"] = alphabets.lone_symbols(rng)
        kinds["an alphabet that fills a table"] = alphabets.using_all(rng, full)
        for kind, pairs in kinds.items():
            yield from ((kind, case) for case in cases_of(problem, pairs, plain, rng))
        yield from (("children that fill a node", case) for case in fans(problem, full, plain, rng))

    def _every_symbol(self) -> Iterator[tuple[str, Case]]:
        rng = self.rng("alphabet")
        for case in self.drawn[: len(self.drawn) // 3]:
            yield "every symbol of the alphabet", disguise(self.problem, case, self.alphabet, rng)

    def _look_alikes(self) -> Iterator[tuple[str, Case]]:
        """Calls in a row that differ in one input, as a stale cache or table would not notice."""
        rng = self.rng("state")
        for case, other in pairwise(self.drawn[: 2 + ceil(40 * self.effort)]):
            yield _STATE, case
            yield _STATE, case
            for name, kind in self.problem.kinds.items():
                if name in other and kind is not Kind.MATRIX:
                    yield _STATE, {**case, name: other[name]}
                    yield _STATE, case
                if kind is Kind.STRING and case[name]:
                    symbols = "".join(self.problem.symbols(case))
                    spot = rng.choice((0, len(case[name]) // 2, len(case[name]) - 1))
                    yield _STATE, {**case, name: changed_at(case[name], spot, symbols)}
                    yield _STATE, case

    def _long_look_alikes(self) -> Iterator[tuple[str, Case]]:
        """Two calls with the same length and ends, as a cache with a cheap key would confuse."""
        name, kind = next(iter(self.problem.inputs.items()))
        for case in self.drawn[: 2 + ceil(6 * self.effort)]:
            if kind is Kind.STRING and (word := case[name].strip(self.problem.reserved)):
                long, end = periodic(word, 280), case[name][len(word) :]
                for text in (long[:110] + word[0] * 60 + long[170:], long):
                    yield f"{_STATE}, on long inputs", {**case, name: text + end}

    def _sizes(self, series: Series) -> list[int]:
        """A little above each power of two, so that every boundary is crossed."""
        top = series.top * max(1, min(self.effort, 8))
        return [2**k + k for k in range(3, 31) if 2**k <= top]

    def _made(self, series: Series, size: int) -> Case | Planted:
        return series.make(self.rng((series.kind, size)), size)

    def large_sizes(self, series: Series) -> list[int]:
        return [size for size in self._sizes(series) if size > _SMALL_RUNG]

    def rung(self, series: Series, size: int) -> Trial | None:
        """A series at one size. It is made only when a target gets that far."""
        if (key := (series.kind, size)) not in self._rungs:
            self._rungs[key] = self.trial(self._made(series, size), Source.SERIES, series.kind)
        return self._rungs[key]

    def related(self, series: Series, size: int, own_answer: Answer) -> Iterator[Trial]:
        """Inputs whose answers follow from a rung's: at two sizes, and wherever the rung is beyond
        the oracle. There, they follow from the target's own answer, unless that is `UNKNOWN`."""
        problem, trial = self.problem, self.rung(series, size)
        assert trial is not None
        beyond = trial.expected is UNKNOWN
        chosen = 2 ** (size.bit_length() - 1) in (2**8, min(2**12, series.top // 2))
        if (own_answer is UNKNOWN) if beyond else not chosen:
            return
        answer = problem.read(own_answer) if beyond else trial.expected
        for relation in problem.relations:
            planted = Planted(relation.change(trial.case), relation.carry(trial.case, answer))
            kind = relation.kind + " (against its own answer)" * beyond
            if related := self.trial(planted, Source.RELATIONS, kind):
                related.by_own_answer = beyond
                yield related
        for palette in () if self.alphabet or beyond else ("aé日😀", "\0$ #"):
            case = disguise(problem, trial.case, palette, self.rng(trial.kind))
            if renamed := self.trial(case, Source.RELATIONS, "renaming symbols"):
                yield renamed


plan_for = lru_cache(maxsize=6)(Plan)
