"""Whether a script's run has left a trace in the interpreter, which the next run might see."""

from __future__ import annotations

import os
import sys
import threading
from types import ModuleType
from typing import Any


def is_users(module: object) -> bool:
    """Whether it is neither of the standard library, nor installed, nor ours."""
    file = getattr(module, "__file__", None) or sys.prefix
    is_library = "-packages" in file or file.startswith((sys.prefix, sys.base_prefix))
    return not (is_library or os.path.dirname(file) == os.path.dirname(__file__))


class Slate:
    """The state before a run. The user's own modules are imported anew for each."""

    def __init__(self) -> None:
        self._folder, self._path = os.getcwd(), list(sys.path)
        self._libraries = {name for name, each in list(sys.modules.items()) if not is_users(each)}
        self._contents: dict[str, dict[str, Any]] = {}
        self._watched = {"builtins", "sys"}

    def wipe(self, mentioned: set[str]) -> None:
        """`mentioned` are the script's names, among them the modules that it may touch."""
        if len(sys.modules) > len(self._libraries):
            for name in sys.modules.keys() - self._libraries:
                if is_users(sys.modules[name]):
                    del sys.modules[name]
                else:
                    self._libraries.add(name)
        sys.path[:] = self._path
        if "fileinput" in sys.modules:
            sys.modules["fileinput"].close()
        watched = self._libraries & (mentioned | self._watched) - {"fileinput"}
        self._contents = {name: self._content(sys.modules[name]) for name in watched}

    @staticmethod
    def _content(module: ModuleType) -> dict[str, Any]:
        streams = dict.fromkeys(("stdin", "stdout", "argv")) if module is sys else {}
        return {**vars(module), **streams}

    def is_clean(self) -> bool:
        try:
            return (
                threading.active_count() == 1
                and os.getcwd() == self._folder
                and all(
                    self._content(sys.modules[name]) == was for name, was in self._contents.items()
                )
            )
        except Exception:
            return False
