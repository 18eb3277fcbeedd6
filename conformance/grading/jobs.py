"""A job: work on one submission, which runs here, in the pool or on a cluster."""

import gc
import hashlib
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from operator import methodcaller
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol, TypeVar

from conformance.grading.pool import Done, as_finished

Files = dict[str, tuple[bytes, bool]]
"""By relative path: each file's content, and whether it is executable."""
Made_co = TypeVar("Made_co", covariant=True)


class Job(Protocol[Made_co]):
    @property
    def target(self) -> str:
        """Its name in messages."""

    def run(self) -> Made_co: ...

    def packed(self) -> Callable[[], Made_co]:
        """As `run`, with all the files that it needs inside."""

    def unchecked(self, why: str) -> Made_co:
        """What stands for its result if it cannot be run."""


def digest(files: Files) -> str:
    parts = [(name, hashlib.sha256(data).hexdigest(), runs) for name, (data, runs) in files.items()]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@contextmanager
def laid_out(name: str, files: Files) -> Iterator[Path]:
    """A folder of this name with the files in it, and nothing beside it."""
    with TemporaryDirectory(prefix="stringcheck-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, name).resolve()
        for path, (content, runs) in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
            (folder / path).chmod(0o700 if runs else 0o600)
        yield folder


def prepare_process() -> None:
    sys.set_int_max_str_digits(200_000)  # alignment counts are exact
    gc.set_threshold(50_000)  # or collecting takes a third of the time on long lists of pairs


def run_here(
    jobs: Sequence[Job[Done]], processes: int | None = None
) -> Generator[tuple[int, Done], None, None]:
    """Results as they come, each with its job's index. A process that is killed costs one job."""
    if len(jobs) == 1:
        yield 0, jobs[0].run()
    else:
        lost = methodcaller("unchecked", "the process that was checking it died")
        yield from as_finished(methodcaller("run"), jobs, processes, lost)
