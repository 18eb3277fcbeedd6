"""The environment in which asv builds and installs.

Two commits must run side by side, and asv installs one at a time. So what an install adds to the
environment is moved out of it again.
"""

import fcntl
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from asv import environment as asv
from asv.plugins.virtualenv import Virtualenv
from asv.util import ProcessError, check_output

from conformance.storage import cache_folder
from reports.measure.history.interpreter import Interpreter

_LINK, _OWN = "the_users_packages.pth", "own.json"
_KEPT_ENVIRONMENTS = 10


class Environment(Virtualenv):  # type: ignore[misc]
    """On any interpreter. asv's tools must be fetched, so only a repository's commands get them."""

    def __init__(self, conf: Any, interpreter: Interpreter, with_tools: bool) -> None:
        combination = next(asv.iter_matrix("virtualenv", [interpreter.version], conf, True))
        python, self._requirements, variables = asv._parse_matrix_entries(combination)
        self._executable, self._with_tools = interpreter.executable, with_tools
        asv.Environment.__init__(self, conf, python, self._requirements, variables)
        self.folder = Path(self._path)

    def _setup(self) -> None:
        try:
            super()._setup()
        except ProcessError:
            if (self.folder / "bin/python").exists():
                raise
            check_output([self._executable, "-m", "venv", self._path])  # virtualenv drops old ones
            self._install_requirements()

    def _install_requirements(self) -> None:
        if self._with_tools:
            super()._install_requirements()
        self.fall_back_on([])
        (self.folder / _OWN).write_text(json.dumps(list(self._contents())))

    @property
    def _packages(self) -> Path:
        return next(self.folder.glob("lib/*/site-packages"))

    def _contents(self) -> dict[str, list[Path]]:
        """By name without a version, so that an upgrade of pip is no addition."""
        found: dict[str, list[Path]] = {}
        for path in (*self._packages.iterdir(), *(self.folder / "bin").iterdir()):
            found.setdefault(f"{path.parent.name}/{path.name.partition('-')[0]}", []).append(path)
        return found

    def fall_back_on(self, folders: list[str]) -> None:
        """Make them importable, after all else."""
        (self._packages / _LINK).write_text("".join(f"{each}\n" for each in folders))

    def move_additions(self, site: Path) -> None:
        (site / "bin").mkdir(parents=True, exist_ok=True)
        contents = self._contents()
        for name in contents.keys() - json.loads((self.folder / _OWN).read_text()):
            for path in contents[name]:
                shutil.move(path, site / "bin" if name.startswith("bin/") else site)
        self._set_installed_commit_hash(None)

    def clear(self) -> None:
        """Make it, or rid it of what an install that failed has left."""
        self.create()
        self.move_additions(self.folder / "left")
        shutil.rmtree(self.folder / "left")

    def cached(self, key: str) -> Path | None:
        found = self._cache.get_cache_dir(key)
        return Path(found) if found else None


@contextmanager
def reserved(name: str) -> Iterator[Path]:
    """A folder for an environment, in which no other process builds meanwhile."""
    folder = cache_folder().absolute() / "asv" / name
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        os.utime(folder)
        with suppress(OSError):
            oldest_first = sorted(folder.parent.iterdir(), key=os.path.getmtime)
            for stale in oldest_first[:-_KEPT_ENVIRONMENTS]:
                shutil.rmtree(stale, ignore_errors=True)
        yield folder
