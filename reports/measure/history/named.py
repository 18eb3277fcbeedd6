"""A user's target, as it is named in the working tree, and as it is found at a commit."""

import os
import shlex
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


class Owner(Enum):
    """Whose code a target is, at one commit."""

    COMMIT = auto()
    LATER_COMMIT = auto()
    USER = auto()
    """The working tree's, or from outside the repository."""


def absolute(path: str | Path) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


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

    @property
    def may_be_python(self) -> bool:
        return bool(self.words) or language_of(self.places[0].name) in (Python, None)

    def command_at(self, checkout: Checkout) -> str:
        """A path leads to the commit's files, or to what was lent. Any other stays as it is."""

        def moved(word: str, is_program: bool) -> str:
            path, root = absolute(word), checkout.repository.root
            if not (os.path.isabs(word) or (os.sep in word and not path.is_relative_to(root))):
                return word
            if path.is_relative_to(root) or (not is_program and checkout.place_of(path).is_file()):
                return str(checkout.place_of(path))
            return os.path.abspath(word) if path.exists() else word

        return "cmd:" + shlex.join(moved(word, not i) for i, word in enumerate(self.words))
