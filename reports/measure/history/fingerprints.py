"""Telling from the source that a registered implementation cannot have changed."""

import ast
import hashlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

_PACKAGE = "algorithms"
_LOADERS = "registry.py", "implementation.py", "reductions.py"
_DYNAMIC = "import_module", "__import__", "__file__", "'exec'", "'eval'", "importlib", "'modules'"


@lru_cache(maxsize=4096)
def _reading(source: bytes, package: str) -> tuple[str, frozenset[str] | None]:
    """A digest that ignores comments and layout, and the names imported: None if not evident."""
    try:
        tree = ast.parse(source)
        meaning = ast.dump(tree)
    except (SyntaxError, ValueError, RecursionError):
        return hashlib.sha256(source).hexdigest(), frozenset()
    evident = not any(mark in meaning for mark in _DYNAMIC)
    imported = frozenset(_imports(tree, package)) if evident else None
    return hashlib.sha256(meaning.encode()).hexdigest(), imported


def imports_of(file: Path) -> frozenset[str] | None:
    """Of a file in no package. None if they are not evident."""
    return _reading(file.read_bytes(), "")[1] if file.suffix == ".py" else None


def _imports(tree: ast.AST, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parts = package.split(".")
            above = parts[: len(parts) - node.level + 1] if node.level else []
            module = ".".join(filter(None, [*above, node.module]))
            yield from (f"{module}.{alias.name}" for alias in node.names)


class Fingerprints:
    """Of one source tree. Where in doubt, an implementation depends on all of the package."""

    def __init__(self, root: Path) -> None:
        self._root = root
        files = (path for path in (root / _PACKAGE).rglob("*") if path.is_file())
        self._all = {path for path in files if "__pycache__" not in path.parts}
        loaders = {root / _PACKAGE / name for name in _LOADERS}
        self._shared = {path for path in self._all if path.suffix != ".py" or path in loaders}
        self._known: dict[Path, tuple[str, frozenset[str] | None]] = {}

    def of(self, module: str, definition: str) -> str:
        """A digest of the module, all that it imports from the tree, and the entry's definition."""
        files = sorted(self._needed(module) | self._shared)
        digests = [(str(path.relative_to(self._root)), self._read(path)[0]) for path in files]
        return hashlib.sha256(ascii((definition, digests)).encode()).hexdigest()[:16]

    def _read(self, path: Path) -> tuple[str, frozenset[str] | None]:
        if path not in self._known:
            source, package = path.read_bytes(), ".".join(path.relative_to(self._root).parts[:-1])
            self._known[path] = (
                _reading(source, package)
                if path.suffix == ".py"
                else (hashlib.sha256(source).hexdigest(), frozenset())
            )
        return self._known[path]

    def _files(self, name: str) -> Iterator[Path]:
        """What importing a dotted name runs."""
        place = self._root
        for part in name.split("."):
            place /= part
            yield from filter(Path.is_file, (place.with_suffix(".py"), place / "__init__.py"))

    def _needed(self, module: str) -> set[Path]:
        found: set[Path] = set()
        waiting, seen = [module], {module}
        while waiting:
            for path in set(self._files(waiting.pop())) - found:
                found.add(path)
                imported = self._read(path)[1]
                if imported is None:
                    found |= self._all
                else:
                    waiting += imported - seen
                    seen |= imported
        return found
