"""The user's JDK and class path, and the ways in which we run them."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from conformance.errors import LoadError
from conformance.targets.languages.java.edits import OURS
from conformance.targets.languages.java.files import File
from conformance.targets.languages.language import (
    MOST_PRINTED,
    Purpose,
)
from conformance.targets.languages.toolchain import cached_build, run_tool, tool

ENCODING = "utf-16-be"
"""That of the strings in an order."""
_PACKAGE = "default-jdk-headless"
_SOURCES = sorted((Path(__file__).parents[1] / "runners" / "java").glob("*.java"))
_QUIET = (
    *("-XX:+UseSerialGC", "-Xshare:auto", "-XX:-UsePerfData", "-XX:+DisplayVMOutputToStderr"),
    *("-Xlog:disable", "-Dfile.encoding=UTF-8", "-Duser.language=en", "-Duser.country=US"),
)
_QUICK_START = "-XX:TieredStopAtLevel=1"
_JAVAC = (
    *("-g", "-proc:none", "-implicit:none", "-nowarn", "-Xmaxerrs", "10000"),
    "-XDshould-stop.ifError=FLOW",  # all errors in one attempt
    "-XDstringConcat=inline",  # the default is linked anew for each class loader
)
_RUNNER_FLAGS = {
    Purpose.CHECK: (_QUICK_START, "-Xmn32m"),
    Purpose.TIMING: ("-XX:-OmitStackTraceInFastThrow", "-Xmn128m"),
}
# The process is held to its memory from outside, so the heap may be large but must shrink again.
_HEAP = ("-Xms192m", "-XX:MaxRAMPercentage=75", "-XX:-ShrinkHeapInSteps")


def _libraries() -> list[Path]:
    """CLASSPATH with absolute paths and without wildcards, since we run in other folders."""
    found: list[Path] = []
    for entry in filter(None, os.environ.get("CLASSPATH", "").split(os.pathsep)):
        path = Path(entry).absolute()
        found += sorted(path.parent.glob("*.[jJ][aA][rR]")) if path.name == "*" else [path]
    return [*filter(os.path.exists, found)]


def _stamps(files: Iterable[Path]) -> list[str]:
    return [f"{each} {each.stat().st_mtime_ns}" for each in files if os.path.isfile(each)]


class Jdk:
    def __init__(self) -> None:
        self._javac = Path(tool("javac", _PACKAGE)).resolve()
        self._java = shutil.which("java", path=self._javac.parent) or tool("java", _PACKAGE)
        sources = map(Path.read_bytes, _SOURCES)
        self._runtime = cached_build([*_stamps([self._javac]), *sources], self._make_runtime)
        self._libraries = _libraries()
        self._class_path = os.pathsep.join(map(str, [self._runtime, *self._libraries]))

    def _make_runtime(self, folder: Path) -> None:
        for source in _SOURCES:
            shutil.copy(source, folder)
        flags = [f"-J{_QUICK_START}", "-XDstringConcat=inline", "-proc:none", "-cp", ".", "-d", "."]
        done = run_tool([str(self._javac), *flags, *(source.name for source in _SOURCES)], folder)
        if done.returncode:
            words = "\n".join(done.stdout.splitlines()[:3])
            raise LoadError(f"{self._javac} does not work, or is older than Java 11:\n{words}")

    def identity(self, files: Iterable[File]) -> list[str]:
        """What a build of these files depends on, beside them."""
        folders = [*filter(os.path.isdir, self._libraries)]
        wanted = sorted(name for file in files if folders for name in file.wanted())
        classes = [
            folder.joinpath(*package.split("."), f"{name}.class")
            for folder in folders
            for package, name in wanted
        ]
        return [self._runtime.name, *_stamps([*self._libraries, *classes])]

    def compiler(self, classes: str) -> list[str]:
        """The command for Compiler.java, which writes to a folder."""
        flags = [*_QUIET, _QUICK_START, "-Xss64m", "-cp", str(self._runtime)]
        options = [*_JAVAC, "-cp", self._class_path, "-sourcepath", classes, "-d", classes]
        return [self._java, *flags, f"{OURS}.Compiler", *options]

    def runner(self, classes: Path, purpose: Purpose) -> tuple[str, ...]:
        flags = [*_QUIET, *_HEAP, *_RUNNER_FLAGS[purpose], f"-Dstringcheck.printed={MOST_PRINTED}"]
        return (self._java, *flags, "-cp", self._class_path, f"{OURS}.Runner", str(classes))
