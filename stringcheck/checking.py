"""The work of `stringcheck check`: jobs from the names given, and results shown and stored."""

import os
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path

from conformance.checking.results import Result
from conformance.errors import UsageError
from conformance.grading.batch import Finished, Request, by_entry
from conformance.grading.jobs import digest
from conformance.grading.pool import in_order
from conformance.grading.resume import Journal
from conformance.grading.students import near_misses
from conformance.grading.submissions import (
    Submission,
    expand,
    files_in,
    folders_without_the_file,
    is_pattern,
    path_in,
)
from conformance.grading.travelling import PackedProblem
from conformance.output.describe import details, headline, one_line
from conformance.output.document import write_results
from conformance.output.exports import as_csv, as_junit
from conformance.spec.problem import Problem
from conformance.storage import write_atomically
from conformance.targets.naming import (
    existing_file,
    file_and_entry,
    foreign_file,
    is_registered_name,
)
from conformance.targets.target import Target, resolve
from stringcheck.exits import COULD_NOT, FINDING, INCONCLUSIVE, WELL
from stringcheck.terminal import out, progress, tell, verdict_line


def _require_named(problem: Problem | None, name: str, python: str | None) -> None:
    if file := file_and_entry(name)[0]:
        existing_file(file)
    elif problem:
        resolve(problem, name, python)
    elif is_registered_name(name):
        raise foreign_file(name) or UsageError(f"name the problem first, as in: exact-match {name}")


def submissions(
    problem: Problem | None, names: Sequence[str], python: str | None
) -> list[Submission]:
    """A mistake in a name that the user spelled out stops the run before it starts."""
    found: dict[str, Submission] = {}
    for name in names:
        if not is_pattern(name):
            _require_named(problem, name, python)
        elif lacking := folders_without_the_file(name):
            tell(f"no file, and so no row, for: {', '.join(lacking)}")
        found |= {each.target: each for each in expand(name)}
    taken = {os.path.normpath(path_in(target)) for target in found}
    patterns = (path_in(name) for name in names if is_pattern(name))
    if missed := [file for each in patterns for file in near_misses(each) if file not in taken]:
        tell(f"passed over for their names, which `grade` would take: {', '.join(missed)}")
    return list(found.values())


def with_entries_apart(
    requests: Sequence[Request], labels: Mapping[str, str], jobs: int | None
) -> list[Request]:
    """A file that the user named gets a result for each entry. A submission gets one in all."""
    files = {
        i: each
        for i, each in enumerate(requests)
        if not labels[each.target] and (not each.problem or each.resolver.needs_search(each.target))
    }
    if not files:
        return list(requests)
    with progress("fitting", None):
        apart = dict(zip(files, by_entry(list(files.values()), jobs)))
    return [entry for i, each in enumerate(requests) for entry in apart.get(i, [each])]


def journal_of(requests: Sequence[Request], outputs: Collection[Path]) -> Journal[Result]:
    """A request whose files cannot be read, or that has none, is simply checked again."""
    ignored = {path.resolve() for path in outputs}
    digest_of = cache(lambda folder: digest(files_in(folder, ignored)))

    def facts(request: Request) -> object:
        with suppress(UsageError, OSError):
            if request.folder:
                problem = PackedProblem(request.problem).digest
                return asdict(replace(request, ready=None)), problem, digest_of(request.folder)
        return None

    return Journal(map(facts, requests), Result.from_json)


def listed_as(problem: Problem, name: str, python: str | None) -> Target:
    """As much of a target as a file of known failures needs."""
    return Target(name, ()) if file_and_entry(name)[0] else resolve(problem, name, python)


@dataclass
class Outputs:
    """The files asked for. Each is whole, and up to date, after every result."""

    json: Path | None
    csv: Path | None
    junit: Path | None
    seed: int
    labels: Mapping[str, str]
    python: str | None = None
    results: dict[int, Result] = field(default_factory=dict)

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.json, self.csv, self.junit) if path]

    def recording(self, finished: Finished) -> Finished:
        try:
            for index, result in finished:
                self.results[index] = result
                self._write(streams=False)
                yield index, result
        finally:
            finished.close()
            if self.results:
                self._write(streams=True)

    def _write(self, streams: bool) -> None:
        """A pipe or a terminal cannot be rewritten, so it is written once, at the end."""
        results = [self.results[index] for index in sorted(self.results)]
        due = [path for path in self.paths if streams == (path.exists() and not path.is_file())]
        if self.json and self.json in due:
            write_results(self.json, "check", map(Result.to_json, results), self.seed, self.python)
        if self.csv and self.csv in due:
            write_atomically(self.csv, as_csv(results, self.labels))
        if self.junit and self.junit in due:
            write_atomically(self.junit, as_junit(results))


def show(finished: Finished, total: int, labels: Mapping[str, str]) -> list[Result]:
    """A submission gets one line, and any other target its details too."""
    results = []
    with progress("checking", total) as advance:
        for result in in_order(finished):
            results.append(result)
            advance()
            in_class = bool(labels.get(result.target))
            if not (result.checked or in_class):
                tell(headline(result))
                continue
            line = one_line(result) if in_class else headline(result)
            verdict_line(result.verdict, f"{result.problem} {result.target}: {line}".lstrip())
            if not in_class and (more := details(result)):
                out.print(more)
    rows = [result for result in results if labels.get(result.target)]
    if left_out := dict.fromkeys(item for result in rows for item in result.left_out):
        out.print(f"\nleft out of one or more: {'; '.join(left_out)}")
    if len(results) > 1:
        verdicts = Counter(result.verdict for result in results)
        out.print("\n" + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    return results


def exit_code(results: Sequence[Result], labels: Mapping[str, str]) -> int:
    """A submission that does not load is a finding. Any other such target is the user's slip."""
    if any(not (result.checked or labels.get(result.target)) for result in results):
        return COULD_NOT
    if any(result.failed for result in results):
        return FINDING
    verdicts = {result.verdict for result in results}
    return INCONCLUSIVE if "declined" in verdicts or verdicts <= {"skipped"} else WELL
