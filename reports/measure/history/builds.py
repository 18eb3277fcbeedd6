"""Having asv make an environment, and build, cache and install a commit in it.

Two commits must run side by side, and asv installs one at a time. So what an install adds to the
environment is moved out to the commit's own `site`.
"""

import fcntl
import hashlib
import io
import json
import logging
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from asv import environment as asv_environment
from asv.config import Config
from asv.plugins.virtualenv import Virtualenv
from asv.util import ProcessError, UserError

from conformance.errors import UsageError
from conformance.storage import cache_folder, write_atomically
from reports.measure.history.checkout import BuildError, Checkout
from reports.measure.history.interpreter import Interpreter
from reports.measure.history.recipes import KEPT, Recipe, declare_build_needs
from reports.measure.history.surroundings import within

_LINK = "the_users_packages.pth"
_KEPT_BUILDS, _KEPT_ENVIRONMENTS = 25, 10
_COMPILING = "CC", "CXX", "CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "RUSTFLAGS", "CMAKE_ARGS"
_TELLING = re.compile(r"\berror\b|Error\b|not found|No such file|\*\*\*", re.IGNORECASE)
_IDLE = re.compile(
    r"subprocess-exited|with status|originates from|-Werror|^error: (metadata|failed-wheel)"
)


@dataclass(frozen=True)
class Built:
    python: str
    variables: dict[str, str]
    """Those that the repository's matrix sets."""
    is_needed: bool


class _Environment(Virtualenv):  # type: ignore[misc]
    """On any interpreter. asv's tools must be fetched, so only a repository's commands get them."""

    def __init__(self, conf: Any, interpreter: Interpreter, with_tools: bool) -> None:
        combination = next(
            asv_environment.iter_matrix("virtualenv", [interpreter.version], conf, True)
        )
        python, self._requirements, variables = asv_environment._parse_matrix_entries(combination)
        self._executable, self._with_tools = interpreter.executable, with_tools
        asv_environment.Environment.__init__(self, conf, python, self._requirements, variables)
        self.folder = Path(self._path)

    def _install_requirements(self) -> None:
        if self._with_tools:
            super()._install_requirements()
        (self.packages / _LINK).touch()
        (self.folder / "own.json").write_text(json.dumps(list(self._contents())))

    @property
    def packages(self) -> Path:
        return next(self.folder.glob("lib/*/site-packages"))

    def _contents(self) -> dict[str, list[Path]]:
        """By name without a version, so that an upgrade of pip is no addition."""
        found: dict[str, list[Path]] = {}
        for path in (*self.packages.iterdir(), *(self.folder / "bin").iterdir()):
            found.setdefault(f"{path.parent.name}/{path.name.partition('-')[0]}", []).append(path)
        return found

    def move_additions(self, site: Path) -> None:
        (site / "bin").mkdir(parents=True, exist_ok=True)
        own = json.loads((self.folder / "own.json").read_text())
        for name, paths in self._contents().items():
            for path in paths * (name not in own):
                shutil.move(path, site / "bin" if name.startswith("bin/") else site)
        self._set_installed_commit_hash(None)

    def cached(self, key: str) -> Path | None:
        found = self._cache.get_cache_dir(key)
        return Path(found) if found else None


@dataclass(frozen=True)
class _Files:
    """What asv asks of a repository. Its own way would fetch each submodule again."""

    original: Checkout
    recipe: Recipe

    def checkout(self, path: str, _: str) -> None:
        repository, commit = self.original.repository, self.original.commit.hash
        shutil.rmtree(path, ignore_errors=True)
        copy = replace(self.original, top=Path(path))
        root = copy.root if self.recipe.command else copy.top
        repository.export(commit, root)
        repository.attach(commit, root)
        self.recipe.loan.lay(copy)
        if not self.recipe.command:
            declare_build_needs(root / self.recipe.settings.get("repo_subdir", ""))

    def get_decorated_hash(self, key: str, _: int) -> str:
        return key


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


@contextmanager
def _reserved(name: str) -> Iterator[Path]:
    """A folder for environments, in which no other process builds meanwhile."""
    folder = cache_folder().absolute() / "asv" / name
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        os.utime(folder)
        with suppress(OSError):
            for stale in sorted(folder.parent.iterdir(), key=os.path.getmtime)[
                :-_KEPT_ENVIRONMENTS
            ]:
                shutil.rmtree(stale, ignore_errors=True)
        yield folder


