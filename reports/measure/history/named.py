"""A user's target, as it is named in the working tree, and as it is found at a commit."""

import os
import shlex
import sys
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Self

from conformance.errors import LoadError
from conformance.targets.languages import language_of
from conformance.targets.languages.python import Python
from conformance.targets.naming import file_and_entry
from conformance.targets.target import words_of
from reports.measure.history.checkout import Checkout
from reports.measure.history.fingerprints import imports_of


class Owner(Enum):
    """Whose code a target is, at one commit."""

    COMMIT = auto()
    LATER_COMMIT = auto()
    USER = auto()
    """The working tree's, or from outside the repository."""


def absolute(path: str | Path) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


def _is_self_contained(file: Path) -> bool:
    """Whether it is in no package, and imports the standard library alone."""
    imported = imports_of(file) if not file.with_name("__init__.py").exists() else None
    return imported is not None and all(
        n.partition(".")[0] in sys.stdlib_module_names for n in imported
    )


@dataclass(frozen=True)
class Named:
    name: str
    """A file in the repository is named from its root."""
    typed: str
    places: tuple[Path, ...]
    """The files that may hold it. A program is held by each file that its command names."""
    entry: str = ""
    is_module: bool = False
    words: tuple[str, ...] = ()
    """Of a program's command."""

    @classmethod
    def read(cls, name: str, root: Path) -> Self:
        if name.startswith("cmd:"):
            program, *arguments = words = words_of(name)
            is_ours = os.sep in program and absolute(program).is_relative_to(root)
            paths = [program] * is_ours + arguments
            return cls(name, name, tuple(map(absolute, paths)), words=tuple(words))
        where, entry = file_and_entry(name)
        if where:
            path = absolute(where)
            short = path.relative_to(root) if path.is_relative_to(root) else path
            return cls(":".join(filter(None, (str(short), entry))), name, (path,), entry)
        module, _, entry = name.rpartition(":")
        if not module or not entry:
            raise LoadError(f"{name!r} should have the form FILE:ENTRY or module:function")
        stems = (at.joinpath(*module.split(".")) for at in (Path.cwd(), root, root / "src"))
        places = (each for stem in stems for each in (stem / "__init__.py", Path(f"{stem}.py")))
        return cls(name, name, tuple(places), entry, is_module=True)

    def may_import(self, file: Path | None) -> bool:
        """Whether it may need the commit's Python package. `file` is the commit's own, if it is."""
        if not self.words and language_of(self.places[0].name) not in (Python, None):
            return False
        return bool(self.words) or not file or not _is_self_contained(file)

    def command_at(self, checkout: Checkout, is_built: bool) -> str:
        """A path leads to the commit's files, or to what was lent. Any other stays as it is."""

        def moved(word: str, is_program: bool) -> str:
            path, root = absolute(word), checkout.repository.root
            if not (os.path.isabs(word) or (os.sep in word and not path.is_relative_to(root))):
                return word
            is_made = is_built and word.startswith("../") and not os.path.islink(word)
            is_lent = not is_program and checkout.place_of(path).is_file()
            if path.is_relative_to(root) or is_lent or (is_made and is_program):
                return str(checkout.place_of(path))
            return os.path.abspath(word) if path.exists() else word

        return "cmd:" + shlex.join(moved(word, not i) for i, word in enumerate(self.words))
