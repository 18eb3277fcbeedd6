"""Serve one Python target over the JSON-lines protocol. It sees inputs, never expected answers."""

from __future__ import annotations

import faulthandler
import importlib.util
import json
import os
import random
import sys
import traceback
from functools import lru_cache
from types import ModuleType
from typing import TYPE_CHECKING, Any, BinaryIO

HERE = os.path.dirname(os.path.abspath(__file__))


@lru_cache(maxsize=None)
def private_module(path: str) -> ModuleType:
    """Import a file of ours under a name that cannot clash with the user's modules."""
    spec = importlib.util.spec_from_file_location("_stringcheck_" + os.path.basename(path), path)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def sibling(name: str) -> ModuleType:
    return private_module(os.path.join(HERE, name + ".py"))


if TYPE_CHECKING:
    from conformance.targets.worker import binding, clock, declining, indexes, loading, values
else:
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != HERE]
    binding, clock, indexes = map(sibling, ("binding", "clock", "indexes"))
    declining, loading, values = map(sibling, ("declining", "loading", "values"))

_REFUSALS = {"SizeLimitError": "too-large", "OutsideDomainError": "declined"}


def user_traceback(error: BaseException) -> str:
    """The innermost frames, without our own, and each place of a recursion once."""
    places = {
        (frame.filename, frame.lineno, frame.name): frame
        for frame in traceback.extract_tb(error.__traceback__, limit=-30)
        if os.path.dirname(frame.filename) != HERE
        and not frame.filename.startswith(("<frozen", "--call"))
    }
    return "".join(traceback.format_list(list(places.values())[-8:]))


def describe(error: BaseException) -> str:
    return "".join(traceback.format_exception_only(type(error), error)).strip()[:2000]


def failure(error: BaseException, registered: bool) -> dict[str, Any]:
    status, message = "error", describe(error)
    if isinstance(error, clock.OutOfTime):
        status, message = "timeout", str(error)
    elif isinstance(error, MemoryError):
        status, message = "memory", "it ran out of memory"
    elif isinstance(error, SystemExit):
        status, message = "crash", f"it called exit({error.code!r})"
    elif isinstance(error, values.UnreadableError):
        message = str(error)
    elif declining.is_declining(error):
        status, message = "declined", str(error)[:2000] or "it gives no reason"
    elif registered and type(error).__name__ in _REFUSALS:
        status, message = _REFUSALS[type(error).__name__], str(error)
    reply = {"status": status, "error": message, "traceback": user_traceback(error)}
    return {**reply, "exception": type(error).__name__}


def load_failure(error: BaseException) -> str:
    if isinstance(error, (loading.NotFoundError, binding.MisfitError)):
        return str(error)
    if isinstance(error, SyntaxError):
        place = f" in {error.filename}, line {error.lineno}" if error.filename else ""
        return f"syntax error{place}: {error.msg}"
    if isinstance(error, clock.OutOfTime):
        cause = "importing it does not finish"
    else:
        cause = "importing it raised " + describe(error)
    if isinstance(error, (clock.OutOfTime, SystemExit, EOFError)):
        cause += '. Put code that should not run on import under `if __name__ == "__main__":`'
    return "\n".join([cause, *user_traceback(error).splitlines()[-3:]])


def take_channel() -> tuple[BinaryIO, BinaryIO]:
    """Keep the protocol's pipes to ourselves: `print` goes to standard error, `input` gets EOF."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    return requests, replies


def main() -> None:
    requests, replies = take_channel()
    faulthandler.enable()
    streams, pid = (sys.stdout, sys.stderr), os.getpid()
    sys.dont_write_bytecode = True
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)

    def reply(message: dict[str, Any]) -> None:
        if os.getpid() != pid:  # the target forked, and this is the copy
            if "busy" in message:
                return
            os._exit(0)
        for stream in streams:
            if not stream.closed:
                stream.flush()
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    hello = json.loads(requests.readline())
    source, timer = hello.get("source", hello), clock.Timer(lambda: reply({"busy": True}))
    sys.argv = [source.get("file", "")]
    random.seed(0)
    declining.lend_stringcheck()
    if "runner" in hello:
        sibling(hello["runner"]).serve(hello, map(json.loads, requests), reply, timer)
        return
    try:
        with timer.limit(hello["limit"]):
            found, serve = loading.load(source, hello["problem"])
            function, build = (serve(found), found) if serve else (found, None)
            index = indexes.Index(build, serve) if serve else None
            subject = binding.Subject(function, build, hello["inputs"], hello["optional"], values)
    except BaseException as error:
        absent = isinstance(error, loading.NoSuchFunctionError)
        reply({"error": load_failure(error), "no_such_function": absent})
        return
    reply({"protocol": 1, "accepts": subject.accepts, "index": index is not None})

    for line in requests:
        request = json.loads(line)
        subject.most_items, probe = request["items"], request["probe"]
        measure = probe and getattr(private_module(probe["file"]), probe["function"])
        case, message = request["input"], {}
        try:
            with timer.limit(request["limit"]):
                if measure:
                    answer, reading = measure(subject, case, **probe["options"])
                else:
                    answer, reading = (index or subject).solve(case), None
                message = {"answer": values.plain(answer, subject.most_items), "reading": reading}
                if index and not measure:
                    message["counts"] = values.plain(index.counts(case), subject.most_items)
        except BaseException as error:
            place = "in count: " if "answer" in message else ""
            message = failure(error, "registered" in source)
            message["error"] = place + message["error"]
            if place and message["status"] == "declined":  # it would take back locate's answer
                message.update(status="error", error="count declines what locate answered")
        answer = None
        reply({"id": request["id"], "seconds": timer.seconds, **message})


if __name__ == "__main__":
    main()
    os._exit(0)  # threads that the target left running must not keep us alive
