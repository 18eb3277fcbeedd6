"""The inputs of a problem of one's own: the strategy's, and ours where we know what is valid."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import islice
from random import Random
from typing import Any

from conformance.spec import defaults
from conformance.spec.own.extent import Extent
from conformance.spec.own.oracle import Oracle
from conformance.spec.problem import Case, Kind, Problem, Series
from conformance.spec.problems import text_inputs

SAMPLE = 1000
STEPS = 15_000_000
"""For answering the sample. A dear function gets fewer inputs, and no more time."""
_LONG_HARD_CASES = 40
_SMALLEST = 400
_POWERS = range(3, 16)
_FIRST_OF_A_FAMILY = 4


class Inputs:
    def __init__(self, oracle: Oracle, kinds: dict[str, Kind], sample: list[Case]) -> None:
        self._oracle, self._sample, self._process = oracle, sample, oracle.process
        self.extent = Extent(kinds, sample)
        self.is_open: bool = self._process.definition["is_open"]
        """Whether we know what is valid. A strategy may hold a rule that no sample shows."""
        self._plain = Problem(
            name="", summary="", inputs=kinds, oracle=dict, draw=lambda rng: rng.choice(sample)
        )
        self._from_family = lru_cache(128)(self._family_case)
        self._from_strategy = lru_cache(8)(oracle.drawn)

    def objection(self, case: Case) -> str | None:
        """Why the check may not ask this input. One that it may ask has been answered."""
        if not self._oracle.is_own(case):
            if not (self.is_open and self.extent.admits(case)):
                return "the strategy gives no such input"
            if self.extent.is_large(case) and self._plain.size(case) > self._reach[1]:
                return "it is too large for the problem's function"
        reply = self._oracle.ask(case)
        return None if reply.value else reply.fault or "it is not valid"

    def from_strategy(self, how_many: int, seed: int) -> list[Case]:
        """Efforts up to 1 draw alike, so that no check changes what the next may shrink to."""
        if seed == 0 and how_many <= SAMPLE:
            return self._sample[:how_many]
        most = max(how_many, SAMPLE // 2)
        return self._from_strategy(most, seed, STEPS * most // SAMPLE)[:how_many]

    def draw(self, rng: Random) -> Case:
        case = rng.choice(self._sample)
        for _ in range(4 if self.is_open and rng.randrange(3) else 0):
            lead = text_inputs.draw(rng)[: self.extent.longest]
            made = case | defaults.around(self._plain, rng, lead)
            if not self.objection(made := self.extent.moved_in(made, rng, small=True)):
                return made
        return case

    def hard(self, rng: Random) -> Iterator[tuple[str, Case]]:
        """The strategy's smallest come first and by size, since they may not shrink."""
        size = self._plain.size
        for case in sorted(self._sample, key=size)[: _SMALLEST * (not self.is_open)]:
            yield f"the strategy's inputs of {size(case)} symbols", case
        if not self.is_open:
            return
        made = list(self._plain.hard(rng))
        affordable = len(self._sample) * (2 if self.is_cheap else 1)
        for kind, case in rng.sample(made, min(len(made), affordable)):
            yield kind, self.extent.moved_in(case, rng, small=True)
        whole = (
            (kind, self.extent.moved_in(case, rng)) for kind, case in rng.sample(made, len(made))
        )
        long = (
            (kind, case)
            for kind, case in whole
            if self.extent.is_large(case) and size(case) <= self._reach[1]
            if "word" in kind and self.extent.admits(case)
        )
        yield from islice(long, _LONG_HARD_CASES)

    @cached_property
    def is_cheap(self) -> bool:
        return sum(self._oracle.ask(case).steps for case in self._sample) < STEPS // 4

    def _joined(self, rng: Random, n: int) -> Case:
        """Equal lengths stay equal, whole codons stay whole, and lists grow long."""
        first = rng.choice(self._sample)
        names = [name for name, kind in self._plain.inputs.items() if kind is not Kind.INTEGER]
        mean = sum(map(self._plain.size, self._sample)) / len(self._sample)
        parts = rng.choices(self._sample, k=1 + int(n / max(mean, 1)))
        return first | {
            name: "".join(each[name] for each in parts)
            if isinstance(first[name], str)
            else [word for each in parts for word in each[name]]
            for name in names
        }

    @cached_property
    def _shapes(self) -> list[Series]:
        def moved(make: Callable[..., Any], rng: Random, n: int) -> Case:
            return self.extent.moved_in(make(rng, n), rng)

        shapes = [*self._plain.series, Series("many inputs joined", self._joined)] * self.is_open
        return [replace(each, make=partial(moved, each.make)) for each in shapes]

    @cached_property
    def _reach(self) -> tuple[int, int]:
        """The last power of two at which the function answers every shape, and the largest size."""
        top = largest = 0
        for k in _POWERS:
            cases = [each.make(Random(0), 2**k + k) for each in self._shapes]
            admitted = [e for e in cases if isinstance(e, dict) and self.extent.admits(e)]
            if any(self._oracle.ask(case).costly for case in admitted):
                break
            top, largest = 2**k, max([largest, *map(self._plain.size, admitted)])
        return top, largest

    def series(self) -> list[Series]:
        return [replace(each, top=self._reach[0]) for each in self._shapes]

    def _family_case(self, name: str, size: int) -> Case:
        giver = f"the family {name!r} at n={size}"
        if (reply := self._process.ask("family", name=name, size=size)).fault:
            raise self._process.blame(f"{giver}: {reply.fault}")
        case: Case = reply.value
        if not all(kind.admits(case[key]) for key, kind in self._plain.inputs.items()):
            raise self._process.blame(f"{giver} gives inputs of other types than the strategy's")
        answered = self._oracle.vouched(case, giver, patient=False)
        if not (answered.value or answered.costly):
            raise self._process.blame(f"{giver} gives inputs that are not valid")
        return case

    def family(self, name: str) -> Series:
        """Its `top` is as far as the function answers it."""
        sizes = [self._plain.size(self._from_family(name, n)) for n in (_FIRST_OF_A_FAMILY, 64)]
        if sizes[1] <= sizes[0]:
            raise self._process.blame(f"the family {name!r} does not grow with n")
        top = _FIRST_OF_A_FAMILY
        for k in _POWERS:
            if self._oracle.ask(self._from_family(name, 2**k)).costly:
                break
            top = 2**k
        return Series(
            name, lambda _, size: self._from_family(name, max(size, _FIRST_OF_A_FAMILY)), top
        )
