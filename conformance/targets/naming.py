"""The parts of a target's name."""

import os
import re
import sys
from importlib.machinery import PathFinder
from pathlib import Path

from conformance.errors import LoadError, unknown
from conformance.targets.languages import all_languages, language_of

_ENTRY = re.compile(r"(?P<file>.+?):(?P<entry>[\w$]+(?:(?:\.|::)[\w$]+)*)", re.DOTALL)


def _is_module(name: str) -> bool:
    """Whether `algos.c` is a module of the package `algos`, and no file."""
    package, _, last = name.partition(".")
    if last.lower() in ("py", "") or os.path.exists(name) or not package.isidentifier():
        return False
    found = PathFinder.find_spec(package, [os.getcwd(), *sys.path])
    return bool(found and found.submodule_search_locations)


def file_and_entry(name: str) -> tuple[str, str]:
    """Of `kmp.cpp`, or of `Search.java:Search.kmp`. Both are empty if it names no source file."""
    if name.startswith("cmd:"):
        return "", ""
    if (parts := _ENTRY.fullmatch(name)) and not os.path.isfile(name):
        file = parts["file"]
        if os.sep in file or (language_of(file) and not _is_module(file)):
            return file, parts["entry"]
        return "", ""
    return (name, "") if language_of(name) else ("", "")


def is_registered_name(name: str) -> bool:
    """By its form. Whether anything is registered under it is another matter."""
    return ":" not in name and not language_of(name)


def existing_file(file: str) -> Path:
    path = Path(os.path.abspath(os.path.expanduser(file)))
    if not os.path.isfile(path):
        given = Path(file)
        beside = given.parent.glob(f"*{given.suffix}") if os.path.isdir(given.parent) else ()
        raise LoadError(*unknown("file", file, map(str, beside), "It does not exist.").args)
    return path


def foreign_file(name: str) -> LoadError | None:
    """The error for a file in no language of ours, if the name is one."""
    if not os.path.exists(name):
        return None
    if os.path.isdir(name):
        return LoadError(
            f"{name} is a folder. Name a file in it, or a pattern such as '{name}/*.py'"
        )
    known = ", ".join(dict.fromkeys(each.name for each in all_languages()))
    return LoadError(
        f"{name} is in none of the languages that are checked from source ({known}). "
        f"Name the command that runs it, as in cmd:{name if os.sep in name else f'./{name}'}"
    )