@contextmanager
def _quietly() -> Iterator[None]:
    logging.disable()
    try:
        with redirect_stdout(io.StringIO()):
            yield
    finally:
        logging.disable(logging.NOTSET)


def _cause(error: Any, log: Path) -> str:
    """The first lines that tell of an error, or else the last lines."""
    output = f"{error.stdout or ''}\n{error.stderr or ''}".strip()
    write_atomically(log, f"{error}\n{output}\n")
    output = re.sub(rf"{re.escape(str(log.parent))}/\w+/project/", "", output)
    lines = list(dict.fromkeys(line.strip()[:300] for line in output.splitlines() if line.strip()))
    telling = [line for line in lines if _TELLING.search(line) and not _IDLE.search(line)]
    return "\n  ".join(
        [*(telling[:3] or lines[-3:] or [str(error)]), f"All its output is in {log}"]
    )


def _chosen(recipe: Recipe, given: Interpreter) -> Interpreter:
    """Ours, unless the repository's settings name only others, and one of them is here."""
    if given.version not in (wanted := recipe.settings.get("pythons", [])):
        for version in wanted:
            with suppress(UsageError):
                return Interpreter.named(f"python{version}")
    return given


def _install(environment: _Environment, files: _Files, users: Interpreter, spare: Path) -> None:
    checkout, recipe = files.original, files.recipe
    key = checkout.commit.hash + f"-{_digest(recipe.settings, recipe.loan.digest)}" * bool(
        recipe.command
    )
    environment.create()
    environment.move_additions(spare)  # of an install that failed
    shutil.rmtree(spare)
    if recipe.command and (kept := environment.cached(key)) and not (kept / "site").is_dir():
        shutil.rmtree(kept)
    # The user's packages come last, without an editable install of the working tree. A repository's
    # own commands must not see them: pip would skip a version that the user has.
    link, tree = environment.packages / _LINK, checkout.repository.root
    folders = (
        p for p in users.packages if p.endswith("-packages") or not Path(p).is_relative_to(tree)
    )
    listing = "".join(f"{each}\n" for each in folders)
    link.write_text("" if recipe.config else listing)
    environment.install_project(None, files, key)
    link.write_text(listing)
    if recipe.command and (kept := environment.cached(key)):
        environment.move_additions(kept / "site")
        shutil.rmtree(checkout.top)
        shutil.copytree(
            kept / KEPT, checkout.top, symlinks=True, ignore=shutil.ignore_patterns(".git")
        )
        shutil.copytree(kept / "site", checkout.site, symlinks=True)
    else:
        environment.move_additions(checkout.site)


def _complete_sources(checkout: Checkout) -> None:
    """A package's source may be found before its install, so it gets the files that were built."""
    for installed in checkout.site.iterdir():
        name = installed.name.partition(".")[0]
        pattern = f"{name}/__init__.py" if installed.is_dir() else f"{name}.py"
        if name.isidentifier() and (found := list(checkout.root.rglob(pattern))):
            home = min(found, key=lambda path: len(path.parts)).parent
            if installed.is_dir():
                shutil.copytree(installed, home, dirs_exist_ok=True)
            elif installed.suffix == ".so":
                shutil.copy(installed, home)


def build(checkout: Checkout, recipe: Recipe, python: Interpreter, is_given: bool) -> Built:
    """Leaves the result in the checkout. `is_given` if the user chose the Python."""
    python = python if is_given else _chosen(recipe, python)
    settings = {} if recipe.command else recipe.settings
    name = _digest(python.identity, settings, [os.getenv(each) for each in _COMPILING])
    try:
        with _reserved(name) as folder, _quietly():
            ours = {
                "env_dir": str(folder),
                "uninstall_command": [],
                "build_cache_size": _KEPT_BUILDS,
            }
            conf = Config.from_json(recipe.settings | ours | {"repo": "."})
            with within(recipe.config.parent if recipe.config else folder, {}):
                environment = _Environment(conf, python, with_tools=bool(recipe.config))
                try:
                    _install(environment, _Files(checkout, recipe), python, folder / "spare")
                except ProcessError as error:
                    cause = _cause(error, folder / f"{checkout.commit.hash[:8]}.log")
                    if not environment.folder.exists():
                        cause = f"asv cannot make its environment: {cause}"
                    raise BuildError(checkout.commit, checkout.explain(cause)) from None
        _complete_sources(checkout)
    except (UserError, OSError, ValueError) as error:
        raise BuildError(checkout.commit, checkout.explain(f"asv: {error}")) from None
    return Built(str(environment.folder / "bin/python"), environment.env_vars, recipe.is_needed)
