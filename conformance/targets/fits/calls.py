"""Guessing calls: which routines in which order, and with which choice for each parameter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import nsmallest
from itertools import product
from operator import itemgetter

from conformance.spec.problem import Kind, Problem
from conformance.targets.fits.arguments import Argument, Op, variable
from conformance.targets.fits.choices import Choice, Choices, Passed
from conformance.targets.fits.names import ADDS, DEMONSTRATES, PREPARES, meanings, words_of
from conformance.targets.fits.ways import Call, is_complete
from conformance.targets.languages.language import Buffer, Language, Snippet
from conformance.targets.languages.signatures import VOID, Parameter, Role, Routine, Shape

_BEAM = 32
_MOST_AN_ENTRY = 60
_MOST_PARAMETERS = 9
DEAREST = 8.0


@dataclass(frozen=True)
class Made:
    """What another routine makes, such as a table or a trie."""

    routine: Routine
    terms: tuple["Term", ...]


Term = Choice | Made


@dataclass(frozen=True)
class Chain:
    """Routines to call in turn. The last gives the answer, and a first constructor the object."""

    routines: tuple[Routine, ...]
    cost: float
    adder: Routine | None = None
    """A method that is called for each pattern, straight after the constructor."""


def _arguments(term: Term) -> list[Argument]:
    if isinstance(term, Made):
        return [argument for each in term.terms for argument in _arguments(each)]
    return [term.argument] if isinstance(term, Passed) else []


def _chains(entry: Routine, routines: Sequence[Routine], has_patterns: bool) -> Iterator[Chain]:
    kin = [each for each in routines if each.owner == entry.owner and each != entry]
    steps = [
        each
        for each in kin
        if each.role is (Role.FUNCTION if entry.role is Role.FUNCTION else Role.METHOD)
        and each.name not in entry.mentions
        and not (each.last or entry.last)
        and PREPARES.search(words_of(each.name))
    ]
    if entry.role is Role.CONSTRUCTOR:
        yield Chain((entry,), 1.5)
        return
    starts = (
        [()] if entry.role is Role.FUNCTION else [(c,) for c in kin if c.role is Role.CONSTRUCTOR]
    )
    adders = [
        each
        for each in kin
        if has_patterns and ADDS.match(words_of(each.name)) and 1 <= len(each.parameters) <= 2
    ]
    for start in starts:
        yield Chain((*start, entry), 0)
        for step in steps:
            if start or step.returns in ("", VOID):
                yield Chain((*start, step, entry), 2 if start else 3)
        for adder in adders:
            for last in [(), *((step,) for step in steps if not step.parameters)]:
                yield Chain((*start, *last, entry), 0.5 - 0.1 * len(last), adder)


def _repetition(terms: Sequence[Term], term: Term) -> float:
    """The cost of a term after these others of the same routine."""
    if not isinstance(term, Passed):
        return DEAREST if term is not None and term in terms else 0
    argument, passed = term.argument, [each for each in terms if isinstance(each, Passed)]
    earlier = [each.argument for each in passed]
    if argument.op in (Op.LENGTH, Op.LAST):
        measured = [each.of for each in earlier if each.op in (Op.LENGTH, Op.LAST)]
        unmeasured = [each for each in earlier if each.gives and each not in measured]
        return 2 if argument.of in measured else 0 if argument.of in unmeasured[:1] else 0.3
    for each in earlier:
        if not argument.gives.isdisjoint(each.gives):
            return 1 if argument.variable == "gap" and argument == each else DEAREST
    if argument.kind is not Kind.STRING:
        return 0
    if first := next((each for each in passed if each.argument.kind is Kind.STRING), None):
        return 2 * (first.as_codes != term.as_codes)
    return 0.4 * (argument.gives in ({"b"}, {"texts[1]"}))


class Guesser:
    def __init__(self, problem: Problem, language: Language, routines: Sequence[Routine]) -> None:
        self.problem, self.language = problem, language
        self.routines = [each for each in routines if len(each.parameters) <= _MOST_PARAMETERS]
        self._choices = Choices(problem, language)
        self._filled: dict[tuple[Routine, bool], list[tuple[float, tuple[Term, ...]]]] = {}

    def _made(self, user: Routine, parameter: Parameter) -> Iterator[tuple[float, Term]]:
        if parameter.optional or parameter.shape not in (Shape.ANY, Shape.INTEGERS, Shape.OTHER):
            return
        is_typed = parameter.shape is not Shape.ANY
        named = bool(meanings(parameter.name) & {*self.problem.inputs, "size"})
        for maker in self.routines:
            makes = maker.returns or maker.owner
            is_free = (
                maker.role in (Role.FUNCTION, Role.CONSTRUCTOR) and maker != user and not maker.last
            )
            if (
                not is_free
                or DEMONSTRATES.match(words_of(maker.name))
                or user.name in maker.mentions
            ):
                continue
            if is_typed and parameter.declared not in (makes, maker.name):
                continue
            words = words_of(maker.name).split()
            initials = "".join(word[0] for word in words)
            akin = any(
                e in words or (e[1:] and e in initials) for e in words_of(parameter.name).split()
            )
            cost = 1 if is_typed or akin else 2 if not named or len(parameter.name) > 3 else 3.5
            fillings = [
                (own, terms)
                for own, terms in self._fillings(maker, nested=True)
                if not any(isinstance(term, Buffer) for term in terms)
                and (not terms or any(a.gives for term in terms for a in _arguments(term)))
            ]
            yield from ((cost + own / 2, Made(maker, terms)) for own, terms in fillings[:3])

    def _fillings(self, routine: Routine, nested: bool) -> list[tuple[float, tuple[Term, ...]]]:
        """The cheapest choices for all of a routine's parameters."""
        if (routine, nested) not in self._filled:
            beam: list[tuple[float, tuple[Term, ...]]] = [(0.0, ())]
            for parameter in routine.parameters:
                options: list[tuple[float, Term]] = [*self._choices.of(parameter)]
                options += [] if nested else self._made(routine, parameter)
                longer = (
                    (cost + more + _repetition(terms, term), (*terms, term))
                    for (cost, terms), (more, term) in product(beam, options)
                    if term is None or None not in terms or self.language.has_keywords
                )
                beam = nsmallest(_BEAM, (e for e in longer if e[0] < DEAREST), key=itemgetter(0))
            self._filled[routine, nested] = beam
        return self._filled[routine, nested]

    def calls(self, entry: Routine, dearest: float) -> list[tuple[float, Call]]:
        """The likeliest that end in this routine and give it all that it needs, cheapest first."""
        found = []
        for chain in _chains(entry, self.routines, "patterns" in self.problem.inputs):
            if chain.cost >= dearest:
                continue
            beam: list[tuple[float, tuple[tuple[Term, ...], ...]]] = [(chain.cost, ())]
            for routine in chain.routines:
                longer = (
                    (cost + more, (*earlier, terms))
                    for (cost, earlier), (more, terms) in product(
                        beam, self._fillings(routine, False)
                    )
                )
                beam = nsmallest(
                    2 * _BEAM, (e for e in longer if e[0] < dearest), key=itemgetter(0)
                )
            for cost, fillings in beam:
                if self._is_whole(chain, fillings):
                    found.append((cost, chain, fillings))
        cheapest = nsmallest(_MOST_AN_ENTRY, found, key=itemgetter(0))
        return [
            (cost, _Writer(self.language).call(chain, terms)) for cost, chain, terms in cheapest
        ]

    def _is_whole(self, chain: Chain, fillings: Sequence[Sequence[Term]]) -> bool:
        arguments = [a for terms in fillings for term in terms for a in _arguments(term)]
        arguments += [variable("patterns", Kind.STRINGS)] if chain.adder else []
        gives = frozenset().union(*(each.gives for each in arguments))
        needs_gap = "gap_open" in gives and "gap" not in gives
        is_mixed = {"texts", "texts[0]"} <= gives or {"texts", "texts[1]"} <= gives
        return is_complete(self.problem, gives) and not (needs_gap or is_mixed)


