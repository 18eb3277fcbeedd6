"""Counting the instructions of one call, with Valgrind.

Each call is made twice. The usual process gives the outcome, so that nothing which happens only
under Valgrind is laid at the target's door. Its twin under Valgrind gives the count.
"""

import os
import shutil
import subprocess
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatch
from functools import cached_property
from pathlib import Path

import psutil

from conformance.errors import LoadError
from conformance.spec.problem import Case
from conformance.targets import callgrind
from conformance.targets.callgrind import Callgrind, Dump
from conformance.targets.outcome import Outcome, Status
from conformance.targets.process import Process
from conformance.targets.process_tree import ProcessTree
from conformance.targets.session import Probe, Session
from conformance.targets.target import WORKER, Target

_PROBE = str(WORKER.with_name("counted.py"))
_SLOWDOWN = 200
"""Callgrind runs code up to a hundred times slower, and a warm-up may share the call's limit."""
_LEAST_SECONDS, _LOADING_SECONDS = 20.0, 120.0
_OWN_MEGABYTES = 1024
_SETTLING_SECONDS, _CENSUS_SECONDS = 5.0, 0.5
_SPREAD = 0.01
_JITS = {
    "Java": ("*/java", "*/libjvm.so"),
    "Node.js": ("*/node", "*/nodejs", "*/libnode.so*"),
    "PyPy": ("*/pypy", "*/pypy3", "*/pypy3.?", "*/pypy3.??", "*/libpypy*.so"),
    "numba": ("*/libllvmlite.so",),
    ".NET": ("*/dotnet", "*/mono", "*/libcoreclr.so"),
    "Julia": ("*/julia",),
    "LuaJIT": ("*/luajit", "*/libluajit*"),
    "Bun": ("*/bun",),
    "Deno": ("*/deno",),
}
"""The files by which each is known."""


class UncountableError(Exception):
    """Its message tells the user why instructions cannot be counted."""


def _spawned(target: Target) -> tuple[str, ...]:
    """The program that our worker starts anew for each case, if it does."""
    return tuple(target.link.runner.hello.get("command", ())) if target.link else ()


def _require_no_jit(files: Iterable[str]) -> None:
    for file in files:
        for name, patterns in _JITS.items():
            if any(fnmatch(file, pattern) for pattern in patterns):
                raise UncountableError(f"the JIT of {name} spoils the count")


def _family(pid: int) -> list[psutil.Process]:
    """A process and its descendants, if they are alive."""
    members = []
    with suppress(psutil.Error):
        for each in [root := psutil.Process(pid), *root.children(recursive=True)]:
            with suppress(psutil.Error):
                members += [each] * (each.status() != psutil.STATUS_ZOMBIE)
    return members


def mapped_files(pid: int) -> set[str]:
    """The program and libraries of a process, where the system says."""
    with suppress(OSError):
        lines = Path(f"/proc/{pid}/maps").read_text(errors="replace").splitlines()
        return {line[line.index("/") :] for line in lines if "/" in line}
    return set()


def _require_self_contained(pid: int) -> None:
    family = {each.pid for each in _family(pid)}
    _require_no_jit(file for member in family for file in mapped_files(member))
    with suppress(psutil.Error, OSError):
        if any(each.raddr and each.pid in family for each in psutil.net_connections()):
            raise UncountableError("it is connected to a server, whose work would be missed")


def _under(valgrind: Callgrind, target: Target) -> Target:
    jits = [each for patterns in _JITS.values() for each in patterns]
    if target.link and (program := _spawned(target)):
        runner = target.link.runner
        hello = {**runner.hello, "command": valgrind.command(program, jits, vgdb=False)}
        return replace(target, link=replace(target.link, runner=replace(runner, hello=hello)))
    return replace(target, command=valgrind.command(target.command, jits, target.is_foreign))


def _call(session: Session, case: Case, limit: float, phase: str, warm: bool = False) -> Outcome:
    options = {"phase": phase, "warm": warm}
    probe = None if session.target.is_program else Probe(_PROBE, "marked", options)
    return session.ask(case, limit, probe)


