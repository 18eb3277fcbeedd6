"""Where jobs run: on this machine's cores or on a cluster, from the start or from a journal."""

from collections.abc import Generator, Sequence

from conformance.grading.cluster import run_on_cluster
from conformance.grading.jobs import Job, run_here
from conformance.grading.resume import Journal, Kept
from stringcheck.terminal import tell


def finished_jobs(
    jobs: Sequence[Job[Kept]],
    journal: Journal[Kept] | None,
    processes: int | None,
    scheduler: str | None,
) -> Generator[tuple[int, Kept], None, None]:
    def run(left: Sequence[Job[Kept]]) -> Generator[tuple[int, Kept], None, None]:
        return run_on_cluster(left, scheduler) if scheduler else run_here(left, processes)

    if journal and journal.done:
        tell(f"resuming, with {len(journal.done)} of {len(jobs)} done (--fresh starts again)")
    return journal.run(jobs, run) if journal else run(jobs)
