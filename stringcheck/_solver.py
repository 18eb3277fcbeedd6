"""The registered implementations as plain functions, in the caller's own process."""

from collections.abc import Callable, Generator, Iterable, Iterator, Set
from difflib import get_close_matches
from functools import partial
from importlib import import_module
from inspect import Signature, signature
from numbers import Integral
from typing import TYPE_CHECKING, Any, get_origin, get_type_hints

from stringcheck._api import CheckError
from stringcheck._mistakes import wrong_type

if TYPE_CHECKING:
    from algorithms import registry
    from algorithms.implementation import Implementation
else:
    registry = import_module("stringcheck._algorithms.registry")

Function = Callable[..., Any]
_EXTRAS = {"compiled": "fast", "library": "peers"}


def _unknown(what: str, name: str, known: list[str], advice: str) -> CheckError:
    close = get_close_matches(name.lower().replace("_", "-"), known, n=1)
    return CheckError(
        f"unknown {what} {name!r}. " + (f"Did you mean {close[0]!r}?" if close else advice)
    )


def _entry(problem: str, name: str) -> "Implementation":
    __tracebackhide__ = True
    if not isinstance(problem, str):
        raise wrong_type("problem", "a name such as 'exact-match'", problem)
    if not isinstance(name, str):
        raise wrong_type("name", "an implementation's name such as 'kmp'", name)
    if problem.startswith("problem:"):
        raise CheckError(
            f"{problem} is a problem of your own, and has no registered implementation"
        )
    names = [entry.name for entry in registry.implementations(problem)]
    if not names:
        raise _unknown(
            "problem", problem, registry.problems(), "`stringcheck list` shows them all."
        )
    if name not in names:
        raise _unknown(f"{problem} implementation", name, names, f"There are {', '.join(names)}.")
    return registry.lookup(problem, name)


def _loaded(entry: "Implementation") -> Function:
    __tracebackhide__ = True
    if entry.missing:
        raise CheckError(
            f"{entry.name} needs {', '.join(entry.missing)}, which is not installed. "
            f"Install it, or stringcheck with its extra [{_EXTRAS[entry.origin]}]"
        )
    try:
        for module in entry.requires:  # an adapter may import its library only when it is called
            import_module(module)
        function = entry.load()
    except (ImportError, OSError) as error:
        raise CheckError(f"{entry.name} does not load: {error}") from error
    if entry.via:  # a reduction's own name would mean nothing in an error about the arguments
        function.__qualname__ = entry.name
    return function


def _is_lazy(function: Function) -> bool:
    """By its annotation, since a plain function may return another's generator."""
    written = function.func if isinstance(function, partial) else function
    return get_origin(get_type_hints(written).get("return")) in (Generator, Iterator, Iterable)


class _Listing:
    """A function whose lazy answers come as lists. It is pickled as the call that made it."""

    def __init__(self, function: Function, made_by: Callable[[], Function]) -> None:
        self._function, self._made_by = function, made_by
        self.__signature__ = signature(function).replace(return_annotation=Signature.empty)

    def __call__(self, /, *inputs: Any, **named: Any) -> Any:
        answer = self._function(*inputs, **named)
        return list(answer) if isinstance(answer, Iterator) else answer

    def __reduce__(self) -> tuple[Callable[[], Function], tuple[()]]:
        return self._made_by, ()


def solver(problem: str, name: str) -> Function:
    """A registered implementation, as a function from the problem's inputs to its answer.

    `solver("edit-distance", "fast")("kitten", "sitting")` is 3. Required inputs go by position or
    by name, and optional ones by name. `stringcheck list PROBLEM` shows the implementations.
    """
    __tracebackhide__ = True
    entry = _entry(problem, name)
    function = _loaded(entry)
    if entry.via or _is_lazy(function):
        return _Listing(function, partial(solver, problem, name))
    return function


def _checked(name: str, value: Any) -> Any:
    """An input of a prepared matcher. A wrong one would mostly find nothing, and never say why."""
    __tracebackhide__ = True
    if name in ("text", "pattern") and not isinstance(value, str):
        raise TypeError(f"the {name} must be a str, not {type(value).__name__}")
    if name == "patterns":
        if isinstance(value, Iterable) and not isinstance(value, str | Set):  # a hit has an index
            value = list(value)
        if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
            raise wrong_type("the patterns", "a list of str", value)
    if name == "k":
        if not isinstance(value, Integral):
            raise TypeError(f"k must be a whole number, not {value!r}")
        if (value := int(value)) < 0:
            raise ValueError(f"k must be 0 or more, not {value}")
    return value


def prepare(problem: str, name: str, /, *inputs: Any, **named: Any) -> Callable[[str], Any]:
    """A textbook matcher with its tables built, as a function from a text to the answer.

    Give the problem's inputs after the text: the pattern or patterns, and k if it has one.
    `prepare("exact-match", "kmp", "aba")("ababa")` is [0, 2].
    """
    __tracebackhide__ = True
    entry = _entry(problem, name)
    if not entry.matcher:
        able = [each.name for each in registry.implementations(problem) if each.matcher]
        others = f", or prepare one of {', '.join(able)}" if able else ""
        raise CheckError(f"{problem} {name} prepares no pattern. Use stringcheck.solver{others}")
    _text, *others_taken = signature(_loaded(entry)).parameters.values()
    try:
        given = Signature(others_taken).bind(*inputs, **named).arguments
    except TypeError as error:
        wanted = ", ".join(each.name for each in others_taken if each.default is each.empty)
        raise TypeError(f"preparing for {problem} takes {wanted}: {error}") from None
    given = {key: _checked(key, value) for key, value in given.items()}
    search, again = entry.prepare(**given), partial(prepare, problem, name, **given)
    return _Listing(lambda text: search(_checked("text", text)), again)
