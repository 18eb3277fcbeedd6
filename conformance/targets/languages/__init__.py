"""The languages. Each module here that has `LANGUAGES` adds its own."""

from functools import cache
from importlib import import_module
from pathlib import PurePath
from pkgutil import iter_modules

from conformance.targets.languages.language import Language


@cache
def all_languages() -> tuple[type[Language], ...]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    return tuple(language for module in modules for language in getattr(module, "LANGUAGES", ()))


def language_of(file: str) -> type[Language] | None:
    suffix = PurePath(file).suffix
    spellings = (suffix, suffix.lower())  # kmp.C is C++
    return next((each for s in spellings for each in all_languages() if s in each.suffixes), None)
