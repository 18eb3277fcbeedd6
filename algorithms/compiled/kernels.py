"""Compiling a function with numba, and keeping the result between runs.

A kernel holds a copy of every constant, intrinsic and kernel that it uses, from any file, but numba
watches only the file that defines it. So what is kept here carries a digest of the whole package.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile


def _package_digest() -> bytes:
    files = filter(Path.is_file, sorted(Path(__file__).parents[1].rglob("*.py")))
    return hashlib.sha256(b"\0".join(map(Path.read_bytes, files))).digest()


_DIGEST = _package_digest()


class _Files(IndexDataCacheFile):  # type: ignore[misc]
    """The index is written before the code, so the code too must say which sources it is from."""

    def save(self, key: Any, code: Any) -> None:
        super().save(key, (_DIGEST, code))

    def load(self, key: Any) -> Any:
        kept = super().load(key)
        return kept[1] if kept and kept[0] == _DIGEST else None


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Loading kept code imports its module by name, and `stringcheck.solver` uses another name.
        name = f"{__package__}.{self._impl.filename_base}"
        self._cache_file = _Files(self.cache_path, name, _DIGEST)

    def _guard_against_spurious_io_errors(self) -> suppress:
        """A folder that fills up or goes away costs only time."""
        return suppress(OSError)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, keep the result on disk if possible, and let other threads run."""
    compiled = njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # numba found no folder that it can write
        compiled._cache = _Cache(function)
    return compiled
