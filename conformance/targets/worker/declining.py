"""`stringcheck.DeclinedError`, for a target whose Python may lack stringcheck."""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder

_ROOT = os.path.abspath(os.path.join(__file__, *[os.pardir] * 4))


class _Lender:
    """It finds our `stringcheck`, and nothing that lies beside it."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [_ROOT]) if name == "stringcheck" else None


def lend_stringcheck() -> None:
    """As the last resort, so that one which is installed comes first."""
    sys.meta_path.append(_Lender)


def is_declining(error: BaseException) -> bool:
    """By name, since a pickled function may bring its own copy of the class."""
    kinds = ((kind.__module__, kind.__name__) for kind in type(error).__mro__)
    return ("stringcheck", "DeclinedError") in kinds
