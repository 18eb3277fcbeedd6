"""Problems of one's own: a brute-force function and a strategy in a user's file.

process.py    the file's process, and asking it       extent.py   the inputs that a sample shows
oracle.py     its answers, each asked once            forms.py    reading and comparing answers
building.py   the `Problem`
"""

import hashlib
import os
import re
import threading
from collections.abc import Collection
from contextlib import suppress

from conformance.errors import UsageError
from conformance.spec.problem import OwnFile, Problem

PREFIX = "problem:"
_LARGEST = 2**22
_KEPT = 16

_built: dict[tuple[str, str], Problem] = {}
_lock = threading.Lock()


def file_and_function(reference: str) -> tuple[str, str]:
    """Of `problem:FILE` or `problem:FILE:function`. The file's path is absolute."""
    named = os.path.expanduser(reference.removeprefix(PREFIX))
    file, _, function = named.rpartition(":")
    if not (file and function.isidentifier()) or os.path.isfile(named):
        file, function = named, ""
    return os.path.abspath(file), function


def as_typed(problem: Problem) -> str:
    """Its reference for a command that is run from here."""
    return problem.reference.replace(PREFIX + os.path.join(os.getcwd(), ""), PREFIX, 1)


def _content(file: str) -> bytes:
    try:
        with open(file, "rb") as stream:
            content = stream.read(_LARGEST + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise UsageError(f"cannot read the problem's file {file}: {cause}") from None
    if len(content) > _LARGEST:
        raise UsageError(f"the problem's file {file} is larger than {_LARGEST >> 20} MB")
    return content


def require_prefix(name: str) -> None:
    """Refuse a name that lacks the prefix, if its file defines a problem."""
    file, content = file_and_function(name)[0], b""
    with suppress(UsageError):
        content = _content(file) if file.lower().endswith(".py") and os.path.isfile(file) else b""
    if b"stringcheck" in content and re.search(rb"^@(\w+\.)?problem\(", content, re.M):
        raise UsageError(f"{name} defines a problem. Name it as {PREFIX}{name}")


def own_problem(reference: str, taken: Collection[str]) -> Problem:
    """The same content gives the same object, whatever its path, and so shares plans and answers.

    `taken` are our problems' names, by which tables know them.
    """
    from conformance.spec.own.building import build

    if reference == PREFIX:
        raise UsageError(f"{PREFIX} needs a file after it, as in {PREFIX}mine.py")
    file, function = file_and_function(reference)
    content = _content(file)
    key = hashlib.sha256(content).hexdigest(), function
    with _lock:
        problem = _built.pop(key, None) or build(OwnFile(file, *key[::-1]), content, taken)
        assert problem.file
        problem.file.path, _built[key] = file, problem
        if len(_built) > _KEPT:
            del _built[next(iter(_built))]
    return problem
