"""The registry entries of any source tree, read in a process of their own."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

_SECONDS = 60
_LISTING = """
import json, sys
sys.path.insert(0, sys.argv[1])
from algorithms import registry
fields = "name", "problem", "entry", "origin", "without", "heuristic", "installed", "options"
rows = [{field: getattr(entry, field) for field in fields} for entry in registry.entries()]
print("\\n" + json.dumps(rows, default=repr))
"""


class BrokenRegistryError(Exception):
    """The registry cannot be imported."""


def has_registry(root: Path) -> bool:
    files = "__init__.py", "registry.py", "implementation.py"
    return all((root / "algorithms" / name).is_file() for name in files)


def entries_in(root: Path) -> list[dict[str, Any]]:
    command = [sys.executable, "-P", "-B", "-c", _LISTING, str(root)]
    try:
        done = subprocess.run(command, input=b"", capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise BrokenRegistryError(f"importing the registry takes over {_SECONDS} s") from None
    try:
        rows: list[dict[str, Any]] = json.loads(done.stdout.splitlines()[-1])
    except (IndexError, ValueError):
        lines = done.stderr.decode(errors="replace").replace(f"{root}/", "").splitlines()
        places = [line.strip() for line in lines if line.startswith('  File "algorithms')]
        cause = lines[-1] if lines else f"it exited with code {done.returncode}"
        raise BrokenRegistryError(": ".join([*places[-1:], cause])) from None
    return rows
