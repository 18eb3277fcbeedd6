"""Errors whose message is meant for the user."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class UsageError(Exception):
    """The job cannot be done as asked: a bad name, an unreadable file, a malformed input."""

    culprit: str | None = None
    """The name or path at fault, by which the command line finds the option that gave it."""


class LoadError(UsageError):
    """A target does not load."""


class NoSuchFunctionError(LoadError):
    """A target's file loads, and lacks the function."""


class OldPythonError(LoadError):
    """A target is written in Python 2."""


class ToolError(LoadError):
    """The compiler or interpreter that a target needs is missing, or does not finish."""


class MisfitError(LoadError):
    """A target loads, and no way was found to put the problem to it."""


class NoAnswerError(MisfitError):
    """A target has nothing to call, or it takes the inputs by name and never answers."""


@contextmanager
def about(value: object) -> Iterator[None]:
    """A `UsageError` in the block is the fault of this value."""
    try:
        yield
    except UsageError as error:
        error.culprit = str(value)
        raise


def cut(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:40]}...{text[-10:]}"


def given(value: object) -> str:
    """A wrong value, as a message quotes it."""
    return cut(repr(value))


def unknown(kind: str, name: str, known: Iterable[str], advice: str = "") -> UsageError:
    """The error for a name that does not exist, with the closest that does."""
    close = get_close_matches(name.lower().replace("_", "-"), list(known), n=1, cutoff=0.6)
    suggestion = f"Did you mean {close[0]!r}?" if close else advice
    error = UsageError(f"unknown {kind} {name!r}. {suggestion}".strip())
    error.culprit = name
    return error
