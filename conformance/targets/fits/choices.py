"""What may be passed for one parameter, and how far-fetched each choice is."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from conformance.spec.problem import Kind, Problem
from conformance.targets.fits.arguments import (
    SCORES,
    SYMBOLS,
    Argument,
    Op,
    constant,
    variable,
    variable_for,
)
from conformance.targets.fits.names import meanings, words_of
from conformance.targets.languages.language import Buffer, Language
from conformance.targets.languages.signatures import Parameter, Shape

_CONSTANTS = {"first": [0], "prime": [101], "radix": [256], "rounds": [100], "cost": [1]}
_NUMERIC = (Shape.INTEGER, Shape.NUMBER)
_SCORE_ROLES = {"match", "mismatch", "gap", "gap_open", SCORES}
_UNNAMED, _MISNAMED = 0.6, 3.0


@dataclass(frozen=True)
class Passed:
    argument: Argument
    as_codes: bool = False
    """Whether a string goes as a list of numbers."""


Choice = Passed | Buffer | None
"""None leaves an optional parameter out."""


class Choices:
    """For one problem in one language."""

    def __init__(self, problem: Problem, language: Language) -> None:
        self.problem, self.language = problem, language
        self._known: dict[Parameter, list[tuple[float, Choice]]] = {}

    @cached_property
    def data(self) -> list[Argument]:
        """The strings and lists."""
        inputs = self.problem.inputs
        found = [variable(n, k) for n, k in inputs.items() if k in (Kind.STRING, Kind.STRINGS)]
        if list(inputs) == ["texts"]:
            found += [Argument(Op.ITEM, Kind.STRING, of=found[0], number=i) for i in (0, 1)]
        return found

    def of(self, parameter: Parameter) -> list[tuple[float, Choice]]:
        if parameter not in self._known:
            found = [each for each in self._all(parameter) if self._is_typed(parameter, each[1])]
            if parameter.optional:  # what it names must be passed, or a bug there would be hidden
                named = [(c, each) for c, each in found if c < _UNNAMED and self._is_input(each)]
                others = [(c + 1, each) for c, each in found if self._is_input(each)]
                found = named or [(0, None), *others]
                if self._mode(parameter) is Kind.INTEGER:  # `cutoff=-1` may not take our None
                    found = [*found, (_UNNAMED, None)]
            self._known[parameter] = found
        return self._known[parameter]

    @staticmethod
    def _is_input(choice: Choice) -> bool:
        return isinstance(choice, Passed) and bool(choice.argument.gives)

    def _is_typed(self, parameter: Parameter, choice: Choice) -> bool:
        if isinstance(choice, Passed):
            return self.language.passed(parameter, choice.argument.kind, "_") is not None
        return choice is not None and self.language.buffer(parameter, choice) is not None

    def _cost(self, parameter: Parameter, role: str) -> float:
        meant = meanings(parameter.name)
        rivals = {*self.problem.inputs, "size"} | ({SCORES} if self.problem.is_scored else {*()})
        if (
            role in meant
            or role.replace("_", "").lower() == parameter.name.replace("_", "").lower()
        ):
            return 0.0 if len(parameter.name) > 1 else 0.25
        is_clear = len(parameter.name) > 1 and bool(meant & rivals)
        return _MISNAMED if is_clear else _UNNAMED

    def _mode(self, parameter: Parameter) -> Kind | None:
        """The kind of the optional input of this very name: `free_ends` may be a yes or no."""
        return self.problem.optional.get(parameter.name, (None,))[0]

    def _all(self, parameter: Parameter) -> Iterator[tuple[float, Choice]]:
        shape, meant = parameter.shape, meanings(parameter.name)
        is_any = shape is Shape.ANY
        for each in self.data:
            is_string = each.kind is Kind.STRING
            is_lone = len(self.data) == 1
            roles = ["ab"[each.number]] if each.op is Op.ITEM else [each.name, *["text"] * is_lone]
            cost = min(self._cost(parameter, role) for role in roles)
            if is_any or shape is (Shape.STRING if is_string else Shape.STRINGS):
                yield cost, Passed(each)
            if is_string and (is_any or shape is Shape.INTEGERS):
                yield cost + (1.2 if is_any else 0.5), Passed(each, as_codes=True)
        for name, kind in self.problem.inputs.items():
            if kind is Kind.NAMES and name in words_of(parameter.name).split():
                names = variable(name, kind)
                is_count = shape is Shape.INTEGER
                yield 0, Passed(Argument(Op.LENGTH, Kind.INTEGER, of=names) if is_count else names)
        if (mode := self._mode(parameter)) in (Kind.NAMES, Kind.TRUTH, Kind.INTEGER):
            typed = self.language.compiled
            yield 0, Passed(variable_for(self.problem, parameter.name, mode, typed))
        if is_any or shape in _NUMERIC:
            yield from self._numbers(parameter)
        if is_any and "matrix" in self.problem.optional:
            yield self._cost(parameter, SCORES), Passed(variable(SCORES, Kind.MATRIX))
            if parameter.name == "matrix" and parameter.optional:
                yield 0.5, Passed(variable("matrix", Kind.MATRIX))
        if "symbols" in meant and shape in (Shape.ANY, Shape.STRING):
            yield 1, Passed(variable(SYMBOLS, Kind.STRING))
        if "memo" in meant and is_any:
            yield 1, Passed(Argument(Op.MEMO, Kind.MATRIX))
        for buffer in Buffer:
            if buffer.value in meant or not is_any:
                yield (0.7 if buffer.value in meant else 1.5) + (shape is Shape.STRING), buffer

    def _numbers(self, parameter: Parameter) -> Iterator[tuple[float, Choice]]:
        problem, meant = self.problem, meanings(parameter.name)
        is_any = parameter.shape is Shape.ANY
        kind = Kind.INTEGER if parameter.shape is Shape.INTEGER else Kind.NUMBER
        for name, own in problem.kinds.items():
            cost = self._cost(parameter, name)
            if own is Kind.INTEGER and name in problem.inputs:
                yield cost, Passed(variable(name, own))
            elif own is Kind.NUMBER:
                scores = [variable(name, kind)]
                if name == "gap_open":
                    scores.append(Argument(Op.FIRST_OF_GAP, kind, of=scores[0]))
                for score in scores:
                    yield cost + 0.2 * (name == "gap_open"), Passed(score)
                    if name != "match":
                        yield cost + 0.3, Passed(Argument(Op.NEGATED, kind, of=score))
        if problem.is_scored and meant & _SCORE_ROLES and len(parameter.name) > 1:
            return
        sized = 0.3 if "size" in meant else 2.5 if is_any else 1
        for each in self.data:
            yield sized, Passed(Argument(Op.LENGTH, Kind.INTEGER, of=each))
            if each.kind is Kind.STRING:
                yield sized + 1, Passed(Argument(Op.LAST, Kind.INTEGER, of=each))
        # A trie's room for nodes, or a pattern's length, must not be taken for a constant.
        is_named_only = list(problem.inputs) == ["patterns"] or (
            problem.name == "bad-character-table" and "size" in meant
        )
        for role, numbers in _CONSTANTS.items():
            if role in meant or not (is_any or is_named_only or role == "cost"):
                yield from ((0.6 if role in meant else 2, Passed(constant(n))) for n in numbers)
