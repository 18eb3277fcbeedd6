"""Jobs on a Dask cluster. Each travels with its files, so no file system is shared."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from conformance.errors import LoadError, UsageError
from conformance.grading.jobs import Job
from conformance.grading.pool import Done, sendable

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 10
_SPARE = 32  # in flight beyond the cluster's threads. More would only hold files in memory


def _on_worker(parcel: Callable[[], Done]) -> Done | Exception:
    """An exception of ours comes back as a value, which tells it from one of Dask's."""
    try:
        return parcel()
    except Exception as error:
        return sendable(error)


def run_on_cluster(
    jobs: Sequence[Job[Done]], address: str
) -> Generator[tuple[int, Done], None, None]:
    """Dask gives the jobs of a worker that dies to another. After a few deaths it gives up on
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
            print(f"stringcheck: waiting for {address!r} to get a worker", file=sys.stderr)
        suspects = []
        for index, result in _results(client, enumerate(jobs), threads + _SPARE):
            if result is None:
                suspects.append((index, jobs[index]))
            else:
                yield index, result
        for index, result in _results(client, suspects, 1):
            if result is None:
                result = jobs[index].unchecked("every worker that took it died")
            yield index, result


def _results(
    client: "Client", jobs: Iterable[tuple[int, Job[Done]]], at_once: int
) -> Iterator[tuple[int, Done | None]]:
    """None stands for a job that Dask gave up on, because its workers died."""
    from distributed import KilledWorker, as_completed

    waiting, running = deque(jobs), as_completed(loop=client.loop)
    sent: dict[object, tuple[int, Job[Done]]] = {}
    while waiting or sent:
        if waiting and len(sent) < at_once:
            index, job = waiting.popleft()
            try:
                future = client.submit(_on_worker, job.packed(), pure=False)
            except LoadError as error:
                yield index, job.unchecked(str(error))
            else:
                sent[future.key] = index, job
                running.add(future)
            continue
        future = next(running)
        index, job = sent.pop(future.key)
        try:
            reply = future.result()
        except KilledWorker:
            reply = None
        except Exception as error:
            raise UsageError(
                f"the cluster failed on {job.target}: {error!r}. Its scheduler and "
                "workers must be running, with this version of stringcheck installed"
            ) from None
        if isinstance(reply, Exception):
            raise reply
        yield index, reply
