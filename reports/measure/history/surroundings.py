"""Standing somewhere else for a while, for code that reads the process's own surroundings."""

import os
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from pathlib import Path


@contextmanager
def within(folder: Path, variables: Mapping[str, str | None]) -> Iterator[None]:
    """A variable that is None is unset."""

    def apply(values: Mapping[str, str | None]) -> None:
        for name, value in values.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value

    before = {name: os.environ.get(name) for name in variables}
    apply(variables)
    try:
        with chdir(folder):
            yield
    finally:
        apply(before)
