"""Asking a target for answers. Whatever it does becomes an `Outcome`, and the session goes on."""

import errno
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from conformance.errors import LoadError, NoSuchFunctionError
from conformance.spec.problem import Case, Problem
from conformance.spec.problems import all_problems
from conformance.targets import protocol
from conformance.targets.fits.fit import Link
from conformance.targets.languages.language import Language, Order, Runner
from conformance.targets.outcome import Outcome, Status
from conformance.targets.process import LONGEST_LINE, NoReplyError, Process, Silence
from conformance.targets.protocol import ProtocolError
from conformance.targets.scratch import Scratch, start_folder
from conformance.targets.target import Target

_GRACE = 0.3  # our worker stops itself at the limit, which gives a traceback and saves a restart
_FLUSH = "Flush standard output after each line"
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_THREADS = ("STRINGCHECK_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS", *_BLAS_THREADS)


@dataclass(frozen=True)
class Probe:
    """A function that the worker calls around the target: `function(subject, case, **options)`.

    It returns `(answer, reading)`, and its file may import the standard library alone.
    `subject.solve(case)` gives the whole answer; `subject.index` is the class, for an index.
    """

    file: str
    function: str
    options: Mapping[str, Any] = field(default_factory=dict)


def _thread_limits(threads: int | None) -> dict[str, str]:
    if threads:
        return dict.fromkeys(_THREADS, str(threads))
    # On a busy machine, numpy's idle threads spin for seconds, which would look like a hang.
    return {name: os.environ.get(name, "1") for name in _BLAS_THREADS}


def _search_path() -> dict[str, str]:
    """A relative PYTHONPATH must still name the real folders, seen from a scratch copy."""
    if not (entries := os.environ.get("PYTHONPATH")):
        return {}
    return {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, entries.split(os.pathsep)))}


