"""Targets named by a pattern, and the files that belong to each."""

import glob
import os
import shlex
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from conformance.errors import LoadError, UsageError
from conformance.grading.jobs import Files
from conformance.targets.languages import language_of
from conformance.targets.languages.c_family.survey import HEADERS
from conformance.targets.naming import file_and_entry

MOST_BYTES = 2**26
MOST_FILES = 5000
"""Of one submission."""


def has_wildcard(path: str) -> bool:
    return any(c in path for c in "*?[") and not os.path.exists(path)


def _words(target: str) -> list[str]:
    try:
        return shlex.split(target.removeprefix("cmd:"))
    except ValueError:
        return []


def _file_and_entry(target: str) -> tuple[str, str]:
    """A pattern need not end in a language's suffix, as `kmp.*` does not, nor need its matches."""
    parts, (file, _, entry) = file_and_entry(target), target.partition(":")
    is_other = has_wildcard(file) or ("." in file and os.path.isfile(file))
    return (file, entry) if is_other and not parts[0] else parts


def path_in(target: str) -> str:
    """The file that holds a target's code, or the pattern for such files, if it names one."""
    if target.startswith("cmd:"):
        words = _words(target)
        patterns = [word for word in words if os.sep in word and has_wildcard(word)]
        files = [word for word in words if os.path.isfile(word) and not os.path.isabs(word)]
        return next(iter(patterns + files), "")
    return _file_and_entry(target)[0]


def with_path(target: str, old: str, path: str) -> str:
    """The same target in another file."""
    if target.startswith("cmd:"):
        return "cmd:" + shlex.join(path if word == old else word for word in _words(target))
    return ":".join(filter(None, [path, _file_and_entry(target)[1]]))


@dataclass(frozen=True)
class Submission:
    target: str
    label: str = ""
    """What the wildcards matched, such as a student's name. Empty if there were none."""
    folder: str = ""
    """The folder that holds its files. Empty if it has none of its own."""


def is_pattern(target: str) -> bool:
    return has_wildcard(os.path.expanduser(path_in(target)))


def _own_folder(path: Path) -> Path:
    """The folder of a file, or the top of its package."""
    folder = path.absolute().parent
    while (folder.parent / "__init__.py").is_file() and (folder / "__init__.py").is_file():
        folder = folder.parent
    return folder


def _sources(files: list[str]) -> list[str]:
    """Of each folder's matches, the code: no build products, and no header beside its source.

    A folder with nothing in our languages keeps one file, so that it gets a row that says so.
    """
    kept = []
    for _, group in groupby(sorted(files, key=os.path.split), os.path.dirname):
        found = list(group)
        code = list(filter(language_of, found))
        stems = {Path(file).stem for file in code if Path(file).suffix not in HEADERS}
        own = [f for f in code if Path(f).suffix not in HEADERS or Path(f).stem not in stems]
        kept += own or found[:1]
    return sorted(kept)


def expand(target: str) -> list[Submission]:
    """One submission for each file that matches, in order of name."""
    pattern = os.path.expanduser(path_in(target))
    if not is_pattern(target):
        return [Submission(target, "", str(_own_folder(Path(pattern))) if pattern else "")]
    files = sorted({path for path in glob.glob(pattern, recursive=True) if not os.path.isdir(path)})
    if not files:
        raise UsageError(f"no file matches {pattern!r}")
    parts = Path(pattern).parts
    wild = [i for i, part in enumerate(parts) if has_wildcard(part)] or [0]
    if not (target.startswith("cmd:") or language_of(pattern)):
        files = _sources(files)
        if wild[1:] and wild[-1] == len(parts) - 1 and not has_wildcard(Path(pattern).stem):
            wild.pop()  # the language is no part of a student's name
    found = []
    for file in files:
        own = Path(file).parts
        end = len(own) - (len(parts) - 1 - wild[-1])
        folder = _own_folder(Path(file))
        if wild[0] < len(own) - 1:  # a folder matched, and all in it is the student's
            matched = Path(*own[: min(end, len(own) - 1)]).absolute()
            folder = min(folder, matched, key=lambda path: len(path.parts))
        label = "/".join(own[wild[0] : end]) or own[-1]
        found.append(Submission(with_path(target, path_in(target), file), label, str(folder)))
    return found


def folders_without_the_file(target: str) -> list[str]:
    """Those that match the pattern's folder and would silently get no row."""
    folder, name = os.path.split(os.path.expanduser(path_in(target)))
    if not has_wildcard(folder) or "**" in folder:
        return []
    folders = sorted(filter(os.path.isdir, glob.glob(folder)))
    return [each for each in folders if not glob.glob(name, root_dir=each)]


def is_clutter(path: Path) -> bool:
    """Whether it is hidden, a cache or a virtual environment, which no student wrote."""
    is_made = path.name.startswith((".", "__pycache__", "__MACOSX"))
    return is_made or os.path.exists(path / "pyvenv.cfg")


def files_in(folder: str, but: Collection[Path] = ()) -> Files:
    """All but the clutter."""
    files: Files = {}
    room = MOST_BYTES
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not is_clutter(Path(parent, name)))
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if not (os.path.isfile(path) and os.access(path, os.R_OK)) or path.resolve() in but:
                continue
            if (room := room - path.stat().st_size) < 0 or len(files) >= MOST_FILES:
                limit = f"{MOST_BYTES >> 20} MB or {MOST_FILES:,} files"
                raise LoadError(f"{folder} holds more than {limit}, too much to send")
            files[str(path.relative_to(folder))] = path.read_bytes(), os.access(path, os.X_OK)
    return files
