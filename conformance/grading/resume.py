"""The finished part of an interrupted run, so that the same command goes on where it stopped."""

import hashlib
import json
from collections.abc import Callable, Collection, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

from conformance.checking.results import Result
from conformance.errors import UsageError
from conformance.grading.batch import Finished, Request
from conformance.grading.submissions import files_in
from conformance.provenance import versions
from conformance.storage import cache_folder, write_atomically

FORMAT = 1


class Journal:
    """A result is kept under its request and the content of its files, until the run ends.

    So no verdict outlives an edit, and a run that finished is never the source of the next.
    """

    def __init__(self, requests: Sequence[Request], outputs: Collection[Path]) -> None:
        ignored, installed = {path.resolve() for path in outputs}, versions()

        @cache
        def digest(folder: str) -> str:
            files = files_in(folder, ignored).items()
            return ascii([(n, hashlib.sha256(data).hexdigest(), x) for n, (data, x) in files])

        self.requests = requests
        self._paths: dict[int, Path] = {}
        for index, request in enumerate(requests):
            with suppress(UsageError, OSError):  # such a request is simply checked again
                if request.folder:
                    facts = [
                        FORMAT,
                        installed,
                        asdict(replace(request, ready=None)),
                        digest(request.folder),
                    ]
                    key = hashlib.sha256(json.dumps(facts, default=sorted).encode()).hexdigest()
                    self._paths[index] = cache_folder() / "unfinished" / f"{key}.json"
        self.done: dict[int, Result] = {}
        for index, path in self._paths.items():
            with suppress(OSError, ValueError, TypeError):
                self.done[index] = Result.from_json(json.loads(path.read_bytes()))

    def run(self, runner: Callable[[Sequence[Request]], Finished]) -> Finished:
        yield from self.done.items()
        left = [index for index in range(len(self.requests)) if index not in self.done]
        with closing(runner([self.requests[index] for index in left])) as finished:
            for place, result in finished:
                if result.checked and (path := self._paths.get(left[place])):
                    with suppress(UsageError):
                        write_atomically(path, json.dumps({"format": FORMAT, **result.to_json()}))
                yield left[place], result
        for path in self._paths.values():
            with suppress(OSError):
                path.unlink()