class Session:
    """One target on one problem. The process starts on demand, and again after it dies."""

    greeting_seconds = 5.0

    def __init__(
        self,
        problem: Problem,
        target: Target,
        memory: int = 2048,
        threads: int | None = None,
        environment: Mapping[str, str] | None = None,
        folder: Path | None = None,
    ) -> None:
        self.problem, self.target, self.memory = target.domain.narrowed(problem), target, memory
        self.folder = folder
        """Where the target runs, if not where we do: as given, or once launched a scratch copy."""
        self._given_folder = folder
        self._scratch: Scratch | None = None
        self._environment = {
            "PYTHONHASHSEED": "0",
            **_thread_limits(threads),
            **_search_path(),
            **(target.link.runner.environment if target.link else {}),
            **(environment or {}),
        }
        self._process: Process | None = None
        self._has_greeted = False
        self._requests = 0
        self.accepts: frozenset[str] = frozenset()
        """The optional inputs that the target takes."""
        self.greeting: dict[str, Any] = {}
        self.last_reply: dict[str, Any] = {}
        self.history: list[Case] = []
        """What `ask` sent to the running process."""

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.finish()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.finish()

    def finish(self) -> None:
        """End the process and remove the scratch copy."""
        scratch, self._scratch, self.folder = self._scratch, None, self._given_folder
        try:
            self.close()
        finally:
            if scratch:
                scratch.remove()

    def close(self) -> None:
        """End the process. The next one starts in the same folder."""
        process, self._process, self.history = self._process, None, []
        if process:
            process.close()

    def launch(self) -> Process:
        """Set the process going without waiting for it, so that several can load at once."""
        if self._process:
            return self._process
        problem, target = self.problem, self.target
        start = self._given_folder or start_folder()
        if target.home and not self.folder:
            self._scratch = Scratch(target.home, start)
            self.folder = self._scratch.folder
            self._environment["PWD"] = str(self.folder)
        hello: dict[str, Any] = {"protocol": protocol.VERSION, "problem": problem.name}
        if not target.is_program:
            optional = {name: unused for name, (_, unused) in problem.optional.items()}
            source = {**target.source, "start": str(start)}
            hello |= {"source": source, "inputs": list(problem.inputs), "optional": optional}
        hello |= target.link.runner.hello if target.link else {}
        try:
            self._process = process = Process(
                target.command, self.memory, self._environment, self.folder
            )
        except OSError as error:
            advice = ". A script needs a #! line" * (error.errno == errno.ENOEXEC)
            raise LoadError(f"{target.name} does not start: {error.strerror}{advice}") from None
        self._has_greeted = False
        process.send(protocol.encode(hello | {"limit": self.greeting_seconds}))
        return process

    def start(self) -> Process:
        """The running process, or a `LoadError`."""
        process, target = self.launch(), self.target
        if self._has_greeted:
            return process
        try:
            self.greeting = self._receive(process, self.greeting_seconds + _GRACE)
            if self.greeting.get("error"):
                raise ProtocolError(self.greeting["error"])
            self.accepts = protocol.accepted_inputs(self.greeting)
            if target.fit:
                self.accepts = target.fit.way.gives & frozenset(self.problem.optional)
            self._has_greeted = True
            return process
        except ProtocolError as error:
            cause = str(error)
            if target.python and not self.greeting:
                cause = f"{target.python} does not answer as Python 3.8 or later would"
        except NoReplyError as silence:
            outcome = self._silence(process, silence.cause, self.greeting_seconds)
            cause = "\n".join([outcome.message, *outcome.output.strip().splitlines()[-5:]])
        self.close()
        kind = NoSuchFunctionError if self.greeting.get("no_such_function") else LoadError
        raise kind(f"{target.name} does not load: " * bool(target.name) + self._at_home(cause))

    def ask(
        self, case: Case, limit: float, probe: Probe | None = None, most_items: int | None = None
    ) -> Outcome:
        """The target's answer to one case, given `limit` seconds."""
        problem, target = self.problem, self.target
        if not probe and (why := problem.outside(case)):
            return Outcome(Status.OUTSIDE, message=why)
        self.start()
        self.history.append(case)
        if target.fit:
            outcome = self.put(Order(0, limit, items=most_items, **target.fit.order(problem, case)))
            return target.fit.read(problem, case, outcome)
        request: dict[str, Any] = {"input": case}
        if not target.is_program:
            request |= {"limit": limit, "items": most_items, "probe": probe and vars(probe)}
        return self._exchange(protocol.encode({"id": self._requests + 1, **request}), limit)

    def put(self, order: Order) -> Outcome:
        """Have a runner make a call. The answer is all that it gave, by `Origin`."""
        self.start()
        link, folder = self.target.link, self.folder
        assert link
        assert folder
        outcome = self._exchange(
            link.line(replace(order, id=self._requests + 1), folder), order.limit
        )
        return (
            replace(outcome, answer=link.raw(outcome.answer, folder))
            if outcome.answered
            else outcome
        )

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def _exchange(self, line: bytes, limit: float) -> Outcome:
        process = self.start()
        self._requests += 1
        try:
            process.send(line)
            self.last_reply = reply = self._receive(
                process, limit + _GRACE * (not self.target.is_foreign)
            )
            protocol.check_reply(reply, self._requests)
        except ProtocolError as error:
            outcome = Outcome(
                Status.ERROR, message=str(error), output=self._at_home(process.output)
            )
        except NoReplyError as silence:
            outcome = self._silence(process, silence.cause, limit)
        else:
            return self._declining(self._outcome(reply, process), reply.get("declined"))
        self.close()
        return outcome

    def _at_home(self, text: str) -> str:
        return self._scratch.at_home(text) if self._scratch else text

    def _receive(self, process: Process, limit: float) -> dict[str, Any]:
        """The next message. Our worker reports `busy` while it imports or compiles."""
        for _ in range(10_000):
            if line := process.receive(limit).strip():
                message = protocol.decode(line)
                if self.target.is_foreign or "busy" not in message:
                    return message
                limit = max(limit, 30.0)
        raise ProtocolError("it writes blank lines without end")

    def _outcome(self, reply: dict[str, Any], process: Process) -> Outcome:
        extras = {} if self.target.is_foreign else reply
        failed = bool(reply.get("error"))
        return Outcome(
            Status(extras.get("status", Status.ERROR if failed else Status.ANSWER)),
            reply.get("answer"),
            self._at_home(str(reply["error"]))[:2000] if failed else "",
            self._at_home(extras.get("traceback", "")),
            self._at_home(process.output),
            extras["seconds"] if extras else process.reply_seconds(),
            extras.get("reading"),
            extras.get("exception", ""),
            extras.get("counts"),
        )

    def _declining(self, outcome: Outcome, reason: str | None) -> Outcome:
        """`reason` is a program's. Our worker gives the status itself."""
        if reason and outcome.answered:
            outcome = replace(outcome, status=Status.DECLINED, answer=None, message=reason[:2000])
        if outcome.status is not Status.DECLINED:
            return outcome
        status = Status.DECLINED if self.target.may_decline else Status.ERROR
        return replace(outcome, status=status, message=f"it declines: {outcome.message}")

    def _silence(self, process: Process, cause: Silence, limit: float) -> Outcome:
        status, message = Status.TIMEOUT, f"no answer within {limit:g} s"
        if cause is Silence.EXITED:
            status, message = Status.CRASH, f"the process {process.ending()}"
        elif cause is Silence.MEMORY:
            status, message = Status.MEMORY, f"it used more than {self.memory} MB of memory"
        elif cause is Silence.FLOOD:
            status = Status.OVERSIZED
            message = f"it wrote a line of more than {LONGEST_LINE >> 20} MB"
        elif cause is Silence.IDLE and self.target.is_foreign:
            message += f": {self._why_idle(process)}"
        seconds = limit + _GRACE if status is Status.TIMEOUT else 0.0
        return Outcome(
            status, message=message, output=self._at_home(process.output), seconds=seconds
        )

    @staticmethod
    def _why_idle(process: Process) -> str:
        if process.unread:
            return f"its reply does not end in a newline. {_FLUSH}"
        process.end_input()
        try:
            process.receive(0.3)
        except NoReplyError:
            return f"it is waiting, so its output may not be flushed. {_FLUSH}"
        return (
            "it replied only when its input closed, so its output was not flushed, or it reads "
            f"all its input first. {_FLUSH}"
        )


def runner_session(
    language: Language, runner: Runner, outputs: tuple[str, ...] = (), memory: int = 2048
) -> Session:
    """One with a runner that has no fit yet, and so no problem of its own. It takes `put`."""
    link = Link(language, runner, outputs)
    target = Target(
        "", runner.command, python=language.python, home=language.path.parent, link=link
    )
    return Session(all_problems()[0], target, memory)
