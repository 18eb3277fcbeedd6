"""The finished part of an interrupted run, so that the same command goes on where it stopped."""

import hashlib
import json
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from conformance.errors import UsageError
from conformance.grading.pool import Task
from conformance.provenance import versions
from conformance.storage import cache_folder, write_atomically

FORMAT = 1


class Storable(Protocol):
    @property
    def checked(self) -> bool:
        """If not, it is tried again."""

    def to_json(self) -> dict[str, Any]: ...


Kept = TypeVar("Kept", bound=Storable)


class Journal(Generic[Kept]):
    """A result is kept under its job's facts, such as its files' content, until the run ends.

    So no verdict outlives an edit, and a run that finished is never the source of the next.
    """

    def __init__(self, facts: Iterable[object], read: Callable[[dict[str, Any]], Kept]) -> None:
        """A job whose facts are None is not kept."""
        installed = versions()
        self._paths: dict[int, Path] = {}
        self.done: dict[int, Kept] = {}
        for index, own in enumerate(facts):
            if own is not None:
                text = json.dumps([FORMAT, installed, own], default=sorted)
                key = hashlib.sha256(text.encode()).hexdigest()
                self._paths[index] = path = cache_folder() / "unfinished" / f"{key}.json"
                with suppress(OSError, ValueError, TypeError, KeyError):
                    self.done[index] = read(json.loads(path.read_bytes()))

    def run(
        self,
        jobs: Sequence[Task],
        runner: Callable[[Sequence[Task]], Generator[tuple[int, Kept], None, None]],
    ) -> Generator[tuple[int, Kept], None, None]:
        yield from self.done.items()
        left = [index for index in range(len(jobs)) if index not in self.done]
        with closing(runner([jobs[index] for index in left])) as finished:
            for place, result in finished:
                if result.checked and (path := self._paths.get(left[place])):
                    with suppress(UsageError):
                        write_atomically(path, json.dumps({"format": FORMAT, **result.to_json()}))
                yield left[place], result
        for path in self._paths.values():
            with suppress(OSError):
                path.unlink()
