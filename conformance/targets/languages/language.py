"""What a language must supply: a file's signatures, its own way to write a call, and a runner.

A *runner* is a process that holds the user's code and makes calls on request. It reads one line,
answers `{"protocol": 1}` or `{"error": why}`, and then answers each `Order` with a line of JSON:

    {"id": 1, "seconds": 0.001, "answer": {"returned": [2, 5], "printed": "", "out": null}}
    {"id": 2, "seconds": 0.001, "status": "crash", "error": "heap-buffer-overflow",
     "exception": "heap-buffer-overflow", "traceback": "kmp.c:12 in search"}

`status` is `error`, `crash`, `timeout` or `memory`. `seconds` covers the user's code alone. An
object is reported as its fields, and a pair or a set as a list. What the code prints is captured,
up to `MOST_PRINTED` bytes, and outside a program's run its standard input is empty. A runner that
dies or hangs is replaced, so it need not survive everything, but a restart is slow.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Any, ClassVar

from conformance.spec.problem import Kind
from conformance.targets import protocol
from conformance.targets.languages.signatures import Parameter, Role, Routine, Survey
from conformance.targets.languages.starter import Exercise, rendered
from conformance.targets.languages.syntax import source_text

MOST_PRINTED = 2**26


class Buffer(StrEnum):
    """Variables that any call may pass as room for its answer. Each call gets new ones."""

    TABLE = "table"
    """`Order.room` whole numbers, all 0. They are the reply's `out`."""
    OUT = "out"
    """An empty list of whole numbers, which is the reply's `out`. Where the parameter cannot grow,
    it has room for `Order.room` + 1, and holds as many as the call returns or puts in `COUNT`."""
    COUNT = "count"
    """One whole number, passed by address. It is the length of `OUT`, or of an array that is
    returned as a bare pointer. Without it, such an array has `Order.room` entries."""


@dataclass(frozen=True)
class Snippet:
    """Code in the target's language: any statements, each ending in `;`, then one expression."""

    code: str
    variables: tuple[tuple[str, Kind], ...]
    """What the runner declares for it, beside the buffers. `NAMES` are declared as `STRINGS`."""


@dataclass(frozen=True)
class Order:
    """One call of a snippet, or with none, one run of the main program from a clean state."""

    id: int
    limit: float
    """Seconds of processor time, after which the reply is `timeout`."""
    snippet: Snippet | None = None
    values: tuple[Any, ...] = ()
    """One for each of the snippet's variables."""
    room: int = 0
    isolated: bool = False
    """Whether the call must see nothing that earlier ones left, and leave nothing."""
    stdin: str = ""
    arguments: tuple[str, ...] = ()
    """The program's command line, without its name."""
    items: int | None = None
    """The most that an answer may have, for a runner that meets lists without end."""
    reads: str = ""
    """A file that holds `stdin` too. A language that `redirects` must stand in for it."""
    files: Mapping[str, str] = field(default_factory=dict)
    """The text of each file that is written for it, before the runner is asked."""


class Purpose(Enum):
    CHECK = auto()
    """With every guard that the toolchain has."""
    TIMING = auto()
    """Optimised, and without guards."""


@dataclass(frozen=True)
class Runner:
    command: tuple[str, ...]
    snippets: tuple[Snippet, ...] = ()
    """Those that were compiled into it, in the order by which it knows them."""
    rejected: Mapping[Snippet, str] = field(default_factory=dict)
    """The compiler's words on each of the others."""
    environment: Mapping[str, str] = field(default_factory=dict)
    lenient: Mapping[str, str] = field(default_factory=dict)
    """Changes to the environment that let faulty code run on, so that it can still be fitted."""
    hello: Mapping[str, Any] = field(default_factory=dict)
    """Sent as JSON in the first line."""


@dataclass(frozen=True)
class Language(ABC):
    """One source file, as its language sees it. Its methods raise `LoadError` with the cause."""

    path: Path
    """Absolute."""
    python: str | None = None
    entry: str = ""
    """The routine that the user named, if any."""

    name: ClassVar[str]
    suffixes: ClassVar[tuple[str, ...]]
    template: ClassVar[Path]
    """That of its starter files."""
    compiled: ClassVar[bool] = False
    """Whether `build` must be given every snippet. Otherwise an order brings its own."""
    widest: ClassVar[int] = 0x10FFFF
    """The last code point that is one symbol of a string. Bytes travel as Latin-1."""
    redirects: ClassVar[bool] = False
    """Whether the runner itself stands in for the files that a program reads and writes."""
    has_keywords: ClassVar[bool] = False
    """Whether a call may leave out one optional parameter, and pass a later one."""
    has_jit: ClassVar[bool] = False
    """Whether it compiles code as it runs, in a heap that hides what one call holds."""
    start_seconds: ClassVar[float] = 0.0
    """What even the least call may take."""

    @classmethod
    def file_name(cls, problem: str) -> str:
        """For a solution, as the language's users would name it."""
        return problem.replace("-", "_") + cls.suffixes[0]

    @classmethod
    def starter(cls, exercise: Exercise, file: Path) -> str:
        """A file that fails until its function is filled in, and then fits with no flag."""
        return rendered(cls.template, exercise, file)

    def __getstate__(self) -> dict[str, Any]:
        """Without what is cached, since a syntax tree cannot go to another process."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def text(self) -> str:
        return source_text(self.path)

    @abstractmethod
    def survey(self) -> Survey: ...

    @abstractmethod
    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        """A snippet that does not compile is `rejected`, and costs the others nothing."""

    def encode(self, order: Order, runner: Runner) -> bytes:
        """The line that asks the runner for a call."""
        message = {
            key: value for key, value in vars(order).items() if key not in ("snippet", "files")
        }
        if snippet := order.snippet:
            names = [name for name, _ in snippet.variables]
            message |= {"code": snippet.code, "values": dict(zip(names, order.values))}
        return protocol.encode(message)

    def holds_nul(self, snippet: Snippet) -> bool:
        """Whether the strings that a snippet passes can hold the symbol NUL."""
        return True

    def widest_in(self, snippet: Snippet) -> int:
        """As `widest`, for the strings that one snippet passes."""
        return self.widest

    def passed(self, parameter: Parameter, kind: Kind, variable: str) -> str | None:
        """A variable converted for a parameter, if it can be. `INTEGERS` take a string's codes."""
        return variable

    def buffer(self, parameter: Parameter, buffer: Buffer) -> str | None:
        """A buffer as a parameter takes it, if it can."""
        return None if buffer is Buffer.COUNT else buffer.value

    def invoked(self, routine: Routine, receiver: str, arguments: Sequence[str]) -> str:
        """The expression for a routine in any role. Only a method or field has a receiver."""
        if routine.role is Role.FIELD:
            return f"{receiver}.{routine.name}"
        callee = f"{receiver}.{routine.name}" if receiver else routine.label
        return f"{callee}({', '.join(arguments)})"

    @abstractmethod
    def let(self, variable: str, expression: str) -> str:
        """The statement that names a value, without its `;`."""

    @abstractmethod
    def each(self, strings: str, statement: str) -> str:
        """The statement that runs another for each `word` of a list, whose index is `i`."""

    @abstractmethod
    def length(self, variable: str, kind: Kind) -> str:
        """The expression for the length of a string or a list, as a plain whole number."""

    def item(self, strings: str, index: int) -> str:
        return f"{strings}[{index}]"