class _Writer:
    """Writes one call as a snippet, whose variables are `_0`, `_1` and so on."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._statements: list[str] = []
        self._arguments: list[Argument] = []

    def _hole(self, argument: Argument) -> str:
        self._arguments.append(argument)
        return f"_{len(self._arguments) - 1}"

    def _term(self, parameter: Parameter, term: Term) -> str:
        language = self._language
        if isinstance(term, Made):
            made = self._invoked(term.routine, "", term.terms)
            if not language.compiled:
                return made
            name = f"made{len(self._statements) or ''}"
            self._statements.append(language.let(name, made))
            return name
        if isinstance(term, Passed):
            typed = replace(parameter, shape=Shape.INTEGERS) if term.as_codes else parameter
            return language.passed(typed, term.argument.kind, self._hole(term.argument)) or ""
        return language.buffer(parameter, term) or "" if term else ""

    def _invoked(self, routine: Routine, receiver: str, terms: Sequence[Term]) -> str:
        arguments = [*filter(None, map(self._term, routine.parameters, terms))]
        on = receiver if routine.role in (Role.METHOD, Role.FIELD) else ""
        return self._language.invoked(routine, on, arguments)

    def _adding(self, adder: Routine, receiver: str) -> str:
        language, (word, *rest) = self._language, adder.parameters
        arguments = [language.passed(word, Kind.STRING, "word") or "word"]
        arguments += ["i" for each in rest if not each.optional]
        patterns = self._hole(variable("patterns", Kind.STRINGS))
        return language.each(patterns, language.invoked(adder, receiver, arguments))

    def call(self, chain: Chain, fillings: Sequence[Sequence[Term]]) -> Call:
        *steps, last = zip(chain.routines, fillings)
        receiver = ""
        if steps and steps[0][0].role is Role.CONSTRUCTOR:
            constructor, terms = steps.pop(0)
            receiver = self._invoked(constructor, "", terms)
            if steps or chain.adder:
                self._statements.append(self._language.let("it", receiver))
                receiver = "it"
        if chain.adder:
            self._statements.append(self._adding(chain.adder, receiver))
        for routine, terms in [*steps, last]:
            self._statements.append(self._invoked(routine, receiver, terms))
        variables = tuple((f"_{i}", each.kind) for i, each in enumerate(self._arguments))
        return Call(Snippet("; ".join(self._statements), variables), tuple(self._arguments))
