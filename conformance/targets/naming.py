"""The parts of a target's name."""

import os
import re
from pathlib import Path

from conformance.errors import LoadError, unknown
from conformance.targets.languages import all_languages, language_of

_ENTRY = re.compile(r"(?P<file>.+?):(?P<entry>[\w$]+(?:(?:\.|::)[\w$]+)*)", re.DOTALL)


def file_and_entry(name: str) -> tuple[str, str]:
    """Of `kmp.cpp`, or of `Search.java:Search.kmp`. Both are empty if it names no source file."""
    if name.startswith("cmd:"):
        return "", ""
    if (parts := _ENTRY.fullmatch(name)) and (
        language_of(parts["file"]) or os.sep in parts["file"]
    ):
        return parts["file"], parts["entry"]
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
