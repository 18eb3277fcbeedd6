"""Compiling the user's files with the glue, and laying each error at the right door."""

import json
import shutil
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from conformance.errors import LoadError
from conformance.targets.languages.java.edits import (
    diversions,
    edited,
    insert,
    instead,
    ticks,
    without_demonstrations,
)
from conformance.targets.languages.java.files import HARMLESS, IMPLIED, File
from conformance.targets.languages.java.glue import Call, main_call, snippet_call
from conformance.targets.languages.java.jdk import ENCODING, Jdk
from conformance.targets.languages.java.signatures import survey
from conformance.targets.languages.language import (
    Purpose,
    Runner,
    Snippet,
)
from conformance.targets.languages.toolchain import cached_build
from conformance.targets.process import NoReplyError, Process

if TYPE_CHECKING:
    from tree_sitter import Node

_COMPILE_SECONDS, _COMPILE_MEGABYTES = 120, 4096
_SHOWN_ERRORS = 3
_NO_PACKAGE = "compiler.err.doesnt.exist"


class _Error(NamedTuple):
    file: int
    line: int
    position: int
    code: str
    message: str


@dataclass
class _Build:
    """Attempts to compile, each without what the last one showed cannot be."""

    files: Sequence[File]
    calls: dict[int, Call]
    main: Call | None
    purpose: Purpose
    rejected: dict[int, str] = field(default_factory=dict)
    unresolved: set["Node"] = field(default_factory=set)
    has_demonstrations: bool = True
    """They are left out if only they need a library that is missing."""
    _misses_library: bool = False

    def glue(self) -> dict[int, str]:
        return {key: call.source(number) for number, (key, call) in enumerate(self.calls.items())}

    def texts(self, with_glue: bool = True) -> list[str]:
        return [self._text(file, with_glue) for file in self.files]

    def _text(self, file: File, with_glue: bool) -> str:
        used = file.used if self.has_demonstrations else file.used_beyond_demonstrations
        unused = [
            i.node for i in file.imports if i.node in self.unresolved or not file.needs(i, used)
        ]
        edits = [instead(node, "") for node in unused]
        edits += (gone := [] if self.has_demonstrations else [*without_demonstrations(file.root)])
        if file.takes_implied:
            edits.append(insert(file.header_end, "".join(f"import {p}.*;" for p in IMPLIED)))
        if with_glue:
            edits += diversions(file.root)
            guards = ticks(file.root) if self.purpose is Purpose.CHECK else ()
            edits += (each for each in guards if all(each.start != cut.end for cut in gone))
        if with_glue and file is self.files[0]:
            sources = [(self.calls[key].host, text) for key, text in self.glue().items()]
            sources += [(self.main.host, self.main.source("Main"))] if self.main else []
            edits += [insert(host.end_byte - 1, text) for host, text in sources]
        return edited(file.text, edits)

    def run(self, jdk: Jdk, folder: Path) -> None:
        with closing(Process(jdk.compiler("classes"), _COMPILE_MEGABYTES, {}, folder)) as javac:
            if any(file.root.has_error for file in self.files):  # our edits could garble the cause
                errors = self._errors(javac, self.texts(with_glue=False), folder)
                self._refuse([error for error in errors if not self._drops_import(error)])
            try:
                self._compile(javac, folder)
            except LoadError as refusal:
                if not (self._misses_library and self.calls):
                    raise
                self.has_demonstrations = False
                try:
                    self._compile(javac, folder)
                except LoadError:
                    raise refusal from None
        (folder / "rejected.json").write_text(json.dumps(list(self.rejected.items())))

    def _compile(self, javac: Process, folder: Path) -> None:
        while errors := self._errors(javac, texts := self.texts(), folder):
            self._repair(errors, texts[0])

    def _errors(self, javac: Process, texts: Sequence[str], folder: Path) -> list[_Error]:
        shutil.rmtree(folder / "classes", ignore_errors=True)
        (folder / "classes").mkdir()
        parts = [part for file, text in zip(self.files, texts) for part in (file.path.name, text)]
        words = (f"x{part.encode(ENCODING, 'replace').hex()}" for part in parts)
        javac.send(f"{len(texts)} {' '.join(words)}\n".encode())
        try:
            return [_Error(**error) for error in json.loads(javac.receive(_COMPILE_SECONDS))]
        except (NoReplyError, ValueError):
            raise LoadError(f"javac did not finish: {javac.output.strip()}") from None

    def _drops_import(self, error: _Error) -> bool:
        """If a wildcard import that does not resolve was needed, the next attempt will say so."""
        if error.code != _NO_PACKAGE and "cant.resolve" not in error.code:
            return False
        for line in self.files[error.file].imports:
            is_there = line.node.start_point.row + 1 == error.line
            is_foreign = line.is_wild and not line.name.startswith(HARMLESS)
            if is_there and is_foreign and line.node not in self.unresolved:
                self.unresolved.add(line.node)
                return True
        return False

    def _repair(self, errors: Sequence[_Error], text: str) -> None:
        if [error for error in errors if self._drops_import(error)]:
            return
        spans = {
            key: range(start := text.index(glue), start + len(glue))
            for key, glue in self.glue().items()
        }
        blamed: dict[int | None, list[_Error]] = {}
        for error in errors:
            keys = (
                key for key, span in spans.items() if error.file == 0 and error.position in span
            )
            blamed.setdefault(next(keys, None), []).append(error)
        own = blamed.get(None, [])
        self._misses_library = all(e.code == _NO_PACKAGE or "cant.resolve" in e.code for e in own)
        self._refuse(own)
        for key in spans.keys() & blamed.keys():
            call, (first, *others) = self.calls[key], blamed[key]
            may_be_void = first.code == "compiler.err.prob.found.req" and "void" in first.message
            if may_be_void and not others and call.value != "null":
                self.calls[key] = call.as_void()
            else:
                self.rejected[key] = first.message.replace(f".$Call{list(spans).index(key)}", "")
                del self.calls[key]

    def _refuse(self, errors: Sequence[_Error]) -> None:
        lines = []
        for error in errors[:_SHOWN_ERRORS]:
            file, (first, *rest) = self.files[error.file], error.message.split("\n")
            quoted = file.saved.split("\n")[error.line - 1 : error.line]
            lines += [f"{file.path}:{error.line}: error: {first}", *quoted, *rest[:3]]
        if any(error.code == _NO_PACKAGE for error in errors):
            lines.append("If that package is a library, put its jar in CLASSPATH")
        if lines:
            raise LoadError("\n".join(["it does not compile:", *(line[:300] for line in lines)]))


def build(files: Sequence[File], snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
    jdk, file, found = Jdk(), files[0], survey(files)
    if not file.tops and not file.root.has_error:
        raise LoadError("it declares no class")
    unique = list(dict.fromkeys(snippets))
    calls = [snippet_call(each, file, found.routines) if file.tops else None for each in unique]
    parsing = {key: call for key, call in enumerate(calls) if call}
    unparsed = {key: "it does not parse as Java" for key, call in enumerate(calls) if not call}
    main = main_call(file, found.main) if found.main else None
    attempts = _Build(files, parsing, main, purpose, unparsed)
    own_code = map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))
    sources = [*(each.path.name for each in files), *attempts.texts(), str(unparsed)]
    folder = cached_build([*jdk.identity(files), *own_code, *sources], partial(attempts.run, jdk))
    rejected = dict(json.loads((folder / "rejected.json").read_text()))
    return Runner(
        jdk.runner(folder / "classes", purpose),
        tuple(snippet for key, snippet in enumerate(unique) if key not in rejected),
        {unique[key]: words for key, words in rejected.items()},
    )