class _Twin(Session):
    """The target under Valgrind."""

    greeting_seconds = _LOADING_SECONDS

    def __init__(self, of: Session, environment: Mapping[str, str], folder: Path | None) -> None:
        self._valgrind = Callgrind()
        target, memory = _under(self._valgrind, of.target), 2 * of.memory + _OWN_MEGABYTES
        super().__init__(of.problem, target, memory, None, environment, folder)
        self.problem = of.problem
        self._is_dumped = False
        self._waited = 0.0

    @cached_property
    def _tree(self) -> ProcessTree:
        """A twin is dismissed at its first failure, so it has one process."""
        return ProcessTree(self.start().pid)

    def seconds(self) -> float:
        """What it has taken in all, which a busy machine hardly changes."""
        self._tree.update(_CENSUS_SECONDS)
        return self._tree.cpu + self._waited

    def finish(self) -> None:
        try:
            super().finish()
        finally:
            self._valgrind.remove()

    def count(self, case: Case, limit: float, phase: str, warm: bool) -> Outcome:
        target = self.target
        if warm and target.is_program and not (target.fit and target.fit.way.is_afresh):
            self._answered(case, limit, phase)
            self._is_dumped = False
        is_marked = not (target.is_foreign or _spawned(target))
        if target.is_foreign and not self._is_dumped:
            self._all_dumps()
        self._valgrind.take()
        outcome = self._answered(case, limit, phase, warm)
        if is_marked:
            return replace(outcome, reading=self._between_marks())
        dumps = (each for each in self._all_dumps() if each.trigger != callgrind.LOADED)
        return replace(outcome, reading=sum(each.instructions for each in dumps))

    def has_threads(self) -> bool:
        with suppress(psutil.Error):
            return any(each.num_threads() > 1 for each in _family(self.start().pid))
        return False

    def start(self) -> Process:
        try:
            return super().start()
        except LoadError as error:
            raise self._failure(str(error)) from None

    def _failure(self, message: str) -> UncountableError:
        if self._valgrind.met_unknown_instruction():
            return UncountableError("it has an instruction that Valgrind lacks, such as AVX-512")
        return UncountableError(f"Valgrind cannot run it: {message.strip().splitlines()[0]}")

    def _answered(self, case: Case, limit: float, phase: str, warm: bool = False) -> Outcome:
        outcome = _call(self, case, max(_LEAST_SECONDS, _SLOWDOWN * limit), phase, warm)
        if outcome.status is Status.TIMEOUT:
            raise UncountableError("it is too slow under Valgrind")
        if not outcome.answered:
            raise self._failure(outcome.message.strip() or outcome.status)
        return outcome

    def _between_marks(self) -> int:
        dumps = self._valgrind.take()
        marks = [each for each in dumps if each.trigger == callgrind.MARK]
        if len(marks) != 2:
            raise UncountableError("Valgrind did not see where the call began and ended")
        own = [each for each in dumps if each.pid == marks[0].pid]
        first = next(i for i, each in enumerate(own) if each is marks[0])
        if own[first + 1 :][:1] != [marks[1]] or len(_family(marks[0].pid)) > 1:
            raise UncountableError("it starts other processes, whose work would be missed")
        return marks[1].instructions

    def _all_dumps(self) -> list[Dump]:
        """What every process has run since the last time, once all are at rest."""
        self._tree.update(0)
        ends = self.seconds() + _SETTLING_SECONDS
        while self._tree.is_queued():
            if self.seconds() > ends:
                raise UncountableError("it goes on working between calls")
            time.sleep(0.005)
        pids = self._valgrind.pids()
        alive = {pid for pid in pids if _family(pid)}
        if self.target.is_foreign:
            for pid in alive:
                self._waited += callgrind.VGDB_WAIT
                try:
                    self._valgrind.ask_for_dump(pid)
                except subprocess.TimeoutExpired:
                    raise UncountableError("vgdb cannot reach it: is ptrace allowed?") from None
        dumps = self._valgrind.take()
        ended = {each.pid for each in dumps if each.trigger == callgrind.ENDED}
        asked = {each.pid for each in dumps if each.trigger == callgrind.ASKED}
        if not pids or pids - ended - asked:
            raise UncountableError("one of its processes has a JIT, or gave Valgrind no count")
        for pid in ended:
            self._valgrind.forget(pid)
        self._is_dumped = True
        return dumps


class CountingSession(Session):
    """A session that can also count. `ask` stays native, and Valgrind starts at the first count."""

    _twin: _Twin | None = None
    valgrind_seconds = 0.0
    """What the counts have cost so far."""

    def finish(self) -> None:
        try:
            self._dismiss_twin()
        finally:
            super().finish()

    def _dismiss_twin(self) -> None:
        twin, self._twin = self._twin, None
        if twin:
            twin.finish()

    def count(self, case: Case, limit: float, phase: str = "", warm: bool = True) -> Outcome:
        """The outcome of a native call, given `limit` seconds. If it answers, its `reading` is the
        instructions of such a call. Leave out the warm-up only after a call of the same kind."""
        self.require_countable()
        outcome = _call(self, case, limit, phase)
        if not outcome.answered:
            return outcome
        try:
            counted = self._counted(case, limit, phase, warm)
            if counted.answer != outcome.answer == _call(self, case, limit, phase).answer:
                raise UncountableError("it answers differently under Valgrind")
        except BaseException:
            self._dismiss_twin()
            raise
        return replace(outcome, reading=counted.reading)

    def require_countable(self) -> None:
        """As far as can be told without a call."""
        target = self.target
        if target.link and target.link.language.has_jit:
            raise UncountableError(f"the JIT of {target.link.language.name} spoils the count")
        _require_no_jit([os.path.realpath((_spawned(target) or target.command)[0])])
        if not callgrind.is_installed():
            raise UncountableError("Valgrind is not installed")
        if target.is_foreign and not shutil.which("vgdb"):
            raise UncountableError("Valgrind's vgdb is not installed")

    def _counted(self, case: Case, limit: float, phase: str, warm: bool) -> Outcome:
        is_new = not self._twin
        if not self._twin:
            _require_self_contained(self.start().pid)
            environment = {**self._environment, **callgrind.ENVIRONMENT}
            self._twin = _Twin(self, environment, self.folder)
        before = 0.0 if is_new else self._twin.seconds()
        counted = self._twin.count(case, limit, phase, warm or is_new)
        if self._twin.has_threads():
            again = self._twin.count(case, limit, phase, warm=False)
            if abs(again.reading - counted.reading) > _SPREAD * counted.reading:
                raise UncountableError("its threads make the count differ from call to call")
        self.valgrind_seconds += self._twin.seconds() - before
        return counted
