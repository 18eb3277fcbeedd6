"""How a commit is built, as settings for asv."""

import re
import shlex
import shutil
import tomllib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from asv.config import Config
from asv.util import UserError

from conformance.errors import UsageError
from reports.measure.history.checkout import Checkout
from reports.measure.history.loans import Loan

KEPT = "files"
"""The folder, in asv's cache, in which a command builds. A program may know where it was built."""

_WHEEL = {
    "build_command": ["python -m pip wheel --no-deps -w {build_cache_dir} {build_dir}"],
    # The first call installs it even if the user has the same version. The second adds its needs.
    "install_command": [
        "in-dir={env_dir} python -m pip install --ignore-installed --no-deps {wheel_file}",
        "in-dir={env_dir} python -m pip install {wheel_file}",
    ],
}
_NATIVE = re.compile(r"ext.modules|Extension|cffi_modules|maturin|scikit.build|meson|mypyc")
_UNDECLARED = {"Cython": r"cython|\.pyx", "pip": r"(import|from) pip\b"}
_UNDECLARED |= {name: name for name in ("numpy", "pybind11", "cffi")}
_NOT_THE_LIBRARY = re.compile(r"^(\.|test|example|doc|bench|vendor|third|extern|tool)")
_OLD_BACKEND = """
[build-system]
requires = {}
build-backend = "setuptools.build_meta:__legacy__"
"""


@dataclass(frozen=True)
class Recipe:
    settings: dict[str, Any]
    config: Path | None = None
    """The repository's own asv.conf.json, if the settings come from it."""
    command: str = ""
    loan: Loan = field(default_factory=Loan)
    """The files that the command names and the commit lacks."""
    is_needed: bool = True
    """False for plain Python, which can also run from its files."""


def own_config(root: Path, start: Path) -> Path | None:
    """The working tree's, as for asv itself: where we stand, above, or in a folder of the root."""
    folders = [*_upwards(start, root), *sorted(root.glob("[!.]*/"))]
    found = (folder / f"asv.conf.{ending}" for folder in folders for ending in ("json", "jsonc"))
    return next((each for each in found if each.is_file()), None)


def settings_in(config: Path) -> dict[str, Any]:
    try:
        return {
            name: value for name, value in vars(Config.load(config)).items() if value is not None
        }
    except (UserError, OSError, ValueError, TypeError, AttributeError) as error:
        raise UsageError(f"asv cannot read {config}: {error}") from None


def _upwards(start: Path, root: Path) -> list[Path]:
    return [each for each in (start, *start.parents) if each.is_relative_to(root)]


def _text(file: Path) -> str:
    return file.read_text("utf-8-sig", "replace") if file.is_file() else ""


def _is_package(folder: Path) -> bool:
    return (folder / "setup.py").is_file() or "[build-system]" in _text(folder / "pyproject.toml")


def _only_package_below(checkout: Checkout) -> Path | None:
    """As `python/` or `bindings/python/`, in a repository of another language."""
    below = (each for pattern in ("*/", "*/*/") for each in checkout.root.glob(pattern))
    found = [each.relative_to(checkout.root) for each in below if _is_package(each)]
    own = [each for each in found if not _NOT_THE_LIBRARY.search(str(each))]
    return checkout.repository.root / own[0] if len(own) == 1 else None


def declare_build_needs(folder: Path) -> None:
    """An old setup.py imports what it needs, and counts on an old setuptools."""
    script, project = _text(folder / "setup.py").lower(), _text(folder / "pyproject.toml")
    with suppress(tomllib.TOMLDecodeError):
        if script and "build-system" not in (tables := tomllib.loads(project)):
            needs = ["setuptools" if "project" in tables else "setuptools<70", "wheel"]
            needs += [name for name, sign in _UNDECLARED.items() if re.search(sign, script)]
            (folder / "pyproject.toml").write_text(project + _OLD_BACKEND.format(needs), "utf-8")


def of_command(command: str, start: Path, loan: Loan) -> Recipe:
    """It runs in the commit's twin of the folder where we stand."""

    def literal(*words: str | Path) -> str:
        return shlex.join(map(str, words)).replace("{", "{{").replace("}", "}}")

    move = f"{literal(shutil.which('mv') or '/bin/mv')} {{build_dir}} {{build_cache_dir}}/{KEPT}"
    run = f"in-dir={{build_cache_dir}}/{KEPT}{literal(start, '/bin/sh', '-c', command)}"
    return Recipe({"build_command": [move, run], "install_command": []}, None, command, loan)


def of_package(checkout: Checkout, start: Path) -> Recipe | None:
    """For the nearest Python package at or above where we stand, or else the only one below."""
    root = checkout.repository.root
    config = own_config(root, start)
    own = settings_in(config) if config else {}
    folders = [root / own["repo_subdir"]] if own.get("repo_subdir") else _upwards(start, root)
    home = next((each for each in folders if _is_package(checkout.place_of(each))), None)
    home = home or _only_package_below(checkout)
    if not home and not own.get("build_command"):
        return None
    files = (checkout.place_of(home or root) / name for name in ("setup.py", "pyproject.toml"))
    is_needed = not home or any(_NATIVE.search(_text(file)) for file in files)
    if "build_command" not in own:
        own["repo_subdir"] = str((home or root).relative_to(root))
    return Recipe(_WHEEL | own, config, is_needed=is_needed)
