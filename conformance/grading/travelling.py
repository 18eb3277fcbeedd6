"""A problem that can be sent to another machine. One of ours is there already."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from conformance.grading.jobs import Files, digest, laid_out

_OWN = re.compile(r"problem:(?P<file>.+?)(?P<function>:\w+)?", re.DOTALL)


class PackedProblem:
    def __init__(self, reference: str) -> None:
        own = _OWN.fullmatch(reference)
        self._reference = reference
        self.file = Path(own["file"]) if own else None
        self._function = own["function"] or "" if own else ""
        self._files: Files = {self.file.name: (self.file.read_bytes(), False)} if self.file else {}
        self.digest = digest(self._files)

    @contextmanager
    def unpacked(self) -> Iterator[str]:
        """Its reference on this machine."""
        if not self.file or self._is_here(self.file):
            yield self._reference
        else:
            with laid_out("problem", self._files) as folder:
                yield f"problem:{folder / self.file.name}{self._function}"

    def _is_here(self, file: Path) -> bool:
        with suppress(OSError):
            return file.read_bytes() == self._files[file.name][0]
        return False
