"""A problem that can be sent to another machine. One of ours is there already."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from conformance.grading.jobs import Files, digest, laid_out
from conformance.spec.own import PREFIX, file_and_function


class PackedProblem:
    def __init__(self, reference: str) -> None:
        self._reference = reference
        file, self._function = file_and_function(reference)
        self.file = Path(file) if reference.startswith(PREFIX) else None
        self._files: Files = {self.file.name: (self.file.read_bytes(), False)} if self.file else {}
        self.digest = digest(self._files)

    @contextmanager
    def unpacked(self) -> Iterator[str]:
        """Its reference on this machine."""
        if not self.file or self._is_here(self.file):
            yield self._reference
        else:
            with laid_out("problem", self._files) as folder:
                yield f"{PREFIX}{folder / self.file.name}:{self._function}".removesuffix(":")

    def _is_here(self, file: Path) -> bool:
        with suppress(OSError):
            return file.read_bytes() == self._files[file.name][0]
        return False
