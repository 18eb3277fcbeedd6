"""Conformance, complexity and regression checks for string and sequence algorithms.

    def test_search():
        stringcheck.assert_conforms("exact-match", search)

Importing this imports none of our other packages, whose names your project may use itself.
This file also runs in a target's own Python, which may be as old as 3.8.
"""

TYPE_CHECKING = (
    False  # not from `typing`: under `python -m`, the user's folder is still in the path
)
if TYPE_CHECKING:
    from stringcheck._api import CheckError, Failure, Options, Result, assert_conforms, check
    from stringcheck._problem import problem
    from stringcheck._solver import prepare, solver
    from stringcheck._strategy import strategy

__all__ = [
    "CheckError",
    "DeclinedError",
    "Failure",
    "Options",
    "Result",
    "assert_conforms",
    "check",
    "prepare",
    "problem",
    "solver",
    "strategy",
]


class DeclinedError(Exception):
    """Raise this from an adapter, with the reason, for an input that is outside its domain."""


if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'stringcheck' has no attribute {name!r}")
        from importlib import import_module

        homes = {
            "prepare": "solver",
            "problem": "problem",
            "solver": "solver",
            "strategy": "strategy",
        }
        return getattr(import_module(f"stringcheck._{homes.get(name, 'api')}"), name)

    def __dir__():
        return __all__
