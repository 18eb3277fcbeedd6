"""Carry a function from the user's process into the worker."""

import functools
import inspect
import os
import pickle
import sys
import sysconfig
from collections.abc import Callable
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

_LOADER = """\
import pickle
import sys

with open(__file__ + ".pickle", "rb") as stream:
    sys.path[:] = pickle.load(stream)
    function = pickle.load(stream)
"""
_CACHED = type(functools.cache(len))


def name_of(function: Callable[..., Any]) -> str:
    """As the command line would name it. A `<` marks one that it cannot reach."""
    name = getattr(function, "__qualname__", f"<{type(function).__name__}>")
    module = sys.modules.get(getattr(function, "__module__", None) or "")
    if "<" not in name and getattr(module, name, None) is not function:
        name = f"<{name}>"
    file = getattr(module, "__file__", None) or ""
    where = os.path.relpath(file) if file.endswith(".py") else getattr(module, "__name__", "")
    return f"{where}:{name}"


def _by_value() -> list[ModuleType]:
    """Modules that the worker cannot import, and those now running, such as the test file."""
    running = set()
    frame = inspect.currentframe()
    while frame:
        running.add(frame.f_globals.get("__name__"))
        frame = frame.f_back
    library = sysconfig.get_path("stdlib")
    findable = functools.cache(lambda top: PathFinder.find_spec(top) is not None)
    found = []
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if type(module) is ModuleType else None
        if not (isinstance(file, str) and file.endswith(".py")) or module.__name__ != name:
            continue
        if not (file.startswith(library) or "-packages/" in file) and (
            name in running or not findable(name.partition(".")[0])
        ):
            found.append(module)
    return found


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    cached: Callable[..., Any] = functools.lru_cache(**parameters)(function)
    return cached


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        """A function under `functools.cache` would go by name, which the worker may not find."""
        if type(value) is _CACHED:
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def ship(function: Callable[..., Any], folder: Path) -> str:
    """Write the function into a folder, and return a target that names it there."""
    loader = folder / "_stringcheck_subject.py"
    loader.write_text(_LOADER)
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = {sys.modules[__name__], *_by_value()}
    modules = {module for module in modules if module.__name__ not in registered}
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        with open(f"{loader}.pickle", "wb") as stream:
            pickle.dump([os.path.abspath(entry) for entry in sys.path], stream)
            _Pickler(stream).dump(function)
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return f"{loader}:function"
