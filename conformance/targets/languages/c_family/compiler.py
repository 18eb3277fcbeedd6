"""The user's compiler, the ways in which it is run, and the fixed part of the runner."""

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from subprocess import CompletedProcess

from conformance.errors import LoadError
from conformance.targets.languages.language import MOST_PRINTED, Purpose
from conformance.targets.languages.toolchain import cached_build, run_tool, tool

RUNNER = Path(__file__).parents[1] / "runners" / "c"
PRELUDE = ("-include", "stringcheck/prelude.h")
LIBRARY = "libstringcheck.so"
_ALWAYS = (
    *("-fPIE", "-fvisibility=hidden", "-fno-strict-aliasing", "-pthread", "-DONLINE_JUDGE"),
    *("-gdwarf-4", "-g1"),  # addr2line takes a header for its includer in DWARF 5
    *("-isystem", str(RUNNER / "include"), "-include", "stringcheck/legacy.h"),
)
# The rest of UBSan objects to what every compiler defines, such as `~0 << 1` or an empty array.
_SANITIZERS = (
    "-fsanitize=address,bounds,signed-integer-overflow,shift-exponent,integer-divide-by-zero,return",
    "-fsanitize-recover=all",
)
_MOST_LINES = 8


@dataclass(frozen=True)
class Dialects:
    """How one of the two languages is compiled."""

    variable: str
    command: str
    package: str
    language: str
    flags: tuple[str, ...]
    choices: tuple[tuple[str, ...], ...]
    """Further flags, of which the first to compile a file is used."""


C_DIALECTS = Dialects(
    *("CC", "cc", "gcc", "c"),
    flags=(
        *("-fgnu89-inline", "-Wno-implicit-int", "-Wno-implicit-function-declaration"),
        *("-Wno-int-conversion", "-Wno-incompatible-pointer-types", "-Wno-return-type"),
    ),
    # Strict C11 leaves the names `getline` and `index` free.
    choices=(("-std=gnu17",), ("-std=gnu17", *PRELUDE), ("-std=c11",), ("-std=gnu2x", *PRELUDE)),
)
CPP_DIALECTS = Dialects(
    *("CXX", "c++", "g++", "c++"),
    flags=("-w", "-Wno-narrowing", "-fno-access-control"),
    # C++14 leaves the names `data`, `size` and `byte` free.
    choices=(
        ("-std=gnu++17",),
        ("-std=gnu++17", *PRELUDE),
        ("-std=gnu++14", "-fpermissive"),
        ("-std=gnu++20", *PRELUDE),
    ),
)


def first_lines(output: str) -> str:
    """A compiler's words from its first error on, without the way there."""
    lines = output.strip().splitlines()
    start = next((i for i, line in enumerate(lines) if is_error(line)), 0)
    told = [line[:300] for line in lines[start:] if "from <command-line>" not in line]
    return "\n".join(told[:_MOST_LINES])


def is_error(line: str) -> bool:
    return bool(re.match(r"\S.*?: ((fatal )?error:|undefined reference)", line))


@cache
def _runner_sources() -> tuple[bytes, ...]:
    return tuple(file.read_bytes() for file in sorted(RUNNER.rglob("*")) if file.is_file())


@dataclass(frozen=True)
class Compiler:
    dialects: Dialects

    @cached_property
    def _command(self) -> tuple[str, ...]:
        dialects = self.dialects
        try:
            name, *words = shlex.split(os.environ.get(dialects.variable, "")) or [dialects.command]
        except ValueError as error:
            raise LoadError(f"{dialects.variable} is no command: {error}") from None
        return (os.path.abspath(tool(name, dialects.package)), *words)

    @cached_property
    def identity(self) -> tuple[str | bytes, ...]:
        """What every build depends on."""
        version = self.run(["--version"], RUNNER).stdout
        return (*self._command, version, *_ALWAYS, *self.dialects.flags, *_runner_sources())

    def run(self, arguments: Sequence[str], folder: Path) -> CompletedProcess[str]:
        """Its messages are in English, since we read them."""
        return run_tool([tool("env", "coreutils"), "LC_ALL=C", *self._command, *arguments], folder)

    def translate(self, arguments: Sequence[str], folder: Path) -> CompletedProcess[str]:
        """Run it on the user's code."""
        dialects = self.dialects
        return self.run([*_ALWAYS, *dialects.flags, "-x", dialects.language, *arguments], folder)

    def _require(self, arguments: Sequence[str], folder: Path) -> None:
        if (done := self.run(arguments, folder)).returncode:
            raise LoadError(
                f"{self._command[0]} cannot build the runner:\n{first_lines(done.stdout)}"
            )

    @cached_property
    def has_sanitizers(self) -> bool:
        """Only a yes is remembered, since they may be installed later."""

        def make(folder: Path) -> None:
            (folder / "empty.c").write_text("int main(void) { return 0; }\n")
            self._require([*_SANITIZERS, "-x", "c", "empty.c", "-o", "empty"], folder)
            if run_tool(["env", "ASAN_OPTIONS=detect_leaks=0", "./empty"], folder).returncode:
                raise LoadError("the sanitizers do not start")

        try:
            cached_build([*self.identity, *_SANITIZERS], make)
        except LoadError:
            return False
        return True

    def flags(self, purpose: Purpose) -> tuple[str, ...]:
        if purpose is Purpose.TIMING:
            return ("-O2",)
        sanitizers = _SANITIZERS if self.has_sanitizers else ()
        return ("-O1", "-fno-optimize-sibling-calls", "-D_GLIBCXX_ASSERTIONS", *sanitizers)

    def fixed_part(self) -> Path:
        """The folder with `LIBRARY` and start.o."""

        def make(folder: Path) -> None:
            flags = ["-O1", "-fPIC", "-fvisibility=hidden", f"-DMOST_PRINTED={MOST_PRINTED}"]
            flags += ["-w", "-isystem", str(RUNNER / "include")]
            sources = {file.stem: ["-xc", str(file)] for file in sorted(RUNNER.glob("*.c"))}
            self._require([*flags, "-c", *sources.pop("start")], folder)
            others = [word for source in sources.values() for word in source]
            self._require([*flags, *others, "-shared", "-Wl,-z,now", "-ldl", "-o", LIBRARY], folder)

        return cached_build([*self.identity, str(MOST_PRINTED)], make)
