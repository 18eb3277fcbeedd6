"""Refusing a bad destination before the work is done."""

import os
from collections.abc import Iterable
from pathlib import Path

from conformance.errors import UsageError, about
from conformance.grading.submissions import path_in
from conformance.storage import require_writable


def require_outputs(
    outputs: Iterable[Path | None],
    targets: Iterable[str] | None,
    inputs: Iterable[str | Path | None] = (),
) -> None:
    """Each must be writable, and be no target's file, no input and no other output."""
    read = [*map(path_in, targets or ()), *map(str, filter(None, inputs))]
    taken = {os.path.realpath(path) for path in read if os.path.isfile(path)}
    for path in filter(None, outputs):
        with about(path):
            if str(path) == "-":
                raise UsageError(
                    "an output needs a file's name; for standard output, use /dev/stdout"
                )
            require_writable(path)
            if os.path.realpath(path) in taken:
                raise UsageError(f"cannot write {path}: this command already uses that file")
        if path.is_file() or not path.exists():
            taken.add(os.path.realpath(path))
