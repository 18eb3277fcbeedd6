"""The runner of Python files and notebooks, as `languages/language.py` describes one."""

from __future__ import annotations

import ast
import atexit
import builtins
import os
import random
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from types import CodeType, ModuleType
from typing import TYPE_CHECKING, Any, Callable

if TYPE_CHECKING:
    from conformance.targets.worker import (
        clock,
        forking,
        loading,
        main,
        reflection,
        slate,
        streams,
        tolerant,
        values,
    )
else:
    main = sys.modules["__main__"]
    clock, loading, values = main.clock, main.loading, main.values
    forking, reflection, slate, streams, tolerant = map(
        main.sibling, ("forking", "reflection", "slate", "streams", "tolerant")
    )

SCRIPT = "script"
"""The name under which a call may run the file, with other values for its example's strings."""


class Scores(dict):  # type: ignore[type-arg]
    """A substitution matrix, however it is asked: `[x][y]`, `[x, y]`, `[x + y]` or `(x, y)`."""

    def __missing__(self, pair: Any) -> Any:
        if len(pair) != 2:
            raise KeyError(pair)
        return self[pair[0]][pair[1]]

    def __contains__(self, key: Any) -> bool:
        return all(dict.__contains__(self, symbol) for symbol in key)

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def __call__(self, x: str, y: str) -> Any:
        return self[x][y]


@lru_cache(maxsize=None)
def _compiled(code: str) -> tuple[CodeType, CodeType, set[str]]:
    """A snippet's statements, the expression that ends it, and the buffers that it passes."""
    *first, last = (tree := ast.parse(code.strip() or "None", "--call")).body
    calls = [each for each in ast.walk(tree) if isinstance(each, ast.Call)]
    passed = [e for call in calls for e in (*call.args, *(each.value for each in call.keywords))]
    if not isinstance(last, ast.Expr):
        raise SyntaxError("it must end in an expression")
    return (
        compile(ast.Module(first, []), "--call", "exec", dont_inherit=True),
        compile(ast.Expression(last.value), "--call", "eval", dont_inherit=True),
        {getattr(each, "id", "") for each in passed} & {"table", "out"},
    )


