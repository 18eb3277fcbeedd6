"""Checks on a Dask cluster. A request travels with its files, so no file system is shared."""

import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from conformance.checking.results import Result
from conformance.errors import LoadError, UsageError
from conformance.grading.batch import Finished, Request
from conformance.grading.pool import sendable
from conformance.grading.submissions import files_in, path_in, with_path
from conformance.targets.target import executable

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 10
_SPARE = 32  # in flight beyond the cluster's threads. More would only hold files in memory


class _Parcel:
    """A request with its files."""

    def __init__(self, request: Request) -> None:
        self.request, self.path = (
            replace(request, remember=False, ready=None),
            path_in(request.target),
        )
        self.files = files_in(request.folder) if request.folder else {}
        self.main = request.folder and os.path.relpath(
            os.path.expanduser(self.path), request.folder
        )

    def run(self) -> Result:
        """On a worker: unpack the files, and check the copy under the original's name."""
        request = self.request
        if request.python:
            executable(request.python)  # that it is missing here is no fault of the submission
        if not request.folder:
            return request.run()
        with TemporaryDirectory(prefix="stringcheck-") as scratch:
            folder = Path(scratch, Path(request.folder).name)
            for name, (content, runs) in self.files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
                (folder / name).chmod(0o700 if runs else 0o600)
            result = request.run(with_path(request.target, self.path, str(folder / self.main)))

        def at_home(text: str) -> str:
            return text.replace(str(folder), request.folder)

        result = result.with_failures(lambda f: replace(f, traceback=at_home(f.traceback)))
        return replace(result, notes=list(map(at_home, result.notes)))


def _on_worker(parcel: _Parcel) -> Result | Exception:
    """An exception of ours comes back as a value, which tells it from one of Dask's."""
    try:
        return parcel.run()
    except Exception as error:
        return sendable(error)


def run_on_cluster(requests: Sequence[Request], address: str) -> Finished:
    """Dask gives the requests of a worker that dies to another. After a few deaths it gives up on
    all that those workers held, so each of these is tried alone before it is blamed."""
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise UsageError("--scheduler needs Dask: install stringcheck[cluster]") from None
    try:
        get_address_host_port(address)  # a client made from a malformed one hangs on closing
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            print(f"stringcheck: waiting for {address} to get a worker", file=sys.stderr)
        suspects = []
        for index, result in _results(client, enumerate(requests), threads + _SPARE):
            if result is None:
                suspects.append((index, requests[index]))
            else:
                yield index, result
        for index, result in _results(client, suspects, 1):
            if result is None:
                result = requests[index].unchecked("every worker that took it died")
            yield index, result


def _results(
    client: "Client", requests: Iterable[tuple[int, Request]], at_once: int
) -> Iterator[tuple[int, Result | None]]:
    """None stands for a request that Dask gave up on, because its workers died."""
    from distributed import KilledWorker, as_completed

    waiting, running = deque(requests), as_completed(loop=client.loop)
    sent: dict[object, tuple[int, Request]] = {}
    while waiting or sent:
        if waiting and len(sent) < at_once:
            index, request = waiting.popleft()
            try:
                future = client.submit(_on_worker, _Parcel(request), pure=False)
            except LoadError as error:
                yield index, request.unchecked(str(error))
            else:
                sent[future.key] = index, request
                running.add(future)
            continue
        future = next(running)
        index, request = sent.pop(future.key)
        try:
            reply = future.result()
        except KilledWorker:
            reply = None
        except Exception as error:
            raise UsageError(
                f"the cluster failed on {request.target}: {error!r}. Its scheduler and "
                "workers must be running, with this version of stringcheck installed"
            ) from None
        if isinstance(reply, Exception):
            raise reply
        yield index, reply
