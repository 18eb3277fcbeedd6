"""Having asv build a commit, cache the result and install it."""

import hashlib
import io
import logging
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, replace
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from asv.config import Config
from asv.util import ProcessError, UserError

from conformance.errors import UsageError
from conformance.storage import write_atomically
from reports.measure.history.checkout import BuildError, Checkout
from reports.measure.history.environment import Environment, reserved
from reports.measure.history.interpreter import Interpreter
from reports.measure.history.recipes import KEPT, Recipe, declare_build_needs
from reports.measure.history.surroundings import within

_KEPT_BUILDS = 25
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


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def compiler_settings() -> list[str | None]:
    return [os.getenv(each) for each in _COMPILING]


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


def _install_package(environment: Environment, files: _Files) -> None:
    checkout = files.original
    lacking = f"-{digest(sorted(checkout.missing))}" if checkout.missing else ""
    environment.install_project(None, files, checkout.commit.hash + lacking)
    environment.move_additions(checkout.site)


def _run_command(environment: Environment, files: _Files) -> None:
    """Its cache holds the files as it left them, and what it installed."""
    checkout, recipe = files.original, files.recipe
    setup = digest(recipe.settings, recipe.loan.digest, sorted(checkout.missing))
    key = f"{checkout.commit.hash}-{setup}"
    if (kept := environment.cached(key)) and not (kept / "site").is_dir():
        shutil.rmtree(kept)
    environment.install_project(None, files, key)
    kept = environment.cached(key)
    assert kept
    environment.move_additions(kept / "site")
    shutil.rmtree(checkout.top)
    shutil.copytree(kept / KEPT, checkout.top, True, shutil.ignore_patterns(".git"))
    shutil.copytree(kept / "site", checkout.site, True)


def _install(environment: Environment, files: _Files, users: Interpreter) -> None:
    """The user's packages come last, without an editable install of the working tree. The
    repository's own commands must not see them: pip would skip a version that the user has."""
    recipe, tree = files.recipe, files.original.repository.root
    folders = [
        p for p in users.packages if p.endswith("-packages") or not Path(p).is_relative_to(tree)
    ]
    environment.clear()
    environment.fall_back_on([] if recipe.config else folders)
    (_run_command if recipe.command else _install_package)(environment, files)
    environment.fall_back_on(folders)


def _complete_sources(checkout: Checkout) -> None:
    """A package's source may be found before its install, so it gets the files that were built."""
    fetched = (
        d for d in distributions(path=[str(checkout.site)]) if not d.read_text("direct_url.json")
    )
    others = {
        file.parts[0] for each in fetched if each.read_text("RECORD") for file in each.files or ()
    }
    for installed in checkout.site.iterdir():
        name = installed.name.partition(".")[0]
        if installed.name in others or not name.isidentifier():
            continue
        if found := list(
            checkout.root.rglob(f"{name}/__init__.py" if installed.is_dir() else f"{name}.py")
        ):
            home = min(found, key=lambda path: len(path.parts)).parent
            if installed.is_dir():
                shutil.copytree(installed, home, dirs_exist_ok=True)
            elif installed.suffix == ".so":
                shutil.copy(installed, home)


def build(checkout: Checkout, recipe: Recipe, python: Interpreter, is_given: bool) -> Built:
    """Leaves the result in the checkout. `is_given` if the user chose the Python."""
    python = python if is_given else _chosen(recipe, python)
    settings = {} if recipe.command else recipe.settings
    try:
        with reserved(digest(python.identity, settings, compiler_settings())) as folder, _quietly():
            ours = {
                "env_dir": str(folder),
                "uninstall_command": [],
                "build_cache_size": _KEPT_BUILDS,
            }
            conf = Config.from_json(recipe.settings | ours | {"repo": "."})
            with within(recipe.config.parent if recipe.config else folder, {}):
                environment = Environment(conf, python, with_tools=bool(recipe.config))
                try:
                    _install(environment, _Files(checkout, recipe), python)
                except ProcessError as error:
                    cause = _cause(error, folder / f"{checkout.commit.hash[:8]}.log")
                    if not environment.folder.exists():
                        cause = f"asv cannot make its environment: {cause}"
                    raise BuildError(checkout.commit, checkout.explain(cause)) from None
        _complete_sources(checkout)
    except (UserError, OSError, ValueError) as error:
        raise BuildError(checkout.commit, checkout.explain(f"asv: {error}")) from None
    return Built(str(environment.folder / "bin/python"), environment.env_vars)