class Code:
    """The user's file, notebook or module."""

    def __init__(self, hello: dict[str, Any], timer: clock.Timer) -> None:
        self._hello, self._timer, self._streams = hello, timer, streams.Streams()
        self._program: list[tolerant.Statement] = []
        self._package, self._bytecode = "", os.path.abspath(".bytecode")
        self.stopped: dict[int, BaseException] = {}
        if module := hello.get("module"):
            with timer.limit(hello["limit"]):
                self.namespace: dict[str, Any] = vars(loading.import_module(module, hello["start"]))
        else:
            self._load(hello["file"])
        self._streams.restore()
        self._streams.printed()
        self._slate = slate.Slate()
        self._names = set().union(*(tolerant.globals_read(each.code) for each in self._program))
        atexit._clear()

    def _load(self, file: str) -> None:
        self._package = ".".join(loading.bring_into_reach(file, self._hello["start"]))
        folder = os.path.dirname(file)
        sys.path += [os.path.dirname(folder), os.path.dirname(os.path.dirname(folder))]
        if "cells" in self._hello:
            for place, source in self._hello["cells"]:
                with suppress(SyntaxError, ValueError):
                    self._program += tolerant.statements(place, source)
        else:
            self._program = tolerant.statements(file, loading.source_of(file))
        self.namespace = self._module("_target_")
        threading.excepthook = lambda _: None
        skip = self._hello.get("skip", [])
        self.stopped = tolerant.load(self._program, self.namespace, self._timer.wall_limit, skip)

    def _module(self, name: str) -> dict[str, Any]:
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(__file__=self._hello["file"], __package__=self._package or None)
        vars(module).update(display=print, __builtins__=builtins)
        return vars(module)

    def survey(self) -> dict[str, Any]:
        nodes = [each for statement in self._program for each in ast.walk(statement.node)]
        top = [each.node for each in self._program if not hasattr(each.node, "name")]
        names = (each for node in top for each in ast.walk(node))
        examples = {name: kind for node in top for name, kind in tolerant.literal(node).items()}
        needed = tolerant.needed(self._program)
        return {
            "routines": reflection.routines(
                self.namespace, self._hello.get("wanted", ""), slate.is_users
            ),
            "names": list(self.namespace),
            "examples": examples,
            "runs": any(isinstance(each, ast.Call) for node in top for each in ast.walk(node)),
            "mentions": sorted({getattr(each, "id", getattr(each, "attr", "")) for each in names}),
            "literals": [
                each.value
                for each in nodes
                if isinstance(each, ast.Constant) and isinstance(each.value, str)
            ],
            "stopped": [
                {
                    "index": i,
                    "place": self._program[i].place,
                    "why": main.describe(error).splitlines()[-1],
                    "slow": isinstance(error, clock.OutOfTime),
                    "needed": i in needed,
                }
                for i, error in self.stopped.items()
            ],
        }

    def _script(self, **given: Any) -> dict[str, Any]:
        """Run the file as a program. Its globals are the result."""
        thrown: list[BaseException | None] = []
        threading.excepthook = lambda failure: thrown.append(failure.exc_value)
        sys.dont_write_bytecode, sys.pycache_prefix = False, self._bytecode
        self._streams.restore()
        self._slate.wipe(self._names)
        namespace = self._module("__main__")
        try:
            tolerant.run(self._program, namespace, given, forgiving="cells" in self._hello)
        finally:
            atexit._run_exitfuncs()
            atexit._clear()
        for error in thrown:
            if error and not isinstance(error, SystemExit):
                raise error
        return {name: value for name, value in namespace.items() if name[0] != "_"}

    def _call(self, order: dict[str, Any]) -> tuple[Any, Any]:
        """What a snippet returns, and what it leaves in a buffer."""
        if "code" not in order:
            self._script()
            return None, None
        first, last, passed = _compiled(order["code"])
        buffers = {name: [0] * order["room"] * (name == "table") for name in passed}
        given = {k: Scores(v) if v and type(v) is dict else v for k, v in order["values"].items()}
        scope = {SCRIPT: self._script, **self.namespace, **buffers, **given}
        exec(first, scope)
        returned = values.drained(eval(last, scope), order["items"])
        return returned, buffers.get("out", buffers.get("table"))

    def serve(self, order: dict[str, Any]) -> dict[str, Any]:
        self._streams.feed(order["stdin"], order["reads"])
        sys.argv = [self._hello.get("file", ""), *order["arguments"]]
        if order["isolated"] or "code" not in order:
            random.seed(0)
        returned = out = None
        try:
            with self._timer.limit(order["limit"]):
                os.ctermid()  # Callgrind writes down its count here and below
                try:
                    returned, out = self._call(order)
                except SystemExit as ending:
                    if ending.code not in (None, 0):
                        raise
                os.ctermid()
                returned = values.lenient(returned, order["items"])
            reply = {"answer": {"returned": returned, "out": values.lenient(out)}}
        except BaseException as error:
            reply = main.failure(error, registered=False)
        self._streams.flush()
        spent = order["isolated"] or "error" in reply or not self._slate.is_clean()
        return {
            **reply,
            "seconds": self._timer.seconds,
            "opened": self._streams.opened,
            "spent": spent,
        }

    def printed(self) -> str:
        return self._streams.printed()


def serve(
    hello: dict[str, Any],
    orders: Any,
    reply: Callable[[dict[str, Any]], None],
    timer: clock.Timer,
) -> None:
    reply({"busy": True})  # each statement has its own limit
    try:
        code = Code(hello, timer)
    except BaseException as error:
        reply({"error": main.load_failure(error)})
        return
    reply({"protocol": 1, **(code.survey() if hello.get("survey") else {})})
    forks = forking.Forks(code.serve)
    for order in orders:
        if order["isolated"] or "code" not in order:
            message = forks.ask(order, patience=1 + 10 * order["limit"])
        else:
            message = code.serve(order)
        printed = code.printed()
        if "answer" in message:
            message["answer"]["printed"] = printed
        reply({"id": order["id"], **message})
