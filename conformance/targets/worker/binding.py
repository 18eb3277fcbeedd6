"""Give a function the problem's inputs: by name where its names make it plain, else in order."""

from __future__ import annotations

import inspect
from inspect import Parameter
from typing import Any, Callable

# `s` and `t` are missing on purpose: each is the text in some books and the pattern in others.
_ALIASES = {
    "text": "txt haystack genome reference ref dna sequence seq string",
    "pattern": "p pat patt pttrn needle query motif kmer sub substr substring subseq",
    "patterns": "ps pats needles queries keywords words dictionary",
    "texts": "strings documents docs haystacks sequences seqs",
    "genome": "reference ref text",
    "sequences": "seqs dna strings",
    "length": "l k width motif_length",
    "alphabet": "sigma symbols",
    "k": "max_edits max_errors max_distance max_dist",
    "match": "match_score match_reward",
    "mismatch": "mismatch_score mismatch_penalty",
    "gap": "gap_score gap_penalty gap_extend indel",
}


class MisfitError(Exception):
    """The function cannot take the problem's inputs."""


def _by_name(parameters: list[Parameter], inputs: list[str]) -> dict[str, str]:
    """The input for each parameter whose name leaves no doubt."""
    names = [parameter.name for parameter in parameters]
    required = [p.name for p in parameters if p.default is p.empty]
    bound = {name: name for name in names if name in inputs}
    for wanted in inputs:
        spellings = [wanted, *_ALIASES.get(wanted, "").split()]
        pool = required if len(required) >= len(inputs) else names
        claims = [name for name in pool if name.lower() in spellings and name not in bound]
        if wanted not in bound.values() and len(claims) == 1:
            bound[claims[0]] = wanted
    return bound


def _unused(parameter: Parameter, ours: Any) -> Any:
    """A function with `cutoff=-1` or `cutoff=inf` has its own way to say that there is none."""
    has_own = ours is None and isinstance(parameter.default, (int, float))
    return parameter.default if has_own else ours


class Subject:
    """The target as the worker and the meters call it."""

    def __init__(
        self,
        function: Callable[..., Any],
        index: Any,
        inputs: list[str],
        optional: dict[str, Any],
        values: Any,
    ) -> None:
        self.function, self.index, self._optional, self._values = function, index, optional, values
        self.most_items: int | None = None
        self.accepts: list[str] = []
        self._unused: dict[str, Any] = {}
        self._positional = list(inputs)
        self._keywords: dict[str, str] = {}
        try:
            parameters = list(inspect.signature(function).parameters.values())
        except (TypeError, ValueError):  # a builtin
            return
        self._bind(parameters, inputs)

    def _bind(self, parameters: list[Parameter], inputs: list[str]) -> None:
        named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        extras = [p for p in named if p.name in self._optional]
        self.accepts = [p.name for p in extras]
        self._unused = {p.name: _unused(p, self._optional[p.name]) for p in extras}
        named = [p for p in named if p not in extras]
        bound = _by_name(named, inputs)
        waiting = [name for name in inputs if name not in bound.values()]
        for p in named:
            if p.name not in bound and waiting and p.kind is not p.KEYWORD_ONLY:
                bound[p.name] = waiting.pop(0)
        unfilled = [p for p in named if p.name not in bound and p.default is p.empty]
        kinds = {p.kind for p in parameters}
        if unfilled or (waiting and not kinds & {Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD}):
            takes = ", ".join(p.name for p in parameters)
            raise MisfitError(f"it takes ({takes}), but the inputs are ({', '.join(inputs)})")
        self._positional = []
        for p in parameters:
            if p.name not in bound or p.kind is p.KEYWORD_ONLY:
                break
            self._positional.append(bound.pop(p.name))
        if Parameter.VAR_POSITIONAL in kinds:
            self._positional += waiting
        else:
            bound.update(zip(waiting, waiting))
        self._keywords = bound

    def call(self, case: dict[str, Any]) -> Any:
        """What the function returns, which may be a generator that has not yet run."""
        keywords = {parameter: case[name] for parameter, name in self._keywords.items()}
        for name in self.accepts:
            keywords[name] = case.get(name, self._unused[name])
        return self.function(*[case[name] for name in self._positional], **keywords)

    def solve(self, case: dict[str, Any]) -> Any:
        """The whole answer."""
        return self._values.drained(self.call(case), self.most_items)
